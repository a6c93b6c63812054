using System.Buffers.Binary;

namespace Meshwatt.Reports.Charts;

/// <summary>
/// A series in two bytes a step, so that a year fits in a page. A value is <paramref name="Scale"/> times its little-endian 16-bit integer.
/// </summary>
/// <param name="Name">Its label.</param>
/// <param name="Colour">Its CSS colour.</param>
/// <param name="Scale">1, 2 or 5 times a power of ten, so that round values stay round.</param>
/// <param name="Steps">The integers.</param>
internal sealed record PackedSeries(string Name, string Colour, double Scale, byte[] Steps)
{
    public static PackedSeries Of(string name, string colour, IReadOnlyList<double> values)
    {
        var least = Math.Max(values.Where(double.IsFinite).DefaultIfEmpty().Max(Math.Abs) / short.MaxValue, 1e-6);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        var scale = ((double[])[1, 2, 5, 10]).Select(factor => factor * decade).First(step => step >= least);
        var bytes = new byte[2 * values.Count];
        for (var i = 0; i < values.Count; i++)
        {
            BinaryPrimitives.WriteInt16LittleEndian(
                bytes.AsSpan(2 * i),
                double.IsFinite(values[i]) ? (short)Math.Round(values[i] / scale) : (short)0
            );
        }

        return new(name, colour, scale, bytes);
    }
}
