using System.Text.Json.Nodes;
using Meshwatt.Results;

namespace Meshwatt.Tests.AsBuilt;

/// <summary>Something that a plan may buy, which can be written into a case as a candidate or as what is already there.</summary>
internal abstract record Offer(string Name)
{
    public const int Lifetime = 10;

    /// <summary>The size in which every design is tried.</summary>
    public abstract double Usual { get; }

    public abstract double Price(double size);

    public abstract void WriteOffered(JsonNode site);

    public abstract void WriteBuilt(JsonNode site, double size);

    public abstract double BoughtIn(PlanResult plan, IReadOnlyList<PlannedSize> sizes);
}

/// <summary>Equipment, in one unit or in any size up to twice the usual one. A store is sized in kWh.</summary>
internal sealed record EquipmentOffer(string Name, string Node, double Size, double Each, double Fixed, bool IsWhole) : Offer(Name)
{
    /// <summary>A plan's losses are right only to its gap, so a size that just covers them needs this much room in another run.</summary>
    private const double Rounding = 1 + 1e-4;

    public override double Usual => Size;

    public override double Price(double size) => Fixed + (Each * size);

    public override void WriteOffered(JsonNode site)
    {
        var (technology, unit) = Describe(site);
        (technology[$"cost_per_{unit}"], technology["cost_fixed"], technology["lifetime"]) = (Each, Fixed, Lifetime);
        Put(site, "candidates", new() { [$"max_{unit}"] = IsWhole ? Size : 2 * Size });
    }

    public override void WriteBuilt(JsonNode site, double size) => Put(site, "existing", new() { [Describe(site).Unit] = size });

    public override double BoughtIn(PlanResult plan, IReadOnlyList<PlannedSize> sizes) =>
        sizes.Single(size => (size.Node, size.Technology) == (Node, Name)) is var own && (own.Kwh ?? own.Kw) is > 1e-6 and var bought
            ? IsWhole
                ? Size
                : Rounding * bought
            : 0;

    private (JsonNode Technology, string Unit) Describe(JsonNode site)
    {
        var technology = site["technologies"]![Name]!;
        var unit = (string?)technology["type"] is "battery" or "heat-storage" ? "kwh" : "kw";
        if (IsWhole)
        {
            technology[$"unit_{unit}"] = Size;
        }

        return (technology, unit);
    }

    private void Put(JsonNode site, string list, JsonObject entry) => (site["nodes"]![Node]![list] ??= new JsonObject())[Name] = entry;
}

/// <summary>A line or a pipe, with its other keys as JSON.</summary>
internal sealed record BranchOffer(string Name, string List, string Keys, double Cost) : Offer(Name)
{
    public override double Usual => 1;

    public override double Price(double size) => Cost;

    public override void WriteOffered(JsonNode site)
    {
        var branch = Add(site);
        (branch["cost"], branch["lifetime"]) = (Cost, Lifetime);
    }

    public override void WriteBuilt(JsonNode site, double size) => Add(site);

    public override double BoughtIn(PlanResult plan, IReadOnlyList<PlannedSize> sizes) =>
        plan.Site.Network.Branches.Single(branch => branch.Name == Name).Choice!.Built ? 1 : 0;

    private JsonNode Add(JsonNode site)
    {
        var branch = JsonNode.Parse(Keys)!;
        branch["name"] = Name;
        (site["network"]![List] ??= new JsonArray()).AsArray().Add(branch);
        return branch;
    }
}
