using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Results;

namespace Meshwatt.Studies.Reliability;

/// <summary>A year of the failures that have rates, for a finished design.</summary>
internal static class Interruptions
{
    /// <summary>How far an index may pass its limit, as a share of it: a little more than a plan may leave.</summary>
    private const double Rounding = 5e-4;

    /// <summary>The gap to search for, with room for <see cref="Reprice"/> to add a little.</summary>
    public static double SearchGap(Site site, double gap) => Failure.AnyIsPriced(site) ? 0.97 * gap : gap;

    /// <summary>
    /// A solution with its interruptions worked out anew from its sizes and charge, in place of what the search held them to.
    /// </summary>
    public static Readout Reprice(Site site, Readout readout, int threads)
    {
        if (!readout.Dispatch.Schedule.ReportsYear || !Failure.AnyIsRated(site))
        {
            return readout;
        }

        var report = Of(
            new(readout.AsBuilt(site), readout.Sizes, readout.Dispatch.Schedule, readout.Dispatch.PreContingencyStates),
            new() { MaxDegreeOfParallelism = threads }
        );
        var others = Enum.GetValues<CostCategory>()
            .Where(category => category != CostCategory.Interruption)
            .Select(category => (category, readout.Cost[category]));
        var cost = Modeling.Valuation.Valuations.Of(site).Of(CostCategory.Interruption) * (report.Total?.Cost ?? 0);
        return readout with { Cost = new(others.Append((CostCategory.Interruption, cost))), Reliability = report };
    }

    /// <summary>
    /// The cheapest load is dropped first; but where that would miss a limit on an index, the load that counts least in the index.
    /// </summary>
    public static ReliabilityReport Of(ContingencySet design, ParallelOptions parallel)
    {
        var (cheapest, limits) = (Of(design, ImpactWeights.Cost, parallel), ImpactWeights.Limits(design.Site.Goals).ToList());
        int Missed(ReliabilityReport report) =>
            limits.Count(goal =>
                report.Total is { } total
                && goal.Weights.Of(new(0, 0, 0, total.CustomerHours, total.Interrupted))
                    > total.Customers * ((goal.Limit * (1 + Rounding)) + 1e-6)
            );
        return Missed(cheapest) == 0
            ? cheapest
            : limits.Select(goal => Of(design, goal.Weights, parallel) with { Favours = goal.Key }).Prepend(cheapest).MinBy(Missed)!;
    }

    private static ReliabilityReport Of(ContingencySet design, ImpactWeights weights, ParallelOptions parallel)
    {
        var (site, failures) = (design.Site, design.Failures);
        var impacts = new Dictionary<string, InterruptionImpact>[failures.Count];
        Parallel.For(0, failures.Count, parallel, i =>
            impacts[i] = Mean(design, failures[i].State, weights with { BreaksTies = true }, parallel.CancellationToken)
        );
        double PerYear(int i) => failures[i].Count * failures[i].State.Failure.PerYear;
        var nodes =
            from node in site.Nodes
            where Failure.AnyIsRated(site) && (node.Value.CustomerCount > 0 || node.Value.Loads.Count > 0)
            let year = InterruptionImpact.Sum(impacts.Select((impact, i) => PerYear(i) * impact.GetValueOrDefault(node.Key)))
            select new Indices(node.Key, node.Value.CustomerCount, year.Customers, year.CustomerHours)
            {
                UnservedKwh = year.Kwh,
                CriticalKwh = year.CriticalKwh,
                Cost = year.Money,
            };
        return new([.. failures.Select((failure, i) => Describe(failure.State, PerYear(i), impacts[i]))], [.. nodes]);
    }

    private static ContingencyReport Describe(PostFaultState state, double perYear, Dictionary<string, InterruptionImpact> impacts)
    {
        var (nodes, fault, year) = (state.Intact.Nodes, state.Fault, perYear * InterruptionImpact.Sum(impacts.Values));
        return new(
            state.Failure,
            [.. nodes.Keys.Where(fault.Tripped.Contains)],
            [.. nodes.Keys.Where(fault.Dead.Contains)],
            [.. fault.Opened.Select(branch => branch.Name)],
            [.. state.Closed.Select(tie => tie.Name)]
        )
        {
            PerYear = perYear,
            HoursOut =
            [
                .. nodes
                    .Where(node => node.Value.CustomerCount > 0 || node.Value.Loads.ContainsKey(Carrier.Electricity))
                    .Select(node => (node.Key, impacts.GetValueOrDefault(node.Key).Hours))
                    .Where(each => each.Hours > 1e-6),
            ],
            UnservedKwh = year.Kwh,
            Cost = year.Money + year.Running,
            RunningCost = year.Running,
        };
    }

    /// <summary>What one failure does to each node, over all its starts.</summary>
    private static Dictionary<string, InterruptionImpact> Mean(
        ContingencySet design,
        PostFaultState state,
        ImpactWeights weights,
        CancellationToken cancellation
    )
    {
        var impacts = new Dictionary<string, InterruptionImpact>();
        if (state.Failure is not { IsRated: true, RepairHours: { } hours })
        {
            return impacts;
        }

        var wholeSets = new Fidelity { Commitment = CommitmentEffort.Amount };
        var unscreened = design.Unscreened(state, LoadScope.All, hours, design.Days).ToHashSet();
        foreach (var day in design.Days)
        {
            cancellation.ThrowIfCancellationRequested();
            var evaluator = new ContingencyEvaluator(state, day, weights, hours, StartJoining.WhereExact);
            var helped = unscreened.Contains(day)
                ? evaluator.Evaluate(design.Point, wholeSets, () => ContingencyEvaluator.Noise / 1000).SelectMany(evaluator.Impacts)
                : [];
            foreach (var (node, impact) in evaluator.Unavoidable.All.Concat(helped))
            {
                impacts[node] = impacts.GetValueOrDefault(node) + (day.Share * impact);
            }
        }

        return impacts;
    }
}
