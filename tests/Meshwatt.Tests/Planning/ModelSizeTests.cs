using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Studies.Plans;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Planning;

public sealed class ModelSizeTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("{hours: 480}", SolveMethod.Whole)]
    [InlineData("{hours: 480, start: '2017-03-01T23:00', step_minutes: 30}", SolveMethod.Decomposed)]
    public void One_day_scaled_up_is_near_the_size_of_the_built_model(string time, SolveMethod method)
    {
        var site = Case.Parse(Feeder(5, time)).Site;
        var built = new SiteModel(site, Schedule.Year(site.Timeline), method, new()).Problem;

        var size = SiteModel.Estimate(site, Schedule.Year(site.Timeline), method, new());

        Assert.InRange((double)(size.Rows + size.Columns) / (built.RowCount + built.ColumnCount), 0.95, 1.02);
        Assert.True(ModelSize.AtMost(site, site.Timeline.Steps) > built.RowCount + built.ColumnCount);
    }

    /// <summary>Ten years of 5-minute steps on 200 nodes are 3 billion rows and columns, or a terabyte.</summary>
    [Theory]
    [InlineData("plan", "time.days")]
    [InlineData("dispatch", "--roll 24")]
    public void A_model_that_cannot_fit_is_refused_with_its_size(string command, string remedy)
    {
        var run = CommandRun.Of(command, scratch.Write("huge.yaml", Feeder(200, "{hours: 87600, step_minutes: 5}")), "--quiet");

        Assert.Equal(2, run.Exit);
        Assert.Matches(@"about [\d,]+ constraints .* at least [\d,.]+ GB of memory", run.Error);
        Assert.Contains(remedy, run.Error);
    }

    [Fact]
    public void A_screening_needs_the_memory_of_the_whole_year_too()
    {
        var site = Case.Parse(Feeder(60, "{step_minutes: 5, days: typical}")).Site;

        var size = Meshwatt.Studies.Plans.PlanSize.Of(site, new() { SampleOnly = true });

        // Each of the 60 lines has a flow in each of the year's 105,120 steps.
        Assert.Equal(105_120, Meshwatt.Studies.Plans.PlanSize.Of(site, new()).Steps);
        Assert.True(size.Steps < 105_120 / 5);
        Assert.True(size.Year!.Columns > 60 * 105_120);
        Assert.True(size.LeastBytes > 5 * (size with { Year = null }).LeastBytes);
    }

    [Fact]
    public void Sums_that_aliases_multiply_are_added_up_within_a_limit_and_refused_past_it()
    {
        static string Nested(int levels) =>
            "format: 1\ngrid: {}\nnodes:\n  n:\n    loads:\n      electricity:\n        sum:\n        - &a0 {sum: [1]}\n"
            + string.Concat(
                Enumerable
                    .Range(1, levels)
                    .Select(i => $"        - &a{i} {{sum: [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 8))}]}}\n")
            );

        Assert.Equal(1 + 8 + 64, Case.Parse(Nested(2)).Site.Nodes["n"].Loads["electricity"].Max);
        Assert.Contains("aliases repeat", Assert.Throws<CaseException>(() => Case.Parse(Nested(5))).Message);
    }

    [Fact]
    public void Zones_that_aliases_multiply_are_refused_past_the_same_limit()
    {
        static string Aliases(string name) => string.Concat(Enumerable.Range(1, 300).Select(i => $", {name}{i}: *{name}"));
        var zones = $"{{z0: &z {{kw_per_c: 2, kwh_per_c: 10, min_c: 21, max_c: 24}}{Aliases("z")}}}";

        var refusal = Assert.Throws<CaseException>(() => Case.Parse($"format: 1\nnodes: {{n0: &n {{zones: {zones}}}{Aliases("n")}}}"));

        // 301 nodes have 301 zones each, of which one is written out.
        Assert.Contains("aliases repeat 90,600 ", refusal.Message);
    }

    private static string Feeder(int nodes, string time) =>
        $$$"""
            format: 1
            time: {{{time}}}
            tariffs: {flat: {energy: 0.1}}
            grid: {node: n0, tariff: flat}
            technologies: {store: {type: battery, c_rate: 0.5, cost_per_kwh: 350}}
            nodes:
              n0: {candidates: [store]}
            {{{string.Concat(
                Enumerable.Range(1, nodes).Select(i => $"  n{i}: {{loads: {{electricity: 1}}, existing: {{store: {{kwh: 5}}}}}}\n")
            )}}}
            network:
              kv: 12
              lines:
            {{{string.Concat(Enumerable.Range(1, nodes).Select(i => $"  - {{from: n0, to: n{i}, r_ohm: 0.1, x_ohm: 0.1}}\n"))}}}
            """;
}
