using CsCheck;

namespace Meshwatt.Tests;

internal static class Seeded
{
    /// <summary>
    /// Checks a property on the same values in every run. CsCheck's own seed fixes only the first of them.
    /// MESHWATT_SAMPLES multiplies their number, for a longer hunt.
    /// </summary>
    public static void Sample<T>(Gen<T> values, int count, Action<T> check)
    {
        var random = new PCG(1, 20170101);
        var times = int.TryParse(Environment.GetEnvironmentVariable("MESHWATT_SAMPLES"), out var given) ? given : 1;
        for (var i = 0; i < count * times; i++)
        {
            check(values.Generate(random, null, out _));
        }
    }
}
