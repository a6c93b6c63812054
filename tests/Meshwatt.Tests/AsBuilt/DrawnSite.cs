using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Meshwatt.Tests.AsBuilt;

/// <summary>What a drawn site has beside its islands.</summary>
public enum Feature
{
    Islands,
    Pipes,
    Failures,
    Stages,
    AnySize,
    Commitment,
    HeatNetwork,
}

/// <summary>Three nodes over six hours, with no grid, one or two, and four offers that decide what its islands are.</summary>
internal sealed class DrawnSite
{
    private const double Growth = 0.4;
    private const string Outage = "[1, 1, 0, 0, 1, 1]";

    private readonly Random random;
    private readonly Feature feature;
    private readonly JsonNode bare;

    public DrawnSite(int seed, Feature feature)
    {
        (random, this.feature) = (new(seed), feature);
        var (grids, isApart) = (Grids(), Chance(0.5));
        bare = JsonNode.Parse(
            Invariant(
                $$"""
                {
                  "format": 1, "time": {"hours": 6}, "finance": {"discount_rate": 0}, "tariffs": {"flat": {"energy": 0.1} },
                  "grid": [{{string.Join(", ", grids)}}], "goals": {},
                  "technologies": {
                    "engine": {"type": "generator", "om_per_kwh": 0.2, "emergency_only": {{Maybe(grids.Length > 0 ? 0.5 : 0)}} },
                    "panels": {"type": "pv", "yield": [0, 0.3, 0.8, 0.7, 0.2, 0]},
                    "store": {"type": "battery", "c_rate": 0.5, "grid_forming": {{Maybe(0.8)}} }
                  },
                  "nodes": {"north": {{Node(Pick(0, 40))}}, "middle": {}, "south": {{Node(random.Next(60, 100))}} },
                  "network": {
                    "model": "{{Pick("ac", "transport")}}", "kv": 0.4, "voltage": [0.9, 1.05],
                    "lines": [{{Line("north", "middle", 0.02)}}{{(isApart ? "" : ", " + Line("middle", "south", 0.06))}}]
                  }
                }
                """
            )
        )!;
        Offers =
        [
            Equipment("engine", 150, Pick(600, 4000)),
            Equipment("panels", 150, Pick(300, 700)),
            Equipment("store", 300, Pick(100, 300, 2000)),
            new BranchOffer("tie", "lines", Line("north", "south", 0.08), Pick(30_000, 300_000, 3_000_000)),
        ];
        AddExtras(grids.Length > 0);
        AddFeature(grids.Length > 0);
    }

    public List<Offer> Offers { get; }

    public int Years => feature == Feature.Stages ? 2 : 1;

    public JsonNode Offered()
    {
        var site = bare.DeepClone();
        Offers.ForEach(offer => offer.WriteOffered(site));
        if (Years > 1)
        {
            site["expansion"] = new JsonObject { ["years"] = Years, ["load_growth"] = Growth };
        }

        return site;
    }

    /// <summary>One year, counted from 0, with a size for each offer and nothing to buy.</summary>
    public JsonNode Built(int year, double[] design)
    {
        var site = bare.DeepClone();
        foreach (var (offer, size) in Offers.Zip(design).Where(each => each.Second > 0))
        {
            offer.WriteBuilt(site, size);
        }

        foreach (var load in site["nodes"]!.AsObject().Select(node => node.Value!["loads"]?["electricity"]).OfType<JsonArray>())
        {
            load.ReplaceWith(new JsonArray([.. load.Select(kw => (JsonNode)((double)kw! * Math.Pow(1 + Growth, year)))]));
        }

        return site;
    }

    private string[] Grids()
    {
        string Grid(string node, string available) => $$"""{"node": "{{node}}", "tariff": "flat", "available": {{available}} }""";
        return Pick<string[]>(
            [],
            [Grid("north", "1")],
            [Grid("north", Outage)],
            [Grid("north", "1"), Grid("south", Outage)],
            [Grid("north", "[1, 1, 0, 1, 1, 1]"), Grid("south", Outage)]
        );
    }

    private string Node(int kw) =>
        Invariant(
            $$"""
            {
              "loads": {"electricity": [{{kw}}, {{kw}}, {{kw}}, {{kw}}, {{1.4 * kw}}, {{kw / 2}}]}, "power_factor": {{Pick(1, 0.9)}},
              "lost_load_per_kwh": { {{(Chance(0.8) ? Invariant($"\"electricity\": {Pick(0.5, 1)}") : "")}} }
            }
            """
        );

    private string Line(string from, string to, double ohm)
    {
        var fails =
            feature == Feature.Failures
                ? $", \"switch\": \"{Pick("closed", "breaker")}\", \"failures_per_year\": 20, \"repair_hours\": 2"
                : "";
        return Invariant($$"""{"from": "{{from}}", "to": "{{to}}", "r_ohm": {{ohm}}, "x_ohm": 0.03, "kva": 400{{fails}} }""");
    }

