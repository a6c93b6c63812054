using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Studies.Hosting;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Networks;

/// <summary>What a network file's loads are, who feeds them, and what the power flow leaves out.</summary>
public sealed class FileSupplyTests : IDisposable
{
    private const string Circuit =
        "New Circuit.two basekv=1 bus1=a MVAsc3=1e9\nNew Line.L bus1=a bus2=b r1=0.1 x1=0 c1=0 c0=0\nNew Load.D bus1=b ";

    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("kW=100 kvar=30\nEdit Load.D kW=200", 200, 60)]
    [InlineData("kW=100 kvar=30\nNew Load.E like=D kW=50", 150, 45)]
    [InlineData("kW=100 kvar=30\nEdit Load.D kW=200 kvar=10", 200, 10)]
    [InlineData("xfkva=500 pf=0.8\nSet AllocationFactors=0.2", 80, 60)]
    [InlineData("kW=100 kvar=30\nSet %growth=10 year=3", 121, 36.3)]
    [InlineData("kW=100 pf=1\nSet year=2", 102.5, 0)]
    public void Later_commands_change_an_OpenDSS_load(string rest, double kw, double kvar)
    {
        var load = NetworkFile.Read(folder.Write("x.dss", Circuit + rest), null).Loads["b"];

        Assert.Equal(kw, load.Real, 1e-9);
        Assert.Equal(kvar, load.Imaginary, 1e-9);
    }

    [Fact]
    public void A_case_without_a_grid_key_is_told_that_the_file_feeds_it()
    {
        const string Fed = "not isolated: the network file feeds it at a";

        Assert.Contains(Read("").Assumptions, said => said.Text.Contains(Fed, StringComparison.Ordinal));
        Assert.Contains(Read("tariffs: {t: {energy: 0.1}}").Warnings, said => said.Message.Contains(Fed, StringComparison.Ordinal));
        Assert.DoesNotContain(Read("grid: {}").Assumptions, said => said.Text.Contains(Fed, StringComparison.Ordinal));
    }

    [Fact]
    public void Flows_name_the_loads_that_need_a_schedule()
    {
        var site = Read("technologies: {pv: {type: pv, yield: 1}}\nnodes: {b: {loads: {either: 10}}}");

        Assert.All<StudyResult>(
            [PowerFlowStudy.Run(site), HostingStudy.Run(site, null, new(), TestContext.Current.CancellationToken)],
            result => Assert.Contains(result.Warnings, warning => warning.Contains("are left out, at b", StringComparison.Ordinal))
        );
    }

    private Site Read(string more)
    {
        folder.Write("x.dss", Circuit + "kW=100 pf=1");
        return CaseReader.Parse("format: 1\ntime: {hours: 1}\nnetwork: {file: x.dss}\n" + more, "case.yaml", folder.Path, []);
    }
}
