using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Networks;

public sealed class NetworkFileTests : IDisposable
{
    /// <summary>At 1 kV and 1 MVA an ohm is one per unit, so 475 kW arrive at 0.95 pu and 25 kW are lost.</summary>
    private const string Matpower = """
        function mpc = two
        mpc.baseMVA = 1;
        mpc.bus = [ % kW here
            1 3 0   0 0 0 1 1 0 1 1 1.1 0.9;
            7 1 475 0 0 0 1 1 0 1 1 1.1 0.9;
        ];
        mpc.gen = [1 0 0 9 -9 1 1 1 9 0];
        mpc.branch = [1 7 0.1 0 0 0 0 0 0 0 1 -360 360];
        define_constants;
        mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;
        """;

    private const string Dss = """
        New Circuit.two basekv=1 bus1=A MVAsc3=1e9
        New Line.L bus1=A bus2=B r1=0.1 x1=0 c1=0 c0=0
        New Load.D bus1=B kW=475 pf=1
        """;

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
    [InlineData("0.1 0 0", "(0.3 - 0.1)/2, 0, 0")]
    [InlineData("0.1 0 0", "1e-1 ... the rest\n -0 +0")]
    [InlineData("0.1 0 0", "10^-1 0 0")]
    [InlineData("define_constants;", "[~, ~, ~, ~, ~, ~, PD, QD] = idx_bus;\n%{\nmpc.bus = [];\n%}")]
    [InlineData(
        "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;",
        "k = sqrt(1e6); mpc.bus(2:end, 3) = mpc.bus(end, 3) ./ k;\nmpc.bus_name = {'a % b'; 'it''s ]'};"
    )]
    [InlineData("mpc", "net")]
    [InlineData("1 3 0 ", "1 2 0 ")]
    [InlineData("mpc.gen = [", "mpc.gen = [1 0 0 9 -9 1.1 1 1 9 0; ")]
    [InlineData("\n", "\r\n")]
    public void Matlab_may_spell_the_same_case_in_many_ways(string old, string spelling) =>
        Assert.Equal(25, LossOf(folder.Write("x.m", Matpower.Replace(old, spelling, StringComparison.Ordinal), Encoding.Unicode)), 1e-6);

    [Theory]
    [InlineData("define_constants;", "mpc = scale_load(2, mpc);", 9, "'scale_load' cannot be read")]
    [InlineData("define_constants;", "for k = 1:2", 9, "savecase")]
    [InlineData("define_constants;", "mpc.bus(3, 3) = 1;", 9, "no row or column 3")]
    [InlineData("7 1 475 ", "7 1 475,5 ", 5, "decimal points")]
    [InlineData("7 1 475 ", "7 1 NaN ", 5, "column 3")]
    [InlineData("7 1 475 ", "1 1 475 ", 5, "listed twice")]
    [InlineData("[1 7 0.1", "[1 8 0.1", 8, "no bus 8")]
    [InlineData("1 3 0 ", "1 1 0 ", 0, "no source")]
    [InlineData("mpc.gen =", "mpc.gens =", 0, "no mpc.gen")]
    public void A_matpower_case_that_cannot_be_read_as_written_is_refused_at_its_line(string old, string changed, int line, string words) =>
        Refused(folder.Write("x.m", Matpower.Replace(old, changed, StringComparison.Ordinal)), line, words);

    [Theory]
    [InlineData("c0=0", "c0=0 r1=(1 10 /) ! r1=5")]
    [InlineData("r1=0.1 x1=0", "\n~ r1 = 0.05, x1=0 len=2")]
    [InlineData(
        "New Line.L bus1=A bus2=B r1=0.1 x1=0 c1=0 c0=0",
        "New LineCode.C units=km rmatrix=[.3|.1 .3|.1 .1 .3] xmatrix=[0|0 0|0 0"
            + " 0] cmatrix=[0|0 0|0 0 0]\nnew line.l a.1.2.3 b c 500 units=m"
    )]
    [InlineData("bus2=B r1=0.1", "bus2=B.2 phases=1 r1=(0.1 3 /)")]
    [InlineData("kW=475 pf=1", "kW=1 kvar=0\n/* New Load.E bus1=B\n*/\nLoad.d.kw=950\nSet LoadMult=0.5")]
    [InlineData("kW=475 pf=1", "kVA=237.5 pf=1\nNew Load.E like=D\nNew Load.F like=D\nDisable Load.F\nNew Line.M like=L\nOpen Line.M 1")]
    public void OpenDss_may_spell_the_same_circuit_in_many_ways(string old, string spelling) =>
        Assert.Equal(25, LossOf(folder.Write("x.dss", Dss.Replace(old, spelling, StringComparison.Ordinal))), 1e-6);

