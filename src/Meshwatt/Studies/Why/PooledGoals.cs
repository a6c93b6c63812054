using Meshwatt.Domain;
using Meshwatt.Modeling.Limits;
using Meshwatt.Results;

namespace Meshwatt.Studies.Why;

/// <summary>
/// One goal of a case is a constraint in each future, and a limit on new sizes is one in each stage too.
/// Where several of those bind together, the solver splits their price at will. Only the sum has a meaning, so each is given that.
/// </summary>
internal static class PooledGoals
{
    /// <summary>A price below this is the solver's noise.</summary>
    public const double LeastPrice = 1e-7;

    /// <summary>Two amounts that differ by less than this share are the same.</summary>
    private const double Rounding = 1e-4;

    /// <summary>The plan, in which each goal that binds has the price of its pool.</summary>
    public static PlanResult Priced(PlanResult plan)
    {
        var pools = plan
            .AllGoals.Where(each => each.Goal.MarginalCost > LeastPrice)
            .ToLookup(each => PoolOf(each.Goal, each.Stage), each => each.Goal);
        GoalReport Pooled(GoalReport goal, StageResult? stage)
        {
            var priced = pools[PoolOf(goal, stage)];
            return priced.Any(other => ReachesTheSame(goal, other))
                ? goal with
                {
                    MarginalCost = priced.Sum(each => each.MarginalCost),
                }
                : goal;
        }

        StageResult InStage(StageResult stage) => stage with { Goals = [.. stage.Goals.Select(goal => Pooled(goal, stage))] };
        PlanResult In(PlanResult run) =>
            run with
            {
                Goals = [.. run.Goals.Select(goal => Pooled(goal, null))],
                Stages = [.. run.Stages.Select(InStage)],
                Futures = [.. run.Futures.Select(future => future with { Run = In(future.Run) })],
            };
        return In(plan);
    }

    /// <summary>One goal of each pool, with the words that say where it binds.</summary>
    public static List<(GoalReport Goal, string Where)> Named(PlanResult plan) =>
        [
            .. from each in plan.AllGoals
            group each by (PoolOf(each.Goal, each.Stage), each.Goal.MarginalCost > LeastPrice) into pool
            let years = pool.Select(each => each.Stage?.Stage.Year).OfType<int>().Distinct().Order().ToList()
            let scenarios = pool.Select(each => each.Scenario).OfType<string>().Distinct().ToList()
            select (pool.First().Goal, InWords(years, scenarios.Count < plan.Futures.Count ? scenarios : [])),
        ];

    private static (string Key, double Limit, int? Year) PoolOf(GoalReport goal, StageResult? stage) =>
        (goal.Key, goal.Limit, SizeGoals.Includes(goal.Key) ? null : stage?.Stage.Year);

    private static bool ReachesTheSame(GoalReport goal, GoalReport other) =>
        goal.Reached == other.Reached
        || goal.Reached - other.Reached is { } difference && Math.Abs(difference) <= Rounding * Math.Max(1, Math.Abs(goal.Limit));

    private static string InWords(List<int> years, List<string> scenarios)
    {
        static string Some(string noun, List<string> names) => $"{noun}{(names.Count > 1 ? "s" : "")} {Prose.List(names)}";
        var when = years.Count == 0 ? "" : $" in {Some("year", years.ConvertAll(year => Invariant($"{year}")))}";
        return scenarios.Count == 0 ? when : $"{when} {(years.Count == 0 ? "in" : "of")} {Some("scenario", scenarios)}";
    }
}
