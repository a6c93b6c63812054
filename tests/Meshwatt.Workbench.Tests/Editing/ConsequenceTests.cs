using Meshwatt.Workbench.Editing;
using Meshwatt.Workbench.Editing.Files;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Tests.Editing;

/// <summary>What an edit does to the rest of a case, and what is found of it.</summary>
public sealed class ConsequenceTests : IDisposable
{
    private const string Start = "format: 1\ntime: {hours: 1}\ntariffs: {flat: {energy: 0.1}}\n";

    private const string Feeder = "new circuit.feeder basekv=12.47 bus1=p\nnew line.one bus1=p bus2=q r1=0.1 x1=0.1 length=1\n";

    private readonly Workspace workspace = new(Directory.CreateTempSubdirectory("meshwatt-").FullName);

    public void Dispose() => Directory.Delete(workspace.Folder, recursive: true);

    [Fact]
    public void Scenarios_follow_lines_that_are_removed_moved_and_added()
    {
        var text = new YamlText(
            """
            nodes: {a: {}, b: {}, b.1: {}}
            network: {lines: [{from: a, to: b}, {from: a, to: b.1}]}
            scenarios:
              s: {set: {network.lines.0.kva: 1, network.lines.1.kva: 2, network.lines.2: new, nodes.b.kv: 3, nodes.b.1.kv: 4}}
              own: {set: {network.lines: [x, y], network.lines.1.kva: 5}}
            """
        );
        var lines = new KeyPath("network", "lines");
        string Paths(YamlText edited)
        {
            Assert.True(Values.Same(text[new("scenarios", "own")], edited[new("scenarios", "own")]));
            return string.Join(
                ' ',
                ScenarioPaths
                    .Changes(edited)
                    .SkipLast(2)
                    .Select(change => $"{change.Last.Split('.', 2)[1]}={Values.TextOf(edited[change])}")
            );
        }

        Assert.Equal("lines.0.kva=2 lines.1=new b.1.kv=4", Paths(Names.Delete(text, new("nodes", "b"))));
        Assert.Equal("lines.1.kva=1 lines.0.kva=2 lines.2=new b.kv=3 b.1.kv=4", Paths(text.MoveUp(lines / 1)));
        Assert.Equal("lines.0.kva=1 lines.1.kva=2 lines.3=new b.kv=3 b.1.kv=4", Paths(text.Append(lines, Values.Map())));
    }

    [Theory]
    [InlineData("nodes: {a: {loads: {electricity: 1}}, b: {loads: {electricity: 2}}}\ngrid: {node: b}", "a p", "p-a")]
    [InlineData("nodes: {a: {}, b: {loads: {electricity: 2}}}\nnetwork: {lines: [{from: a, to: b}]}\ngrid: {}", "p b", "p-b")]
    [InlineData("nodes: {site: {}, q: {loads: {electricity: 2}}}\ngrid: {node: site}", "q", "")]
    [InlineData("nodes: {a: {roof_m2: 1}, b: {roof_m2: 2}}\ngrid: [{node: a}, {node: b}]", "p b", "")]
    public void Each_node_that_had_power_keeps_it_when_a_network_is_attached(string site, string nodes, string lines)
    {
        workspace.Save("feeder.dss", Feeder, null);
        var text = new YamlText(Start + site);
        text = new NetworkChange(text, null, new FilePreview(workspace, "feeder.dss", Values.Map()).Network).Apply(text);
        Assert.Equal(nodes, string.Join(' ', Names.Of(text.Root, Domain.Refers.Node)));
        Assert.Equal(lines, string.Join(' ', Workbench.Editing.Drawing.Sketch.Written(text.Root).Select(link => link.Name)));
    }

    [Theory]
    [InlineData("nodes: {a: {loads: {electricity: 1}}}", "a.loads.electricity")]
    [InlineData("nodes: {a: {loads: {electricity: 1}, existing: {battery: 5}}}", "a.loads.electricity")]
    [InlineData("nodes: {a: {loads: {electricity: 1}, lost_load_per_kwh: {electricity: 5}}}", "")]
    [InlineData("nodes: {a: {loads: {either: 1, heat: 1}}}\ngrid: {tariff: flat}", "a.loads.heat")]
    [InlineData("nodes: {a: {loads: {cooling: 1}, candidates: [absorber]}}", "a.loads.cooling")]
    [InlineData("nodes: {a: {loads: {cooling: 1, heat: 1}, candidates: [absorber, boiler]}}", "")]
    [InlineData("nodes: {a: {candidates: [boiler]}, b: {loads: {heat: 1}}}", "b.loads.heat")]
    [InlineData("nodes: {a: {candidates: [boiler]}, b: {loads: {heat: 1}}}\nnetwork: {pipes: [{from: b, to: a, kw: 9}]}", "")]
    public void A_load_that_nothing_can_reach_is_an_error(string site, string unserved)
    {
        const string Equipment = """
            fuels: {gas: {price: 0.03}}
            technologies:
              battery: {type: battery, c_rate: 1}
              boiler: {type: boiler, fuel: gas, efficiency: 0.9, cost_per_kw: 50}
              absorber: {type: absorption-chiller, cop: 0.7, cost_per_kw: 50}

            """;
        var check = new CaseCheck(workspace, "case.yaml", new(Start + Equipment + site));
        Assert.NotNull(check.Site);
        Assert.Equal(
            unserved,
            string.Join(' ', check.Findings.Where(found => found.IsError).Select(found => string.Join('.', found.Path!.Steps[1..])))
        );
    }

    [Fact]
    public void Every_example_can_serve_its_loads() =>
        Assert.All(
            Directory.GetFiles(Path.Combine(Meshwatt.Tests.Places.Root, "examples"), "*.yaml", SearchOption.AllDirectories),
            example =>
                Assert.DoesNotContain(
                    new CaseDocument(File.ReadAllText(example)).Review(example, Path.GetDirectoryName(example)!).Findings,
                    found => found.IsError
                )
        );

    [Theory]
    [InlineData("other.yaml", "format: 1\nweather: ./feeder.dss\n", "is used by other.yaml")]
    [InlineData("other.yaml", "network: {file: feeder.dss\n", "cannot be read")]
    [InlineData("master.dss", "Redirect FEEDER.DSS\n", "master.dss names it")]
    public void A_file_that_another_may_use_is_not_deleted(string other, string text, string reason)
    {
        workspace.Save("feeder.dss", Feeder, null);
        workspace.Save(other, text, null);
        Assert.Contains(
            reason,
            Assert.Throws<WorkspaceException>(new FolderFile(workspace, "feeder.dss").Delete).Message,
            StringComparison.Ordinal
        );
        Assert.True(workspace.Exists("feeder.dss"));
    }
}
