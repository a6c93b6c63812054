using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary><c>goals.island_hours</c> as a rule in every period.</summary>
internal sealed class IslandGoal
{
    /// <summary>Up to this many starts are all tried in every solve.</summary>
    private const int FewStarts = 750;

    private readonly List<OutageRule> rules;

    public IslandGoal(Design design, IReadOnlyList<Period> periods, double hours)
    {
        Linear excess = design.Settings.ToleratedKwh;
        if (design.Settings.Penalties.MissedGoal is { } penalty)
        {
            excess = design.Problem.Variable(
                new("island_hours.excess"),
                new(SharedRole.Peak, design.Assets.Select(asset => asset.Scale).DefaultIfEmpty(100).Max())
            );
            design.Problem.Minimise(penalty * excess);
        }

        // A step at night does not show that panels matter, so the sizes are added to what one step uses.
        var sample = new OutageWindow(design, 0, 1);
        List<Linear> uses =
        [
            .. OutageWindow.AssetsOf(design).SelectMany(asset => new[] { asset.Kw, asset.Kwh }).Where(size => !size.IsConstant),
            .. sample.Uses,
        ];
        var mayRest = periods.Sum(period => period.Steps * period.StandsFor.Count) > FewStarts;
        rules = [.. periods.Select(period => new OutageRule(period, StepsOf(design.Site.Timeline, hours), excess, uses, mayRest))];
    }

    /// <summary>An outage lasts whole steps.</summary>
    public static int StepsOf(Domain.Timeline timeline, double hours) => (int)Math.Ceiling((hours / timeline.StepHours) - 1e-9);

    /// <summary>For each period, the outage that drops most, where any drops load.</summary>
    public IReadOnlyList<OutageFailure> Failures(Solution solution) =>
        [.. rules.Zip(solution.Points).AsParallel().AsOrdered().Select(each => each.First.Worst(each.Second)).OfType<OutageFailure>()];

    /// <summary>Frees the programmes that the search kept alive.</summary>
    public void Release() => rules.ForEach(rule => rule.Release());
}
