using Meshwatt.Domain;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Tests.Api;

/// <summary>The forms and checks of docs/library-files.md, through public types alone.</summary>
public sealed class EditingApiTests
{
    private const string Start =
        "format: 1\ntime: {hours: 2}\ntariffs: {flat: {energy: 0.1}, spare: {energy: 0.2}}\ngrid: {tariff: flat}\n";

    [Theory]
    [InlineData("nodes: {a: {roof_m2: 1}, b: {roof_m2: -1}}", "error 5 nodes.b.roof_m2")]
    [InlineData("nodes:\n  a: {loads: {electricity: &kw [1, 5]}}\n  b:\n    critical: *kw", "error 6 nodes.b.critical.1")]
    [InlineData("nodes:\n  a:\n    loads: {electricity: none.csv}", "error 7 nodes.a.loads.electricity")]
    [InlineData("nodes: {a: {loads: {heat: 1}}}", "error 5 nodes.a.loads.heat")]
    [InlineData("nodes: {a: {}}\nscenarios:\n  s: {set: {nodes.a.kv: -1}}", "error 7 scenarios.s.set.nodes.a.kv")]
    [InlineData("nodes: {a: {}}\nscenarios:\n  s: {set: {tariffs.spare.energy: 0.3}}", "doubt 7 scenarios.s.set.tariffs.spare.energy")]
    [InlineData("nodes: {a: {}}\nfuels: {gas: {}}", "doubt 6 fuels.gas")]
    [InlineData("name: bare", "error 1 nodes")]
    [InlineData("nodes: {a: {}", "error 5 ")]
    public void A_finding_has_the_line_and_the_path_of_its_value(string rest, string expected)
    {
        var findings = new CaseDocument(Start + rest).Review("site.yaml", "").Findings;

        Assert.Equal(
            expected,
            Assert.Single(
                findings.Select(found => $"{(found.IsError ? "error" : "doubt")} {found.Line} {string.Join('.', found.Path ?? [])}")
            )
        );
    }

    [Theory]
    [InlineData("nodes")]
    [InlineData("Nodes")]
    public void Aliases_are_reviewed_without_a_copy_of_each(string key)
    {
        // Each line stands for ten of the one above, which makes 4.5 million values in all. A copy takes at least 8 bytes for each.
        static string Aliases(int level, int count) => string.Join(", ", Enumerable.Repeat($"*v{level - 1}", count));
        var lists = Enumerable.Range(1, 6).Select(level => $"  - &v{level} [{Aliases(level, 10)}]\n");
        var text = $"format: 2\n{key}: {{a: {{}}}}\nunknown:\n  - &v0 1\n{string.Concat(lists)}  - [{Aliases(7, 3)}]\n";
        _ = new CaseDocument(Start + key + ": {a: {}}").Review("site.yaml", "");

        var before = GC.GetAllocatedBytesForCurrentThread();
        var review = new CaseDocument(text).Review("site.yaml", "");
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        Assert.Equal(["format"], Assert.Single(review.Findings).Path!);
        Assert.InRange(allocated, 0, 4_500_000);
    }

    [Fact]
    public void Overrides_win_over_a_scenario()
    {
        var document = new CaseDocument("Name: a\ncurrency: EUR\nscenarios: {s: {set: {name: b, currency: GBP}}}");
        var changed = document.Changed(["name=c"], "s");

        Assert.Equal(["c", "GBP"], changed.Entries.Take(2).Select(entry => ((YamlScalar)entry.Value).Text));
        Assert.Equal(("Name", "name"), (document.Written.Entries[0].Key, document.Root.Entries[0].Key));
    }

    [Fact]
    public void A_technology_has_the_keys_of_its_type_with_the_defaults_of_its_entry()
    {
        var technology = CaseFormat.Root.Inside("technologies")!.Item!;
        var keys = technology.For(YamlNode.Parse("{catalogue: battery}")).Keys.ToDictionary(key => key.Name);
        var entry = CaseFormat.Catalogue.Single(each => each.Name == "battery");

        Assert.Equal((entry.Keys["cost_per_kwh"], true), (keys["cost_per_kwh"].Default, keys["cost_per_kwh"].IsFromCatalogue));
        Assert.True(
            keys["charge_efficiency"].Value.Limits is { Min: 0, ExcludesMin: true, Max: 1, ExcludesMax: false, TakesPercent: true }
        );
        Assert.DoesNotContain("fuel", keys.Keys);
        Assert.Equal(Refers.Fuel, technology.For(YamlNode.Parse("{type: boiler}")).Inside("fuel")!.Refers);
    }

    [Theory]
    [InlineData("", "constant")]
    [InlineData("0.1", "constant")]
    [InlineData("[0.1, 0.2]", "list")]
    [InlineData("prices.csv", "file")]
    [InlineData("[{rate: 0.1}]", "rules")]
    [InlineData("{sum: [0.1, prices.csv]}", "sum")]
    public void A_value_tells_in_which_way_it_is_given(string yaml, string way)
    {
        var energy = CaseFormat.Root.Inside("tariffs")!.Item!.Inside("energy")!;

        Assert.Equal(way, energy.AlternativeOf(YamlNode.Parse(yaml))!.Name);
    }

    [Fact]
    public void The_uses_of_a_name_are_those_of_its_kind_alone()
    {
        var root = new CaseDocument("nodes: {pv: {candidates: [x, pv], existing: {pv: 1}}}\ngrid: [{node: pv}]\nname: pv").Root;
        string Uses(Refers kind) =>
            string.Join(' ', CaseFormat.Root.UsesIn(root, kind, "pv").Select(use => string.Join('.', use.Path) + (use.IsKey ? ":" : "")));

        Assert.Equal("nodes.pv.candidates.1 nodes.pv.existing.pv:", Uses(Refers.Technology));
        Assert.Equal("grid.0.node", Uses(Refers.Node));
    }
}
