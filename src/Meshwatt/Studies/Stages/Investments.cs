using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;

namespace Meshwatt.Studies.Stages;

/// <summary>
/// Ties each stage's design to the one before: what stands only grows, and each addition is a purchase at that stage's prices.
/// </summary>
internal sealed class Investments(Problem problem)
{
    private readonly List<Investment> all = [];
    private readonly List<(int Year, string Name, Linear Value)> decisions = [];
    private readonly Dictionary<(string Node, string Name), Linear> kept = [];
    private readonly Dictionary<string, Linear> paidFor = [];

    public IReadOnlyList<Investment> All => all;

    /// <summary>What is decided in a stage beside its sizes, under names that are the same in every future.</summary>
    public IEnumerable<(string Name, Linear Value)> DecisionsIn(Stage stage) =>
        decisions.Where(each => each.Year == stage.Year).Select(each => (each.Name, each.Value));

    /// <summary>The price of what is bought at the start of a stage.</summary>
    public Linear SpentIn(Stage stage) =>
        Linear.Sum(all.Select(each => each.Acquisition).Where(each => each.Start == stage.Start).Select(each => each.Price));

    /// <summary>Gives an asset of a stage's model the decisions that are made between stages.</summary>
    public Asset Adapt(Stage stage, Asset asset, WarmStart start)
    {
        var isDecided = IsLumpy(stage.Site.Technologies[asset.Name]) && !asset.NewKw.IsConstant;
        var group = new NamedGroup($"{asset.Node}.{asset.Name}.has_new");
        var hasNew = isDecided ? problem.Variable(group, new(SharedRole.Cover, 1), upper: 1) : null;
        return Age(stage, asset, start) with { HasNew = hasNew };
    }

    /// <summary>Whether each purchase of it has a fixed cost, or a least size of more than one unit.</summary>
    private static bool IsLumpy(Technology technology) =>
        technology.CostFixed > 0
        || technology.Overhaul?.CostFixed > 0
        || technology.MinKw > (technology.UnitKw ?? 0)
        || technology.Energy?.Minimum > (technology.Energy?.Unit ?? 0);

