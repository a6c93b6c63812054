namespace Meshwatt.Tests.Cli;

/// <summary><c>check</c> and <c>init</c> on files that are no cases.</summary>
public sealed class FileCommandTests : IDisposable
{
    private const string Quarters = "time,usage\n2021-01-13 00:00,1\n2021-01-13 00:15,2\n2021-01-13 00:30,3\n2021-01-13 00:45,2";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("meters/greenbutton_pge_dst.xml", "Green Button")]
    [InlineData("weather/tmy3_723170TYA.CSV", "TMY3")]
    [InlineData("tariffs/fpl_gsld1.json", "URDB")]
    [InlineData("networks/pandapower/case33bw.json", "pandapower")]
    [InlineData("networks/matpower/case18.m", "MATPOWER")]
    [InlineData("loads/electric/crb8760_norm_Chicago_Hospital.dat", "table")]
    public void Check_tells_what_a_file_is(string file, string kind) =>
        Assert.Contains(
            kind,
            (string?)CommandRun.Of("check", Places.Shared("data/" + file), "--json").Json["kind"],
            StringComparison.Ordinal
        );

    [Fact]
    public void Check_asks_for_the_unit_and_takes_it()
    {
        var path = scratch.Write("meter.csv", Quarters);

        var open = CommandRun.Of("check", path, "--json").Json;
        var settled = CommandRun.Of("check", path, "--set", "unit=kWh", "--json").Json;

        Assert.Null(open["total_kwh"]);
        Assert.Contains("kW or kWh", open["warnings"]!.ToString(), StringComparison.Ordinal);
        Assert.Equal(
            (8, 12, "2021-01-13 00:30"),
            ((double)settled["total_kwh"]!, (double)settled["peak_kw"]!, (string?)settled["peak_at"])
        );
    }

    [Fact]
    public void Init_writes_nothing_until_the_case_can_run()
    {
        var meter = scratch.Write("my meter #1.csv", Quarters);
        var path = Path.Combine(Path.GetDirectoryName(meter)!, "site.yaml");

        var refused = CommandRun.Of("init", path, "--meter", meter);
        Assert.Equal((2, false), (refused.Exit, File.Exists(path)));
        Assert.Contains("--set", refused.Error, StringComparison.Ordinal);

        Assert.Equal(0, CommandRun.Of("init", path, "--meter", meter, "--set", "unit=kWh").Exit);
        Assert.Equal(8, (double)CommandRun.Of("bill", path, "--json").Json["energy"]!["import_kwh"]!);
    }

    [Theory]
    [InlineData(""", "flatdemandstructure": [[{"rate": 9}]]""", true)]
    [InlineData("", false)]
    public void Init_keeps_the_meters_step_where_demand_is_billed(string demand, bool isKept)
    {
        var rate = scratch.Write("rate.json", $$"""{"energyratestructure": [[{"rate": 0.1}]]{{demand}}}""");

        Assert.Equal(0, CommandRun.Of("init", scratch["site.yaml"], scratch.Write("meter.csv", Quarters), rate, "--set", "unit=kWh").Exit);
        Assert.Equal(isKept, File.ReadAllText(scratch["site.yaml"]).Contains("step_minutes: 15", StringComparison.Ordinal));
    }

    [Fact]
    public void Init_tells_three_files_apart_and_its_case_plans()
    {
        var path = Path.Combine(Path.GetDirectoryName(scratch.Write("other", ""))!, "site.yaml");
        string[] files = ["tariffs/pge_b19.json", "weather/USA_CA_San.Francisco.Intl.AP.724940_TMY3.epw", "meters/greenbutton_pge_dst.xml"];

        Assert.Equal(0, CommandRun.Of(["init", path, .. files.Select(file => Places.Shared("data/" + file))]).Exit);
        var plan = CommandRun.Of("plan", path, "--json", "--threads", "1", "--quiet");

        Assert.Contains("zone: America/Los_Angeles", File.ReadAllText(path), StringComparison.Ordinal);
        Assert.Equal((0, true), (plan.Exit, (bool)plan.Json["audit"]!["passed"]!));
        Assert.NotNull(plan.Json["sizes"]!["site"]!["pv"]);
    }
}
