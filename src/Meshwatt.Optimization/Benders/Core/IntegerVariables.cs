using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>The integers among the shared variables, and how to branch on one. The two binaries of a threshold count as one.</summary>
internal sealed class IntegerVariables(Problem problem)
{
    private readonly ILookup<int, int> amounts = problem.Indicators.ToLookup(indicator => indicator.Binary, indicator => indicator.Amount);
    private readonly Dictionary<int, Threshold> thresholds = problem.Thresholds.ToDictionary(threshold => threshold.IsAbove);

    public IReadOnlyList<int> Columns { get; } =
    [
        .. Enumerable
            .Range(0, problem.Details.Count)
            .Where(column => problem.Shared.Columns[column].IsInteger)
            .Except(problem.Thresholds.Select(threshold => threshold.IsBelow)),
    ];

    /// <summary>Numbers of cheap units and their totals, where there are so many that they are best rounded together.</summary>
    public IReadOnlySet<int> Small { get; private set; } = new HashSet<int>();

    /// <summary>Picks <see cref="Small"/> from the units that cost less than <paramref name="cheap"/>.</summary>
    public void ClassifySmall(double cheap)
    {
        bool IsCheapUnit(int column) =>
            problem.RoleOf(column) == SharedRole.Capacity
            && !IsIndicator(column)
            && problem.Shared.Columns[column] is { Upper: > 1, Cost: > 0 and var cost }
            && cost < cheap;
        var small = Columns.Where(IsCheapUnit).ToHashSet();
        if (small.Count > BranchingTuning.FewSmallIntegers)
        {
            var totals = problem
                .Shared.Rows.Where(row => Array.Exists(row.Columns, small.Contains))
                .SelectMany(row => row.Columns)
                .Where(IsTotal);
            Small = small.Union(totals).ToHashSet();
        }
    }

    /// <summary>Fixes each small number of units at the nearest integer.</summary>
    public IEnumerable<BoundChange> RoundSmall(double[] shared) =>
        Small.Where(column => !IsTotal(column)).Select(column => BoundChange.Exactly(column, Math.Round(shared[column])));

    public bool IsTotal(int column) => problem.RoleOf(column) == SharedRole.IntegerTotal;

    /// <summary>The integers that a total counts.</summary>
    public IEnumerable<int> PartsOf(int total) =>
        problem.Shared.Rows.Find(row => row.Columns.Contains(total))!.Columns.Where(column => column != total);

    public bool IsTotalOfIndicators(int column) => IsTotal(column) && PartsOf(column).Any(IsIndicator);

    /// <summary>The amounts behind an indicator, or behind those that a total counts.</summary>
    public IEnumerable<int> AmountsOf(int column) => IsTotal(column) ? PartsOf(column).SelectMany(part => amounts[part]) : amounts[column];

    /// <summary>Among the prices of the shared variables, its own, or for a total the highest of its parts.</summary>
    public double PriceOf(int column, double[] prices) => IsTotal(column) ? PartsOf(column).Max(part => prices[part]) : prices[column];

    /// <summary>Fixes each integer that has a start value, and each purchase whose amounts have.</summary>
    public IEnumerable<BoundChange> AsStarted()
    {
        double[] start = [.. problem.Details.Select(detail => detail.Start ?? 0)];
        BoundChange[] Started(int column) =>
            amounts[column].Any(amount => problem.Details[amount].Start is not null) ? FixAsUsed(column, start)
            : problem.Details[column].Start is null ? []
            : Fix(column, Math.Round(start[column]));
        return Columns.SelectMany(Started);
    }

    public bool IsIndicator(int column) => amounts.Contains(column);

    /// <summary>
    /// Whether it is an indicator that is a decision, unlike that of a threshold, which follows from the other variables.
    /// </summary>
    public bool IsPurchase(int column) => IsIndicator(column) && !thresholds.ContainsKey(column);

    /// <summary>The sum of the amounts behind an indicator, each in units of its scale.</summary>
    public double Use(int column, double[] shared) =>
        amounts[column].Where(amount => shared[amount] > Tolerance.Zero).Sum(amount => shared[amount] / problem.Details[amount].Scale);

    /// <summary>Whether its value is not an integer, or violates its indicator constraint.</summary>
    public bool IsFractional(int column, double[] shared)
    {
        if (thresholds.TryGetValue(column, out var threshold))
        {
            return threshold.IsViolatedBy(shared);
        }

        return !Tolerance.IsWhole(shared[column]) || (shared[column] < 0.5 && Use(column, shared) > 0);
    }

    public List<int> FractionalIn(double[] shared) => [.. Columns.Where(column => IsFractional(column, shared))];

    /// <summary>Its value in a point at which it is not fractional.</summary>
    public double Rounded(int column, double[] shared) =>
        thresholds.TryGetValue(column, out var threshold) ? threshold.SideAt(shared) : Math.Round(shared[column]);

    /// <summary>Identifies the rounded values of some integers.</summary>
    public string KeyOf(IEnumerable<int> columns, double[] shared) =>
        string.Join(',', columns.Select(column => (long)Rounded(column, shared)));

    public BoundChange[] Down(int column, double[] shared) =>
        IsIndicator(column) ? Fix(column, 0)
        : shared[column] < 1 && IsTotalOfIndicators(column) ? [.. PartsOf(column).SelectMany(part => Fix(part, 0))]
        : [BoundChange.AtMost(column, Math.Floor(shared[column]))];

    public BoundChange[] Up(int column, double[] shared) =>
        IsIndicator(column) ? Fix(column, 1) : [BoundChange.AtLeast(column, Math.Floor(shared[column]) + 1)];

    /// <summary>Fixes an integer, and whatever follows from that.</summary>
    public BoundChange[] Fix(int column, double value) =>
        thresholds.TryGetValue(column, out var threshold)
            ? [.. FixWithAmounts(column, value), .. FixWithAmounts(threshold.IsBelow, 1 - value)]
            : FixWithAmounts(column, value);

    /// <summary>Fixes every integer at its rounded value.</summary>
    public IEnumerable<BoundChange> FixAll(double[] shared) => Columns.SelectMany(column => Fix(column, Rounded(column, shared)));

    /// <summary>Fixes an integer at its rounded value, but a purchase at 1 exactly if any of its amounts is in use.</summary>
    public BoundChange[] FixAsUsed(int column, double[] shared) =>
        Fix(column, IsPurchase(column) ? Math.Sign(Use(column, shared)) : Rounded(column, shared));

    /// <summary>How far each branch moves the point, which the rise of the bound is roughly proportional to.</summary>
    public (double Down, double Up) Distances(int column, double[] shared)
    {
        var fraction = shared[column] - Math.Floor(shared[column]);
        var down = IsIndicator(column) ? Use(column, shared) : fraction;
        var up = thresholds.TryGetValue(column, out var threshold) ? Use(threshold.IsBelow, shared) : 1 - fraction;
        return (Math.Max(BranchingTuning.LeastDistance, down), Math.Max(BranchingTuning.LeastDistance, up));
    }

    private BoundChange[] FixWithAmounts(int column, double value)
    {
        var switchedOff = value == 0 ? amounts[column] : [];
        return [BoundChange.Exactly(column, value), .. switchedOff.Select(amount => BoundChange.AtMost(amount, 0))];
    }
}
