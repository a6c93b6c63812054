using Meshwatt.Domain;
using Meshwatt.Technologies;
using NodaTime;
using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Reading;

public sealed class CaseTests
{
    [Fact]
    public void The_defaults_are_those_of_the_format()
    {
        var site = Parse("format: 1\ngrid: {}\nnodes: {b: {}, a: {}}\nscenarios: {x: {}}");

        Assert.Equal((new LocalDateTime(2017, 1, 1, 0, 0), 8760, 60), (site.Timeline[0], site.Timeline.Steps, site.Timeline.StepMinutes));
        Assert.Equal(("case", 0.05, "grid", "b"), (site.Name, site.Finance.DiscountRate, site.Grid[0].Name, site.Grid[0].Node));
    }

    [Theory]
    [InlineData("2024-01-01", 8784)]
    [InlineData("2023-07-01", 8784)]
    [InlineData("2024-02-29", 8784)]
    [InlineData("2024-03-01", 8760)]
    public void The_horizon_is_one_year(string start, int hours) =>
        Assert.Equal(hours, Parse(Sound, $"time={{start: {start}}}").Timeline.Hours);

    [Fact]
    public void A_percentage_is_exactly_its_fraction() =>
        Assert.Equal(
            0.007,
            Assert.IsType<Battery>(Parse(Sound, "technologies.store.self_discharge=0.7%").Technologies["store"]).SelfDischarge
        );

    [Theory]
    [InlineData("engine", "250", 250.0, null)]
    [InlineData("engine", "{units: 3}", 300.0, null)]
    [InlineData("store", "400", null, 400.0)]
    [InlineData("store", "{kw: 100}", null, 200.0)]
    [InlineData("store", "{kw: 100, kwh: 200}", null, 200.0)]
    [InlineData("tank", "{kw: 30, kwh: 200}", 30.0, 200.0)]
    [InlineData("tank", "{units: 2}", 20.0, 80.0)]
    [InlineData("tank", "0", 0.0, 0.0)]
    public void An_existing_size_ends_up_in_kw_or_kwh(string name, string written, double? kw, double? kwh)
    {
        var existing = Parse(
            Sound,
            "technologies.tank={type: heat-storage, unit_kw: 10, unit_kwh: 40}",
            $"nodes.a.existing.{name}={written}"
        )
            .Nodes["a"]
            .Existing[name];

        Assert.Equal((kw, kwh), (existing.Kw, existing.Kwh));
    }

    [Fact]
    public void Branches_and_connections_get_names_of_their_own()
    {
        var site = Parse(
            Sound,
            "network.lines.1={from: a, to: b}",
            "network.pipes=[{from: a, to: b}, {name: a-b-2, from: b, to: a}]",
            "grid.1={node: b}"
        );

        Assert.Equal(["a-b", "a-b-3", "a-b-4", "a-b-2"], site.Network.Branches.Select(branch => branch.Name));
        Assert.Equal(["grid", "grid-2"], site.Grid.Select(grid => grid.Name));
    }

    [Fact]
    public void The_first_rule_that_matches_sets_the_price()
    {
        // Monday 3 July, then the holiday.
        var site = Parse(
            Sound,
            "time={start: 2017-07-03, hours: 48, holidays: [2017-07-04]}",
            "tariffs.t.energy=[{rate: 0.3, days: weekdays, hours: [12, 18]}, {rate: 0.05, hours: [[22, 6]]}, {rate: 0.1}]",
            "tariffs.t.export=[{rate: 0.02, days: [holiday]}]"
        );
        var (energy, export) = (site.Tariffs["t"].Energy.PerKwh, site.Tariffs["t"].Export!.PerKwh);

        Assert.Equal([0.05, 0.1, 0.3, 0.3, 0.1, 0.05, 0.1], new[] { 5, 6, 12, 17, 18, 22, 36 }.Select(step => energy[step]));
        Assert.Equal((0, 0.02), (export[23], export[24]));
    }

