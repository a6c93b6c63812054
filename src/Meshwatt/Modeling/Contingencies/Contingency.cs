using System.Collections.Concurrent;
using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>A failure of a design that may still be open. Any number of threads may ask what it leaves.</summary>
internal sealed class Contingency
{
    private readonly Design design;
    private readonly Topology topology;
    private readonly Failure failure;
    private readonly Asset? asset;
    private readonly Linear firmKw = 0;
    private readonly List<Linear> units = [];
    private readonly Branch? own;
    private readonly ConcurrentDictionary<string, PostContingencyState> found = [];
    private readonly ConcurrentDictionary<string, PostContingencyState> distinct = [];
    private readonly ConcurrentDictionary<(string, bool), bool> harmless = [];

    private Contingency(Design design, Topology topology, Failure failure, Asset? asset, bool counts)
    {
        (this.design, this.topology, this.failure, this.asset) = (design, topology, failure, asset);
        own = failure.Kind is FailureKind.Grid or FailureKind.Unit
            ? null
            : design.Site.Network.Branches.First(branch => branch.Name == failure.Name);
        if (asset is not null)
        {
            firmKw = Failure.UnitKwOf(asset.Technology) is { } unit ? Firm(asset, unit) : 0;
            units = counts && failure.IsRated ? Units(asset) : [];
        }
    }

    public Failure Failure => failure;

    /// <summary>The decisions that it adds to the design's.</summary>
    public IEnumerable<Linear> Uses => units.Append(firmKw);

    /// <param name="design">The design.</param>
    /// <param name="which">The failures that matter.</param>
    /// <param name="counts">Whether their rates matter.</param>
    public static List<Contingency> Of(Design design, Func<Failure, bool> which, bool counts)
    {
        var (assets, topology) = (
            design.Assets.Where(asset => !asset.IsAbsent).ToDictionary(asset => (asset.Node, asset.Name)),
            new Topology(design.Site)
        );
        return
        [
            .. from failure in Failure.All(design.Site).Where(which)
            let asset = assets.GetValueOrDefault((failure.Node, failure.Name))
            where failure.Kind != FailureKind.Unit || asset is not null
            select new Contingency(design, topology, failure, asset, counts),
        ];
    }

    /// <summary>Whether the grid serves every load with only the branches that all designs have, so that no loss of equipment matters.</summary>
    public static bool SparesEquipment(Design design)
    {
        var (failure, isThere) = (
            new Failure(FailureKind.Unit, "", 0, null),
            IsThere(design, decision => decision.IsConstant ? decision.Constant(0) : 0)
        );
        var aftermath = new PostContingencyState(design, failure, new(new(design.Site), failure, isThere, []), null, 0, isThere);
        return !aftermath.CutsOff && aftermath.Left(isWhole: true).IsEmpty && aftermath.Left(isWhole: false).IsEmpty;
    }

    /// <summary>Which lines and transformers the design nearest to some values has.</summary>
    public static string PatternOf(Design design, Func<Linear, double> value) => PatternOf(design, value, branch => branch is not Pipe);

    /// <summary>What it leaves of the design nearest to some values; null where that design lacks the thing that fails.</summary>
    /// <param name="value">The values.</param>
    /// <param name="pattern">Their <see cref="PatternOf(Design, Func{Linear, double})"/>.</param>
    public PostContingencyState? In(Func<Linear, double> value, string pattern) =>
        own is not null && design.Branches[own.Name] is { } choice && value(choice.IsThere) <= 0.5 ? null : found.GetOrAdd(pattern, _ =>
            {
                var isThere = IsThere(design, value);
                var fault = new Fault(topology, failure, isThere, design.Formers.Select(asset => asset.Node));
                string[] all =
                [
                    fault.Remains,
                    .. fault.Dead.Order(StringComparer.Ordinal),
                    "",
                    .. fault.Tripped.Order(StringComparer.Ordinal),
                    "",
                    .. fault.Absent.Select(branch => branch.Name),
                    .. fault.Conditions.SelectMany(condition => condition.Branches.Prepend($"{condition.IsThere}")),
                ];
                return distinct.GetOrAdd(string.Join('\n', all), _ => new(design, failure, fault, asset, firmKw, isThere));
            });

    /// <summary>Whether the branches of the nearest design serve all that can be served, all year, with no equipment bought and none stored.</summary>
    /// <param name="aftermath">What it leaves of that design.</param>
    /// <param name="isWhole">Whether more than the critical load counts.</param>
    /// <param name="year">A screen of every step.</param>
    /// <param name="value">The design.</param>
    public bool NeedsNoEquipment(PostContingencyState aftermath, bool isWhole, ContingencyScreen year, Func<Linear, double> value) =>
        harmless.GetOrAdd((PatternOf(design, value, _ => true), isWhole), _ =>
        {
            var built = design
                .Site.Network.Branches.SelectMany(branch => design.Branches[branch.Name]?.IsThere.Terms ?? [])
                .Select(term => term.Column(0))
                .ToHashSet();
            return year.Clears(
                aftermath,
                isWhole,
                column => built.Contains(column.Terms[0].Column(0)) && value(column) > 0.5 ? 1 : 0,
                _ => 0
            );
        });

