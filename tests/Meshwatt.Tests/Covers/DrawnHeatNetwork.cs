using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Meshwatt.Tests.Covers;

/// <summary>
/// Four nodes with heat, and by chance steam, cooling, stores, stages and pipes of every kind. Its hours run over one midnight or two, so
/// that it has several blocks. It has few enough whole-number decisions for every design to be tried.
/// </summary>
internal sealed class DrawnHeatNetwork
{
    private const string Catalogue = """
        {
          "old": {"type": "boiler", "fuel": "gas", "efficiency": 0.8},
          "boiler": {"type": "boiler", "fuel": "gas", "efficiency": 0.95, "cost_fixed": 9000, "cost_per_kw": 20},
          "engine": {"type": "generator", "fuel": "gas", "efficiency": 0.35, "heat_per_kwh": 1.3, "unit_kw": 100, "cost_per_kw": 900},
          "turbine": {
            "type": "generator", "fuel": "gas", "efficiency": 0.3, "heat_per_kwh": 2, "output": "steam", "unit_kw": 60,
            "cost_per_kw": 500, "cost_fixed": 8000
          },
          "pump": {"type": "heat-pump", "cop": 4, "cooling_cop": 3, "cost_fixed": 20000, "cost_per_kw": 100},
          "recovery": {"type": "heat-pump", "cop": 4, "input": "cooling", "min_kw": 30, "cost_per_kw": 150},
          "booster": {"type": "heat-pump", "cop": 6, "input": "heat", "output": "steam", "cost_fixed": 3000, "cost_per_kw": 20},
          "chiller": {"type": "electric-chiller", "cop": 3},
          "absorber": {"type": "absorption-chiller", "cop": 0.7, "cost_fixed": 4000, "cost_per_kw": 30},
          "tank": {"type": "heat-storage", "c_rate": 0.5, "self_discharge": 0.01, "min_soc": 0.1, "cost_fixed": 3000, "cost_per_kwh": 3},
          "pit": {"type": "heat-storage", "cost_per_kwh": 1, "cost_per_kw": 2, "discharge_efficiency": 0.9},
          "accumulator": {"type": "heat-storage", "input": "steam", "output": "heat", "c_rate": 0.5, "cost_per_kwh": 5}
        }
        """;

    private static readonly string[] Names = ["plant", "a", "b", "c"];

    private readonly Random random;
    private readonly int hours;
    private readonly JsonNode site;

    public DrawnHeatNetwork(int seed)
    {
        random = new(seed);
        hours = Pick(6, 6, 6, 6, 28, 40);
        site = JsonNode.Parse(
            Invariant(
                $$"""
                {
                  "format": 1, "time": {"start": "2017-01-01 22:00", "hours": {{hours}} }, "finance": {"discount_rate": 0},
                  "fuels": {"gas": {"price": 0.05} }, "carriers": {"steam": {"feeds": "heat"} },
                  "tariffs": {"t": {"energy": {{Series(0.05, 0.3).ToJsonString()}}, "export": 0.03} },
                  "grid": {"node": "plant", "tariff": "t"}, "technologies": {{Catalogue}}, "nodes": {}, "network": {"pipes": []}
                }
                """
            )
        )!;
        Array.ForEach(Names, AddNode);
        var hasStages = Chance(0.25);
        if (hasStages)
        {
            site["expansion"] = new JsonObject { ["years"] = 2, ["load_growth"] = 0.3 };
        }

        var candidatePipes = hasStages ? 1 : random.Next(6);
        AddPipes(candidatePipes);
        AddOffers(hasStages ? 2 : Math.Min(4, 7 - candidatePipes));
    }

    public string Json => site.ToJsonString();

    private void AddNode(string name)
    {
        var (loads, existing) = (new JsonObject { ["electricity"] = 30 }, new JsonObject());
        site["nodes"]![name] = new JsonObject
        {
            ["loads"] = loads,
            ["existing"] = existing,
            ["candidates"] = new JsonObject(),
        };
        if (Chance(name == "plant" ? 0.2 : 0.9))
        {
            loads["heat"] = Series(0, 100);
        }

        if (Chance(0.85))
        {
            existing["old"] = 400;
        }
        else if (Chance(0.5))
        {
            site["nodes"]![name]!["lost_load_per_kwh"] = new JsonObject { ["heat"] = 0.3 };
        }

        if (Chance(0.25))
        {
            (loads["cooling"], existing["chiller"]) = (Series(0, 60), 100);
        }

        if (Chance(0.1))
        {
            loads["either"] = 20;
        }

        if (Chance(0.2))
        {
            existing["tank"] = JsonNode.Parse(Pick("""{"kwh": 200}""", """{"kwh": 200, "initial_soc": 0.9, "final_soc": 0.2}"""));
        }
        else if (Chance(0.25))
        {
            site["nodes"]![name]!["candidates"]![Pick("pit", "pit", "accumulator")] = new JsonObject();
        }
    }

    private void AddPipes(int candidates)
    {
        var pairs = Names.SelectMany((from, i) => Names.Skip(i + 1), (from, to) => (From: from, To: to)).ToArray();
        random.Shuffle(pairs);
        var pipes = site["network"]!["pipes"]!.AsArray();
        foreach (var (i, (from, to)) in pairs.Take(candidates + random.Next(2)).Index())
        {
            var pipe = new JsonObject
            {
                ["name"] = Invariant($"pipe{i}"),
                ["from"] = from,
                ["to"] = to,
                ["carries"] = Pick("heat", "heat", "heat", "heat", "steam", "cooling"),
                ["kw"] = Pick(30, 2000, 2000),
                ["loss"] = Pick(0, 0.05),
            };
            if (i < candidates)
            {
                (pipe["cost"], pipe["lifetime"]) = (Pick(10_000, 40_000, 150_000), 20);
            }

            pipes.Add(pipe);
        }

        if (pipes.Count == 0 && Chance(0.5))
        {
            site["network"]!["heat"] = "shared";
        }
    }

    private void AddOffers(int count)
    {
        var hasPlant = Chance(0.4);
        for (var i = 0; i < count; i++)
        {
            var technology = Pick("boiler", "engine", "engine", "turbine", "pump", "pump", "recovery", "booster", "absorber", "tank");
            var limit = technology is "engine" or "turbine" ? new JsonObject { ["max_units"] = 1 } : [];
            site["nodes"]![hasPlant ? "plant" : Pick(Names)]!["candidates"]![technology] = limit;
        }
    }

    private JsonArray Series(double least, double most) =>
        new([.. Enumerable.Range(0, hours).Select(_ => (JsonNode)Math.Round(least + ((most - least) * random.NextDouble()), 2))]);

    private bool Chance(double share) => random.NextDouble() < share;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
