using Meshwatt.Modeling.Contingencies.Adequacy;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>
/// Writes out in advance the cuts that a security goal is likely to need, so that the first relaxation already knows nearly what it costs.
/// They hold the design alone, with every store full, and every design that keeps the goal satisfies them.
/// </summary>
internal static class AdequacyRows
{
    /// <summary>A rounding that leaves less than this share of a unit, or takes less, is not worth its row.</summary>
    private const double LeastRest = 0.03;

    public static void Require(Design design, IReadOnlyList<Period> periods, SecurityGoal goal)
    {
        var runs = periods.SelectMany(period => period.StandsFor.Select(first => Enumerable.Range(first, period.Steps)));
        int[] starts = [.. runs.SelectMany(run => run).Distinct().Order()];
        var steps = Math.Max(1, design.Site.Timeline.StepsCovering(goal.Hours));
        foreach (var (state, island) in Islands(design, goal))
        {
            var renewableColumns = island
                .Sources.Where(source => source.Asset.Technology.IsRenewable)
                .SelectMany(source => source.Kw.Terms.Select(term => ~term.Column(0)))
                .ToHashSet();
            var covers = new TrialDesigns(island, starts, steps, design.Problem)
                .OfWorstOutages()
                .Select(prices => Cover.Of(prices.Supply(store => store.FullPerKwh * store.Kwh), prices.Demand()))
                .Where(cover => cover is { Kwh: > Tolerance.Zero, Terms.Length: > 0 })
                .SelectMany(cover => Roundings(cover, design.Problem, renewableColumns).Prepend(cover));
            foreach (var cover in covers.DistinctBy(cover => (cover.Kwh, cover.Terms.Sum(term => term.Kwh))))
            {
                // No supply is negative, so nothing is asked of a design with other branches.
                var supply = Linear.Sum(cover.Terms.Select(term => term.Kwh * Linear.Of([~term.Column])));
                design.Problem.Require(goal.Group, (cover.Kwh * (1 - state.TopologyMismatch)) - supply <= goal.AllowedKwh);
            }
        }
    }

    /// <summary>
    /// A mixed-integer rounding for each size of unit: where the need takes part of one more, either all of it is bought or other
    /// equipment gives that part. Renewables count at their limits, where some need is left even so.
    /// </summary>
    private static IEnumerable<Cover> Roundings(Cover cover, Problem problem, HashSet<int> renewableColumns)
    {
        var columns = problem.Shared.Columns;
        var renewables = Array.FindAll(cover.Terms, term => renewableColumns.Contains(term.Column));
        if (cover.Kwh - renewables.Sum(term => term.Kwh * columns[term.Column].Upper) is > 0 and var left)
        {
            cover = new([.. cover.Terms.Except(renewables)], left);
        }

        foreach (var divisor in cover.Terms.Where(term => columns[term.Column].IsInteger).Select(term => term.Kwh).Distinct())
        {
            var rest = cover.Kwh % divisor;
            (int, double) Rounded((int Column, double Kwh) term) =>
                (term.Column, columns[term.Column].IsInteger ? RoundingCuts.Round(term.Kwh, divisor, rest) : term.Kwh);
            if (rest / divisor is > LeastRest and < 1 - LeastRest)
            {
                yield return new(Array.ConvertAll(cover.Terms, Rounded), RoundingCuts.Round(cover.Kwh, divisor, rest));
            }
        }
    }

    /// <summary>
    /// The islands that contingencies leave where no candidate branch is built. Of those with the same sources, the one with most load.
    /// </summary>
    private static IEnumerable<(PostContingencyState State, Island Island)> Islands(Design design, SecurityGoal goal)
    {
        var unbuilt = new OperatingPoint(design, decision => decision.Constant(0), (_, _) => null);
        var all =
            from state in goal
                .Contingencies.Select(each => each.StateAt(unbuilt))
                .OfType<PostContingencyState>()
                .DistinctBy(each => each.Key)
            where state.SystemFor(LoadScope.Critical).NeedsDispatch
            from island in state.Adequacy.Islands
            let peakKw = island.Loads.Sum(load => load.Kw.Max * load.Share.Max) - island.ImportKw
            where peakKw > 0
            orderby peakKw descending, state.TopologyMismatch.Terms.Length
            select (State: state, Island: island);
        return all.DistinctBy(each => (each.State.LostUnit?.Key, string.Join('\n', each.Island.Sources.Select(source => source.State))));
    }

    /// <summary>That shared variables, each for so many kWh, together cover some kWh.</summary>
    private sealed record Cover((int Column, double Kwh)[] Terms, double Kwh)
    {
        public static Cover Of(Linear supply, double demand)
        {
            var terms = supply.Terms.GroupBy(term => ~term.Column(0), (column, same) => (column, Kwh: same.Sum(term => term.Factor(0))));
            return new([.. terms.Where(term => term.Kwh > 0)], demand - supply.Constant(0));
        }
    }
}
