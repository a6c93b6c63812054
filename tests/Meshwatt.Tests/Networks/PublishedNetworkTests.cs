using System.Text.Json;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Networks;

/// <summary>The figures are those that the public data's README gives, and the results that pandapower stored in its files.</summary>
public sealed class PublishedNetworkTests
{
    [Theory]
    [InlineData("matpower/case18.m", 11_600, 260.188, 1.02677, "8", 0)]
    [InlineData("matpower/case33bw.m", 3715, 202.677, 0.91309, "18", 5)]
    [InlineData("matpower/case69.m", 3802.1, 224.992, 0.90919, "65", 0)]
    [InlineData("matpower/case85.m", 2514.28, 299.307, 0.87389, "54", 0)]
    [InlineData("matpower/case118zh.m", 22_709.72, 1298.092, 0.86880, "77", 15)]
    [InlineData("matpower/case141.m", 11_944.625, 632.696, 0.92786, "87", 0)]
    [InlineData("matpower/case14.m", 259_000, 13_393.272, 1.01, "3", 0)]
    [InlineData("matpower/case30.m", 189_200, 2443.803, 0.96062, "8", 0)]
    [InlineData("pandapower/case33bw.json", 3715, 202.677, 0.91309, "17", 5)]
    [InlineData("pandapower/mv_oberrhein.json", 37_116, 1017.70, 0.97562, "190", 6)]
    public void A_file_reads_to_its_published_figures(string file, double loadKw, double lossKw, double lowest, string at, int open)
    {
        var (ac, facts) = (
            Flow(file).AcFlow,
            NetworkFile.Describe(NetworkFile.Read(PathOf(file))).Facts.ToDictionary(fact => fact.Key, fact => fact.Number)
        );

        Assert.Equal(loadKw, facts["load_kw"]!.Value, 1e-6);
        Assert.Equal(open, facts["open_branches"]);
        Assert.Equal(lossKw, ac.LossKwh, 0.005);
        Assert.Equal(lowest, ac.MinVoltage!.Value, 5e-6);
        Assert.Equal(lowest, ac.Buses.Single(bus => bus.Name == at).MinVoltage, 5e-6);
    }

    [Fact]
    public void A_tap_controller_of_pandapower_keeps_its_band_and_range()
    {
        var result = Flow("pandapower/example_2.14.11.json");
        var control = result.Site.Network.Transformers.Single(unit => unit.Name == "trafo-1").TapControl!;

        Assert.Equal((-2, 2, -2, 0.025), (control.MinPosition, control.MaxPosition, control.Position, control.Step));
        Assert.Equal((Domain.BranchEnd.From, Domain.BranchEnd.To), (control.Winding, control.Regulates));
        Assert.Equal(1.02, control.Voltage - (control.Band / 2), 1e-12);
        Assert.Equal(1.03, control.Voltage + (control.Band / 2), 1e-12);
        Assert.Equal(-2, Assert.Single(result.AcFlow.Taps).MinPosition);
    }

    [Theory]
    [InlineData("pandapower/mv_oberrhein.json", 179, 876.02)]
    [InlineData("pandapower/example_2.14.11.json", 57, 1936.71)]
    public void Every_voltage_and_loading_is_the_one_that_pandapower_stored(string file, int buses, double lineLossKw)
    {
        var ac = Flow(file).AcFlow;
        var voltages = Stored(file, "res_bus", "vm_pu");

        Assert.Equal(buses, voltages.Count);
        Assert.All(voltages, bus => Assert.Equal(bus.Value, ac.Buses.Single(each => each.Name == bus.Key).MinVoltage, 1e-5));
        var (lines, loadings) = (
            ac.Branches.Where(branch => branch.Name.StartsWith("line-", StringComparison.Ordinal)).ToList(),
            Stored(file, "res_line", "loading_percent")
        );
        Assert.Equal(lineLossKw, lines.Sum(line => line.LossKwh), 0.02);
        Assert.All(lines, line => Assert.Equal(loadings[line.Name[5..]], 100 * line.MaxLoading!.Value, 0.005));
        Assert.All(Stored(file, "res_trafo", "pl_mw"), unit =>
            Assert.Equal(1000 * unit.Value, ac.Branches.Single(each => each.Name == $"trafo-{unit.Key}").LossKwh, 0.005)
        );
    }

