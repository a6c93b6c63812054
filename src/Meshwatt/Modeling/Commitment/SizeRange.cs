using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Commitment;

/// <summary>The values that a size may take, and one of them that it is likely to be near.</summary>
internal readonly record struct SizeRange(double Lower, double Upper, double Likely)
{
    public bool IsBounded => double.IsFinite(Upper);

    public bool IsPoint => Lower == Upper;

    public bool IsNearerUpper => Upper - Likely <= Likely - Lower;

    public static SizeRange Of(Problem problem, int column)
    {
        var (bounds, detail) = (problem.Shared.Columns[column], problem.Details[column]);
        return new(bounds.Lower, bounds.Upper, Math.Max(bounds.Lower, Math.Min(bounds.Upper, detail.Start ?? detail.Scale)));
    }

    public static SizeRange At(double value) => new(value, value, value);
}