    [Theory]
    [InlineData("2 0 3", 3000.0)]
    [InlineData("2 0 0", null)]
    public void A_matpower_branch_has_its_emergency_rating(string ratings, double? kva)
    {
        var path = folder.Write("x.m", Matpower.Replace("0.1 0 0 0 0 0", $"0.1 0 0 {ratings}", StringComparison.Ordinal));
        Assert.Equal(kva, NetworkFile.Read(path).Lines.Single().EmergencyKva);
    }

    [Fact]
    public void A_redirect_is_followed_as_on_Windows()
    {
        Directory.CreateDirectory(Path.Combine(folder.Path, "Parts"));
        folder.Write("Parts/Feeder.DSS", Dss);
        Assert.Equal(25, LossOf(folder.Write("x.dss", "Clear\nRedirect parts\\feeder.dss\nSolve")), 1e-6);
    }

    [Theory]
    [InlineData("r1=0.1", "linecode=none", 2, "no linecode 'none'")]
    [InlineData("r1=0.1", "units=furlongs", 2, "one of none, mi")]
    [InlineData("kW=475", "kW=lots", 3, "kw must be a number")]
    [InlineData("pf=1", "pf=1\nRedirect x.dss", 4, "redirects to itself")]
    [InlineData("pf=1", "pf=1\nRedirect gone.dss", 4, "no file")]
    [InlineData("Circuit.two", "Monitor.two", 0, "master file")]
    public void An_OpenDss_script_that_cannot_be_read_as_written_is_refused_at_its_line(
        string old,
        string changed,
        int line,
        string words
    ) => Refused(folder.Write("x.dss", Dss.Replace(old, changed, StringComparison.Ordinal)), line, words);

    /// <summary>
    /// The IEEE 13-node feeder publishes configurations 601 and 605 both as poles and as matrices, in ohms and microsiemens per mile.
    /// </summary>
    [Theory]
    [InlineData("geometry=601", 0.18597, 0.59677, 7.285)]
    [InlineData("spacing=510 wires=[one one]", 3 * 1.3292, 3 * 1.3475, 4.5193 / 3)]
    public void A_line_on_poles_has_its_published_impedance(string poles, double r, double x, double microsiemens)
    {
        var line = NetworkFile
            .Read(
                folder.Write(
                    "x.dss",
                    $"""
                    New Circuit.poles basekv=10 bus1=a
                    Set EarthModel=Carson
                    New WireData.big diam=0.927 gmrac=0.3756 rac=0.1859 runits=mi radunits=in gmrunits=in
                    New WireData.four diam=0.563 gmrac=0.00814 rac=0.592 runits=mi radunits=in gmrunits=ft
                    New WireData.one diam=0.398 gmrac=0.00446 rac=1.12 runits=mi radunits=in gmrunits=ft
                    New LineSpacing.510 nconds=2 nphases=1 x=[0.5 0] h=[29 24]
                    New LineGeometry.601 nconds=4 nphases=3 reduce=y
                    ~ cond=1 wire=big x=2.5 h=28 units=ft
                    ~ cond=2 wire=big x=0 h=28
                    ~ cond=3 wire=big x=7 h=28
                    ~ cond=4 wire=four x=4 h=24
                    New Line.l bus1=a bus2=b {poles} length=5280 units=ft
                    """
                )
            )
            .Lines.Single();

        Assert.Equal(r, line.ROhm!.Value, 0.001 * r);
        Assert.Equal(x, line.XOhm!.Value, 0.001 * x);
        Assert.Equal(microsiemens, 10 * line.ChargingKvar, 0.02 * microsiemens);
    }

    [Fact]
    public void Single_phase_regulators_form_one_bank_that_settles_in_its_band()
    {
        var units = string.Concat(
            Enumerable
                .Range(1, 3)
                .Select(phase =>
                    $"New Transformer.r{phase} phases=1 bank=reg buses=[B.{phase} C.{phase}] kvs=[0.57735 0.57735] kvas=[500 500] xhl=0.001 %loadloss=0\n"
                    + $"New RegControl.c{phase} transformer=r{phase} winding=2 vreg=120 band=1 ptratio=4.81125\n"
                )
        );
        var result = PowerFlowStudy.Run(
            CaseReader.Read(folder.Write("x.dss", $"{Dss.Replace("D bus1=B", "D bus1=C", StringComparison.Ordinal)}\n{units}"), [])
        );

        // Eight steps of 5/8% lift 0.95 pu to 0.9975, the first that is within half a volt of 120.
        Assert.Equal(1500, Assert.Single(result.Site.Network.Transformers).Kva);
        Assert.Equal(0.9975, result.AcFlow.Buses.Single(bus => bus.Name == "c").MinVoltage, 1e-5);
    }

