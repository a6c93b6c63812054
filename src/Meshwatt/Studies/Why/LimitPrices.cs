using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;

namespace Meshwatt.Studies.Why;

/// <summary>Turns the prices of a model's rows and bounds into those of the case's limits, in the case's units.</summary>
internal static class LimitPrices
{
    private const string Goal = "goals.";

    /// <summary>A price below this is the solver's noise.</summary>
    private const double Least = 1e-4;

    /// <summary>The goals that cost something. Those with a price of their own keep it, so that no output gives two.</summary>
    /// <param name="goals">Each goal, with the words that name its stage and future.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="optimum">Its prices, if it has any.</param>
    public static IEnumerable<BindingLimit> OfGoals(
        IReadOnlyList<(GoalReport Goal, string Where)> goals,
        Problem problem,
        Reoptimum? optimum
    )
    {
        static BindingLimit Priced(GoalReport goal, string where) =>
            goal.Unit == ""
                ? new(Goal + goal.Key + where, goal.MarginalCost / 100, "percentage point")
                : new(Goal + goal.Key + where, goal.MarginalCost, goal.Unit.TrimEnd('s'));
        var binding = optimum is null
            ? []
            : problem
                .Shared.Rows.Where((_, i) => Math.Abs(optimum.Duals.Rows[i]) > Least)
                .Select(row => row.Label.Group)
                .Concat(optimum.Limits.Where(each => each.Value > Least).Select(each => each.Key.Group));
        var unpriced = binding
            .Select(group => group.Limit)
            .OfType<string>()
            .Where(limit => limit.StartsWith(Goal, StringComparison.Ordinal))
            .Except(goals.Where(each => each.Goal.MarginalCost is not null).Select(each => Goal + each.Goal.Key));
        return
        [
            .. goals.Where(each => each.Goal.MarginalCost > PooledGoals.LeastPrice).Select(each => Priced(each.Goal, each.Where)),
            .. unpriced.Select(limit => new BindingLimit(limit, null, null)),
        ];
    }

    /// <summary>
    /// The caps, roofs and other limits on sizes that the plan has reached, each eased in every stage and future at once.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="plan">Its shared variables.</param>
    /// <param name="optimum">Its prices, if it has any.</param>
    /// <param name="oneMore">What one more of some integer variables saves.</param>
    public static IEnumerable<BindingLimit> OfDesign(
        Problem problem,
        double[] plan,
        Reoptimum? optimum,
        Func<IEnumerable<int>, double?> oneMore
    )
    {
        var columns = problem.Shared.Columns;
        var capped = Enumerable
            .Range(0, columns.Count)
            .Where(i => columns[i].Label.Group.Limit is not null && problem.Details[i].Role == SharedRole.Capacity);
        foreach (var same in capped.GroupBy(i => columns[i].Label.Group))
        {
            if (same.Where(i => plan[i] > Tolerance.Zero && IsAt(plan[i], columns[i].Upper)).ToList() is [var first, ..] reached)
            {
                // A year whose own cap is higher must follow, since it has the same units.
                var following = same.Where(i => reached.Exists(other => Math.Abs(plan[i] - plan[other]) < 0.5));
                var worth = columns[first].IsInteger ? oneMore(following) : Saving(optimum?.Duals.Columns, reached);
                yield return new(same.Key.Limit!, worth, UnitOfSize(same.Key));
            }
        }

        var rows = problem.Shared.Rows;
        var reachedRows = Enumerable
            .Range(0, rows.Count)
            .Where(i => rows[i].Label.Group is { Limit: not null } group && Ending(group) is "roof" or "noise" or "cycles")
            .Where(i => rows[i].Columns.Any(column => plan[column] > Tolerance.Zero) && IsAt(rows[i].Activity(plan), rows[i].Upper));
        foreach (var same in reachedRows.GroupBy(i => rows[i].Label.Group))
        {
            yield return Ending(same.Key) == "roof"
                ? new(same.Key.Limit!, Saving(optimum?.Duals.Rows, same), "m²")
                : new(same.Key.Limit!, null, null);
        }
    }