    private EquipmentOffer Equipment(string name, double size, double each) =>
        feature == Feature.AnySize
            ? new(name, Pick("north", "south", "south"), size, each, Pick(0, 20_000, 200_000), IsWhole: false)
            : new(name, Pick("north", "south", "south"), size, each, 0, IsWhole: true);

    private void AddExtras(bool hasGrid)
    {
        // A later stage would still own the switchgear that an earlier one needed.
        if (hasGrid && Years == 1 && Chance(0.3))
        {
            bare["grid"]!.AsArray()[^1]!["islanding_cost"] = Pick(50_000, 1_000_000);
        }

        if (hasGrid && Chance(0.2))
        {
            bare["goals"]!["island_hours"] = 1;
            bare["nodes"]!["north"]!["critical"] = 0;
            bare["nodes"]!["south"]!["critical"] = JsonNode.Parse(Pick("0.5", "[0, 0, 0.5, 0.5, 0, 0]"));
        }

        if (Chance(0.2))
        {
            bare["network"]!["shunts"] = JsonNode.Parse("""[{"node": "south", "kw": 2, "kvar": 10}]""");
        }

        if (Chance(0.15))
        {
            bare["goals"]!["reserve_kw"] = JsonNode.Parse("[0, 0, 0, 20, 0, 0]");
        }

        if (Chance(0.3))
        {
            bare["technologies"]!["old"] = JsonNode.Parse(
                Pick(
                    """{"type": "pv", "yield": [0, 0.3, 0.8, 0.7, 0.2, 0]}""",
                    """{"type": "generator", "om_per_kwh": 0.3}""",
                    """{"type": "generator", "om_per_kwh": 0.05, "emergency_only": true}"""
                )
            );
            bare["nodes"]![Pick("middle", "south")]!["existing"] = new JsonObject { ["old"] = 120 };
        }
    }

    private void AddFeature(bool hasGrid)
    {
        var (technologies, nodes) = (bare["technologies"]!, bare["nodes"]!);
        switch (feature)
        {
            case Feature.Pipes:
                technologies["engine"]!["heat_per_kwh"] = 1.2;
                technologies["heater"] = JsonNode.Parse("""{"type": "heat-pump", "cop": 2}""");
                nodes["north"]!["existing"] = new JsonObject { ["heater"] = 100 };
                nodes["south"]!["loads"]!["heat"] = 80;
                nodes["south"]!["lost_load_per_kwh"]!["heat"] = 0.2;
                Offers[random.Next(1, 3)] = new BranchOffer(
                    "main",
                    "pipes",
                    """{"from": "north", "to": "south", "kw": 70, "loss": 0.05}""",
                    Pick(100_000, 900_000)
                );
                break;
            case Feature.HeatNetwork:
                AddHeatNetwork(technologies, nodes);
                break;
            case Feature.Failures when Chance(0.5):
                bare["goals"]!["n_minus_1_hours"] = 1;
                nodes["north"]!["critical"] = 0;
                nodes["south"]!["critical"] = JsonNode.Parse(Pick("0.3", "[0, 0, 0.3, 0.3, 0, 0]"));
                break;
            case Feature.Failures when hasGrid:
                (bare["grid"]![0]!["failures_per_year"], bare["grid"]![0]!["repair_hours"]) = (50, 3);
                break;
            case Feature.Commitment:
                technologies["engine"]!["min_load"] = Pick(0.2, 0.5);
                technologies["engine"]!["start_cost"] = Pick(0, 5);
                technologies["engine"]![Pick("min_up_hours", "ramp_per_hour")] = Pick(0.4, 3);
                break;
        }
    }

    /// <summary>The engine's heat may go round a ring of candidate pipes, and into a tank, in place of the heaters'.</summary>
    private void AddHeatNetwork(JsonNode technologies, JsonNode nodes)
    {
        technologies["engine"]!["heat_per_kwh"] = 1.2;
        technologies["heater"] = JsonNode.Parse("""{"type": "heat-pump", "cop": 2, "om_per_kwh": 0.1}""");
        technologies["tank"] = JsonNode.Parse("""{"type": "heat-storage", "c_rate": 0.5}""");
        string[] names = ["north", "middle", "south"];
        Offers.RemoveRange(1, Offers.Count - 1);
        Offers.Add(new EquipmentOffer("tank", Pick(names), 100, 20, Pick(5_000, 50_000), IsWhole: false));
        foreach (var (name, next) in names.Zip([.. names[1..], names[0]]))
        {
            var loads = nodes[name]!["loads"] ??= new JsonObject();
            loads["heat"] = new JsonArray([.. Enumerable.Range(0, 6).Select(_ => (JsonNode)random.Next(60))]);
            if (Chance(0.7))
            {
                (nodes[name]!["existing"] ??= new JsonObject())["heater"] = 200;
            }

            var pipe = $$"""{"from": "{{name}}", "to": "{{next}}", "kw": {{Pick(40, 500)}}, "loss": 0.05}""";
            Offers.Add(new BranchOffer($"{name}_main", "pipes", pipe, Pick(30_000, 200_000)));
        }
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private string Maybe(double share) => Chance(share) ? "true" : "false";

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
