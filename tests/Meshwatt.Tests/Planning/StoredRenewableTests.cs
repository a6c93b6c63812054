using Meshwatt.Auditing;
using Meshwatt.Results;
using Meshwatt.Tests.Cli;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>The sun gives 60 kWh each noon, and they sell for 1 before the next dawn. The grid's, at 0.1, would sell as well.</summary>
public sealed class StoredRenewableTests
{
    private const string Case = $$$"""
        format: 1
        time: {hours: 72}
        tariffs:
          t: {energy: 0.1, export: [{rate: 1, hours: [2, 3]}, {rate: 0}], export_from: renewables}
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: {{{Sun}}}}
          battery: {type: battery}
        nodes:
          site: {existing: {pv: 10, battery: {kwh: 400, kw: 400} } }
        """;

    private const string HalfFull = "nodes.site.existing.battery.initial_soc=0.5";

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void What_a_battery_took_from_the_sun_lasts_over_midnight_and_a_stated_charge_is_not_renewable(SolveMethod method)
    {
        Assert.Equal(365 * 60, Run(Case, method).Energy.ExportKwh, 0.1);
        Assert.Equal(365 * 40, -Run(Case, method, HalfFull).Cost[CostCategory.Export], 0.1);
    }

    [Fact]
    public void A_rolling_dispatch_and_a_saved_state_hand_it_on()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("case.yaml", Case);
        double Earned(params string[] more)
        {
            var result = CommandRun.Of(["dispatch", path, "--set", HalfFull, "--gap", "0", .. more, "--json", "--quiet"]).Json;
            Assert.True((bool)result["audit"]!["passed"]!);
            return -(double)result["cost"]!["export"]!;
        }

        Assert.Equal(120, Earned("--roll", "24"), 1e-3);
        Assert.Equal(0, Earned("--hours", "24", "--look-ahead", "24", "--out", scratch["first"]), 1e-3);
        Assert.Equal(60, Earned("--hours", "24", "--state", scratch["first"]), 1e-3);
    }

    [Fact]
    public void The_audit_refuses_the_export_of_what_came_from_the_grid()
    {
        var (strict, free) = (Run(Case, SolveMethod.Whole), Run(Case, SolveMethod.Whole, "tariffs.t.export_from=any"));
        var discharge = new TraceKey(Element.Device, "site", "battery", Quantity.Discharge);
        var relabelled = free.Operation!.Traces.Append(
            new(discharge with { Quantity = Quantity.Renewable }, free.Operation.Traces[discharge])
        );

        var unlabelled = Audit.Run(free with { Site = strict.Site });
        var mislabelled = Audit.Run(
            free with
            {
                Site = strict.Site,
                Operation = free.Operation with { Traces = relabelled.ToDictionary() },
            }
        );

        Assert.Contains(unlabelled.Findings, finding => finding.Contains("export_from: renewables", StringComparison.Ordinal));
        Assert.Contains(mislabelled.Findings, finding => finding.Contains("what it took from renewables", StringComparison.Ordinal));
    }
}
