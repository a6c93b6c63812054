using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Stages;

/// <summary>One purchase of an expansion, at the prices of its stage. Its amounts are variables in a model, and else constants.</summary>
/// <param name="Acquisition">What it costs, and when.</param>
/// <param name="Kw">The kW that it adds, or a branch's kVA; null where it has no size.</param>
/// <param name="Kwh">Null except for storage.</param>
internal sealed record Investment(Acquisition Acquisition, Linear? Kw, Linear? Kwh)
{
    /// <summary>With <see cref="Technology"/>, null for anything but equipment.</summary>
    public string? Node { get; private init; }

    public string? Technology { get; private init; }

    /// <summary>The name of a line, transformer or pipe.</summary>
    public string? Branch { get; private init; }

    /// <summary>The variables that a model has for its amounts beside the sizes, since a fixed cost needs them.</summary>
    public IReadOnlyList<Increment> Increments { get; init; } = [];

    /// <summary>An addition to the equipment at a node. <paramref name="bought"/> is 1 where its fixed cost is paid.</summary>
    public static Investment InEquipment(Stage stage, string node, string name, Linear kw, Linear kwh, Linear bought)
    {
        var technology = stage.Site.Technologies[name];
        var added = new Asset(node, name, technology, null)
        {
            Scale = 1,
            NewKw = kw,
            NewKwh = kwh,
            Bought = bought,
        };
        var acquisition = new Acquisition($"{name} at {node}", added.Investment, technology.Terms)
        {
            Start = stage.Start,
            Rebate = (technology.RebatePerKw * kw) + ((technology.Energy?.Rebate ?? 0) * kwh),
            Overhaul = added.Overhaul,
        };
        return new(acquisition, kw, technology.Store is null ? null : kwh) { Node = node, Technology = name };
    }

    /// <summary>Whether existing equipment wears out before the end of a stage.</summary>
    public static bool WearsOut(Stage stage, string node, string name) =>
        stage.Site.Nodes[node].Existing.GetValueOrDefault(name) is ({ Kw: > 0 } or { Kwh: > 0 }) and var existing
        && existing.RemainingYears < stage.LastYear;

    /// <summary>
    /// Existing equipment bought again as it wears out: whole, with no credit or rebate, where <paramref name="isKept"/> is 1.
    /// </summary>
    public static Investment InRenewal(Stage stage, string node, string name, Linear isKept)
    {
        var existing = stage.Site.Nodes[node].Existing[name];
        var kwh = existing.Kwh ?? 0;
        var kw = existing.Kw ?? stage.Site.Technologies[name].Store?.KwPerKwh * kwh ?? 0;
        var again = InEquipment(stage, node, name, kw * isKept, kwh * isKept, isKept);
        var renewal = again.Acquisition with
        {
            Name = $"renewal of {again.Acquisition.Name}",
            Terms = again.Acquisition.Terms with { TaxCredit = 0 },
            Start = existing.RemainingYears!.Value,
            Rebate = 0,
            IsRenewal = true,
        };
        return again with { Acquisition = renewal };
    }

    /// <summary>A branch that is laid or enlarged. <paramref name="works"/> is 1 where its <c>cost</c> is paid.</summary>
    public static Investment InBranch(Stage stage, Branch branch, Linear works, Linear? kw)
    {
        var price = ((branch.Cost ?? 0) * works) + (branch.IsSized ? branch.CostPerKw!.Value * kw! : 0);
        return new(new(branch.Title, price, new(branch.Lifetime)) { Start = stage.Start }, kw, null) { Branch = branch.Name };
    }

    public Build In(Func<Linear, double> value)
    {
        var outlay = new Outlay(Acquisition.Name, value(Acquisition.Price), Acquisition.Terms)
        {
            Start = Acquisition.Start,
            Rebate = value(Acquisition.Rebate),
            Overhaul = value(Acquisition.Overhaul),
        };
        return new(outlay)
        {
            Node = Node,
            Technology = Technology,
            Branch = Branch,
            Kw = Kw is null ? null : value(Kw),
            Kwh = Kwh is null ? null : value(Kwh),
            IsRenewal = Acquisition.IsRenewal,
        };
    }
}

/// <summary>A variable that equals a stage's size less that of the stage before.</summary>
/// <param name="Column">Its place among the shared variables.</param>
/// <param name="Value">What it equals.</param>
internal sealed record Increment(int Column, Linear Value);