    [Fact]
    public void An_override_changes_one_use_of_an_alias_and_finds_names_with_dots()
    {
        var site = Parse("format: 1\nnodes: {bus.1: &n {loads: {heat: 1}}, bus: *n}", "nodes.bus.1.loads.heat=2", "nodes.0.kv=3");

        Assert.Equal((2, 1, 3), (site.Nodes["bus.1"].Loads["heat"][0], site.Nodes["bus"].Loads["heat"][0], site.Nodes["0"].Kv!.Value));
    }

    [Fact]
    public void An_override_can_limit_one_of_a_list_of_candidates_and_remove_a_key()
    {
        var site = Parse(Sound, "nodes.a.candidates.store.max_kwh=9", "nodes.a.candidates.pv=null", "grid=null");

        Assert.Equal([new("store", new() { MaxKwh = 9 }), new("engine", new())], site.Nodes["a"].Candidates.ToArray());
        Assert.Empty(site.Grid);
    }

    [Theory]
    [InlineData("pv,engine", "nodes.a.candidates.1=null")]
    [InlineData("pv", "nodes.a.candidates={pv: , store: null, engine: ~}")]
    [InlineData("store,engine", "technologies.pv=null", "nodes.a.candidates.pv=null")]
    public void Null_withdraws_a_candidate_and_a_blank_does_not(string left, params string[] changes) =>
        Assert.Equal(left.Split(','), Parse(Sound, changes).Nodes["a"].Candidates.Keys);

    [Fact]
    public void A_misspelt_candidate_cannot_be_withdrawn() =>
        Assert.Contains("'engine'", Assert.Single(Mistakes(Sound, "nodes.a.candidates.engin=null")).Message, StringComparison.Ordinal);

    [Fact]
    public void A_mistake_in_an_override_names_it() =>
        Assert.StartsWith(
            "--set network.lines.0.kva: kva must be",
            Assert.Single(Mistakes(Sound, "network.lines.0.kva=-1")).ToString(),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_case_can_be_built_in_code()
    {
        var built = new CaseBuilder()
            .Set("name", "null")
            .Set("time.hours", 3)
            .Set("nodes.a.loads.electricity", [0.1, 2, 1e-7])
            .Set("technologies.b.type", "battery")
            .Set("technologies.b.grid_forming", false)
            .Set("technologies.b.cost_per_kwh", 300)
            .SetYaml("nodes.a.candidates", "[b]")
            .Set("tariffs.t.demand.0.rate", 15)
            .Set("grid.tariff", "t")
            .Build();

        Assert.Equal("null", built.Name);
        Assert.Empty(built.Warnings);
        Assert.Equal([0.1, 2, 1e-7], Load(built.Site));
        Assert.False(built.Site.Technologies["b"].FormsGrid);
        Assert.Equal(15, built.Site.Tariffs["t"].Demand.Single().Rate);
    }

    [Fact]
    public void A_mistake_in_code_names_its_path()
    {
        var builder = new CaseBuilder().Set("nodes.a.power_factor", double.NaN);

        Assert.Equal("nodes.a.power_factor", Assert.Single(Assert.Throws<CaseException>(builder.Build).Problems).File);
    }

    [Fact]
    public void Load_applies_overrides_and_finds_files_beside_the_case()
    {
        using var folder = new CaseFolder();
        folder.Write("x.csv", "4\n5\n");

        Assert.Equal([4, 5], Load(Case.Load(folder.Write("a.yaml", Sound), "time.hours=2", "nodes.a.loads.electricity=x.csv").Site));
    }

    [Theory]
    [InlineData("building", "7")]
    [InlineData("building", "{sum: [3, 4]}")]
    [InlineData("Building", "7")]
    public void A_carrier_may_be_called_building(string name, string load)
    {
        var site = CaseFolder.Parse(
            $$"""
            format: 1
            carriers: { {{name}}: {feeds: heat} }
            nodes: {a: {loads: {electricity: 100, {{name}}: {{load}} } } }
            """
        );

        Assert.Equal((7, 100), (site.Nodes["a"].Loads[name].Max, site.Nodes["a"].Loads["electricity"].Max));
    }
}
