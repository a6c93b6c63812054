namespace Meshwatt.Optimization.Mip.Core;

/// <summary>Writes indicator constraints and complementarities as big-M rows. Each M is derived from the model; none is assumed.</summary>
internal static class BigM
{
    /// <summary>
    /// The most that each capacity can be in a solution that costs no more than <paramref name="cost"/>; infinite where nothing limits it.
    /// </summary>
    public static List<BoundChange> CapacityLimits(FlatModel flat, double cost, Budget budget)
    {
        using var cheaper = new ObjectiveCutoffLp(flat, cost, budget);
        return Limits(flat.Model, flat.BigMColumns, flat.Thresholds, cheaper.Maximum);
    }

    /// <summary>
    /// Limits on some columns and on both sides of each threshold, given the most that a sum of columns times factors can be.
    /// </summary>
    public static List<BoundChange> Limits(
        LinearModel model,
        IEnumerable<int> columns,
        IReadOnlyList<Threshold> thresholds,
        Func<int[], double[], double> most
    )
    {
        var sides = thresholds.SelectMany(each => new[] { each.Above, each.Below });
        var limits = columns
            .Except(sides)
            .Select(column => BoundChange.AtMost(column, Loosen(most([column], [1]), model.Columns[column].IsInteger)))
            .ToList();
        foreach (var (_, above, below, _, _) in thresholds)
        {
            limits.Add(BoundChange.AtMost(above, Loosen(most([above, below], [1, -1]), integer: false)));
            limits.Add(BoundChange.AtMost(below, Loosen(most([above, below], [-1, 1]), integer: false)));
        }

        return limits;
    }

    /// <summary>Allows for the solver's tolerance in a limit that it found.</summary>
    public static double Loosen(double limit, bool integer) =>
        integer
            ? Math.Floor(limit + Tolerance.SolvedValue)
            : (Math.Max(0, limit) * (1 + Tolerance.SolvedValueShare)) + Tolerance.SolvedValue;

    /// <summary>Adds the rows of the indicator constraints and complementarities whose variables have a usable upper bound.</summary>
    public static void Write(LinearModel model, IEnumerable<IndicatorConstraint> indicators, IReadOnlyCollection<Complementarity> pairs)
    {
        var upper = pairs.Count > 0 ? BoundPropagation.Bounds(model).Upper : [.. model.Columns.Select(column => column.Upper)];
        foreach (var indicator in indicators.Where(indicator => IsUsable(upper[indicator.Amount])))
        {
            model.Rows.Add(RowOf(indicator, model, upper[indicator.Amount]));
        }

        foreach (var pair in pairs.Where(pair => IsUsable(upper[pair.First]) && IsUsable(upper[pair.Second])))
        {
            var side = model.Add(new(pair.Label, 0, 1, IsInteger: true));
            var (first, second) = (Math.Max(0, upper[pair.First]), Math.Max(0, upper[pair.Second]));
            model.Rows.Add(Row.Of(Suffixed(pair.Label, "first"), [(pair.First, 1), (side, -first)], double.NegativeInfinity, 0));
            model.Rows.Add(Row.Of(Suffixed(pair.Label, "second"), [(pair.Second, 1), (side, second)], double.NegativeInfinity, second));
        }
    }

    public static Row RowOf(IndicatorConstraint indicator, LinearModel model, double limit) =>
        Row.Of(
            Suffixed(model.Columns[indicator.Amount].Label, "if_bought"),
            [(indicator.Amount, 1), (indicator.Binary, -limit)],
            double.NegativeInfinity,
            0
        );

    /// <summary>Beyond this a row would only mislead the solver's tolerances, and branching takes its place.</summary>
    public static bool IsUsable(double limit) => limit < Tolerance.LargestBigM;

    private static Label Suffixed(Label label, string suffix) => label with { Group = new($"{label.Group.Name}.{suffix}") };
}
