namespace Meshwatt.Optimization.Decomposition;

/// <summary>The integer decisions among the shared columns, and how to split on one.</summary>
internal sealed class Choices(Problem problem)
{
    private readonly ILookup<int, int> amounts = problem.Purchases.ToLookup(purchase => purchase.Switch, purchase => purchase.Amount);

    /// <summary>Each switch of a threshold, with the switch of its other side.</summary>
    private readonly Dictionary<int, int> thresholds = problem.Thresholds.SelectMany(each => new[] { (each.Switch, each.Opposite), (each.Opposite, each.Switch) }).ToDictionary();

    public IReadOnlyList<int> Columns { get; } = [.. Enumerable.Range(0, problem.Details.Count).Where(column => problem.Shared.Columns[column].IsInteger)];

    public bool IsSwitch(int column) => amounts.Contains(column);

    /// <summary>Whether it is a switch that is chosen, and does not follow from the other columns.</summary>
    public bool IsPurchase(int column) => IsSwitch(column) && !thresholds.ContainsKey(column);

    /// <summary>How much of what a switch allows is in use, in units of its scale.</summary>
    public double Use(int column, double[] shared) =>
        amounts[column].Where(amount => shared[amount] > Tolerance.Zero).Sum(amount => shared[amount] / problem.Details[amount].Scale);

    public bool IsUndecided(int column, double[] shared) => !Tolerance.IsWhole(shared[column]) || (shared[column] < 0.5 && Use(column, shared) > 0);

    public Restriction[] Down(int column, double[] shared) => IsSwitch(column) ? Fix(column, 0) : [Restriction.AtMost(column, Math.Floor(shared[column]))];

    public Restriction[] Up(int column, double[] shared) => IsSwitch(column) ? Fix(column, 1) : [Restriction.AtLeast(column, Math.Ceiling(shared[column]))];

    public Restriction[] Fix(int column, double value) =>
        thresholds.TryGetValue(column, out var opposite) ? [.. Hold(column, value), .. Hold(opposite, 1 - value)] : Hold(column, value);

    /// <summary>Holds every decision as a decided design has it.</summary>
    public IEnumerable<Restriction> FixAll(double[] shared) => Columns.SelectMany(column => Fix(column, Math.Round(shared[column])));

    /// <summary>How far a split moves the design each way, which its effect on the bound is roughly proportional to.</summary>
    public (double Down, double Up) Distances(int column, double[] shared)
    {
        var fraction = shared[column] - Math.Floor(shared[column]);
        return (Math.Max(1e-4, IsSwitch(column) ? Use(column, shared) : fraction), Math.Max(1e-4, 1 - fraction));
    }

    private Restriction[] Hold(int column, double value) =>
        [Restriction.Exactly(column, value), .. amounts[column].Where(_ => value == 0).Select(amount => Restriction.AtMost(amount, 0))];
}
