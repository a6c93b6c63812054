using Meshwatt.Domain;
using static Meshwatt.Results.ResultJsonWriter;

namespace Meshwatt.Results;

/// <summary>Gives <c>result.json</c>. Its names are a promise: fields are added, but never renamed or given a new meaning.</summary>
internal static partial class ResultJson
{
    public const int Format = 1;

    /// <summary>Each part writes nothing where the study did not produce it.</summary>
    private static readonly Action<ResultJsonWriter, StudyResult>[] Parts =
    [
        Proof,
        Cost,
        Design,
        Stages,
        Futures,
        HostingJson.Write,
        NetworkJson.Write,
        Energy,
        Pollution.Write,
        OperationJson.Write,
        DemandJson.Write,
        Baseline,
        BillJson.Write,
        FinanceJson.Write,
        GoalReport.Write,
        WhyReport.Write,
        Ac,
        Audit,
        Year,
        SurvivalJson.Write,
        ReliabilityJson.Write,
        Notes,
        (json, result) => Provenance.Write(json, result.Inputs),
        SurvivalJson.WriteState,
    ];

    /// <summary>The version of Meshwatt.</summary>
    public static string Version { get; } = typeof(ResultJson).Assembly.GetName().Version!.ToString(3);

    public static string Write(StudyResult result) =>
        Document(json =>
        {
            Heading(json, result.Study, result.Site);
            Array.ForEach(Parts, part => part(json, result));
        });

    /// <summary>The fields with which the JSON of every command starts.</summary>
    public static void Heading(ResultJsonWriter json, string study, Site site)
    {
        json.Number("format", Format);
        json.Text("version", Version);
        json.Text("study", study);
        json.Text("name", site.Name);
        json.Text("currency", site.Currency);
        json.Flag("single_node", site.IsCollapsed);
    }

    private static void Proof(ResultJsonWriter json, StudyResult result)
    {
        if (result.Proof is { } proof)
        {
            json.Text("status", Word(result.Status!.Value));
            json.Texts("failed_checks", result.FailedChecks);
            json.Number("gap", proof.Gap, Fine);
            json.Number("bound", result.Risk is { Weight: > 0 } ? null : proof.Bound);
            json.Text("stop", Word(proof.Stop));
            json.Text("method", proof.Method);
        }
    }

    private static void Cost(ResultJsonWriter json, StudyResult result)
    {
        if (result.Cost is { } cost)
        {
            Costs(json, cost);
        }
    }

    private static void Design(ResultJsonWriter json, StudyResult result)
    {
        if (result.Proof is not null || result.Sizes.Count > 0)
        {
            json.Number("investment", result.Investment);
            Sizes(json, result.Sizes);
        }
    }

    private static void Energy(ResultJsonWriter json, StudyResult result)
    {
        if (result.Energy is { } energy)
        {
            Totals(json, energy, Supply.Of(result));
        }

        json.Optional("co2_kg", result.Co2Kg);
    }

    private static void Totals(ResultJsonWriter json, EnergyTotals energy, Supply? supply) => json.Object("energy", () =>
        {
            json.Number("import_kwh", energy.ImportKwh);
            json.Number("export_kwh", energy.ExportKwh);
            json.Number("loss_kwh", energy.LossKwh);
            json.Number("pipe_loss_kwh", energy.PipeLossKwh);
            json.Number("fuel_kwh", energy.FuelKwh);
            json.Number("unserved_kwh", energy.UnservedKwh);
            supply?.Write(json);
        });

    private static void Baseline(ResultJsonWriter json, StudyResult result)
    {
        if (result.Baseline is not { } baseline)
        {
            return;
        }

        json.Object("baseline", () =>
        {
            json.Text("description", baseline.Description);
            if (baseline.Cost is { } cost)
            {
                Costs(json, cost);
                json.Optional("co2_kg", baseline.Co2Kg);
                json.Number("investment", baseline.Accounts?.Investment ?? baseline.Sizes.Sum(size => size.Investment));
                Sizes(json, baseline.Sizes);
            }

            if (baseline.Energy is { } energy)
            {
                Totals(json, energy, baseline.Supply);
            }
        });
        if (result.Saving is { } saving)
        {
            json.Object("savings", () =>
            {
                json.Number("cost", saving);
                json.Optional("co2_kg", baseline.Co2Kg - result.Co2Kg);
            });
        }
    }

    private static void Ac(ResultJsonWriter json, StudyResult result)
    {
        if (result.Ac is { } ac)
        {
            PowerFlow(json, ac);
        }
    }

    private static void Audit(ResultJsonWriter json, StudyResult result)
    {
        if (result.Audit is { } audit)
        {
            json.Object("audit", () =>
            {
                json.Flag("passed", audit.Passed);
                json.Number("checks", audit.Checks);
                json.Texts("findings", audit.Findings);
            });
        }
    }

    private static void Year(ResultJsonWriter json, StudyResult result)
    {
        if (result.Year is { } year)
        {
            json.Object("year", () =>
            {
                json.Number("cost", year.Cost);
                json.Number("unserved_kwh", year.UnservedKwh);
                json.Number("co2_kg", year.Co2Kg);
                json.Texts("added_days", year.AddedDays);
                PowerFlow(json, year.Ac);
            });
        }
    }

    private static void Notes(ResultJsonWriter json, StudyResult result)
    {
        json.Texts("synthetic", SyntheticInputs.Of(result.Site));
        json.Texts("warnings", result.AllWarnings);
        json.Number("seconds", result.Seconds, 3);
    }

    private static void Costs(ResultJsonWriter json, Costs cost) => json.Object("cost", () =>
        {
            json.Number("total", cost.Total);
            foreach (var category in Enum.GetValues<CostCategory>())
            {
                json.Number(Word(category), cost[category]);
            }
        });

    private static void Sizes(ResultJsonWriter json, IReadOnlyList<EquipmentSize> sizes) =>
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

    private static void PowerFlow(ResultJsonWriter json, AcReport ac) => json.Object("ac", () =>
        {
            json.Flag("passed", ac.Passed);
            json.Number("min_voltage", ac.MinVoltage, Fine);
            json.Number("max_voltage", ac.MaxVoltage, Fine);
            json.Number("max_loading", ac.MaxLoading, Fine);
            json.Number("loss_kwh", ac.LossKwh);
            json.Number("max_voltage_error", ac.MaxVoltageError, Fine);
            json.Texts("findings", ac.Findings);
            json.Map(
                "buses",
                ac.Buses,
                bus => bus.Name,
                bus =>
                {
                    json.Number("min_voltage", bus.MinVoltage, Fine);
                    json.Text("min_at", bus.MinAt);
                    json.Number("max_voltage", bus.MaxVoltage, Fine);
                    json.Text("max_at", bus.MaxAt);
                }
            );
            json.Map(
                "branches",
                ac.Branches,
                branch => branch.Name,
                branch =>
                {
                    json.Number("max_kva", branch.MaxKva);
                    json.Number("max_loading", branch.MaxLoading, Fine);
                    json.Text("max_at", branch.MaxAt);
                    json.Number("overloaded_hours", branch.OverloadedHours);
                    json.Number("loss_kwh", branch.LossKwh);
                }
            );
            NetworkJson.Controls(json, ac);
        });
}
