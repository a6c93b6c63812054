using Meshwatt.Domain;
using Meshwatt.IO.Json;
using Meshwatt.Results;
using static Meshwatt.Results.ResultFormat;

namespace Meshwatt;

/// <summary>What <c>check --json</c> prints.</summary>
internal static class CheckJson
{
    private static readonly Action<ResultJsonWriter, CaseCheckResult>[] Parts = [Time, Loads, Files, Money, Equipment, Network, Model];

    public static string Write(CaseCheckResult check) =>
        ResultJsonWriter.Document(json =>
        {
            ResultJson.Heading(json, "check", check.Site);
            Array.ForEach(Parts, part => part(json, check));
            json.Object("assumptions", () =>
                check.Site.Assumptions.DistinctBy(assumed => assumed.Key).ToList().ForEach(assumed => json.Text(assumed.Key, assumed.Text))
            );
            json.Texts("synthetic", SyntheticInputs.Of(check.Site));
            json.Texts("warnings", check.Warnings);
        });

    public static string Write(FileCheckResult file) =>
        ResultJsonWriter.Document(json =>
        {
            json.Number("format", 1);
            json.Text("command", "check");
            json.Text("file", file.Path);
            json.Text("kind", file.Kind);
            foreach (var fact in file.Facts)
            {
                if (fact.Number is { } number)
                {
                    json.Number(fact.Key, number, Fine);
                }
                else
                {
                    json.Text(fact.Key, fact.Text);
                }
            }

            json.Texts("warnings", file.Warnings);
        });

    private static void Time(ResultJsonWriter json, CaseCheckResult check) => json.Object("time", () =>
        {
            var timeline = check.Site.Timeline;
            json.Text("start", timeline.Label(0));
            json.Number("hours", timeline.Hours);
            json.Number("step_minutes", timeline.StepMinutes);
            json.Number("steps", timeline.Steps);
            json.Text("zone", timeline.Zone?.Id);
            json.Text(
                "days",
                check.Site.Time.Days switch
                {
                    DayChoice.All => "all",
                    DayChoice.Typical => "typical",
                    DayChoice.Medoids => "medoids",
                    _ => "given",
                }
            );
        });

    private static void Loads(ResultJsonWriter json, CaseCheckResult check) =>
        json.Map(
            "loads",
            check.Loads,
            load => load.Node,
            load => load.Carrier,
            load =>
            {
                json.Number("peak_kw", load.PeakKw);
                json.Text("peak_at", load.PeakAt);
                json.Number("annual_kwh", load.AnnualKwh);
                Range(json, "critical", load.Critical is { } share ? (share.Min, share.Max) : null);
            }
        );

    private static void Files(ResultJsonWriter json, CaseCheckResult check) =>
        json.Map(
            "files",
            check.Site.FilesRead.DistinctBy(read => read.Key),
            read => read.Key,
            read =>
            {
                json.Text("file", read.File);
                json.Text("read_as", read.How);
            }
        );

    private static void Money(ResultJsonWriter json, CaseCheckResult check)
    {
        var site = check.Site;
        json.Object("finance", () =>
        {
            json.Number("discount_rate", site.Finance.DiscountRate);
            json.Number("co2_price_per_kg", site.Finance.Co2PricePerKg);
        });
        json.Map("fuels", site.Fuels, fuel => fuel.Key, fuel => Range(json, "price", (fuel.Value.Price.Min, fuel.Value.Price.Max)));
        json.Map(
            "tariffs",
            site.Tariffs,
            tariff => tariff.Key,
            tariff =>
            {
                Range(json, "energy", tariff.Value.Energy.Range);
                Range(json, "export", tariff.Value.Export?.Range);
                json.Numbers("demand_rates", tariff.Value.Demand.Select(rule => rule.Rate));
                json.Number("fixed_per_month", tariff.Value.FixedPerMonth);
            }
        );
        json.Map(
            "grid",
            site.Grid,
            grid => grid.Name,
            grid =>
            {
                json.Text("node", grid.Node);
                json.Text("tariff", grid.Tariff);
            }
        );
    }

    private static void Equipment(ResultJsonWriter json, CaseCheckResult check) =>
        json.Map(
            "equipment",
            check.Equipment,
            item => item.Node,
            item => item.Technology,
            item =>
            {
                json.Text("type", item.Type);
                json.Optional("existing_kw", item.Existing?.Kw);
                json.Optional("existing_kwh", item.Existing?.Kwh);
                json.Flag("candidate", item.Candidate is not null);
                json.Optional("max_kw", item.Candidate?.MaxKw);
                json.Optional("max_kwh", item.Candidate?.MaxKwh);
                json.Optional("max_units", item.Candidate?.MaxUnits);
            }
        );

    private static void Network(ResultJsonWriter json, CaseCheckResult check) => json.Object("network", () =>
        {
            var network = check.Site.Network;
            json.Text("model", Word(network.Model));
            json.Text("topology", Word(check.Shape));
            json.Number("nodes", check.Site.Nodes.Count);
            json.Number("lines", network.Lines.Count);
            json.Number("transformers", network.Transformers.Count);
            json.Number("pipes", network.Pipes.Count);
            json.Number("candidate_branches", network.Branches.Count(branch => branch.IsCandidate));
            json.Number("shunts", network.Shunts.Count);
            json.Number("injections", network.Injections.Count);
            json.Number("loops", check.Loops);
            json.Number("islands", check.Islands);
            json.Numbers("voltage", [network.Voltage.Min, network.Voltage.Max]);
        });

    private static void Model(ResultJsonWriter json, CaseCheckResult check) => json.Object("model", () =>
        {
            var model = check.Model;
            json.Number("steps", model.Steps);
            json.Number("blocks", model.Blocks);
            json.Number("rows", model.Rows);
            json.Number("columns", model.Columns);
            json.Number("integers", model.Integers);
            json.Text("method", Word(model.Method));
            json.Flag("estimated", model.IsEstimate);
            json.Number("least_memory_mb", Math.Ceiling(model.LeastBytes / 1e6));
            json.Flag("fits_in_memory", model.Fits);
        });

    private static void Range(ResultJsonWriter json, string name, (double Min, double Max)? range)
    {
        if (range is var (min, max))
        {
            json.Object(name, () =>
            {
                json.Number("min", min);
                json.Number("max", max);
            });
        }
    }
}
