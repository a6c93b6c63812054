namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Bounds on the shared variables: a node of the search, or a trust region.</summary>
internal sealed record VariableBounds(double[] Lower, double[] Upper)
{
    public static VariableBounds Of(LinearModel model) =>
        new([.. model.Columns.Select(column => column.Lower)], [.. model.Columns.Select(column => column.Upper)]);

    public bool IsEmpty => Enumerable.Range(0, Lower.Length).Any(column => Lower[column] > Upper[column]);

    public VariableBounds With(params IEnumerable<BoundChange> changes)
    {
        var bounds = new VariableBounds([.. Lower], [.. Upper]);
        foreach (var (column, lower, upper) in changes)
        {
            (bounds.Lower[column], bounds.Upper[column]) = (Math.Max(bounds.Lower[column], lower), Math.Min(bounds.Upper[column], upper));
        }

        return bounds;
    }

    public double[] Clamp(double[] values) =>
        [.. values.Select((value, column) => Math.Max(Lower[column], Math.Min(Upper[column], value)))];
}
