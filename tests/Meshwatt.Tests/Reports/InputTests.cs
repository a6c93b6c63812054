using Meshwatt.IO.Cases;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Reports;

public sealed class InputTests
{
    private const string Yaml = """
        format: 1
        time: {hours: 2}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies: {store: {catalogue: battery, lifetime: 12}}
        nodes: {site: {loads: {electricity: data/load.csv}, candidates: [store]}}
        scenarios: {dear: {set: {tariffs.t.energy: 0.3}}}
        """;

    /// <summary>By <c>sha256sum</c>.</summary>
    private const string LoadHash = "ce90024dd4557c7a3035d0b1261ec7d6e86b5a9603b1f0c8f8c4b501a2bdf95d";

    [Fact]
    public void Each_value_says_where_it_came_from()
    {
        using var scratch = new Scratch();
        var values = new CaseFile(Write(scratch), ["currency=EUR"]) { Scenario = "dear" }
            .Read()
            .Inputs!.Values()
            .ToDictionary(value => value.Path, value => (value.Text, value.Source));

        Assert.Equal(("12", "line 5"), values["technologies.store.lifetime"]);
        Assert.Equal(("0.3", "line 7"), values["tariffs.t.energy"]);
        Assert.Equal(("[store]", "line 6"), values["nodes.site.candidates"]);
        Assert.Equal(("EUR", "--set"), values["currency"]);
        Assert.Equal(("455", "catalogue"), values["technologies.store.cost_per_kwh"]);
        Assert.Equal(("0.05", "default"), values["finance.discount_rate"]);
        Assert.Equal(("0", "default"), values["finance.escalation.fuel"]);
        Assert.Equal(("60", "default"), values["time.step_minutes"]);
        Assert.Equal(("[0.95, 1.05]", "default"), values["network.voltage"]);
        Assert.DoesNotContain("finance.loan.equity_share", values.Keys);
    }

    [Fact]
    public void An_expansion_lists_every_years_values()
    {
        using var scratch = new Scratch();
        var site = CaseReader.Read(Write(scratch), ["expansion={years: 2}", "tariffs.t.energy={by_year: {1: 0.1, 2: 0.2}}"]);

        Assert.Contains(site.Stages[^1].Site.Inputs!.Values(), value => value is { Path: "tariffs.t.energy.by_year.1", Text: "0.1" });
    }

    [Theory]
    [InlineData("plan", "--set", "name=It's", "meshwatt plan case.yaml --set 'name=It'\\''s'")]
    [InlineData("powerflow", "--scenario", "dear", "meshwatt powerflow case.yaml --scenario dear")]
    [InlineData("compare", "--gap", "1%", "meshwatt compare case.yaml --gap 1%")]
    public void A_study_gives_its_command_and_the_hash_of_each_file(string study, string option, string value, string command)
    {
        using var scratch = new Scratch();
        var inputs = CommandRun.Of(study, Write(scratch), option, value, "--json", "--threads", "1", "--out", scratch["out"]).Json[
            "inputs"
        ]!;

        Assert.Equal(command, (string?)inputs["command"]);
        Assert.Equal(["case.yaml", "data/load.csv"], inputs["files"]!.AsArray().Select(file => (string?)file!["path"]));
        Assert.Equal((9, LoadHash), ((int)inputs["files"]![1]!["bytes"]!, (string?)inputs["files"]![1]!["sha256"]));
        var page = File.ReadAllText(scratch["out/report.html"]);
        Assert.Contains(LoadHash, page, StringComparison.Ordinal);
        Assert.Contains("discount_rate: 0.05", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_design_is_among_the_files()
    {
        using var scratch = new Scratch();
        CommandRun.Of("plan", Write(scratch), "--out", scratch["plan"]);

        var inputs = CommandRun.Of("dispatch", scratch["case.yaml"], "--design", scratch["plan"], "--json").Json["inputs"]!;

        Assert.Equal("meshwatt dispatch case.yaml --design plan", (string?)inputs["command"]);
        Assert.Contains("plan/result.json", inputs["files"]!.AsArray().Select(file => (string?)file!["path"]));
    }

    private static string Write(Scratch scratch)
    {
        Directory.CreateDirectory(scratch["data"]);
        scratch.Write("data/load.csv", "kw\n10\n20\n");
        return scratch.Write("case.yaml", Yaml);
    }
}
