using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Auditing;

public class BillAuditTests
{
    private const string Home = """
        format: 1
        time: {hours: 1}
        tariffs: {t: {energy: 0.2, net_metering: {}}}
        grid: {}
        technologies:
          pv: {type: pv, yield: 1}
          solar: {type: battery, c_rate: 1, charge_from: renewables}
          plain: {type: battery, c_rate: 1}
        nodes:
          a: {tariff: t, existing: {pv: 10, solar: 10, plain: 10}}
          b: {existing: {pv: 10}}
        """;

    [Theory]
    [InlineData("net_metering: {}", 5, 5, 0, null)]
    [InlineData("net_metering: {}", 5, 0, 1, "the export at the meter of a is 6, above the output of PV")]
    [InlineData("net_metering: {}", 5, -5, 1, "the export at the meter of a is 1, above the output of PV")]
    [InlineData("net_metering: {}", 0, -5, 0, null)]
    [InlineData("export: 0.1", 5, 0, 1, null)]
    [InlineData("export: 0.1, sell_all: true", 5, 1, 0, "all that sell_all takes")]
    [InlineData("energy: 0.1", 5, 0, 0, "tariff t allows none")]
    public void A_meter_exports_only_what_its_tariff_takes(string tariff, double pv, double solar, double plain, string? finding)
    {
        var site = CaseFolder.Parse(Home, $"tariffs.t={{{tariff}}}");
        (string Node, string Name, double Kw)[] outputs = [("a", "pv", pv), ("a", "solar", solar), ("a", "plain", plain), ("b", "pv", 10)];
        var dispatch = new Dispatch(
            Schedule.Horizon(site.Timeline),
            outputs.ToDictionary(
                each => new TraceKey(Element.Device, each.Node, each.Name, Quantity.Injection, Carrier.Electricity),
                each => new[] { each.Kw }
            )
        );
        var books = new Books(site, dispatch);

        BillAudit.Run(books, dispatch, []);

        var findings = books.Checks.ToReport().Findings;
        Assert.Equal(finding is null ? 0 : 1, findings.Count);
        Assert.All(findings, text => Assert.Contains(finding!, text, StringComparison.Ordinal));
    }
}
