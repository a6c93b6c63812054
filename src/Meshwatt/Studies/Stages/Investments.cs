using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Stages;

/// <summary>Ties each stage's design to the one before it: what stands only grows, and each addition is a purchase at that stage's prices.</summary>
internal sealed class Investments(Problem problem)
{
    private const double Negligible = 1e-4;

    private readonly List<Investment> all = [];
    private readonly Dictionary<(string Node, string Name), Linear> kept = [];
    private readonly Dictionary<string, Linear> owned = [];

    public IEnumerable<Acquisition> All => all.Select(each => each.Acquisition);

    /// <summary>From the stage in which existing equipment wears out, it is there only if it is bought again.</summary>
    public Asset Age(Stage stage, Asset asset)
    {
        if (
            stage.Site.Nodes[asset.Node].Existing.GetValueOrDefault(asset.Name) is not { RemainingYears: { } left } existing
            || left >= stage.LastYear
            || !(existing.Kw > 0 || existing.Kwh > 0)
        )
        {
            return asset;
        }

        if (!kept.TryGetValue((asset.Node, asset.Name), out var isKept))
        {
            var (technology, kwh) = (stage.Site.Technologies[asset.Name], existing.Kwh ?? 0);
            var again = asset with
            {
                Technology = technology,
                NewKw = existing.Kw ?? technology.Store?.KwPerKwh * kwh ?? 0,
                NewKwh = kwh,
                Bought = 1,
            };
            kept[(asset.Node, asset.Name)] = isKept = again.Investment.IsZero
                ? 0
                : problem.Variable(
                    new($"{asset.Node}.{asset.Name}.bought_again"),
                    new(SharedRole.Capacity, 1) { Start = 1 },
                    upper: 1,
                    integer: true
                );
            var renewal = new Acquisition(
                $"renewal of {asset.Name} at {asset.Node}",
                isKept * again.Investment,
                technology.Terms with
                {
                    TaxCredit = 0,
                }
            )
            {
                Start = left,
                Overhaul = isKept * again.Overhaul,
                IsRenewal = true,
            };
            all.Add(
                new(renewal, isKept * again.NewKw, technology.Store is not null ? isKept * kwh : null, build =>
                    build with
                    {
                        Node = asset.Node,
                        Technology = asset.Name,
                        IsRenewal = true,
                    }
                )
            );
        }

        return asset with
        {
            Kept = isKept,
        };
    }

    /// <param name="stage">With the prices.</param>
    /// <param name="design">All that stands in it.</param>
    /// <param name="before">The same for the stage before; null for the first.</param>
    public void Add(Stage stage, Design design, Design? before)
    {
        var switches = design
            .Assets.Select((asset, i) => (asset.Name, Bought: AddEquipment(stage, asset, before?.Assets[i])))
            .Where(each => !each.Bought.IsConstant)
            .ToList();
        foreach (var sites in switches.GroupBy(each => each.Name, each => each.Bought).Where(sites => sites.Count() > 1))
        {
            var family = Family(stage, $"{sites.Key}.sites");
            problem.Require(family, problem.Variable(family, new(SharedRole.IntegerTotal, 1), integer: true) == Linear.Sum(sites));
        }

        var branches = stage.Site.Network.Branches.Where(branch => branch.IsCandidate).ToList();
        foreach (var branch in branches.Where(branch => branch.Choice is null))
        {
            AddBranch(stage, branch, design.Branches[branch.Name]!, before?.Branches[branch.Name]);
        }

        // Anything else, such as the switchgear of an island, is bought by the first stage that needs it.
        foreach (var other in design.Capital.All.Where(each => !each.Price.IsZero && !branches.Exists(branch => branch.Title == each.Name)))
        {
            var (family, earlier) = (Family(stage, other.Name), owned.GetValueOrDefault(other.Name, Linear.Zero));
            var paid = problem.Variable(family, new(SharedRole.Auxiliary, 1));
            problem.Require(family, earlier + paid >= other.Price);
            owned[other.Name] = earlier + paid;
            all.Add(new(other with { Price = paid, Start = stage.Start }, null, null, build => build));
        }
    }

    /// <summary>What a solution buys, in order of time.</summary>
    public IReadOnlyList<Build> In(Solution solution) =>
        [
            .. all.Select(each =>
                    each.Describe(
                        new(
                            new(each.Acquisition.Name, solution[each.Acquisition.Price], each.Acquisition.Terms)
                            {
                                Start = each.Acquisition.Start,
                                Rebate = solution[each.Acquisition.Rebate],
                                Overhaul = solution[each.Acquisition.Overhaul],
                            }
                        )
                        {
                            Kw = each.Kw is null ? null : solution[each.Kw],
                            Kwh = each.Kwh is null ? null : solution[each.Kwh],
                        }
                    )
                )
                .Where(build => build.Outlay.Price > Negligible || build.Kw > Negligible || build.Kwh > Negligible)
                .OrderBy(build => build.Outlay.Start),
        ];

