using Meshwatt.Domain;
using Meshwatt.Results;
using static Meshwatt.Results.ResultFormat;

namespace Meshwatt.IO.Json;

/// <summary>
/// The parts of <c>result.json</c> that several studies share. Its names are a promise: none is renamed or given a new meaning.
/// </summary>
internal static class ResultJson
{
    /// <summary>The fields with which the JSON of every command starts.</summary>
    public static void Heading(ResultJsonWriter json, string study, Site site)
    {
        json.Number("format", Revision);
        json.Text("version", ResultFormat.Version);
        json.Text("study", study);
        json.Text("name", site.Name);
        json.Text("currency", site.Currency);
        json.Flag("single_node", site.IsCollapsed);
    }

    public static void Search(ResultJsonWriter json, Proof proof, PlanStatus status, IReadOnlyList<string> failedChecks)
    {
        json.Text("status", Word(status));
        json.Texts("failed_checks", failedChecks);
        json.Number("gap", proof.Gap, Fine);
        json.Number("bound", proof.Bound);
        json.Text("stop", Word(proof.Stop));
        json.Text("method", proof.Method);
    }

    public static void Cost(ResultJsonWriter json, Costs cost) => Amounts(json, "cost", cost, Enum.GetValues<CostCategory>());

    public static void RunningCost(ResultJsonWriter json, Costs cost) =>
        Amounts(json, "running_cost", cost, Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital));

    public static void Sizes(ResultJsonWriter json, IReadOnlyList<PlannedSize> sizes) =>
        json.Map(
            "sizes",
            sizes,
            size => size.Node,
            size => size.Technology,
            size =>
            {
                json.Number("kw", size.Kw);
                json.Optional("kwh", size.Kwh);
                json.Optional("units", size.Units);
                json.Number("new_kw", size.NewKw);
                json.Optional("new_kwh", size.NewKwh);
                json.Number("investment", size.Investment);
                if (size.IsRetired)
                {
                    json.Flag("retired", true);
                }
            }
        );

    public static void Energy(ResultJsonWriter json, EnergyTotals energy, Supply? supply = null) => json.Object("energy", () =>
        {
            json.Fields(energy);
            if (supply is not null)
            {
                Supply(json, supply);
            }
        });

    public static void Pollution(ResultJsonWriter json, Pollution? pollution)
    {
        json.Optional("so2_kg", pollution?.So2Kg);
        json.Optional("nox_kg", pollution?.NoxKg);
    }

    public static void Audit(ResultJsonWriter json, PlanCheck audit) => json.Object("audit", () => json.Fields(
                new
                {
                    audit.Passed,
                    audit.Checks,
                    audit.Findings,
                }
            ));

    public static void Inputs(ResultJsonWriter json, Provenance? inputs)
    {
        if (inputs is not ({ Files.Count: > 0 } or { Source.Changes: not null }))
        {
            return;
        }

        json.Object("inputs", () =>
        {
            json.Text("command", inputs.Command);
            if (inputs.Source is { Changes: { } changes } source)
            {
                json.Fields(
                    new
                    {
                        Set = changes.Overrides,
                        changes.Scenario,
                        SetLast = changes.Finally,
                        Values = source.Stated(),
                    }
                );
            }

            json.Objects("files", inputs.Files, json.Fields);
        });
    }

    private static void Amounts(ResultJsonWriter json, string name, Costs cost, IEnumerable<CostCategory> categories) =>
        json.Object(name, () =>
        {
            json.Number("total", cost.Total);
            foreach (var category in categories)
            {
                json.Number(Word(category), cost[category]);
            }
        });

    private static void Supply(ResultJsonWriter json, Supply supply)
    {
        json.Number("renewable_share", supply.RenewableShare, Fine);
        json.Number("curtailed_kwh", supply.CurtailedKwh);
        json.Map(
            "renewables",
            supply.Harvests,
            harvest => harvest.Technology,
            harvest => json.Fields(new { harvest.AvailableKwh, harvest.CurtailedKwh })
        );
        json.Map(
            "fuels",
            supply.Fuels,
            fuel => fuel.Name,
            fuel =>
                json.Fields(
                    new
                    {
                        fuel.Kwh,
                        fuel.Amount,
                        fuel.Unit,
                    }
                )
        );
        json.Object("served_kwh", () => supply.Served.ToList().ForEach(load => json.Number(load.Carrier, load.Kwh)));
    }
}
