using Meshwatt.Domain;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>Puts failures into a plan: N-1, the cost of interruptions, and the limits on the indices.</summary>
internal sealed class ContingencyGoals
{
    /// <summary>Up to this many failures times days are all tried in every solve.</summary>
    private const int FewTrials = 60;

    /// <summary>An index is held in thousandths, which are large beside the solver's tolerance.</summary>
    private const double IndexScale = 1000;

    private readonly List<ContingencyCutGenerator> rules = [];
    private readonly List<YearlyLimit> limits = [];
    private readonly Linear excess = 0;

    private ContingencyGoals(Design design, IReadOnlyList<Period> periods, bool counts)
    {
        var (site, isSecure) = (design.Site, design.Site.Goals.NMinus1Hours > 0);
        var isSpared = Contingency.SparesEquipment(design);
        var all = Contingency.Of(
            design,
            failure =>
                ((isSecure && failure.IsContingency) || (counts && failure.IsRated)) && !(isSpared && failure.Kind == FailureKind.Unit),
            counts
        );
        var branches = site
            .Network.Branches.Select(branch => design.Branches[branch.Name])
            .OfType<BranchDecision>()
            .SelectMany(choice => new[] { choice.IsThere, choice.Carries });
        List<Linear> uses =
        [
            .. design
                .Assets.SelectMany(asset => new[] { asset.Kw, asset.Kwh })
                .Concat(branches)
                .Concat(all.SelectMany(each => each.Uses))
                .Where(use => !use.IsConstant),
        ];
        var year = new ContingencyScreen(site.Timeline, [new([0], site.Timeline.Steps, 0, 0)], 0);
        ContingencyScreen? IfLarge(int failures, double steps) => failures * steps * site.Timeline.StepHours / 24 > FewTrials ? year : null;
        if (isSecure)
        {
            excess = design.Settings.ToleratedKwh;
            if (design.Settings.Penalties.MissedGoal is { } penalty)
            {
                excess = design.Problem.Variable(
                    new("n_minus_1_hours.excess"),
                    new(SharedRole.Peak, design.Assets.Select(asset => asset.Scale).DefaultIfEmpty(100).Max())
                );
                design.Problem.Minimise(penalty * excess);
            }

            var secured = all.FindAll(each => each.Failure.IsContingency);
            var screen = IfLarge(secured.Count, periods.Sum(period => period.Steps * period.StandsFor.Count));
            rules.AddRange(periods.Select(period => new SecurityCuts(period, secured, excess, uses, screen)));
            if (ElectricFlow.IsAc(site) && !design.Settings.Omits(Omissions.AcCheck))
            {
                rules.OfType<SecurityCuts>().MaxBy(rule => rule.Heaviest.Kw)!.ChecksAc = true;
            }
        }

        var rated = all.FindAll(each => counts && each.Failure.IsRated);
        Linear InterruptionImpact(Period period, string name, ImpactWeights measure, double scale)
        {
            var rule = new InterruptionCuts(period, name, rated, (measure, scale), uses, IfLarge(rated.Count, design.Schedule.Steps.Count));
            rules.Add(rule);
            return rule.InterruptionImpact;
        }

        foreach (var period in periods.Where(_ => rated.Count > 0 && design.Settings.Objective.CountsCosts && Failure.AnyIsPriced(site)))
        {
            period.Pay(CostCategory.Interruption, InterruptionImpact(period, "interruption", ImpactWeights.Cost, 1) / period.WeightedHours);
        }

        var customers = Math.Max(site.Nodes.Values.Sum(node => node.CustomerCount), Tolerance.Zero);
        limits.AddRange(
            ImpactWeights
                .Limits(site.Goals)
                .Where(_ => counts && rated.Count > 0)
                .Select(goal =>
                    YearlyLimit.Require(goal.Key, IndexScale * goal.Limit, periods, period =>
                        InterruptionImpact(period, goal.Key, goal.ImpactWeights, IndexScale / customers)
                    )
                )
        );
    }

    /// <summary>Null where failures have no say. Those with rates count only over a year.</summary>
    public static ContingencyGoals? Of(Design design, IReadOnlyList<Period> periods)
    {
        var site = design.Site;
        var counts =
            design.Schedule.ReportsYear
            && !design.Settings.Omits(Omissions.Interruptions)
            && design.Settings.Commitment is null or { IsPart: false }
            && (site.Goals.LimitsIndices || (design.Settings.Objective.CountsCosts && Failure.AnyIsPriced(site)));
        return counts || site.Goals.NMinus1Hours > 0 ? new(design, periods, counts) : null;
    }

    /// <summary>Where goals may be missed, whether a solution drops critical load in a contingency.</summary>
    public bool IsInsecure(Solution solution) => solution[excess] > 10 * ContingencyEvaluator.Noise;

    /// <summary>Where goals may be missed, each limit on an index that a solution misses, in words.</summary>
    public IEnumerable<string> Missed(Solution solution) =>
        limits
            .Where(limit => solution[limit.Excess] > 1e-4)
            .Select(limit =>
                Invariant(
                    $"goals.{limit.Key} is {limit.Limit / IndexScale:G6}, and the best design reaches {(limit.Limit + solution[limit.Excess]) / IndexScale:G4}"
                )
            );

    /// <summary>By goal, what the year would save if its limit were 1 higher, where the search knows.</summary>
    public IEnumerable<KeyValuePair<string, double>> Prices(Outcome outcome) =>
        limits
            .Where(limit => limit.PriceIn(outcome) is not null)
            .Select(limit => KeyValuePair.Create(limit.Key, IndexScale * limit.PriceIn(outcome)!.Value));

    /// <summary>Frees the programmes that the search kept alive.</summary>
    public void Release() => rules.ForEach(rule => rule.Release());
}
