using Meshwatt.Tests.Reports;

namespace Meshwatt.Tests.Api;

public sealed class PlannerTests
{
    /// <summary>
    /// A kW of PV costs 1,000/20 = 50 a year and saves 0.5 × 8,760 × 0.1 = 438, so it grows to 200 kW, where it meets the load.
    /// </summary>
    private const string Shop = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs: {flat: {energy: 0.1}}
        grid: {tariff: flat}
        technologies: {pv: {type: pv, yield: 0.5, cost_per_kw: 1000}}
        nodes: {shop: {loads: {electricity: 100}, candidates: [pv]}}
        """;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void A_case_is_planned()
    {
        var plan = Planner.Plan(Case.Parse(Shop), new() { Gap = 1e-6, TimeLimit = Timeout.InfiniteTimeSpan }, cancellationToken: Token);

        Assert.True(plan.IsOptimal && plan.Audit.Passed && plan.Ac.Passed);
        Assert.Equal(200, plan.Size("shop", "pv").Kw, 0.01);
        Assert.Equal(10_000, plan.Costs["capital"], 0.1);
        Assert.Equal(87_600 - 10_000, plan.Saving!.Value, 0.1);
        Assert.Equal(
            876_000,
            plan.Dispatch["shop.pv.electricity_kw"].Zip(plan.Steps, (kw, step) => kw * step.Hours * step.Weight).Sum(),
            1.0
        );
    }

    [Fact]
    public void Cancelling_before_any_plan_says_so() =>
        Assert.Equal(
            NoPlanReason.Stopped,
            Assert.Throws<NoPlanException>(() => Planner.Plan(Case.Parse(Shop), cancellationToken: new(canceled: true))).Reason
        );

    [Fact]
    public void Options_out_of_range_are_refused() =>
        Assert.All<PlanOptions>(
            [
                new() { Gap = -0.1 },
                new() { Gap = double.NaN },
                new() { Gap = 5 },
                new() { TimeLimit = TimeSpan.Zero },
                new() { Threads = 0 },
                new() { Method = (SolveMethod)9 },
            ],
            options => Assert.Throws<ArgumentOutOfRangeException>(() => Planner.Plan(Case.Parse(Shop), options, cancellationToken: Token))
        );

    [Fact]
    public void A_limit_broken_only_in_the_whole_year_fails_the_AC_check()
    {
        var plan = SamplePlan.Create() with { Year = new(0, 0, 0, [], new() { Findings = ["far is at 0.9 pu"] }) };

        Assert.False(plan.Ac.Passed);
        Assert.Equal(["far is at 0.9 pu"], plan.Ac.Findings);
    }

    [Theory]
    [InlineData(SolveMethod.Whole)]
    [InlineData(SolveMethod.Decomposed)]
    public void What_a_progress_handler_throws_is_thrown_by_the_plan(SolveMethod method) =>
        Assert.Throws<TimeZoneNotFoundException>(() => Planner.Plan(Case.Parse(Shop), new() { Method = method }, new Failing(), Token));

    [Fact]
    public void An_unknown_size_is_named() =>
        Assert.Contains("'wind' at 'shop'", Assert.Throws<KeyNotFoundException>(() => SamplePlan.Create().Size("shop", "wind")).Message);

    private sealed class Failing : IProgress<PlanProgress>
    {
        public void Report(PlanProgress value) => _ = value.Cost is null ? 0 : throw new TimeZoneNotFoundException();
    }
}
