using System.Text.Json.Nodes;
using Meshwatt.Auditing;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.Results;
using Meshwatt.Technologies;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Extending;

/// <summary>The example of docs/extending.md. A flywheel of E kWh loses 0.05 E kW, beside a load of 10 kW.</summary>
public sealed class FlywheelTests : IDisposable
{
    private const string Case = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs: {flat: {energy: 0.1}}
        grid: {tariff: flat}
        technologies:
          wheel: {type: flywheel, drag_kw_per_kwh: 0.05, c_rate: 1, cost_per_kwh: 100, lifetime: 10}
        nodes:
          site: {loads: {electricity: 10}, candidates: [wheel]}
        goals: {island_hours: 4}
        """;

    private readonly Extended meshwatt = new(Case);

    public void Dispose() => meshwatt.Dispose();

    [Fact]
    public void The_manual_shows_the_code_and_the_case_that_are_tested()
    {
        string Read(string path) => File.ReadAllText(Path.Combine(Places.Root, path)).ReplaceLineEndings("\n");
        var manual = Read("docs/extending.md");
        Assert.Contains($"```csharp\n{Read("tests/Meshwatt.Tests/Extending/Flywheel.cs")}```", manual, StringComparison.Ordinal);
        Assert.Contains($"```csharp\n{Read("tests/Meshwatt.Tests/Extending/FlywheelRule.cs")}```", manual, StringComparison.Ordinal);
        Assert.Contains($"```yaml\n{Case.ReplaceLineEndings("\n")}\n```", manual, StringComparison.Ordinal);
    }

    [Fact]
    public void The_example_is_no_type_of_the_product()
    {
        Assert.Throws<CaseException>(() => Plans.Run(Case, SolveMethod.Whole));
        TechnologyShape.AlsoRead(typeof(Flywheel).Assembly);
        Assert.DoesNotContain("flywheel", CaseSchema.Write(), StringComparison.Ordinal);
    }

    // Four hours take E = 4 (10 + 0.05 E), so E = 50. The grid gives 12.5 kW at 876 a year each, and each kWh of size costs 10 a year.
    [Theory]
    [InlineData("whole", "goals={island_hours: 4}")]
    [InlineData("decomposed", "goals={island_hours: 4}")]
    [InlineData("whole", "goals={n_minus_1_hours: 4}")]
    [InlineData("decomposed", "goals={n_minus_1_hours: 4}")]
    [InlineData("auto", "time={hours: 240, days: typical}")]
    public void A_plan_buys_enough_for_the_load_and_the_friction_of_an_outage(string method, string key)
    {
        var plan = meshwatt.Plan(method, key);
        Assert.Equal(50, Kwh(plan), 0.01);
        Assert.Equal(10_950 + 500, (double)plan["cost"]!["total"]!, 0.5);
    }

    // 100 kWh last 100 / (10 + 5) = 6.7 hours, of which 6 are whole steps.
    [Fact]
    public void An_outage_drains_it_by_its_friction_too()
    {
        var result = meshwatt.Run("reliability", "--set", "nodes.site={loads: {electricity: 10}, existing: {wheel: 100}}");
        Assert.Equal(6, (double)result["survival"]!["min_hours"]!);
    }

    [Fact]
    public void The_report_and_the_dispatch_show_it_as_a_store()
    {
        meshwatt.Plan("auto");
        var report = meshwatt.Read("report.html");
        Assert.Contains("Stored after each step", report, StringComparison.Ordinal);
        Assert.Contains("Into wheel", report, StringComparison.Ordinal);

        // It is always full, since an outage may start in any step.
        var rows = meshwatt.Read("dispatch.csv").Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var column = Array.FindIndex(rows[0].Split(','), heading => heading.EndsWith("wheel.stored_kwh", StringComparison.Ordinal));
        Assert.Equal(24, rows.Length - 1);
        Assert.All(rows[1..], row => Assert.Equal(50, (double)JsonNode.Parse(row.Split(',')[column])!, 0.01));
    }

    // 20 kW for two hours.
    [Fact]
    public void It_holds_reserve() => Assert.Equal(40, Kwh(meshwatt.Plan("auto", "goals={reserve_kw: 20, reserve: {hours: 2}}")), 0.01);

    [Fact]
    public void It_grows_with_the_load_in_stages()
    {
        var stages = meshwatt.Plan("auto", "expansion={years: 2, load_growth: 0.5}")["stages"]!.AsArray();
        Assert.Equal([50, 75], stages.Select(stage => Math.Round(Kwh(stage!), 2)));
    }

    // A day takes 240 kWh for the load and 120 for friction. The first day also empties half of the store.
    [Fact]
    public void A_dispatch_hands_its_contents_to_the_next()
    {
        string[] day =
        [
            .. "--days 1 --set time.hours=48 --set goals={} --set".Split(' '),
            "nodes.site={loads: {electricity: 10}, existing: {wheel: {kwh: 100, initial_soc: 1, final_soc: 0.5}}}",
        ];
        Assert.Equal(310, (double)meshwatt.Run("dispatch", day)["energy"]!["import_kwh"]!, 0.01);
        Assert.Equal(50, (double)JsonNode.Parse(meshwatt.Read("state.json"))!["stored_kwh"]!["site.wheel"]!, 0.01);

        using var next = new Extended(Case);
        Assert.Equal(360, (double)next.Run("dispatch", [.. day, "--state", meshwatt.Out])["energy"]!["import_kwh"]!, 0.01);
    }

    [Fact]
    public void The_audit_finds_friction_that_a_plan_has_left_out()
    {
        TechnologyShape.AlsoRead(typeof(Flywheel).Assembly);
        var plan = Plans.Run(Case, SolveMethod.Whole, "technologies.wheel.drag_kw_per_kwh=0");
        var wheel = (Flywheel)plan.Site.Technologies["wheel"] with { DragKwPerKwh = 0.05 };
        var site = plan.Site with { Technologies = new Dictionary<string, Domain.Technology> { ["wheel"] = wheel } };
        var finding = Assert.Single(Audit.Run(plan with { Site = site }).Findings);
        Assert.Contains("the content of wheel at site is 40, but its charging and losses leave 38", finding, StringComparison.Ordinal);
    }

    private static double Kwh(JsonNode plan) => (double)plan["sizes"]!["site"]!["wheel"]!["kwh"]!;
}
