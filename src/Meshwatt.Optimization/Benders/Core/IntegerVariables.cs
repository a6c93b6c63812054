namespace Meshwatt.Optimization.Benders.Core;

/// <summary>The integer decisions among the shared columns, and how to split on one. The two switches of a threshold are one decision.</summary>
internal sealed class IntegerVariables(Problem problem)
{
    private const int FewSmall = 16;

    private readonly ILookup<int, int> amounts = problem.Indicators.ToLookup(indicator => indicator.Binary, indicator => indicator.Amount);
    private readonly Dictionary<int, Threshold> thresholds = problem.Thresholds.ToDictionary(threshold => threshold.IsAbove);

    public IReadOnlyList<int> Columns { get; } =
    [
        .. Enumerable
            .Range(0, problem.Details.Count)
            .Where(column => problem.Shared.Columns[column].IsInteger)
            .Except(problem.Thresholds.Select(threshold => threshold.IsBelow)),
    ];

    /// <summary>Numbers of units that each cost little, and their totals, where there are so many that they are best rounded together.</summary>
    public IReadOnlySet<int> Small { get; private set; } = new HashSet<int>();

    /// <summary>Picks <see cref="Small"/> from the units that cost less than <paramref name="little"/>.</summary>
    public void ClassifySmall(double little)
    {
        var small = Columns
            .Where(column =>
                problem.Details[column].Role == SharedRole.Capacity
                && !IsIndicator(column)
                && problem.Shared.Columns[column] is { Upper: > 1, Cost: > 0 and var cost }
                && cost < little
            )
            .ToHashSet();
        if (small.Count > FewSmall)
        {
            var totals = problem
                .Shared.Rows.Where(row => Array.Exists(row.Columns, small.Contains))
                .SelectMany(row => row.Columns)
                .Where(column => problem.Details[column].Role == SharedRole.IntegerTotal);
            Small = small.Union(totals).ToHashSet();
        }
    }

    /// <summary>Holds each small number of units at the nearest whole one.</summary>
    public IEnumerable<BoundChange> RoundSmall(double[] shared) =>
        Small
            .Where(column => problem.Details[column].Role != SharedRole.IntegerTotal)
            .Select(column => BoundChange.Exactly(column, Math.Round(shared[column])));

    public bool IsIndicator(int column) => amounts.Contains(column);

    /// <summary>Whether it is a switch that is chosen, and does not follow from the other columns.</summary>
    public bool IsPurchase(int column) => IsIndicator(column) && !thresholds.ContainsKey(column);

    /// <summary>How much of what a switch allows is in use, in units of its scale.</summary>
    public double Use(int column, double[] shared) =>
        amounts[column].Where(amount => shared[amount] > Tolerance.Zero).Sum(amount => shared[amount] / problem.Details[amount].Scale);

    public bool IsFractional(int column, double[] shared) =>
        thresholds.TryGetValue(column, out var threshold)
            ? threshold.IsViolatedBy(shared)
            : !Tolerance.IsWhole(shared[column]) || (shared[column] < 0.5 && Use(column, shared) > 0);

    /// <summary>A decision as a decided design has it.</summary>
    public double Rounded(int column, double[] shared) =>
        thresholds.TryGetValue(column, out var threshold) ? threshold.SideAt(shared) : Math.Round(shared[column]);

    public BoundChange[] Down(int column, double[] shared) =>
        IsIndicator(column) ? Fix(column, 0) : [BoundChange.AtMost(column, Math.Floor(shared[column]))];

    public BoundChange[] Up(int column, double[] shared) =>
        IsIndicator(column) ? Fix(column, 1) : [BoundChange.AtLeast(column, Math.Ceiling(shared[column]))];

    public BoundChange[] Fix(int column, double value) =>
        thresholds.TryGetValue(column, out var threshold)
            ? [.. Hold(column, value), .. Hold(threshold.IsBelow, 1 - value)]
            : Hold(column, value);

    /// <summary>Holds every decision as a decided design has it.</summary>
    public IEnumerable<BoundChange> FixAll(double[] shared) => Columns.SelectMany(column => Fix(column, Rounded(column, shared)));

    /// <summary>A decision as a design has it that pays for all that it uses.</summary>
    public BoundChange[] Keep(int column, double[] shared) =>
        Fix(column, IsPurchase(column) ? Math.Sign(Use(column, shared)) : Rounded(column, shared));

    /// <summary>How far a split moves the design each way, which its effect on the bound is roughly proportional to.</summary>
    public (double Down, double Up) Distances(int column, double[] shared)
    {
        var fraction = shared[column] - Math.Floor(shared[column]);
        var up = thresholds.TryGetValue(column, out var threshold) ? Use(threshold.IsBelow, shared) : 1 - fraction;
        return (Math.Max(1e-4, IsIndicator(column) ? Use(column, shared) : fraction), Math.Max(1e-4, up));
    }

    private BoundChange[] Hold(int column, double value) =>
        [BoundChange.Exactly(column, value), .. amounts[column].Where(_ => value == 0).Select(amount => BoundChange.AtMost(amount, 0))];
}
