using CsCheck;
using Meshwatt.Reports.Diagrams;

namespace Meshwatt.Tests.Reports;

public sealed class DiagramTests
{
    /// <summary>On 1 kV and 0.1 ohm, a load of P MW has V(1 - V) = 0.1 P, and the line takes in 10 (1 - V) MW.</summary>
    private const string Feeder = """
        time: {hours: 3}
        tariffs: {t: {energy: 0.1}}
        grid: {node: near, tariff: t}
        nodes: {near: {}, far: {loads: {electricity: [196, 900, 384]}}}
        network: {kv: 1, voltage: [0.95, 1.05], lines: [{from: near, to: far, r_ohm: 0.1, x_ohm: 0, kva: 800}]}
        """;

    [Fact]
    public async Task The_diagram_opens_at_the_worst_hour_and_follows_the_slider()
    {
        const string Slide = """
            const figure = document.querySelector("[data-chart=oneLine]");
            const [slider, read] = [figure.querySelector("input"), () => note([...figure.querySelectorAll("output, .tag, .strong tspan")].map(part => part.textContent).join("|"))];
            read();
            slider.value = 2;
            slider.dispatchEvent(new Event("input"));
            read();
            """;

        var notes = Browser.Notes(await Browser.Render(Reported.Of("powerflow", Feeder).Page, Slide));

        Assert.Matches(@"01:00, the time of the highest loading.*\|1\.000 pu\|0\.900 pu!\|125%!$", notes[0]);
        Assert.Matches(@"02:00\. .*\|1\.000 pu\|0\.960 pu\|50%$", notes[1]);
    }

    [Fact]
    public void Coordinates_are_used_only_if_every_node_has_them()
    {
        string[] far = ["--set", "nodes.far.x=3", "--set", "nodes.far.y=4"];

        Assert.Null(Reported.Of("powerflow", Feeder, far).Chart("oneLine")["nodes"]![1]!["place"]);
        Assert.Equal(
            "[3,4]",
            Reported.Of("powerflow", Feeder, [.. far, "--set", "nodes.near={x: 0, y: 0}"]).Chart("oneLine")["nodes"]![1]![
                "place"
            ]!.ToJsonString()
        );
    }

    [Fact]
    public void Each_stage_shows_what_stands_and_marks_what_it_builds()
    {
        var written = Reported.Of(
            "plan",
            """
            time: {hours: 1}
            expansion: {years: 3}
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            nodes: {substation: {}, lab: {loads: {electricity: 100}, from_year: 2}}
            network:
              model: transport
              lines:
                - {name: thin, from: substation, to: lab, kva: 60, cost: 10000, lifetime: 10}
                - {name: thick, from: substation, to: lab, kva: 200, cost: 30000, lifetime: 10}
            """
        );

        var stages = written.Chart("stageNetworks")["stages"]!.AsArray();

        Assert.Equal(
            ["", "line thick true", "line thick false"],
            stages.Select(stage =>
                string.Join(',', stage!["branches"]!.AsArray().Select(branch => $"{branch!["title"]} {branch["isNew"]}"))
            )
        );
        Assert.Equal("In year 2 (2018): line thick.", written.Fact("To build"));
    }

    [Fact]
    public void In_any_network_each_node_has_a_cell_of_its_own_and_no_busbar_meets_another() =>
        Gen.Select(Gen.Int[0, 24], Gen.Int[0, 24], Gen.Bool)
            .Array[0, 40]
            .Sample(
                links =>
                {
                    string[] nodes = [.. Enumerable.Range(0, 25).Select(node => $"n{node}")];
                    var cells = TreeLayout.Of(
                        nodes,
                        ["n0", "n7"],
                        links.Select(link => (nodes[link.Item1], nodes[link.Item2], link.Item3))
                    );
                    var children = cells.Values.ToLookup(cell => cell.Parent);
                    var taken = cells
                        .SelectMany(node =>
                            Enumerable
                                .Range(
                                    node.Value.Column,
                                    children[node.Key].Append(node.Value).Max(cell => cell.Column) - node.Value.Column + 1
                                )
                                .Select(column => (column, node.Value.Row))
                        )
                        .ToList();

                    Assert.Equal(nodes.Length, cells.Count);
                    Assert.Distinct(taken);
                    Assert.All(cells.Values.Where(cell => cell.Parent is not null), cell =>
                        Assert.True(cell.Row == cells[cell.Parent!].Row + 1 && cell.Column >= cells[cell.Parent!].Column)
                    );
                },
                seed: "0000000000001",
                threads: 1
            );
}
