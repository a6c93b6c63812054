using System.Globalization;
using System.Text.Json.Nodes;

namespace Meshwatt.Tests.Cli;

public sealed class BillCommandTests : IDisposable
{
    private const string Street = """
        format: 1
        time: {hours: 2}
        finance: {discount_rate: 0}
        tariffs:
          shop: {energy: 0.1, demand: [{rate: 10}], standby_per_kw: 2}
          home: {energy: 0.2, export: 0.05}
        grid: {}
        technologies:
          pv: {type: pv, yield: [1, 0], cost_per_kw: 100, lifetime: 10}
          engine: {type: generator, om_per_kwh: 9}
        nodes:
          shop: {tariff: shop, loads: {electricity: [30, 50]}, existing: {pv: 40, engine: 5}}
          "=home": {tariff: home, loads: {electricity: 10}, existing: {pv: 30}, candidates: {pv: {max_kw: 10}}}
        """;

    private const string Spiky = """
        format: 1
        time: {hours: 1}
        tariffs: {t: {energy: 0.1, demand: [{rate: 10}]}}
        grid: {tariff: t}
        nodes: {a: {loads: {electricity: load.csv}}}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Each_building_pays_for_its_own_net_power()
    {
        var json = Run("bill", Street).Json;

        // The shop spills 10 kWh, which its tariff does not take; the home sells 20.
        Assert.Equal((5 + 500 + 10, 2 - 1, 516), (At(json, "bills.shop.total"), At(json, "bills.=home.total"), At(json, "cost.total")));
        Assert.Equal((60, 20), (At(json, "energy.import_kwh"), At(json, "energy.export_kwh")));
        Assert.Contains("10 kWh of PV and wind cannot be exported", json["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_connections_meter_sees_the_sum_within_its_export_limit()
    {
        var json = Run(
            "bill",
            Street,
            "--set",
            "grid={tariff: home, export_limit_kw: 8}",
            "--set",
            "nodes={shop: {loads: {electricity: [30, 50]}, existing: {pv: 40}}, b: {existing: {pv: 5}}}"
        ).Json;

        Assert.Equal(10 - 0.4, At(json, "bills.grid.total"), 1e-9);
    }

    [Fact]
    public void The_terminal_and_the_files_hold_the_same_invoice()
    {
        var run = CommandRun.Of("bill", scratch.Write("case.yaml", Street), "--out", scratch["out"]);
        var rows = File.ReadAllLines(scratch["out/bill.csv"]).Skip(1).Select(line => line.Split(',')).ToList();

        Assert.Equal([".meshwatt-files.json", "bill.csv", "report.html", "report.xlsx", "result.json"], scratch.Names("out"));
        Assert.Matches(@"Demand +50\.00 +kW +10\.00 +500\.00 +peak at 2017-01-01 01:00", run.Output);
        Assert.Equal(516, rows.Sum(row => double.Parse(row[11], CultureInfo.InvariantCulture)));
        Assert.Equal(["shop", "'=home"], rows.Select(row => row[1]).Distinct());
        Assert.Contains("come to 516.00 USD", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_bill_takes_the_meters_step_and_a_plan_reports_what_its_own_hides()
    {
        scratch.Write("load.csv", "time,kW\n2017-01-01 00:00,100\n2017-01-01 00:15,500\n2017-01-01 00:30,100\n2017-01-01 00:45,100\n");
        var (hourly, plan) = (Run("bill", Spiky, "--set", "time.step_minutes=60").Json, Run("plan", Spiky).Json);

        Assert.Equal(5000, At(Run("bill", Spiky).Json, "cost.demand"));
        Assert.Equal((2000, 3000), (At(hourly, "cost.demand"), At(hourly, "hidden_demand_charge")));
        Assert.Equal((24_000, 36_000), (At(plan, "cost.demand"), At(plan, "hidden_demand_charge")));
        Assert.Contains("hides 36,000.00 USD a year", plan["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_plan_gives_each_buildings_bill_before_and_after()
    {
        var json = Run("plan", Street, "--out", scratch["out"]).Json;

        // Two hours count 4,380 times, and 10 kW more PV earns 0.50 in them.
        Assert.Equal(
            (4380, 2190, 2190),
            (At(json, "bills.=home.before.total"), At(json, "bills.=home.total"), At(json, "bills.=home.saving"))
        );
        Assert.Equal(0, At(json, "bills.shop.saving"), 1e-3);
        Assert.Contains("<td class=\"number\">-2,190</td>", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Net_metering_that_a_published_rate_only_names_is_announced_once_it_matters()
    {
        scratch.Write("rate.json", """{"energyratestructure": [[{"rate": 0.2}]], "dgrules": "Net Metering"}""");
        string Warnings(int pvKw) =>
            Run(
                "bill",
                Street.Replace("{pv: 30}", $"{{pv: {pvKw}}}", StringComparison.Ordinal),
                "--set",
                "tariffs.home={urdb: rate.json}"
            ).Json["warnings"]!.ToJsonString();

        Assert.Contains("names net metering", Warnings(30), StringComparison.Ordinal);
        Assert.DoesNotContain("names net metering", Warnings(5), StringComparison.Ordinal);
    }

    [Fact]
    public void A_metered_load_is_billed_as_its_meter_read_it()
    {
        const string Cooled = """
            format: 1
            time: {hours: 2}
            tariffs: {t: {energy: 1}}
            grid: {tariff: t}
            technologies: {chiller: {type: electric-chiller, cop: 4}, pv: {type: pv, yield: 0.5}}
            nodes: {a: {loads: {electricity: {file: load.csv, metered: true}, cooling: 80}, existing: {chiller: 100, pv: 10}}}
            """;
        scratch.Write("load.csv", "kW\n100\n60\n");

        Assert.Equal(160, At(Run("bill", Cooled).Json, "cost.total"));
    }

    [Fact]
    public void A_case_without_a_meter_is_refused()
    {
        var run = Run("bill", "format: 1\ngrid: {}\nnodes: {a: {loads: {electricity: 1}}}");

        Assert.Equal(2, run.Exit);
        Assert.Contains("case.yaml:1: no meter has a tariff", run.Error, StringComparison.Ordinal);
    }

    private static double At(JsonNode json, string path) => (double)path.Split('.').Aggregate(json, (node, key) => node[key]!);

    private CommandRun Run(string command, string yaml, params string[] more) =>
        CommandRun.Of([command, scratch.Write("case.yaml", yaml), "--json", "--quiet", "--gap", "0", "--threads", "1", .. more]);
}
