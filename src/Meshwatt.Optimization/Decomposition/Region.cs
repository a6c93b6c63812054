namespace Meshwatt.Optimization.Decomposition;

/// <summary>Bounds on the shared columns.</summary>
internal sealed record Region(double[] Lower, double[] Upper)
{
    public static Region Of(LinearModel model) =>
        new([.. model.Columns.Select(column => column.Lower)], [.. model.Columns.Select(column => column.Upper)]);

    public bool IsEmpty => Enumerable.Range(0, Lower.Length).Any(column => Lower[column] > Upper[column]);

    public Region With(params IEnumerable<Restriction> restrictions)
    {
        var region = new Region([.. Lower], [.. Upper]);
        foreach (var (column, lower, upper) in restrictions)
        {
            (region.Lower[column], region.Upper[column]) = (Math.Max(region.Lower[column], lower), Math.Min(region.Upper[column], upper));
        }

        return region;
    }

    public double[] Clamp(double[] values) =>
        [.. values.Select((value, column) => Math.Max(Lower[column], Math.Min(Upper[column], value)))];
}