    /// <summary>The ratings, bands and other limits in single steps that have a price, each eased in all its steps at once.</summary>
    /// <param name="site">The site.</param>
    /// <param name="answer">The prices.</param>
    /// <param name="unrated">The branches whose rating is no limit of the case's: those that the plan sizes or leaves out.</param>
    public static IEnumerable<BindingLimit> OfSteps(Site site, Reoptimum answer, IReadOnlySet<string> unrated) =>
        from each in answer.Limits
        where !unrated.Contains(each.Key.Group.Name[..Math.Max(0, each.Key.Group.Name.LastIndexOf('.'))])
        let eased = Eased(site, each.Key)
        where eased is not null
        group each.Value * eased.Value.Factor by (eased.Value.Name, eased.Value.Per) into same
        where same.Sum() > Least
        orderby same.Key.Per descending, same.Sum() descending, same.Key.Name
        select new BindingLimit(same.Key.Name, same.Sum(), same.Key.Per);

    /// <summary>Whether a limit in single steps would be listed if it had a price.</summary>
    public static bool IsListed(Site site, NamedGroup group) =>
        group.Limit!.StartsWith(Goal, StringComparison.Ordinal) || Eased(site, new(group, IsUpper: true)) is not null;

    /// <summary>
    /// A limit's words, the step by which a user would ease it, and that step in the model's units.
    /// Null for what the case cannot ease, such as a size that the plan chose.
    /// </summary>
    private static (string Name, string Per, double Factor)? Eased(Site site, LimitSide side)
    {
        var (limit, edge) = (side.Group.Limit!, side.IsUpper ? "top" : "bottom");
        return Ending(side.Group) switch
        {
            _ when limit.StartsWith("the outage of ", StringComparison.Ordinal)
                    || limit.StartsWith("the size of ", StringComparison.Ordinal) => null,
            "kw"
            or "kvar"
            or "rating"
            or "import_kva"
            or "export_kva"
            or "kw_forward"
            or "kw_backward"
            or "kvar_forward"
            or "kvar_backward" => (limit, "kVA", 1),
            "import_limit"
            or "export_limit"
            or "margin"
            or "forward"
            or "backward"
            or "entering"
            or "forward_limit"
            or "backward_limit"
            or "entering_limit" => (limit, "kW", 1),
            "charge" when limit.StartsWith("the chargers of ", StringComparison.Ordinal) => (limit, "kW", 1),
            "voltage" when limit.StartsWith("the voltage band ", StringComparison.Ordinal) => (
                $"the {edge} of {limit}",
                "0.001 pu",
                0.001 * Voltages.Slope(side.IsUpper ? site.Network.Voltage.Max : site.Network.Voltage.Min)
            ),
            "temperature" => ($"the {edge} of {limit}", "°C", 1),
            _ => null,
        };
    }

    private static bool IsAt(double value, double limit) =>
        double.IsFinite(limit) && value >= limit - (1e-4 * Math.Abs(limit)) - Tolerance.Zero;

    /// <summary>What is saved when some upper limits all rise by 1.</summary>
    private static double? Saving(double[]? duals, IEnumerable<int> limits) =>
        duals is null || limits.Any(i => double.IsNaN(duals[i])) ? null : Math.Max(0, -limits.Sum(i => duals[i]));

    private static string UnitOfSize(NamedGroup size) =>
        Ending(size) switch
        {
            "new_units" => "unit",
            "new_kwh" => "kWh",
            "kva" => "kVA",
            _ => "kW",
        };

    /// <summary>What a group is, after the names that the case gave.</summary>
    private static string Ending(NamedGroup group) => group.Name[(group.Name.LastIndexOf('.') + 1)..];
}