    /// <summary>Each has 10% of resistance on 1,000 kVA between the source and the load.</summary>
    [Theory]
    [InlineData("buses=[A B] kvs=[1 0.4] kvas=[500 500] %loadloss=5 xhl=0")]
    [InlineData(
        "phases=1 windings=3 buses=[A.1 B.1.0 B.0.2] kvs=[0.57735027 0.12 0.12] kvas=[1000 1000 1000] %rs=[5 10 10] xhl=0 xht=0 xlt=0"
    )]
    [InlineData("windings=3 buses=[A B C] kvs=[1 0.4 0.6] kvas=[1000 600 400] %rs=[3 7 9] xhl=0 xht=0 xlt=0")]
    public void A_transformer_of_any_build_has_the_loss_of_its_windings(string windings) =>
        Assert.Equal(
            25,
            LossOf(
                folder.Write(
                    "x.dss",
                    Dss.Replace("Line.L bus1=A bus2=B r1=0.1 x1=0 c1=0 c0=0", $"Transformer.T {windings}", StringComparison.Ordinal)
                )
            ),
            1e-4
        );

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
                Pandapower(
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
    public void A_line_that_is_open_at_one_end_still_charges_from_the_other()
    {
        // 1 µF at 10 kV and 50 Hz gives 2π·50·10⁻⁶·10⁸ var.
        var site = CaseReader.Read(
            Pandapower(
                (
                    "switch",
                    ["bus", "element", "et", "closed"],
                    [
                        [1, 0, "l", false],
                    ]
                )
            ),
            []
        );

        Assert.Equal(SwitchState.Open, site.Network.Lines[0].Switch);
        Assert.Equal(
            ("0", Math.Round(10 * Math.PI, 3)),
            site.Network.Shunts.Select(shunt => (shunt.Node, Math.Round(shunt.Kvar, 3))).Single()
        );
    }

    [Fact]
    public void An_element_that_is_not_handled_is_named()
    {
        string Warnings(string path) => string.Join('\n', NetworkFile.Describe(NetworkFile.Read(path)).Warnings);

        Assert.Contains(
            "left out: dcline-0",
            Warnings(
                Pandapower(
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

    [Theory]
    [InlineData("\"consider_line_temperature\":true", 1)]
    [InlineData("\"consider_line_temperature\":false,\"numba\":true", 0)]
    public void A_saved_option_of_pandapower_is_named_if_it_changes_the_flow(string options, int warnings)
    {
        var text = File.ReadAllText(Pandapower())
            .Replace("\"f_hz\"", $"\"user_pf_options\":{{{options}}},\"f_hz\"", StringComparison.Ordinal);
        Assert.Equal(warnings, NetworkFile.Read(folder.Write("x.json", text)).Notes.Count());
    }

    [Fact]
    public void A_pandapower_file_that_is_damaged_is_refused()
    {
        Refused(
            Pandapower(
                (
                    "load",
                    ["bus", "p_kw"],
                    [
                        [1, 5],
                    ]
                )
            ),
            0,
            "load 0 has no number in p_mw"
        );
        Refused(
            Pandapower(
                (
                    "load",
                    ["bus", "p_mw"],
                    [
                        [9, 5],
                    ]
                )
            ),
            0,
            "bus 9"
        );
        Refused(folder.Write("cut.json", File.ReadAllText(Pandapower())[..200]), 1, "cut short");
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

    private static double LossOf(string path) => PowerFlowStudy.Run(CaseReader.Read(path, [])).AcFlow.LossKwh;

    private static void Refused(string path, int line, string words)
    {
        var problem = Assert.Single(Assert.Throws<CaseException>(() => CaseReader.Read(path, [])).Problems);
        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
        Assert.Equal((path, line), (problem.File, problem.Line));
    }

    private Site Case(string yaml)
    {
        folder.Write("x.m", Matpower);
        return CaseReader.Parse("format: 1\n" + yaml, "case.yaml", folder.Path, []);
    }

    private string Pandapower(params (string Name, string[] Columns, object[][] Rows)[] more)
    {
        (string Name, string[] Columns, object[][] Rows)[] tables =
        [
            (
                "bus",
                ["vn_kv"],
                [
                    [10],
                    [10],
                ]
            ),
            (
                "ext_grid",
                ["bus", "vm_pu"],
                [
                    [0, 1],
                ]
            ),
            (
                "line",
                ["from_bus", "to_bus", "length_km", "r_ohm_per_km", "x_ohm_per_km", "c_nf_per_km"],
                [
                    [0, 1, 2, 0.001, 0.001, 500],
                ]
            ),
            .. more,
        ];
        var members = tables.ToDictionary(
            table => table.Name,
            object (table) =>
                new
                {
                    _class = "DataFrame",
                    _object = JsonSerializer.Serialize(
                        new
                        {
                            columns = table.Columns,
                            index = Enumerable.Range(0, table.Rows.Length),
                            data = table.Rows,
                        }
                    ),
                }
        );
        members["f_hz"] = 50;
        return folder.Write("x.json", JsonSerializer.Serialize(new { _class = "pandapowerNet", _object = members }));
    }
}