    /// <summary>
    /// The loads and losses are those of the IEEE feeders' unbalanced solutions. A balanced equivalent loses a little less.
    /// </summary>
    [Theory]
    [InlineData("opendss/13Bus/IEEE13Nodeckt.dss", 3466, 112.392)]
    [InlineData("opendss/37Bus/ieee37.dss", 2457, null)]
    [InlineData("opendss/123Bus/IEEE123Master.dss", 3490, null)]
    public void An_unbalanced_feeder_reads_as_a_balanced_one_and_says_so(string file, double loadKw, double? unbalancedLossKw)
    {
        var result = Flow(file);

        Assert.Equal(loadKw, result.Energy.ImportKwh - result.AcFlow.LossKwh, 1e-3);
        Assert.Equal(result.Site.Nodes.Count, result.AcFlow.Buses.Count);
        Assert.Contains(result.Warnings, warning => warning.Contains("balanced equivalent", StringComparison.Ordinal));
        Assert.DoesNotContain(result.Warnings, warning =>
            warning.Contains("not handled", StringComparison.Ordinal) || warning.Contains("not known", StringComparison.Ordinal)
        );
        if (unbalancedLossKw is { } loss)
        {
            Assert.InRange(result.AcFlow.LossKwh, 0.85 * loss, loss);
            Assert.Equal(3567.05, result.Energy.ImportKwh, 3.6);
            Assert.All(result.AcFlow.Buses, bus => Assert.InRange(bus.MinVoltage, 0.96084, 1.056));
        }
    }

    [Theory]
    [InlineData("matpower/case18.m", 260.188)]
    [InlineData("matpower/case14.m", 13_393.272)]
    [InlineData("pandapower/mv_oberrhein.json", 1017.70)]
    [InlineData("pandapower/example_2.14.11.json", null)]
    [InlineData("opendss/13Bus/IEEE13Nodeckt.dss", null)]
    public void The_optimiser_has_the_losses_and_voltages_of_the_exact_flow(string file, double? lossKw)
    {
        var yaml =
            "format: 1\ntime: {hours: 1}\ntariffs: {t: {energy: 0.1}}\ngrid: {tariff: t}\nnetwork: {voltage: [0.9, 1.1], ratings: ignored}";
        var result = Plans.Run(yaml, new PlanOptions { Gap = 1e-4, Threads = 1 }, $"network.file={JsonSerializer.Serialize(PathOf(file))}");

        Assert.Equal(lossKw ?? Flow(file).AcFlow.LossKwh, result.Energy.LossKwh / 8760, 0.01 * result.AcFlow.LossKwh / 8760);
        Assert.InRange(result.AcFlow.MaxVoltageError, 0, 1e-3);
        Assert.All(result.AcFlow.Findings, finding => Assert.Contains("of its rating", finding, StringComparison.Ordinal));
    }

    [Fact]
    public void The_command_takes_a_network_file_as_one_hour()
    {
        var run = CommandRun.Of("powerflow", PathOf("matpower/case33bw.m"), "--json");

        Assert.Equal(0, run.Exit);
        Assert.Equal(3715 + 202.677, (double)run.Json["energy"]!["import_kwh"]!, 0.001);
        Assert.True((bool)run.Json["ac"]!["passed"]!);
    }

    private static string PathOf(string file) => Places.Shared($"data/networks/{file}");

    private static PowerFlowResult Flow(string file) => PowerFlowStudy.Run(CaseReader.Read(PathOf(file), []));

    private static Dictionary<string, double> Stored(string file, string table, string column)
    {
        var frame = JsonElement.Parse(
            JsonElement.Parse(File.ReadAllText(PathOf(file))).GetProperty("_object").GetProperty(table).GetProperty("_object").GetString()!
        );
        var at = frame.GetProperty("columns").EnumerateArray().TakeWhile(name => name.GetString() != column).Count();
        return frame
            .GetProperty("index")
            .EnumerateArray()
            .Zip(frame.GetProperty("data").EnumerateArray())
            .ToDictionary(row => row.First.ToString(), row => row.Second[at].GetDouble());
    }
}
