using Meshwatt.Domain;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>Puts contingencies into a plan: the loss of the grid, N-1, the cost of interruptions, and the limits on the indices.</summary>
internal sealed class ContingencyGoals
{
    /// <summary>An index is held in thousandths, which are large beside the solver's tolerance.</summary>
    private const double IndexScale = 1000;

    private readonly Design design;
    private readonly IReadOnlyList<Period> periods;
    private readonly List<ContingencyCutGenerator> generators = [];
    private readonly List<SecurityCuts> islanding = [];
    private readonly List<YearlyLimit> limits = [];
    private readonly Linear nMinus1Kwh = 0;

    private ContingencyGoals(Design design, IReadOnlyList<Period> periods, bool countsRates)
    {
        (this.design, this.periods) = (design, periods);
        var goals = design.Site.Goals;
        var starts = periods.Sum(period => period.Steps * period.StandsFor.Count);
        if (goals.IslandHours is > 0 and var islandHours)
        {
            var (allowed, outage) = (AllowedKwh("island_hours"), new GridOutage(design));
            islanding = Secure(new("island_hours", islandHours, [outage], allowed, [.. outage.Uses]), new DayByDaySeparation(starts));
        }

        if (!(countsRates || goals.NMinus1Hours > 0))
        {
            return;
        }

        var outages = ComponentOutages(countsRates);
        var (uses, year) = (UsesOf(outages), new YearScreen(design));
        ScreenedSeparation Policy(int count, double steps) => new(count * steps * design.Site.Timeline.StepHours / 24, year);
        if (goals.NMinus1Hours is > 0 and var hours)
        {
            nMinus1Kwh = AllowedKwh("n_minus_1_hours");
            var covered = outages.FindAll(each => each.Failure.IsContingency);
            var security = Secure(new("n_minus_1_hours", hours, covered, nMinus1Kwh, uses), Policy(covered.Count, starts));
            if (ElectricFlow.IsAc(design.Site) && !design.Settings.Omits(Omissions.AcCheck))
            {
                security.MaxBy(cuts => cuts.Heaviest.Kw)!.ChecksAc = true;
            }
        }

        if (outages.FindAll(each => countsRates && each.Failure.IsRated) is [_, ..] rated)
        {
            CountInterruptions(rated, uses, Policy(rated.Count, design.Schedule.Steps.Count));
        }
    }

    /// <summary>Null where contingencies have no say. Failure rates count only over a year.</summary>
    public static ContingencyGoals? Of(Design design, IReadOnlyList<Period> periods)
    {
        var (goals, settings) = (design.Site.Goals, design.Settings);
        var isWholeYear = design.Schedule.ReportsYear && settings.Commitment is null or { IsPart: false };
        var countsRates = isWholeYear && !settings.Omits(Omissions.Interruptions) && (goals.LimitsIndices || PricesInterruptions(design));
        return countsRates || goals.IslandHours > 0 || goals.NMinus1Hours > 0 ? new(design, periods, countsRates) : null;
    }

    /// <summary>For each period, the outage of the grid that sheds most, where any sheds load.</summary>
    public IReadOnlyList<OutageFailure> FailedGridOutages(Solution solution) =>
        [
            .. islanding
                .Zip(solution.Points)
                .AsParallel()
                .AsOrdered()
                .Select(each => each.First.WorstStart(each.Second))
                .OfType<OutageFailure>(),
        ];

    /// <summary>Where goals may be missed, whether a solution sheds critical load in an N-1 contingency.</summary>
    public bool FailsNMinus1(Solution solution) => solution[nMinus1Kwh] > 10 * ContingencyEvaluator.Noise;

    /// <summary>Where goals may be missed, each limit on an index that a solution misses, in words.</summary>
    public IEnumerable<string> Missed(Solution solution) =>
        from limit in limits
        where solution[limit.Excess] > 1e-4
        let reached = (limit.Limit + solution[limit.Excess]) / IndexScale
        select Invariant($"goals.{limit.Key} is {limit.Limit / IndexScale:G6}, and the best design reaches {reached:G4}");

    /// <summary>By goal, what the year would save if its limit were 1 higher, where the search knows.</summary>
    public IEnumerable<KeyValuePair<string, double>> Prices(Outcome outcome) =>
        limits
            .Where(limit => limit.PriceIn(outcome) is not null)
            .Select(limit => KeyValuePair.Create(limit.Key, IndexScale * limit.PriceIn(outcome)!.Value));

    /// <summary>Frees the subproblems that the search kept alive.</summary>
    public void Release() => generators.ForEach(generator => generator.Release());

    private static bool PricesInterruptions(Design design) => design.Settings.Objective.CountsCosts && Failure.AnyIsPriced(design.Site);

    /// <summary>What a contingency may shed: a tolerance or, where goals may be missed, a penalised variable.</summary>
    private Linear AllowedKwh(string key)
    {
        if (design.Settings.Penalties.MissedGoal is not { } penalty)
        {
            return design.Settings.ToleratedKwh;
        }

        var scale = design.Assets.Select(asset => asset.Scale).DefaultIfEmpty(100).Max();
        var excess = design.Problem.Variable(new($"{key}.excess"), new(SharedRole.Peak, scale));
        design.Problem.Minimise(penalty * excess);
        return excess;
    }

    private List<SecurityCuts> Secure(SecurityGoal goal, SeparationPolicy policy)
    {
        if (policy.IsLarge)
        {
            AdequacyRows.Require(design, periods, goal);
        }

        List<SecurityCuts> cuts = [.. periods.Select(period => new SecurityCuts(period, goal, policy))];
        generators.AddRange(cuts);
        return cuts;
    }

    private List<ComponentOutage> ComponentOutages(bool countsRates)
    {
        var (hasNMinus1, unitsMatter) = (design.Site.Goals.NMinus1Hours > 0, !ComponentOutage.GridServesAll(design));
        bool Counts(Failure failure) => (hasNMinus1 && failure.IsContingency) || (countsRates && failure.IsRated);
        return ComponentOutage.Of(design, failure => Counts(failure) && (unitsMatter || failure.Kind != FailureKind.Unit), countsRates);
    }

    private List<Linear> UsesOf(List<ComponentOutage> outages)
    {
        var sizes = design.Assets.SelectMany(asset => new[] { asset.Kw, asset.Kwh });
        var branches = design
            .Site.Network.Branches.Select(branch => design.Branches[branch.Name])
            .OfType<BranchDecision>()
            .SelectMany(choice => new[] { choice.IsThere, choice.Carries });
        return [.. sizes.Concat(branches).Concat(outages.SelectMany(each => each.Uses)).Where(use => !use.IsConstant)];
    }

    private void CountInterruptions(List<ComponentOutage> rated, List<Linear> uses, ScreenedSeparation policy)
    {
        Linear Impact(Period period, string name, ImpactWeights weights, double scale)
        {
            var cuts = new InterruptionCuts(period, name, rated, (weights, scale), uses, policy);
            generators.Add(cuts);
            return cuts.Impact;
        }

        foreach (var period in PricesInterruptions(design) ? periods : [])
        {
            period.Pay(CostCategory.Interruption, Impact(period, "interruption", ImpactWeights.Cost, 1) / period.WeightedHours);
        }

        var customers = Math.Max(design.Site.Nodes.Values.Sum(node => node.CustomerCount), Tolerance.Zero);
        foreach (var (key, limit, weights) in ImpactWeights.Limits(design.Site.Goals))
        {
            limits.Add(
                YearlyLimit.Require(key, IndexScale * limit, periods, period => Impact(period, key, weights, IndexScale / customers))
            );
        }
    }
}