    /// <summary>From the stage in which existing equipment wears out, it is there only if it is bought again.</summary>
    private Asset Age(Stage stage, Asset asset, WarmStart start)
    {
        var (node, name) = (asset.Node, asset.Name);
        if (!Investment.WearsOut(stage, node, name))
        {
            return asset;
        }

        if (!kept.TryGetValue((node, name), out var isKept))
        {
            var hasPrice = !Investment.InRenewal(stage, node, name, 1).Acquisition.Price.IsZero;
            var group = new NamedGroup($"{node}.{name}.bought_again");
            var detail = new SharedColumn(SharedRole.Capacity, 1) { Start = start.Keeps(node, name) };
            isKept = hasPrice ? problem.Variable(group, detail, upper: 1, integer: true) : 0;
            kept[(node, name)] = isKept;
            decisions.Add((stage.Year, group.Name, isKept));
            all.Add(Investment.InRenewal(stage, node, name, isKept));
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
        List<(string Name, Linear Bought)> indicators = [];
        foreach (var (i, asset) in design.Assets.Index())
        {
            var earlier = before?.Assets[i];
            var bought = AddEquipment(stage, asset, earlier);
            var hadNew = earlier is null || earlier.NewKw.IsZero ? 0 : earlier.HasNew;
            if (asset.HasNew is { } hasNew && hadNew is not null)
            {
                problem.Require(new($"{asset.Node}.{asset.Name}.has_new"), hasNew <= hadNew + bought);
            }

            indicators.AddRange(bought.IsConstant ? [] : [(asset.Name, bought)]);
        }

        foreach (var sites in indicators.GroupBy(each => each.Name, each => each.Bought).Where(sites => sites.Count() > 1))
        {
            var group = new NamedGroup($"{sites.Key}.sites");
            problem.Require(group, problem.Variable(group, new(SharedRole.IntegerTotal, 1), integer: true) == Linear.Sum(sites));
        }

        var branches = stage.Site.Network.Branches.Where(branch => branch.IsCandidate).ToList();
        foreach (var branch in branches.Where(branch => branch.Choice is null))
        {
            AddBranch(stage, branch, design.Branches[branch.Name]!, before?.Branches[branch.Name]);
        }

        foreach (var other in design.Capital.All.Where(each => !each.Price.IsZero && !branches.Exists(branch => branch.Title == each.Name)))
        {
            AddOnce(stage, other);
        }
    }

    /// <summary>Gives 1 where the stage pays a fixed cost for it.</summary>
    private Linear AddEquipment(Stage stage, Asset asset, Asset? before)
    {
        var (technology, name) = (stage.Site.Technologies[asset.Name], $"{asset.Node}.{asset.Name}");
        var (minKw, minKwh) = (technology.MinKw, technology.Energy?.Minimum ?? 0);
        var isLumpy = IsLumpy(technology);
        var increments = isLumpy ? new List<Increment>() : null;
        Linear[] growths =
        [
            technology.Store?.KwPerKwh is null ? Growth($"{name}.added_kw", asset.NewKw, before?.NewKw, increments) : 0,
            Growth($"{name}.added_kwh", asset.NewKwh, before?.NewKwh, increments),
        ];
        if (Array.TrueForAll(growths, growth => growth.IsZero))
        {
            return 0;
        }

        if (stage.Site.Nodes[asset.Node].Candidates.GetValueOrDefault(asset.Name) is { IsWithdrawn: true })
        {
            problem.Require(new($"{name}.not_offered"), Linear.Sum(growths) <= 0);
            return 0;
        }

        var (kw, kwh) = (asset.NewKw - (before?.NewKw ?? 0), asset.NewKwh - (before?.NewKwh ?? 0));
        var bought = isLumpy ? Indicator(stage, $"{name}.bought", growths.Where(growth => !growth.IsZero)) : 0;
        (string Key, Linear Added, double Least)[] minima = [("min_kw", kw, minKw), ("min_kwh", kwh, minKwh)];
        foreach (var (key, added, least) in minima.Where(each => isLumpy && each.Least > 0))
        {
            problem.Require(new($"{name}.{key}"), added >= least * bought);
        }

        all.Add(Investment.InEquipment(stage, asset.Node, asset.Name, kw, kwh, bought) with { Increments = increments ?? [] });
        return bought;
    }

    /// <summary>A branch whose rating is chosen may be enlarged, which pays its <c>cost</c> again.</summary>
    private void AddBranch(Stage stage, Branch branch, BranchDecision now, BranchDecision? before)
    {
        var works = Growth($"{branch.Name}.laid", now.IsThere, before?.IsThere, null);
        var kw = branch.StatedRating(stage.Site) is { } rating ? rating * works : null;
        var increments = branch is { IsSized: true, Cost: > 0 } && before is not null ? new List<Increment>() : null;
        if (branch.IsSized)
        {
            var growth = Growth($"{branch.Name}.added_kw", now.Carries, before?.Carries, increments);
            kw = growth / ((branch as Transformer)?.MaxLoading ?? 1);
            if (increments is not null)
            {
                var enlarged = Indicator(stage, $"{branch.Name}.works", [growth]);
                problem.Require(new($"{branch.Name}.works"), enlarged >= works);
                works = enlarged;
            }
        }

        all.Add(Investment.InBranch(stage, branch, works, kw) with { Increments = increments ?? [] });
    }

    /// <summary>Anything else, such as the switchgear of an island, has been paid for by the first stage that needs it.</summary>
    private void AddOnce(Stage stage, Acquisition needed)
    {
        var (group, earlier) = (new NamedGroup($"{needed.Name}.paid"), paidFor.GetValueOrDefault(needed.Name, Linear.Zero));
        var paid = problem.Variable(group, new(SharedRole.Auxiliary, 1));
        problem.Require(group, earlier + paid >= needed.Price);
        paidFor[needed.Name] = earlier + paid;
        decisions.Add((stage.Year, group.Name, paid / problem.UpperBoundOf(needed.Price)));
        all.Add(new(needed with { Price = paid, Start = stage.Start }, null, null));
    }

    private Linear Indicator(Stage stage, string name, IEnumerable<Linear> amounts)
    {
        var indicator = problem.Indicator(new(name), amounts);
        decisions.Add((stage.Year, name, indicator));
        return indicator;
    }

    /// <summary>How much a size has grown, which cannot be negative.</summary>
    /// <param name="name">Names it.</param>
    /// <param name="size">The size in this stage.</param>
    /// <param name="before">That of the stage before.</param>
    /// <param name="increments">Given where an indicator needs the growth as a variable of its own, and takes that variable.</param>
    private Linear Growth(string name, Linear size, Linear? before, List<Increment>? increments)
    {
        if (before is null || before.IsZero)
        {
            return size;
        }

        if (increments is null || size.IsZero)
        {
            problem.Require(new(name), size >= before);
            return size.IsZero ? 0 : size - before;
        }

        var (column, unit) = (Problem.ColumnOf(size), size.Terms[0].Factor(0));
        var start = problem.StartOf(size - before);
        var detail = new SharedColumn(SharedRole.Auxiliary, problem.Details[column].Scale)
        {
            Start = start < PurchaseSchedule.Negligible ? 0 : start / unit,
        };
        var added = problem.Variable(new(name), detail, upper: problem.Shared.Columns[column].Upper);
        problem.Require(new(name), unit * added == size - before);
        increments.Add(new(Problem.ColumnOf(added), (size - before) / unit));
        return unit * added;
    }
}
