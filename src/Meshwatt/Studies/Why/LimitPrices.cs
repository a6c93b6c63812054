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
    public static IEnumerable<BindingLimit> OfGoals(IReadOnlyList<GoalReport> goals, Problem problem, Reoptimum? answer)
    {
        var priced = answer is null
            ? []
            : problem
                .Shared.Rows.Where((_, i) => Math.Abs(answer.Duals.Rows[i]) > Least)
                .Select(row => row.Label.Group)
                .Concat(answer.Limits.Where(each => each.Value > Least).Select(each => each.Key.Group));
        return
        [
            .. goals
                .Where(goal => goal.MarginalCost > 1e-7)
                .Select(goal =>
                    goal.Unit == ""
                        ? new BindingLimit(Goal + goal.Key, goal.MarginalCost / 100, "percentage point")
                        : new(Goal + goal.Key, goal.MarginalCost, goal.Unit.TrimEnd('s'))
                ),
            .. priced
                .Select(family => family.Limit)
                .OfType<string>()
                .Distinct()
                .Where(limit =>
                    limit.StartsWith(Goal, StringComparison.Ordinal)
                    && !goals.Any(goal => Goal + goal.Key == limit && goal.MarginalCost is not null)
                )
                .Select(limit => new BindingLimit(limit, null, null)),
        ];
    }

    /// <summary>The caps, roofs and other limits on sizes that the plan has reached.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="plan">Its shared columns.</param>
    /// <param name="answer">Its prices, if it has any.</param>
    /// <param name="oneMore">What one more of a whole column saves.</param>
    public static IEnumerable<BindingLimit> OfDesign(Problem problem, double[] plan, Reoptimum? answer, Func<int, double?> oneMore)
    {
        static bool IsAt(double value, double limit) =>
            double.IsFinite(limit) && value >= limit - (1e-4 * Math.Abs(limit)) - Tolerance.Zero;
        static double? Saving(double? price) => price is { } known ? Math.Max(0, -known) : null;
        foreach (
            var (i, column) in problem
                .Shared.Columns.Index()
                .Where(each => each.Item.Label.Group.Limit is not null && problem.Details[each.Index].Role == SharedRole.Capacity)
        )
        {
            var worth = column.IsInteger ? null : Saving(answer?.Duals.Columns[i]);
            if (plan[i] > Tolerance.Zero && IsAt(plan[i], column.Upper))
            {
                var per = Ending(column.Label.Group) switch
                {
                    "new_units" => "unit",
                    "new_kwh" => "kWh",
                    "kva" => "kVA",
                    _ => "kW",
                };
                yield return new(column.Label.Group.Limit!, column.IsInteger ? oneMore(i) : worth, per);
            }
        }

        foreach (var (i, row) in problem.Shared.Rows.Index())
        {
            var (worth, isReached) = (
                Saving(answer?.Duals.Rows[i]),
                row.Columns.Any(column => plan[column] > Tolerance.Zero) && IsAt(row.Activity(plan), row.Upper)
            );
            if (row.Label.Group.Limit is { } limit && Ending(row.Label.Group) is "roof" or "noise" or "cycles" && isReached)
            {
                yield return Ending(row.Label.Group) == "roof" ? new(limit, worth, "m²") : new(limit, null, null);
            }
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
    public static bool IsListed(Site site, NamedGroup family) =>
        family.Limit!.StartsWith(Goal, StringComparison.Ordinal) || Eased(site, new(family, IsUpper: true)) is not null;

    /// <summary>A limit's words, the step by which a user would ease it, and that step in the model's units. Null for what the case cannot ease, such as a size that the plan chose.</summary>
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

    /// <summary>What a family is, after the names that the case gave.</summary>
    private static string Ending(NamedGroup family) => family.Name[(family.Name.LastIndexOf('.') + 1)..];
}
