using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Stages;

/// <summary>What an expansion buys and retires, and when.</summary>
/// <param name="Stages">Those whose prices it pays.</param>
/// <param name="Builds">In order of time.</param>
/// <param name="Retired">The existing equipment that is not bought again when it wears out.</param>
internal sealed record PurchaseSchedule(
    IReadOnlyList<Stage> Stages,
    IReadOnlyList<Build> Builds,
    IReadOnlySet<(string Node, string Technology)> Retired
)
{
    /// <summary>A smaller price or size is a solver's rounding.</summary>
    public const double Negligible = 1e-4;

    /// <summary>The schedule that a solution gives to a model's investments.</summary>
    public static PurchaseSchedule Of(IReadOnlyList<Stage> stages, Investments investments, Solution solution)
    {
        var builds = InOrder(investments.All.Select(each => each.In(amount => solution[amount])));
        var renewed = builds.Where(build => build.IsRenewal).Select(build => (build.Node!, build.Technology!));
        return new(stages, builds, Renewals(stages).Select(KeyOf).Except(renewed).ToHashSet());
    }

    /// <summary>The existing equipment that wears out in some of the stages, and has no price at which to buy it again.</summary>
    public static HashSet<(string Node, string Technology)> Irreplaceable(IReadOnlyList<Stage> stages) =>
        [.. Renewals(stages).Where(renewal => renewal.Acquisition.Price.IsZero).Select(KeyOf)];

    /// <summary>What has worn out by the end of a stage, and is done without.</summary>
    public HashSet<(string Node, string Technology)> RetiredIn(Stage stage) =>
        [.. Retired.Where(each => Investment.WearsOut(stage, each.Node, each.Technology))];

    /// <summary>
    /// The same purchases in the same stages of another future, at its prices.
    /// Equipment is renewed when it wears out there.
    /// </summary>
    public PurchaseSchedule In(IReadOnlyList<Stage> stages)
    {
        var renewals = Renewals(stages).ToList();
        var retired = renewals.Select(KeyOf).Where(Retired.Contains).Union(Irreplaceable(stages)).ToHashSet();
        var additions = Builds.Where(build => !build.IsRenewal).Select(build => Repriced(build, stages));
        var investments = renewals.Where(renewal => !retired.Contains(KeyOf(renewal))).Concat(additions);
        return new(stages, InOrder(investments.Select(each => each.In(amount => amount.Constant(0)))), retired);
    }

    private static (string Node, string Technology) KeyOf(Investment equipment) => (equipment.Node!, equipment.Technology!);

    /// <summary>For all that wears out, the purchase that would keep it.</summary>
    private static IEnumerable<Investment> Renewals(IReadOnlyList<Stage> stages) =>
        from node in stages[0].Site.Nodes
        from name in node.Value.Existing.Keys
        let stage = stages.FirstOrDefault(each => Investment.WearsOut(each, node.Key, name))
        where stage is not null
        select Investment.InRenewal(stage, node.Key, name, 1);

    private static List<Build> InOrder(IEnumerable<Build> builds) =>
        [
            .. builds
                .Where(build => build.Outlay.Price > Negligible || build.Kw > Negligible || build.Kwh > Negligible)
                .OrderBy(build => build.Outlay.Start),
        ];

    private Investment Repriced(Build build, IReadOnlyList<Stage> stages)
    {
        var stage = stages.First(each => each.Year == build.Year);
        if (build.Technology is not null)
        {
            return Investment.InEquipment(stage, build.Node!, build.Technology, build.Kw ?? 0, build.Kwh ?? 0, bought: 1);
        }

        if (build.Branch is not null)
        {
            var branch = stage.Site.Network.Branches.First(each => each.Name == build.Branch);
            return Investment.InBranch(stage, branch, works: 1, build.Kw is { } kw ? (Linear)kw : null);
        }

        // What is left is switchgear, which may be paid for in parts.
        GridConnection? Islanded(Site site) => site.Grid.FirstOrDefault(grid => grid.IslandingName == build.Outlay.Name);
        var (share, there) = (build.Outlay.Price / Islanded(Stages[0].Site)!.IslandingCost, Islanded(stage.Site));
        var terms = there is null ? build.Outlay.Terms : new(there.IslandingLifetime);
        return new(new Acquisition(build.Outlay.Name, share * (there?.IslandingCost ?? 0), terms) { Start = stage.Start }, null, null);
    }
}
