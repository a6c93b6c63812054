using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Networks.NetworkSamples;

namespace Meshwatt.Tests.Networks;

public sealed class OpenDssScriptTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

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
}
