using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Networks;

/// <summary>Decides which candidate branches to build and how large, and pays for them, as for those that are already decided.</summary>
internal sealed partial class BranchDesign
{
    private readonly Design design;
    private readonly List<(Branch Branch, Linear Built, Linear? Size)> open = [];
    private readonly Dictionary<string, BranchDecision> decisions = [];
    private readonly HashSet<string> inPlaceOfAnother = [];

    public BranchDesign(Design design)
    {
        this.design = design;
        var site = design.Site;
        TypicalKw = Math.Max(1, site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => load.Max));
        var topology = site.Network.HasOpenChoices ? new Topology(site) : null;
        var needed = topology is null ? [] : NeededBranches.Of(design, topology);
        foreach (var branch in site.Network.Branches.Where(branch => branch.IsCandidate))
        {
            design.Capital.Buy(
                branch.Title,
                branch.Choice is null ? Choose(branch, needed.Contains(branch.Name)) : branch.Investment,
                branch.Lifetime
            );
        }

        foreach (var rivals in open.Where(each => each.Branch.Replaces is not null).GroupBy(each => each.Branch.Replaces!))
        {
            var (old, kept) = (
                site.Network.Branches.First(branch => branch.Name == rivals.Key),
                1 - Linear.Sum(rivals.Select(each => each.Built))
            );
            design.Problem.Require(new($"{old.Name}.replaced_once"), kept >= 0);
            decisions[old.Name] = new(kept, Carries(old, kept));
            inPlaceOfAnother.UnionWith(rivals.Select(each => each.Branch.Name).Skip(old.Switch == SwitchState.Open ? 1 : 0));
        }

        // Of a branch and those that would replace it one is there, so their ends are joined unless that one may be open.
        var routes = site
            .Network.Branches.Where(branch => decisions.ContainsKey(branch.Name))
            .GroupBy(branch => branch.Replaces ?? branch.Name);
        var joining = routes
            .Where(route => route.Count() == 1 || route.Any(branch => branch.Switch == SwitchState.Open))
            .SelectMany(route => route)
            .Where(branch => !needed.Contains(branch.Name) && !topology!.IsIdle(branch))
            .ToDictionary(branch => branch.Name, branch => decisions[branch.Name]);
        Separation = new(design, joining.GetValueOrDefault);
    }

    public bool HasOpenChoices => open.Count > 0;

    /// <summary>The sum of the peaks of all loads.</summary>
    public double TypicalKw { get; }

    public Separation Separation { get; }

    /// <summary>Null for a branch that no decision touches.</summary>
    public BranchDecision? this[string branch] => decisions.GetValueOrDefault(branch);

    /// <summary>Whether a design's losses will differ from those that a search counts.</summary>
    public static bool HasOpenImpedance(Site site) => site.Network.HasVoltages && site.Network.Transformers.Any(HasOpenImpedance);

    /// <summary>Whether a transformer's impedance follows a rating that is still to be chosen.</summary>
    public static bool HasOpenImpedance(Transformer unit) => unit is { IsSized: true, Choice: null } && unit.RPercent + unit.XPercent > 0;

    /// <summary>Whether it is never in service beside the branch that it replaces, and so closes no loop.</summary>
    public bool IsInPlaceOfAnother(string branch) => inPlaceOfAnother.Contains(branch);

    /// <summary>Whether each candidate is wholly built or not at all, as it may not be in a relaxation.</summary>
    public bool AreDecidedIn(Func<Linear, double> value) => open.TrueForAll(each => Tolerance.IsWhole(value(each.Built)));

    /// <summary>What a solution decides about every candidate.</summary>
    public IReadOnlyDictionary<string, BranchChoice> ChoicesIn(Func<Linear, double> value)
    {
        var choices = design
            .Site.Network.Branches.Where(branch => branch.Choice is not null)
            .ToDictionary(branch => branch.Name, branch => branch.Choice!);
        foreach (var (branch, built, size) in open)
        {
            var kw = size is null ? branch.StatedRating(design.Site) : Math.Max(value(size), Tolerance.Zero);
            var isEmpty = kw <= Tolerance.Zero && size is not null && branch is { Cost: null or 0, Replaces: null };
            choices[branch.Name] = value(built) > 0.5 && !isEmpty ? new(true, kw) : BranchChoice.NotBuilt;
        }

        return choices;
    }

    private static double Usable(Branch branch) => (branch as Transformer)?.MaxLoading ?? 1;

    private Linear Choose(Branch branch, bool isNeeded)
    {
        var start = design.Settings.WarmStart.Branches.GetValueOrDefault(branch.Name);
        var detail = new SharedColumn(SharedRole.Capacity, 1) { Start = start is null ? null : Convert.ToDouble(start.Built) };
        var built = isNeeded ? 1 : design.Problem.Variable(new($"{branch.Name}.built"), detail, upper: 1, integer: true);
        var size = branch.IsSized
            ? Amount(branch, branch.StatedRating(design.Site), built, start is { Built: false } ? 0 : start?.Kw)
            : null;
        open.Add((branch, built, size));
        decisions[branch.Name] = size is null ? new(built, Carries(branch, built)) : new(built, Usable(branch) * size) { Size = size };
        return ((branch.Cost ?? 0) * built) + ((branch.CostPerKw ?? 0) * (size ?? 0));
    }

    private Linear Carries(Branch branch, Linear isThere) =>
        branch.StatedRating(design.Site) is { } rating
        && (design.Site.Network.Ratings == Ratings.Kept || branch is Pipe || branch.IsCandidate)
            ? Usable(branch) * rating * isThere
            : Amount(branch, null, isThere);

    /// <summary>A number of kW that is 0 unless the branch is there. Where the case gives it no limit, none is made up.</summary>
    private Linear Amount(Branch branch, double? most, Linear isThere, double? start = null)
    {
        var (problem, key) = (design.Problem, branch is Pipe ? "kw" : "kva");
        var family = new NamedGroup($"{branch.Name}.{key}", $"the {key} of {branch.Name}");
        var amount = problem.Variable(
            family,
            new(SharedRole.Capacity, Math.Min(TypicalKw, most ?? TypicalKw)) { Start = start },
            upper: most ?? double.PositiveInfinity
        );
        problem.Require(
            new($"{branch.Name}.if_there"),
            most is { } limit ? amount <= limit * isThere : problem.Indicator(new($"{branch.Name}.used"), amount) <= isThere
        );
        return amount;
    }
}

/// <summary>A branch that a plan may add or take out.</summary>
/// <param name="IsThere">1 where it is in service, else 0.</param>
/// <param name="Carries">The most kW or kVA that it may carry, which is 0 where it is not there.</param>
internal sealed record BranchDecision(Linear IsThere, Linear Carries)
{
    /// <summary>The rating that is bought, of which a transformer may carry only a part; null unless the plan chooses it.</summary>
    public Linear? Size { get; init; }

    public bool IsSized => Size is not null;
}
