using Meshwatt.Reports.Documents;
using Meshwatt.Tests;
using Meshwatt.Workbench.Editing;
using Meshwatt.Workbench.Editing.Drawing;
using Meshwatt.Workbench.Editing.Files;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Plots;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Tests.Editing;

public sealed class FormTests : IDisposable
{
    private const string Pair = """
        format: 1
        time: {hours: 24}
        tariffs: {flat: {energy: 0.1}}
        grid: {node: a, tariff: flat}   # the utility
        technologies: {a: {type: pv, yield: 0.2, cost_per_kw: 900}}
        nodes:
          a: {candidates: [a]}
          b: {loads: {electricity: 5}}
        network:
          model: transport
          lines: [{from: a, to: b, kva: 10}]
        scenarios:
          roof: {set: {nodes.a.power_factor: 0.9, grid.node: a}}
        """;

    private readonly Workspace workspace = new(Directory.CreateTempSubdirectory("meshwatt-").FullName);

    public static TheoryData<string> Examples =>
        [
            .. Directory
                .GetFiles(Path.Combine(Places.Root, "examples"), "*.yaml", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Places.Root, path)),
        ];

    public void Dispose() => Directory.Delete(workspace.Folder, recursive: true);

    [Fact]
    public void A_thousands_mark_is_not_taken_for_two_values()
    {
        Assert.Contains("'1,500'", Assert.Throws<EditException>(() => Notation.OneOrWords.Read("1,500")).Message, StringComparison.Ordinal);
        Assert.Equal("11, 12, 1", Notation.Words.Show(Notation.Words.Read("11,12,1")));
    }

    [Fact]
    public void A_candidate_that_is_null_can_be_offered_again()
    {
        var text = new YamlText(Pair.Replace("[a]", "{a: null}", StringComparison.Ordinal));
        var slot = new Slot(new(text), CaseForms.Site)["nodes"]["a"]["candidates"];

        Assert.IsType<IO.Cases.Yaml.YamlMap>(Names.Add(text, slot.Path, (MapForm)slot.Shown, "a")[slot.Path / "a"]);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void Each_value_of_an_example_has_a_field_that_reads_back_what_it_shows(string example)
    {
        static IEnumerable<Slot> Fields(Slot slot) => slot.Shown is Entry ? [slot] : slot.Members.SelectMany(Fields);
        var fields = Fields(new(new(new(File.ReadAllText(Path.Combine(Places.Root, example)))), CaseForms.Site))
            .Where(slot => !slot.IsEmpty)
            .ToList();
        Assert.True(fields.Count > 20);
        Assert.All(fields, slot =>
        {
            var notation = ((Entry)slot.Shown).Notation;
            Assert.True(slot.IsMember || slot.Key.Help.Length > 0, $"{slot.Path} is not a key of its form.");
            Assert.True(
                Values.Same(slot.Node, notation.Read(slot.Typed)) || slot.Typed == notation.Show(notation.Read(slot.Typed)),
                $"{slot.Path} changes when '{slot.Typed}' is typed again."
            );
        });
    }

    [Fact]
    public void A_mistake_is_shown_at_its_own_key_among_those_of_a_line()
    {
        var finding = Assert.Single(
            new CaseCheck(workspace, "case.yaml", new(Pair.Replace("kva: 10", "kva: -10", StringComparison.Ordinal))).Findings
        );
        Assert.Equal((new KeyPath("network", "lines", "0", "kva"), 11, true), (finding.Path, finding.Line, finding.IsError));
    }

    [Theory]
    [InlineData("to: b, ", "", "network.lines.0.to")]
    [InlineData("electricity: 5", "electricity: null", "nodes.b.loads.electricity")]
    [InlineData("format: 1", "format: 1\nfuels: {diesel: {}}", "fuels.diesel")]
    public void A_field_that_must_be_filled_says_so(string written, string left, string field) =>
        Assert.Contains(
            new CaseCheck(workspace, "case.yaml", new(Pair.Replace(written, left, StringComparison.Ordinal))).Findings,
            finding => finding.Path?.ToString() == field
        );

    [Fact]
    public void Renaming_a_node_follows_its_uses_and_leaves_a_technology_of_the_same_name()
    {
        var expected = Pair.Replace("node: a", "node: hub", StringComparison.Ordinal)
            .Replace("  a: {cand", "  hub: {cand", StringComparison.Ordinal)
            .Replace("from: a", "from: hub", StringComparison.Ordinal)
            .Replace("nodes.a.", "nodes.hub.", StringComparison.Ordinal);
        Assert.Equal(expected, Names.Rename(new(Pair), new("nodes", "a"), "hub").Text);
    }

    [Fact]
    public void Removing_a_node_takes_its_branches_and_leaves_the_grid_as_a_mistake()
    {
        var text = Names.Delete(new(Pair), new("nodes", "a"));
        Assert.Empty(KeyPath.Children(text[new("network", "lines")]));
        Assert.Contains(new CaseCheck(workspace, "case.yaml", text).Findings, finding =>
            finding.IsError && new KeyPath("grid", "node").Equals(finding.Path)
        );
    }

    [Fact]
    public void Moving_a_node_on_a_map_keeps_the_unit_and_the_other_nodes()
    {
        var text = new YamlText("nodes:\n  a: {x: -122.401, y: 37.7}\n  b: {x: -122.4, y: 37.7}\n");
        var sketch = new Sketch(text.Root, null);
        var view = new Lens().On(sketch);
        var (a, b) = (view.Pixel(sketch.Dots[0].At), view.Pixel(sketch.Dots[1].At));

        // As far below b as b is right of a.
        var moved = Strokes.Place(text, sketch, view, "b", view.Place(b + new System.Numerics.Complex(0, (b - a).Real)));
        Assert.Equal("nodes:\n  a: {x: -122.401, y: 37.7}\n  b: {x: -122.4, y: 37.699}\n", moved.Text);
    }

    [Fact]
    public void A_network_file_is_attached_drawn_and_restated_without_a_change()
    {
        var draft = Attach("networks/matpower/case33bw.m", "format: 1\ntime: {hours: 1}\nnodes: {site: {}}\ngrid: {node: site}\n");
        var before = new CaseCheck(workspace, "case.yaml", draft.Text);
        var sketch = new Sketch(draft.Text.Root, before.Imported);

        // Baran and Wu's feeder has 32 lines and 5 open ties.
        Assert.Equal(
            (33, 37, 5, "1"),
            (
                sketch.Dots.DistinctBy(dot => dot.At).Count(),
                sketch.Links.Count,
                sketch.Links.Count(link => link.IsOpen),
                sketch.Dots.Single(dot => dot.HasGrid).Name
            )
        );
        var restated = sketch.Links.Aggregate(draft.Text, (text, link) => Strokes.Restate(text, link.Kind, link.Imported!));

        // The file gives its ohms to four decimals.
        var lines = before.Site!.Network.Lines.Select(line =>
            line with
            {
                ROhm = Math.Round(line.ROhm!.Value, 4),
                XOhm = Math.Round(line.XOhm!.Value, 4),
            }
        );
        Assert.Equal(lines, new CaseCheck(workspace, "case.yaml", restated).Site!.Network.Lines);
    }

    [Theory]
    [InlineData("meters/pge_hourly_2017.csv", "nodes.site.loads.electricity")]
    [InlineData("prices/AVERT_2023_CO2_lb_per_kwh.csv", "grid.co2_kg_per_kwh.file")]
    [InlineData("prices/nyiso_dam_nyc_2017.csv", "tariffs.nyiso_dam_nyc_2017.energy")]
    [InlineData("weather/pvgis_tmy_45.000_8.000_2005_2023.csv", "weather")]
    [InlineData("tariffs/sce_tou8_b_2015_2019.json", "tariffs.sce_tou8_b_2015_2019.urdb.file")]
    public void A_real_file_is_attached_where_it_belongs(string file, string place)
    {
        var draft = Attach(file, "format: 1\nnodes: {site: {loads: {electricity: 1}}}\ngrid: {}\n");
        Assert.Equal(place, Use.Places(Path.GetFileName(file), draft.Text.Root, KeyPath.Top).Single().ToString());
        Assert.DoesNotContain(new CaseCheck(workspace, "case.yaml", draft.Text).Findings, finding => finding.IsError);
    }

    /// <summary>
    /// The meter's 2 and 4 kW are half and all of its peak, so the network file's 300 kW become 150 on Sundays and 300 on other days, in
    /// any year.
    /// </summary>
    [Theory]
    [InlineData("", 2021)]
    [InlineData("time: {start: 2018-01-01}\n", 2018)]
    public void A_meter_shapes_a_network_files_loads_and_keeps_their_peak_and_weekdays(string time, int year)
    {
        var hours = Enumerable.Range(0, 8760).Select(hour => new DateTime(2021, 1, 1).AddHours(hour));
        workspace.Save(
            "feeder.dss",
            "new circuit.feeder basekv=12.47 bus1=a\nnew line.ab bus1=a bus2=b r1=0.1 x1=0.1 length=1\nnew load.shop bus1=b kv=12.47 kw=300 pf=1\n",
            null
        );
        workspace.Save(
            "meter.csv",
            "Time,Usage (kWh),Cost\n"
                + string.Concat(
                    hours.Select(hour =>
                        FormattableString.Invariant($"{hour:yyyy-MM-dd HH:mm},{(hour.DayOfWeek == DayOfWeek.Sunday ? 2 : 4)},0.3\n")
                    )
                ),
            null
        );
        var (draft, file) = (
            new Draft(new(time + "format: 1\nnetwork: {file: feeder.dss}\ntariffs: {flat: {energy: 0.1}}\ngrid: {tariff: flat}\n")),
            new FilePreview(workspace, "meter.csv", Values.Map())
        );
        var text = Use.Of(file, "meter.csv", draft, "a")
            .Single(use => use.Path.Last == "load_shape")
            .Apply(draft.Text, "meter.csv", file.Keys);
        var load = workspace.ReadCase("case.yaml", text.Text).Site.Nodes["b"].Loads[Domain.Carrier.Electricity];
        Assert.All(Enumerable.Range(0, 365), day =>
            Assert.Equal(new DateTime(year, 1, 1).AddDays(day).DayOfWeek == DayOfWeek.Sunday ? 150 : 300, load[(24 * day) + 12], 1e-9)
        );
    }

    [Fact]
    public void A_run_is_offered_the_numbers_that_the_catalogue_and_the_defaults_give()
    {
        workspace.Save(
            "case.yaml",
            Pair.Replace("type: pv, yield: 0.2, cost_per_kw: 900", "catalogue: battery", StringComparison.Ordinal),
            null
        );
        var keys = Runs.CaseKeys.Numbers(workspace, "case.yaml").ToList();
        Assert.All(["network.lines.0.kva", "technologies.a.cost_per_kw", "finance.discount_rate"], key =>
            Assert.Contains(key, keys.Select(pair => pair.Key))
        );
        Assert.All(keys, pair => new CaseFile(workspace.Resolve("case.yaml"), [$"{pair.Key}={pair.Value}"]).Read());
    }

    [Fact]
    public void Attaching_a_file_again_changes_how_it_is_read_and_keeps_its_scaling()
    {
        var text = new Use("", new("load")).Apply(
            new("load: {file: a.csv, unit: W, year: 2020, scale: 2}"),
            "a.csv",
            Values.Map(("unit", Values.Text("kW")))
        );
        Assert.Equal("load: {file: a.csv, unit: kW, scale: 2}", text.Text);
    }

    [Fact]
    public void Overwriting_replaces_only_the_version_that_was_shown()
    {
        var version = workspace.Save("case.yaml", "name: first\n", null);
        var open = new OpenCase(workspace, "case.yaml");
        open.Top["name"].Enter("mine");
        version = workspace.Save("case.yaml", "name: second\n", version);
        open.Save(overwrite: false);
        workspace.Save("case.yaml", "name: third\n", version);

        open.Save(overwrite: true);
        Assert.Equal(("name: third\n", "name: third\n"), (workspace.Read("case.yaml").Text, open.Conflict?.Theirs?.Text));
        open.Save(overwrite: true);
        Assert.Equal("name: mine\n", workspace.Read("case.yaml").Text);
    }

    [Fact]
    public void A_long_series_is_thinned_without_losing_its_peak()
    {
        var trace = Trace.Of("", 500_000, row => row, row => row == 123_457 ? 9 : row % 2);
        Assert.InRange(trace.X.Count, 1000, 36_000);
        Assert.Contains((123_457.0, (double?)9), trace.X.Zip(trace.Y));
    }

    /// <summary>Makes the first choice and takes the first use, as a user who accepts what is offered.</summary>
    private Draft Attach(string shared, string text)
    {
        var (name, draft) = (Path.GetFileName(shared), new Draft(new(text)));
        File.Copy(Places.Shared("data/" + shared), workspace.Resolve(name));
        var file = new FilePreview(workspace, name, Values.Map());
        file = file.Format is null ? new(workspace, name, file.Choices[0].Keys) : file;
        Assert.True(file.Plots.Count > 0 || file.Sketch is not null, file.Error);
        Assert.True(draft.Edit(old => Use.Of(file, name, draft, "site")[0].Apply(old, name, file.Keys)));
        return draft;
    }
}
