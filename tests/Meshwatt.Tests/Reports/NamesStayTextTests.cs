using System.Globalization;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Meshwatt.Tests.Reports;

/// <summary>Everything that a user can name is named as markup or as a formula.</summary>
public sealed class NamesStayTextTests
{
    private const string Script = "<script>document.body.id='ran'</script>";

    private const string Case = $$$"""
        name: "</title><u>site</u>"
        time: {hours: 2}
        fuels: {"<u>gas</u>": {price: 0.05, co2_kg_per_kwh: 0.2}}
        tariffs: {"=2+2": {energy: 0.2, export: 0.01}}
        grid: {node: "{{{Script}}}", tariff: "=2+2"}
        technologies:
          "<u>pv</u>": {type: pv, yield: [0, 1], cost_per_kw: 1000, lifetime: 20}
          "@boiler": {type: boiler, fuel: "<u>gas</u>", efficiency: 0.9}
        nodes:
          "{{{Script}}}": {existing: {"@boiler": 100}, x: 0, y: 0}
          "=1+1": {loads: {electricity: 100, heat: 10}, tariff: "=2+2", candidates: {"<u>pv</u>": {max_kw: 50}}, x: 1, y: 1}
        network:
          kv: 10
          lines: [{name: "+<u>line</u>", from: "{{{Script}}}", to: "=1+1", r_ohm: 1, x_ohm: 1, kva: 500, failures_per_year: 1, repair_hours: 1}]
          pipes: [{name: "-<u>pipe</u>", from: "{{{Script}}}", to: "=1+1", carries: heat, kw: 50}]
        """;

    [Theory]
    [InlineData("plan")]
    [InlineData("plan", "--set", "expansion.years=2")]
    [InlineData("dispatch")]
    [InlineData("powerflow")]
    [InlineData("bill")]
    [InlineData("hosting")]
    [InlineData("reliability")]
    [InlineData("sweep", "--vary", "finance.discount_rate=0.03,0.06")]
    public void In_every_studys_page_and_csv_files(string command, params string[] arguments)
    {
        var written = Reported.Of(command, Case, arguments);

        Assert.Contains("&lt;/title&gt;&lt;u&gt;site", written.Page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script>document|<u>(site|gas|pv|line|pipe)", written.Page);
        Assert.All(written.Files.Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)), file =>
            Assert.DoesNotContain(Cells(file.Value), IsFormula)
        );
    }

    [Fact]
    public async Task In_a_browser_that_draws_the_network()
    {
        var written = Reported.Of("plan", Case);

        var page = await Browser.Render(
            written.Page,
            """[...document.querySelectorAll("button")].find(button => button.textContent === "Schematic").click();"""
        );

        Assert.Contains("'=1+1.load.electricity_kw", written.Files["dispatch.csv"], StringComparison.Ordinal);
        Assert.Contains("aria-pressed=\"true\">Schematic", page, StringComparison.Ordinal);
        Assert.All(["&lt;script&gt;document", "=1\\+1", "&lt;u&gt;pv&lt;/u&gt; 50 kW", "&lt;u&gt;gas"], name =>
            Assert.Matches($"<text [^>]*>{name}", page)
        );
        Assert.DoesNotMatch("<u>|id=\"ran\"|could not be drawn", Regex.Replace(page, "(aria-label|style)=\"[^\"]*\"", ""));
    }

    private static bool IsFormula(string cell) =>
        cell.TrimStart() is ['=' or '+' or '-' or '@', ..] && !double.TryParse(cell, CultureInfo.InvariantCulture, out _);

    private static List<string> Cells(string csv)
    {
        using var reader = Sep.New(',').Reader(options => options with { HasHeader = false, Unescape = true }).FromText(csv);
        return [.. reader.Enumerate(row => row[..].ToStringsArray()).SelectMany(cells => cells)];
    }
}