    /// <summary>How many like things can fail, and what is at least 1 in every design that has fewer.</summary>
    public (int Count, Linear Fewer) CountIn(Func<Linear, double> value)
    {
        var there = units.FindAll(unit => value(unit) > 0.5);
        return (asset is null ? 1 : there.Count, Linear.Sum(there.Distinct().Select(unit => 1 - unit)));
    }

    private static IEnumerable<Linear> Columns(Linear size) =>
        size.Terms.Select(term => term.Column(0)).Distinct().Select(column => Linear.Of([column]));

    private static string PatternOf(Design design, Func<Linear, double> value, Func<Branch, bool> which) =>
        string.Concat(
            design
                .Site.Network.Branches.Where(which)
                .Select(branch => design.Branches[branch.Name])
                .OfType<BranchDecision>()
                .Select(choice => value(choice.IsThere) > 0.5 ? '1' : '0')
        );

    /// <summary>Whether a branch is built and not replaced.</summary>
    private static Func<Branch, bool> IsThere(Design design, Func<Linear, double> value)
    {
        var branches = design.Site.Network.Branches;
        var absent = branches
            .Where(branch =>
                design.Branches[branch.Name] is { } choice
                    ? value(choice.IsThere) <= 0.5
                    : branch is { IsCandidate: true, Choice: not { Built: true } }
            )
            .Select(branch => branch.Name)
            .Concat(branches.Where(branch => branch.Choice is { Built: true }).Select(branch => branch.Replaces).OfType<string>())
            .ToHashSet();
        return branch => !absent.Contains(branch.Name);
    }

    /// <summary>The kW that is left without one unit.</summary>
    private Linear Firm(Asset whole, double unit)
    {
        var (problem, name, existing) = (design.Problem, $"{whole.Node}.{whole.Name}", whole.Existing?.Kw ?? 0);
        if (whole.Kw.IsConstant || (whole.Kept.IsConstant && whole.Kw.Constant(0) >= unit))
        {
            return whole.Kw.Constant(0) - unit < Tolerance.Zero && whole.Kw.IsConstant ? 0 : whole.Kw - unit;
        }

        var firm = problem.Variable(new($"{name}.firm_kw"), new(SharedRole.Capacity, Math.Max(unit, whole.Scale)));
        problem.Require(new($"{name}.firm_of_existing"), firm + (Math.Min(unit, existing) * whole.Kept) <= whole.Kw);
        if (!whole.NewKw.IsConstant)
        {
            problem.Require(
                new($"{name}.firm_of_new"),
                firm + (unit * problem.Indicator(new($"{name}.has_unit"), Columns(whole.NewKw))) <= whole.Kw
            );
        }

        return firm;
    }

    /// <summary>For each unit that there may be, 1 where it is.</summary>
    private List<Linear> Units(Asset whole)
    {
        var (problem, name) = (design.Problem, $"{whole.Node}.{whole.Name}");
        if (Failure.UnitKwOf(whole.Technology) is not { } unit)
        {
            if (whole.Kw.Constant(0) > 0)
            {
                return [1];
            }

            var any = problem.Variable(new($"{name}.may_fail"), new(SharedRole.Capacity, 1), upper: 1, integer: true);
            problem.Require(new($"{name}.fails_if_there"), problem.Indicator(new($"{name}.is_there"), Columns(whole.Kw)) <= any);
            return [any];
        }

        IEnumerable<Linear> Each(double kw, Linear isThere) => Enumerable.Repeat(isThere, (int)Math.Ceiling((kw / unit) - 1e-4));
        List<Linear> bought = [.. Each(whole.NewKw.Constant(0), 1)];
        if (!whole.NewKw.IsConstant)
        {
            var most = Failure.MostUnits(design.Site.Nodes[whole.Node].Candidates[whole.Name], unit)!.Value;
            bought =
            [
                .. Enumerable
                    .Range(0, most)
                    .Select(i =>
                        problem.Variable(new(Invariant($"{name}.unit[{i}]")), new(SharedRole.Capacity, 1), upper: 1, integer: true)
                    ),
            ];
            problem.Require(new($"{name}.counted"), whole.NewKw / unit <= Linear.Sum(bought));
            foreach (var (i, (one, next)) in bought.Zip(bought.Skip(1)).Index())
            {
                problem.Require(new(Invariant($"{name}.in_turn[{i}]")), next <= one);
            }
        }

        return [.. Each(whole.Existing?.Kw ?? 0, whole.Kept), .. bought];
    }
}
