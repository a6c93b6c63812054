namespace Meshwatt.Studies.Sampling;

/// <summary>
/// Seeded numbers by SplitMix64's finaliser, since the runtime does not promise that <see cref="Random"/> stays the same.
/// </summary>
internal static class Scramble
{
    public static ulong Of(int seed, int stream, int index)
    {
        var bits = (((ulong)(uint)seed << 32) + ((ulong)stream << 16) + (ulong)index + 1) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>From 0 up to, but not including, 1.</summary>
    public static double Share(int seed, int stream, int index) => (Of(seed, stream, index) >> 32) / 4294967296.0;
}
