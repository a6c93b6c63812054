using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Planning;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Networks;

/// <summary>
/// What OpenDSS's properties mean, by the rules of its source code. The circuit is at 10 kV, where a phase has 5.7735 kV.
/// </summary>
public sealed class OpenDssTests : IDisposable
{
    private const string Source = "New Circuit.c basekv=10 bus1=a mvasc3=1e9\n";
    private const string Unit = "New Transformer.t buses=[a b] kvs=[10 10] kvas=[1000 1000] xhl=1 ";
    private const string OnePhase = "New Transformer.t phases=1 buses=[a.1 b.1] kvs=[5.773502692 5.773502692] kvas=[1000 1000] xhl=1 ";
    private const string Jumpers = "\nNew Line.j phases=2 bus1=a.2.3 bus2=b.2.3 switch=y";
    private const string Control = "\nNew RegControl.r transformer=t winding=2 ptratio=48.11252243 ";

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("kw=100 kvar=30 pf=0.8", 100, 30)]
    [InlineData("kvar=30 pf=0.8 kw=100", 100, 75)]
    [InlineData("kw=100 kvar=-75\n~ kva=250", 200, -150)]
    [InlineData("kva=100 pf=0.8 kvar=5", 10, 5)]
    [InlineData("pf=0.8 xfkva=100 allocationfactor=1", 80, 60)]
    [InlineData("xfkva=100 pf=1", 44, 0)]
    [InlineData("pf=1 kwh=720 cfactor=3", 3, 0)]
    [InlineData("kw=1 pf=0.8 daily=kw", 400, 300)]
    [InlineData("yearly=both", 30, 7)]
    [InlineData("yearly=kw kw=5 pf=1", 5, 0)]
    [InlineData("kw=5 pf=1 yearly=scaled", 5, 0)]
    [InlineData("pf=1\nvar @kw=(2 3 ^ 60 cos *)\nLoad.l.kw=@kw\nSet loadmu=2", 8, 0)]
    public void A_load_follows_the_order_of_its_properties(string properties, double kw, double kvar)
    {
        folder.Write("shape.csv", "hour,kw,kvar\n1,20,9\n2,30,7\n3,99,1\n");
        var load = Read(
            $"""
            New LoadShape.kw mult=[100 400 200] useactual=yes
            New LoadShape.both npts=2 useactual=yes mult=(file=Shape.csv, col=2, header=yes) qmult=(file=shape.csv column=3 header=y)
            New LoadShape.scaled useactual=yes mult=[100 400] action=normalize
            New Load.l bus1=a {properties}
            """
        ).Loads["a"];

        Near(new(kw, kvar), load);
    }

    [Theory]
    [InlineData("Generator.g bus1=a kw=100 kvar=30 pf=0.8", 100, 75)]
    [InlineData("Generator.g bus1=a kw=100 kvar=30 kw=200", 200, 60)]
    [InlineData("Generator.g bus1=a kw=100 pf=1 status=fixed\nSet genmult=2", 100, 0)]
    [InlineData("PVSystem.p bus1=a pmpp=100 kva=100 kvar=60", 80, 60)]
    [InlineData("PVSystem.p bus1=a pmpp=96 kva=100 kvar=60 wattpriority=y", 96, 28)]
    [InlineData("PVSystem.p bus1=a pmpp=200 kva=100 pf=-0.8 pfpriority=y kvarmax=500", 80, -60)]
    [InlineData("PVSystem.p bus1=a pmpp=100 kva=100 irradiance=0.1 kvar=20 kvarmax=5", 0, 5)]
    [InlineData("PVSystem.p bus1=a pmpp=100 kva=200 temperature=50 p-tcurve=heat effcurve=load", 90 * 0.945, 0)]
    [InlineData("Storage.s bus1=a kwrated=100 state=discharging %discharge=40", 40, 0)]
    [InlineData("Storage.s bus1=a kwrated=100 %stored=50 kw=-30", -30, 0)]
    public void A_generating_element_gives_what_its_limits_allow(string element, double kw, double kvar)
    {
        var injection = Read($"New XYCurve.heat points=[25 1 75 0.8]\nNew XYCurve.load xarray=[0 1] yarray=[0.9 1]\nNew {element}")
            .Injections.Single();
        Near(new(kw, kvar), new(injection.Kw.Max, injection.Kvar.Max));
    }

    /// <summary>Each has 0.3 + j0.6 ohms as a balanced line.</summary>
    [Theory]
    [InlineData("Line.l a b r1=0.1 x1=0.2 length=3 units=Miles")]
    [InlineData("Line.l a b r1=0.1 x1=0.2 units=km\n~ length=3000 units=meters")]
    [InlineData("Line.l a b linecode=code length=3000 units=m\nEdit LineCode.code r1=9")]
    [InlineData("Line.l a b linecode=code units=m r1=0.3 x1=0.6")]
    [InlineData("Line.l a.2 b.2 linecode=twice")]
    [InlineData("Line.l a.1.0 b.1.4 phases=2 rmatrix=[0.07|0.01 0.05] xmatrix=[0.3|0.2 0.3]")]
    [InlineData(
        "Line.l a.0.1 b.4.1 phases=2 rmatrix=[0.1|0.1 0.2] xmatrix=[0.2|0.2 0.4]\nNew Reactor.earth phases=1 bus1=b.4 bus2=b.0" + " r=1 x=0"
    )]
    [InlineData("Line.up a.1 m.1 phases=1\nNew Line.l m b rmatrix=[0.1|5 9|5 5 9] xmatrix=[0.2|5 9|5 5 9]")]
    [InlineData("Line.l a b rmatrix=[9|0 9|0 0 9] r1=0.3 x1=0.6")]
    [InlineData("Reactor.l a b r=0.3 lmh=(600 120 / pi /)")]
    public void A_link_has_the_impedance_of_the_conductors_that_carry_its_current(string element)
    {
        var line = Read(
            $"""
            New LineCode.code r1=0.1 x1=0.2 units=km
            New LineCode.twice rmatrix=[0.2|0 1|0.1 0 0.1] xmatrix=[0.4|0 1|0.2 0 0.2] neutral=2 kron=y neutral=2 kron=y
            New {element}
            """
        ).Lines[^1];

        Near(new(0.3, 0.6), new(line.ROhm!.Value, line.XOhm!.Value));
    }

    [Fact]
    public void A_series_capacitor_is_a_negative_reactance() =>
        Assert.Equal(-100, Read("New Capacitor.c a b kv=10 kvar=1000").Lines.Single().XOhm!.Value, 1e-9);

    /// <summary>
    /// Configurations 606 and 607 of the IEEE 13-node feeder, with the ohms per mile of its published matrices.
    /// The microsiemens are those of the insulation alone: 2π·60 · 2π·2.3·ε₀ / ln(outer / inner diameter).
    /// </summary>
    [Theory]
    [InlineData("geometry=606", 0.4874, 0.4151, 144.75)]
    [InlineData("spacing=520 tscables=[tape] wires=[copper]", 3 * 1.3425, 3 * 0.5124, 100.93 / 3)]
    public void A_cable_has_its_published_impedance(string layout, double r, double x, double microsiemens)
    {
        var line = Read(
            $"""
            Set EarthModel=Carson
            New CNData.round runits=mi radunits=in gmrunits=ft rac=0.41 gmrac=0.0171 diam=0.567 k=13 diastrand=0.0641 gmrstrand=0.00208
            ~ rstrand=14.8722 inslayer=0.22 diains=1.06 diacable=1.29
            New TSData.tape runits=mi radunits=in gmrunits=ft rac=0.97 gmrac=0.0111 diam=0.368 diashield=0.88 tapelayer=0.005 tapelap=50
            ~ inslayer=0.22 diains=0.82 diacable=1.06
            New WireData.copper runits=mi radunits=in gmrunits=ft rac=0.607 gmrac=0.01113 diam=0.368
            New LineSpacing.515 nconds=3 nphases=3 x=[-0.5 0 0.5] h=[-4 -4 -4]
            New LineSpacing.520 nconds=2 nphases=1 x=[0 0.0833] h=[-4 -4]
            New LineGeometry.606 nconds=3 nphases=3 spacing=515 cncables=[round round round]
            New Line.l bus1=a bus2=b {layout} length=1 units=mi
            """
        )
            .Lines.Single();

        Assert.Equal(r, line.ROhm!.Value, 0.02 * r);
        Assert.Equal(x, line.XOhm!.Value, 0.02 * x);
        Assert.Equal(microsiemens, 10 * line.ChargingKvar, 0.001 * microsiemens);
    }

    [Theory]
    [InlineData("Capacitor.c phases=1 bus1=a.1 bus2=a.2 kv=10 kvar=100", 100)]
    [InlineData("Capacitor.c phases=1 bus1=a.1.2 conn=delta kv=10 kvar=100", 100)]
    [InlineData("Capacitor.c phases=1 bus1=a.1.2 kv=10 kvar=300", 100)]
    [InlineData("Capacitor.c bus1=a bus2=a.4.4.4 kv=20 kvar=400", 100)]
    [InlineData("Capacitor.c bus1=a kv=10 kvar=300 numsteps=3 states=[1 1 0]", 200)]
    [InlineData("Capacitor.c bus1=a cuf=2.652582385", 100)]
    [InlineData("Capacitor.c bus1=a kv=10 kvar=100 harm=5", 100 * 25.0 / 24)]
    [InlineData("Reactor.r bus1=a x=1000", -100)]
    [InlineData("Reactor.r bus1=a x=1000 conn=delta", -300)]
    [InlineData("Reactor.r phases=1 bus1=a.4 bus2=a.0 x=0.5", 0)]
    public void A_shunt_has_the_voltage_between_its_nodes(string element, double kvar) =>
        Assert.Equal(kvar, Read($"New {element}").Shunts.Sum(shunt => shunt.Kvar), 1e-6);

    [Theory]
    [InlineData(Unit + "tap=1.05", 1 / 1.05, 1000)]
    [InlineData(Unit + "wdg=1 tap=1.05", 1.05, 1000)]
    [InlineData("New XfmrCode.x kvs=[10 10] kvas=[500 800]\nNew Transformer.t xfmrcode=x tap=1.05 buses=[a b]", 1.05, 500)]
    [InlineData("New AutoTrans.t buses=[a b] conns=[series wye] kvs=[10 5] kvas=[900 900] xhx=5\nSetkVBase b kvln=2.309401077", 0.8, 900)]
    [InlineData(Unit + "maxtap=1.05 mintap=0.95 numtaps=10" + Control + "tapnum=-2 maxtapchange=0", 1 / 0.98, 1000)]
    [InlineData(Unit + Control + "tapnum=8\nEdit Transformer.t taps=[1 1.01]\nSet controlmode=off", 1 / 1.01, 1000)]
    [InlineData(OnePhase + "tap=1.06" + Jumpers, 1 / 1.02, 3000)]
    [InlineData("New Transformer.t phases=1 buses=[a.1 b.1.2] kvs=[5.773502692 0.24] kvas=[25 25]\nSet voltagebases=[0.2078460969]", 1, 25)]
    public void A_transformer_has_the_ratio_of_its_taps_and_bases(string script, double ratio, double kva)
    {
        var unit = Read(script).Transformers.Single();

        Assert.Equal(ratio, unit.Tap, 1e-8);
        Assert.Equal(kva, unit.Kva, 1e-8);
        Assert.Null(unit.TapControl);
    }

    [Fact]
    public void A_regulator_keeps_its_settings_in_per_unit_and_ohms()
    {
        var control = Read(
            Unit + "mintap=0.95 maxtap=1.1 numtaps=15 tap=1.02" + Control + "vreg=123 band=2.4 ctprim=48.11252243 r=2 x=3 vlimit=126"
        )
            .Transformers.Single()
            .TapControl!;

        Assert.Equal((-5, 10, 2), (control.MinPosition, control.MaxPosition, control.Position));
        Assert.Equal((BranchEnd.To, BranchEnd.To), (control.Winding, control.Regulates));
        Near(new(1.025, 0.02), new(control.Voltage, control.Band));
        Near(new(0.01, 1.05), new(control.Step, control.MaxVoltage!.Value));
        Near(new(2, 3), new(control.ROhm, control.XOhm));
    }

    [Fact]
    public void A_regulator_may_tap_one_winding_for_a_remote_bus()
    {
        var control = Read(Unit + "\nNew Line.l b c" + Control + "tapwinding=1 bus=c r=5 remoteptratio=50.51814855")
            .Transformers.Single()
            .TapControl!;

        Assert.Equal((BranchEnd.From, BranchEnd.To, "c", false), (control.Winding, control.Regulates, control.Node, control.Compensates));
        Assert.Equal(1.05, control.Voltage, 1e-8);
    }

    /// <summary>The IEEE 37-node feeder's settings are its published 1.5 + j3 volts, turned by 30° each way.</summary>
    [Fact]
    public void An_open_delta_is_one_bank_with_one_compensator()
    {
        var network = Read(
            """
            New Transformer.ab phases=1 buses=[a.1.2 b.1.2] kvs=[10 10] kvas=[1000 1000] %loadloss=3
            New Transformer.cb like=ab buses=[a.3.2 b.3.2]
            New Line.common phases=1 bus1=a.2 bus2=b.2 r1=0 x1=0
            New RegControl.ab transformer=ab winding=2 ptratio=80 ctprim=80 vreg=125 r=-0.201 x=3.348
            New RegControl.cb like=ab transformer=cb r=2.799 x=1.848
            """
        );
        var bank = network.Transformers.Single();

        // Two units that each carry S/√3 lose 2/3 of what one would that carried S.
        Assert.Empty(network.Lines);
        Assert.Equal(2.0 / 3 * 3 / 1000, bank.RPercent / bank.Kva, 1e-12);
        Assert.Equal(1, bank.TapControl!.Voltage, 1e-9);
        Assert.Equal(1.5, Math.Sqrt(3) * bank.TapControl.ROhm, 1e-3);
        Assert.Equal(3, Math.Sqrt(3) * bank.TapControl.XOhm, 1e-3);
    }

    [Theory]
    [InlineData("type=volt ptratio=48.11252243 on=117 off=126", "Voltage", 0.975, 1.05)]
    [InlineData("type=kvar on=100 off=-200", "Kvar", 100, -200)]
    [InlineData("ctratio=30 on=3 off=2", "Current", 30, 20)]
    [InlineData("type=pf on=0.9", "PowerFactor", 0.9, -0.95)]
    public void A_capacitor_is_switched_by_what_its_control_measures(string settings, string signal, double on, double off)
    {
        var control = Read(
            $"""
            New Line.l a.1 b.1 phases=1
            New Capacitor.k b.1 phases=1 kv=5.77 kvar=100 states=0
            New CapControl.k element=Line.l terminal=2 capacitor=k {settings}
            """
        )
            .Shunts.Single()
            .Control!;

        Assert.Equal((signal, "b", false), (control.By.ToString(), control.Node, control.StartsOn));
        Near(new(on, off), new(control.OnAt!.Value, control.OffAt!.Value));
    }

    [Theory]
    [InlineData(Unit + Control + "reversible=y", "forward settings")]
    [InlineData(Unit + Control + "ptratio=600", "last tap")]
    [InlineData(OnePhase + Control + Jumpers, "some of the phases")]
    [InlineData("New Load.l bus1=a kvar=5 kw=100", "undoes that kvar")]
    [InlineData("New Load.l bus1=a kv=0.48", "far from their bus's")]
    [InlineData("New Line.l a.4 b.4 phases=1", "taken as neutrals")]
    [InlineData("New Capacitor.k a\nNew CapControl.k capacitor=k element=Capacitor.k type=follow", "cannot be followed")]
    [InlineData(OnePhase + "\nNew Line.in a.2 m.2 phases=1\nNew Line.out m.2 b.2 phases=1", "may lie on a loop")]
    [InlineData(Unit + Control + "maxtapchange=4", "maxtapchange")]
    [InlineData(Unit + Control + "delay=45", "delay")]
    [InlineData(Unit + Control + "ptphase=max", "ptphase")]
    [InlineData(Unit + "basefreq=50", "basefreq")]
    [InlineData(Unit + "normhkva=1200", "normhkva")]
    [InlineData(Unit + "wdg=2 rneut=5 wdg=1 rneut=-1", "solidly earthed")]
    [InlineData("New Line.l a b\nNew Capacitor.k b\nNew CapControl.k capacitor=k element=Line.l type=pf", "pctminkvar")]
    [InlineData("New Line.l a b\nOpen Line.l 1\nNew SwtControl.s Line.l 1 c", "stated to be closed")]
    [InlineData("New Line.l a b\nNew Generator.g bus1=b kv=10 model=3", "maxkvar")]
    [InlineData("New Load.l bus1=a kv=10 vminpu=0.98", "vminpu")]
    [InlineData("New Storage.s bus1=a kv=10 state=discharging dischargetrigger=2", "dischargetrigger")]
    [InlineData("New PVSystem.p bus1=a kv=10 controlmode=GFM", "controlmode")]
    [InlineData("Set loadmodel=admittance", "loadmodel=admittance")]
    [InlineData("AllocateLoads", "allocateloads (x.dss:2)")]
    public void What_is_not_honoured_is_named(string script, string words) =>
        Assert.Contains(Read(script).Notes, note => note.Contains(words, StringComparison.Ordinal));

    [Theory]
    [InlineData("Open Line.l 2\nClose Line.l 1", true)]
    [InlineData("Open Line.l 2\nClose Line.l 2", false)]
    [InlineData("New SwtControl.s Line.l 1 o", true)]
    [InlineData("New Fuse.f monitoredobj=Line.l state=[open open open]", true)]
    public void A_line_is_open_while_either_end_is(string commands, bool isOpen) =>
        Assert.Equal(isOpen, Read($"New Line.l a b\n{commands}").Lines.Single().Switch == SwitchState.Open);

    [Theory]
    [InlineData("Compile sub/first\nRedirect load.dss", 2)]
    [InlineData("Redirect sub/first\nRedirect load.dss", 1)]
    [InlineData("cd Sub\nRedir load.dss", 2)]
    [InlineData("Set DataPath=sub\nRedirect load.dss", 2)]
    public void Files_are_found_from_the_working_folder(string commands, double kw)
    {
        Directory.CreateDirectory(Path.Combine(folder.Path, "sub"));
        folder.Write("sub/first.dss", "! Nothing");
        folder.Write("sub/load.dss", "New Load.l bus1=a kw=2");
        folder.Write("load.dss", "New Load.l bus1=a kw=1");

        Assert.Equal(kw, Read(commands).Loads["a"].Real);
    }

    /// <summary>The source's 10 ohms are 0.1 pu on 1,000 kVA, so 475 kW arrive at 0.95 pu.</summary>
    [Fact]
    public void A_plan_pays_for_nothing_that_the_source_loses()
    {
        var path = folder.Write("x.dss", "New Circuit.c basekv=10 bus1=a r1=10 x1=0\nNew Load.l bus1=a kw=475 pf=1");
        const string Case = "format: 1\ntime: {hours: 1}\ntariffs: {t: {energy: 0.1}}\ngrid: {tariff: t}\nnetwork: {voltage: [0.9, 1.1]}";
        var plan = Plans.Run(
            Case,
            new PlanOptions { Gap = 1e-4, Threads = 1 },
            $"network.file={System.Text.Json.JsonSerializer.Serialize(path)}"
        );

        Assert.Equal(475, plan.Energy.ImportKwh / 8760, 1e-3);
        Assert.Empty(plan.AcFlow.Findings);
        Assert.Equal(0.95, PowerFlowStudy.Run(CaseReader.Read(path, [])).AcFlow.MinVoltage!.Value, 1e-9);
    }

    private static void Near(Complex expected, Complex actual) =>
        Assert.True((expected - actual).Magnitude < 1e-6, $"{actual} is not {expected}");

    private ImportedNetwork Read(string script) => NetworkFile.Read(folder.Write("x.dss", Source + script));
}
