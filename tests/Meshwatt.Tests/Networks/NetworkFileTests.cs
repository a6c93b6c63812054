using System.Text.RegularExpressions;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Networks.NetworkSamples;

namespace Meshwatt.Tests.Networks;

public sealed class NetworkFileTests : IDisposable
{
    private const string MoreDss = """

        New Transformer.T phases=3 windings=2 buses=[B C] conns=[delta wye] kvs=[1 0.4] kvas=[500 500] xhl=4 numtaps=32
        New RegControl.R transformer=T winding=2 vreg=120 band=2 ptratio=1.92 ctprim=100 r=1
        New Capacitor.K bus1=C kvar=[10 10] states=[1 0] kv=0.4
        New LineCode.W nphases=2 rmatrix=[1|0.1 1] kron=y units=km
        New Line.M C.1 D.1 W 10 units=m
        New Generator.G bus1=D kw=1 pf=0.9
        New CapControl.K capacitor=K element=Line.M terminal=1 type=kvar on=5 off=-20 voltoverride=y ptratio=1.92
        New XYCurve.E points=[0 0.9 1 1]
        New PVSystem.P bus1=C pmpp=5 kva=5 effcurve=E pf=0.9
        New Reactor.X bus1=D.1 bus2=E.1 phases=1 r=0.01 x=0.01
        New WireData.A rac=1 runits=km diam=10 radunits=mm
        New LineGeometry.G nconds=2 nphases=1 cond=1 wire=A x=0 h=20 cond=2 wire=A x=1 h=18
        New Line.N E.1.0 F.1.4 geometry=G length=5 units=m
        RegControl.R.tapnum=2
        Set VoltageBases=[1 0.4]
        SetkVBase bus=C kvll=0.4
        """;

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("x.m")]
    [InlineData("x.dss")]
    [InlineData("x.json")]
    public void A_damaged_file_is_read_or_refused_but_never_crashes(string name)
    {
        var text = name switch
        {
            "x.m" => Matpower,
            "x.dss" => Dss + MoreDss,
            _ => File.ReadAllText(
                folder.Pandapower(
                    (
                        "load",
                        ["bus", "p_mw", "scaling"],
                        [
                            [1, 1, 1],
                        ]
                    )
                )
            ),
        };
        var words = Regex.Matches(text, @"[\w.%]+|\S");
        string[] slips = ["", "0", "-1", "1e308", "null", "x", "[]", "(", "]", "\n", "2", "3", "'", "="];
        var refused = 0;
        Seeded.Sample(Gen.Select(Gen.Int[0, words.Count - 1], Gen.Int[0, slips.Length - 1]), name == "x.dss" ? 1500 : 150, slip =>
        {
            var changed = text.Remove(words[slip.Item1].Index, words[slip.Item1].Length).Insert(words[slip.Item1].Index, slips[slip.Item2]);
            var error = Record.Exception(() => LossOf(folder.Write(name, changed)));
            Assert.True(error is null or CaseException, $"{changed}\n{error}");
            refused += error is null ? 0 : 1;
        });
        Assert.NotEqual(0, refused);
    }

    [Fact]
    public void An_element_that_is_not_handled_is_named()
    {
        string Warnings(string path) => string.Join('\n', NetworkFile.Describe(NetworkFile.Read(path)).Warnings);

        Assert.Contains(
            "left out: dcline-0",
            Warnings(
                folder.Pandapower(
                    (
                        "dcline",
                        ["from_bus", "in_service"],
                        [
                            [0, true],
                        ]
                    )
                )
            ),
            StringComparison.Ordinal
        );
        Assert.Contains("left out: dcline", Warnings(folder.Write("x.m", Matpower + "\nmpc.dcline = [1 7 1];")), StringComparison.Ordinal);
        Assert.Contains("left out: storage.s", Warnings(folder.Write("x.dss", Dss + "\nNew Storage.S bus1=B")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_case_shapes_the_loads_of_its_file_and_adds_to_its_nodes()
    {
        var site = Case(
            """
            time: {hours: 2}
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies: {pv: {type: pv, yield: 0.2, cost_per_kw: 1000}}
            nodes: {7: {candidates: [pv], loads: {heat: 5}}, shed: {}}
            network: {file: x.m, load_shape: [1, 0.5], lines: [{from: 7, to: shed, r_ohm: 1}]}
            """
        );

        Assert.Equal(["1", "7", "shed"], site.Nodes.Keys);
        Assert.Equal([475, 237.5], CaseFolder.Values(site, site.Nodes["7"].Loads[Carrier.Electricity]));
        Assert.Equal(("1", "t"), (site.Grid.Single().Node, site.Grid[0].Tariff));
        Assert.Equal(["7-shed", "1-7"], site.Network.Lines.Select(line => line.Name));
        Assert.Empty(site.Warnings);
    }

    [Fact]
    public void What_a_case_states_takes_the_place_of_what_its_file_has()
    {
        var site = Case(
            "grid: []\nnodes: {7: {loads: {electricity: 3}}}\nnetwork: {file: x.m, lines: [{name: 1-7, from: 1, to: 7, kva: 9}]}"
        );

        Assert.Equal(
            (0, 3.0, 9.0),
            (site.Grid.Count, site.Nodes["7"].Loads[Carrier.Electricity].Max, site.Network.Lines.Single().Kva!.Value)
        );
    }

    [Theory]
    [InlineData("nodes: {7: {kv: 12}}\nnetwork: {file: x.m}", "at 1 kV")]
    [InlineData("nodes: {a: {}}\nnetwork: {load_shape: 1}", "add file")]
    [InlineData("network: {file: y.m}", "did you mean 'x.m'")]
    public void A_case_that_does_not_fit_its_file_is_refused(string yaml, string words) =>
        Assert.Contains(words, Assert.Single(Assert.Throws<CaseException>(() => Case(yaml)).Problems).Message, StringComparison.Ordinal);

    private Site Case(string yaml)
    {
        folder.Write("x.m", Matpower);
        return CaseReader.Parse("format: 1\n" + yaml, "case.yaml", folder.Path, []);
    }
}
