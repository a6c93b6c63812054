using System.Collections.Concurrent;
using Meshwatt.Cases;
using Meshwatt.Networks;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Failures;

/// <summary>A failure of a design that may still be open. Any number of threads may ask what it leaves.</summary>
internal sealed class Contingency
{
    private readonly Design design;
    private readonly Failure failure;
    private readonly Asset? asset;
    private readonly Linear firmKw = 0;
    private readonly List<Linear> units = [];
    private readonly List<BranchDecision> choices;
    private readonly ConcurrentDictionary<string, Aftermath?> found = [];
    private readonly ConcurrentDictionary<string, Aftermath> distinct = [];
    private readonly ConcurrentDictionary<(string, bool), bool> harmless = [];

    private Contingency(Design design, Failure failure, Asset? asset, bool counts)
    {
        (this.design, this.failure, this.asset) = (design, failure, asset);
        choices = [.. design.Site.Network.Branches.Select(branch => design.Branches[branch.Name]).OfType<BranchDecision>()];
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
        var assets = design.Assets.Where(asset => !asset.IsAbsent).ToDictionary(asset => (asset.Node, asset.Name));
        return [.. from failure in Failure.All(design.Site).Where(which)
                   let asset = assets.GetValueOrDefault((failure.Node, failure.Name))
                   where failure.Kind != FailureKind.Unit || asset is not null
                   select new Contingency(design, failure, asset, counts)];
    }

    /// <summary>What it leaves of the design nearest to some values; null where that design lacks the thing that fails.</summary>
    public Aftermath? In(Func<Linear, double> value) => found.GetOrAdd(PatternOf(value), _ =>
    {
        var site = design.Site;
        var replaced = site.Network.Branches.Where(branch => branch.Choice is { Built: true }).Select(branch => branch.Replaces).ToHashSet();
        bool IsThere(Branch branch) => design.Branches[branch.Name] is { } choice ? value(choice.IsThere) > 0.5 : branch.IsCandidate ? branch.Choice is { Built: true } : !replaced.Contains(branch.Name);
        var isBranch = failure.Kind is not (FailureKind.Grid or FailureKind.Unit);
        if (isBranch && !IsThere(site.Network.Branches.First(branch => branch.Name == failure.Name)))
        {
            return null;
        }

        var fault = new Fault(site, failure, IsThere);
        string[] all = [fault.Remains, .. fault.Dead.Order(StringComparer.Ordinal), "", .. fault.Tripped.Order(StringComparer.Ordinal), .. fault.Premises.SelectMany(premise => premise.Branches.Prepend($"{premise.IsThere}"))];
        return distinct.GetOrAdd(string.Join('\n', all), _ => new(design, failure, fault, asset, firmKw, IsThere));
    });

    /// <summary>Whether the branches of the nearest design serve all that can be served, all year, with no equipment bought and none stored.</summary>
    /// <param name="aftermath">What it leaves of that design.</param>
    /// <param name="isWhole">Whether more than the critical load counts.</param>
    /// <param name="year">A screen of every step.</param>
    /// <param name="value">The design.</param>
    public bool NeedsNoEquipment(Aftermath aftermath, bool isWhole, Screen year, Func<Linear, double> value) => harmless.GetOrAdd((PatternOf(value), isWhole), _ =>
    {
        var built = choices.SelectMany(choice => choice.IsThere.Terms).Select(term => term.Column(0)).ToHashSet();
        return year.Clears(aftermath, isWhole, column => built.Contains(column.Terms[0].Column(0)) && value(column) > 0.5 ? 1 : 0, _ => 0);
    });

    /// <summary>How many like things can fail, and what is at least 1 in every design that has fewer.</summary>
    public (int Count, Linear Fewer) CountIn(Func<Linear, double> value)
    {
        var there = units.FindAll(unit => value(unit) > 0.5);
        return (asset is null ? 1 : there.Count, Linear.Sum(there.Distinct().Select(unit => 1 - unit)));
    }

    private static IEnumerable<Linear> Columns(Linear size) => size.Terms.Select(term => term.Column(0)).Distinct().Select(column => Linear.Of([column]));

    private string PatternOf(Func<Linear, double> value) => string.Concat(choices.Select(choice => value(choice.IsThere) > 0.5 ? '1' : '0'));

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
            problem.Require(new($"{name}.firm_of_new"), firm + (unit * problem.Switch(new($"{name}.has_unit"), Columns(whole.NewKw))) <= whole.Kw);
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
            problem.Require(new($"{name}.fails_if_there"), problem.Switch(new($"{name}.is_there"), Columns(whole.Kw)) <= any);
            return [any];
        }

        IEnumerable<Linear> Each(double kw, Linear isThere) => Enumerable.Repeat(isThere, (int)Math.Ceiling((kw / unit) - 1e-4));
        List<Linear> bought = [.. Each(whole.NewKw.Constant(0), 1)];
        if (!whole.NewKw.IsConstant)
        {
            var most = Failure.MostUnits(design.Site.Nodes[whole.Node].Candidates[whole.Name], unit)!.Value;
            bought = [.. Enumerable.Range(0, most).Select(i => problem.Variable(new(Invariant($"{name}.unit[{i}]")), new(SharedRole.Capacity, 1), upper: 1, integer: true))];
            problem.Require(new($"{name}.counted"), whole.NewKw / unit <= Linear.Sum(bought));
            foreach (var (i, (one, next)) in bought.Zip(bought.Skip(1)).Index())
            {
                problem.Require(new(Invariant($"{name}.in_turn[{i}]")), next <= one);
            }
        }

        return [.. Each(whole.Existing?.Kw ?? 0, whole.Kept), .. bought];
    }
}