    private static NamedGroup Family(Stage stage, string name) => new(Invariant($"year{stage.Year}.{name}"));

    /// <summary>Gives 1 where the stage pays a fixed cost for it.</summary>
    private Linear AddEquipment(Stage stage, Asset asset, Asset? before)
    {
        var (technology, name) = (stage.Site.Technologies[asset.Name], $"{asset.Node}.{asset.Name}");
        var store = technology.Store;
        var (minKw, minKwh) = (technology.MinKw, store?.Size.Minimum ?? 0);
        var isLumpy =
            technology.CostFixed > 0
            || technology.Overhaul?.CostFixed > 0
            || minKw > (technology.UnitKw ?? 0)
            || minKwh > (store?.Size.Unit ?? 0);
        var (kw, kwh) = (asset.NewKw - (before?.NewKw ?? 0), asset.NewKwh - (before?.NewKwh ?? 0));
        Linear[] growths =
        [
            store?.KwPerKwh is null ? Growth(Family(stage, $"{name}.added_kw"), asset.NewKw, before?.NewKw, isLumpy) : 0,
            Growth(Family(stage, $"{name}.added_kwh"), asset.NewKwh, before?.NewKwh, isLumpy),
        ];
        if (Array.TrueForAll(growths, growth => growth.IsZero))
        {
            return 0;
        }

        if (stage.Site.Nodes[asset.Node].Candidates.GetValueOrDefault(asset.Name) is { IsWithdrawn: true })
        {
            problem.Require(Family(stage, $"{name}.not_offered"), Linear.Sum(growths) <= 0);
            return 0;
        }

        var bought = isLumpy ? problem.Indicator(Family(stage, $"{name}.bought"), growths.Where(growth => !growth.IsZero)) : 0;
        foreach (var (key, added, least) in new[] { ("kw", kw, minKw), ("kwh", kwh, minKwh) }.Where(each => isLumpy && each.Item3 > 0))
        {
            problem.Require(Family(stage, $"{name}.min_{key}"), added >= least * bought);
        }

        var addition = asset with { Technology = technology, NewKw = kw, NewKwh = kwh, Bought = bought };
        var acquisition = new Acquisition($"{asset.Name} at {asset.Node}", addition.Investment, technology.Terms)
        {
            Start = stage.Start,
            Rebate = (technology.RebatePerKw * kw) + ((store?.Size.Rebate ?? 0) * kwh),
            Overhaul = addition.Overhaul,
        };
        all.Add(new(acquisition, kw, store is null ? null : kwh, build => build with { Node = asset.Node, Technology = asset.Name }));
        return bought;
    }

    /// <summary>A branch whose rating is chosen may be enlarged, which pays its <c>cost</c> again.</summary>
    private void AddBranch(Stage stage, Branch branch, BranchDecision now, BranchDecision? before)
    {
        var works = Growth(Family(stage, $"{branch.Name}.laid"), now.IsThere, before?.IsThere, asColumn: false);
        var kw = branch.StatedRating(stage.Site) is { } rating ? rating * works : null;
        if (branch.IsSized)
        {
            var paysAgain = before is not null && branch.Cost > 0;
            var growth = Growth(Family(stage, $"{branch.Name}.added_kw"), now.Carries, before?.Carries, paysAgain);
            kw = growth / ((branch as Transformer)?.MaxLoading ?? 1);
            if (paysAgain)
            {
                var enlarged = problem.Indicator(Family(stage, $"{branch.Name}.works"), growth);
                problem.Require(Family(stage, $"{branch.Name}.works"), enlarged >= works);
                works = enlarged;
            }
        }

        var price = ((branch.Cost ?? 0) * works) + (branch.IsSized ? branch.CostPerKw!.Value * kw! : 0);
        all.Add(
            new(new(branch.Title, price, new(branch.Lifetime)) { Start = stage.Start }, kw, null, build =>
                build with
                {
                    Branch = branch.Name,
                }
            )
        );
    }

    /// <summary>How much a size has grown, which cannot be negative. A switch needs that as a column of its own.</summary>
    private Linear Growth(NamedGroup family, Linear size, Linear? before, bool asColumn)
    {
        if (before is null || before.IsZero)
        {
            return size;
        }

        if (!asColumn || size.IsZero)
        {
            problem.Require(family, size >= before);
            return size.IsZero ? 0 : size - before;
        }

        var (column, unit) = (Problem.ColumnOf(size), size.Terms[0].Factor(0));
        var added = problem.Variable(
            family,
            new(SharedRole.Auxiliary, problem.Details[column].Scale),
            upper: problem.Shared.Columns[column].Upper
        );
        problem.Require(family, unit * added == size - before);
        return unit * added;
    }

    private sealed record Investment(Acquisition Acquisition, Linear? Kw, Linear? Kwh, Func<Build, Build> Describe);
}
