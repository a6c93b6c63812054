using CsCheck;
using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;
using Meshwatt.Tests.Planning;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Economics;

public sealed class MoneyGoalTests
{
    /// <summary>Each kW of PV costs 1,000. The first 100 save 438 a year each, and the rest earn 109.50.</summary>
    private const string Roof =
        OneDay
        + $$$"""
            tariffs: {t: {energy: 0.2, export: 0.05}}
            grid: {tariff: t, co2_kg_per_kwh: 1}
            technologies:
              pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: 1000}
            nodes:
              site: {loads: {electricity: 100}, candidates: {pv: {max_kw: 1000} } }
            """;

    /// <summary>Four days, so that the decomposed method has several blocks.</summary>
    private const string Days = "time.hours=96";

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_budget_limits_the_price_before_credits(SolveMethod method)
    {
        var plan = Run(
            Roof,
            method,
            Days,
            "goals.max_capital=60000",
            "finance.years=20",
            "technologies.pv.tax_credit=0.3",
            "technologies.pv.cost_fixed=5000"
        );
        Assert.Equal(55, plan.Size("site", "pv").Kw, 0.001);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Simple_payback_stops_at_the_size_whose_savings_just_cover_it(SolveMethod method)
    {
        // 1,000 x = 4 (43,800 + 109.5 (x − 100)).
        var plan = Run(Roof, method, Days, "goals.max_payback_years=4");
        Assert.Equal(131_400 / 562.0, plan.Size("site", "pv").Kw, 0.01);
        Assert.Equal(4, plan.Finance!.Returns!.PaybackYears!.Value, 0.001);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Payback_counts_tax_escalation_the_credit_and_part_of_a_year(SolveMethod method)
    {
        var plan = Run(
            Roof,
            method,
            Days,
            "goals.max_payback_years=2.5",
            "finance={years: 20, tax_rate: 0.2, escalation: {electricity: 0.1}}",
            "technologies.pv.tax_credit=0.3"
        );
        var times = 0.8 * (1.1 + 1.21 + (1.331 / 2));
        var relief = 2.5 * 0.2 * 850 / 20;
        Assert.Equal(times * 32_850 / (700 - relief - (times * 109.5)), plan.Size("site", "pv").Kw, 0.01);
        Assert.Equal(2.5, plan.Finance!.Returns!.PaybackYears!.Value, 0.001);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void A_later_overhaul_may_not_undo_the_payback(SolveMethod method)
    {
        // Year 5 binds: 1,600 x = 5 (43,800 + 109.5 (x − 100)). The price alone is back sooner.
        var plan = Run(
            Roof,
            method,
            Days,
            "goals.max_payback_years=4",
            "finance.years=20",
            "technologies.pv.overhaul={year: 5, cost_per_kw: 600}"
        );
        var kw = 164_250 / 1052.5;
        Assert.Equal(kw, plan.Size("site", "pv").Kw, 0.01);
        Assert.Equal(1000 * kw / (32_850 + (109.5 * kw)), plan.Finance!.Returns!.PaybackYears!.Value, 0.001);
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Plans))]
    public void Where_nothing_pays_back_soon_enough_the_baseline_is_the_proved_plan(SolveMethod method)
    {
        var plan = Run(Roof, method, Days, "goals.max_payback_years=2");
        Assert.Equal(0, plan.Size("site", "pv").Kw, 0.001);
        Assert.True(plan.Proof.IsOptimal);
    }

    [Theory]
    [InlineData("goals.max_payback_years asks for 2", "goals={max_payback_years: 2, max_co2_kg: 700000}")]
    [InlineData("goals.max_capital asks for 1,000", "goals={max_capital: 1000, max_co2_kg: 700000}")]
    [InlineData(
        "measured against the baseline, and there is none",
        "goals.max_payback_years=5",
        "technologies.pv.yield=1",
        "grid.import_limit_kw=50"
    )]
    public void A_goal_that_cannot_be_kept_is_named(string words, params string[] overrides)
    {
        var error = Assert.Throws<NoPlanException>(() => Run(Roof, SolveMethod.Auto, overrides));
        Assert.Equal(NoPlanReason.Infeasible, error.Reason);
        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_payback_limit_that_the_best_plan_keeps_changes_nothing() =>
        Assert.Equal(1000, Run(Roof, SolveMethod.Auto, "goals.max_payback_years=8").Size("site", "pv").Kw, 0.001);

    [Fact]
    public void A_payback_limit_bounds_what_would_otherwise_grow_for_ever() =>
        Assert.Equal(
            131_400 / 562.0,
            Run(Roof, SolveMethod.Auto, "goals.max_payback_years=4", "nodes.site.candidates=[pv]").Size("site", "pv").Kw,
            0.01
        );

    [Fact]
    public void The_audit_notices_a_broken_goal()
    {
        var plan = Run(Roof, SolveMethod.Whole, "nodes.site.candidates.pv.max_kw=100");
        var findings = Audit
            .Run(
                plan with
                {
                    Site = plan.Site with
                    {
                        Goals = new() { MaxCapital = 90_000, MaxPaybackYears = 2 },
                    },
                }
            )
            .Findings;
        Assert.Equal(
            [
                "the investment is 100000, above goals.max_capital (90000)",
                "the plan pays back in 2.283 years, but goals.max_payback_years is 2",
            ],
            findings
        );
    }

    [Fact]
    public void A_candidate_pipe_counts_in_the_budget_and_the_cash_flows_and_not_in_the_baseline()
    {
        // The pipe brings heat that costs nothing in place of 8,760 a year of it.
        const string Pipe =
            OneDay
            + """
                technologies:
                  free: {type: solar-thermal, yield: 1}
                  dear: {type: solar-thermal, yield: 1, om_per_kwh: 0.1}
                nodes: {a: {existing: {free: 10}}, b: {loads: {heat: 10}, existing: {dear: 10}}}
                network: {pipes: [{from: a, to: b, kw: 10, cost: 12000, lifetime: 2}]}
                """;
        var plan = Run(Pipe, SolveMethod.Whole, "finance.years=3");
        Assert.Equal(
            [-12_000, 8_760, 8_760 - 12_000, 8_760 + 6_000],
            plan.Finance!.Returns!.Savings.Select(saving => Math.Round(saving, 2))
        );
        Assert.Equal(8_760, Run(Pipe, SolveMethod.Whole, "goals.max_capital=11000").Cost.Total, 0.01);
    }

    [Fact]
    public void Decomposed_equals_whole_under_a_payback_limit() =>
        Seeded.Sample(Gen.Int[0, 1_000_000].Select(seed => new RandomCase(seed).Write()), 4, yaml =>
        {
            var site = Reading.CaseFolder.Parse(
                yaml,
                "finance={years: 20, tax_rate: 0.2, escalation: {electricity: 0.02, fuel: 0.04}}",
                "goals.max_payback_years=4",
                "network.model=transport"
            );
            var year = Schedule.Year(site.Timeline);
            Solver By(SolveMethod method) =>
                new(
                    new()
                    {
                        Gap = 2e-3,
                        Method = method,
                        Threads = 1,
                    },
                    null,
                    TestContext.Current.CancellationToken
                );

            // Two baselines of equal cost may differ in their investment, and so in the limit.
            var settings = new ModelSettings
            {
                Baseline = BaselineStudy.RunAll(StudyYears.Of(site, new()), By(SolveMethod.Whole))[0].Report,
            };
            Outcome[] both =
            [
                .. new[] { SolveMethod.Whole, SolveMethod.Decomposed }.Select(method =>
                    By(method).Solve("plan", site, year, 1, settings).Outcome
                ),
            ];
            Assert.True(both.All(outcome => outcome.Termination == Termination.GapReached), yaml);
            Assert.True(both.Max(outcome => outcome.Bound) <= both.Min(outcome => outcome.Best!.Cost) * (1 + 2e-5), yaml);
        });

    [Fact]
    public void The_baseline_has_no_goals()
    {
        var plan = Run(Roof, SolveMethod.Whole, "goals.zero_net_energy=true", "technologies.pv.cost_per_kw=10000");
        Assert.Equal(400, plan.Size("site", "pv").Kw, 0.001);
        Assert.Equal(175_200, plan.Baseline!.Cost!.Total, 0.01);
    }

    [Theory]
    [InlineData("grid={}", "nodes.site.tariff=t")]
    [InlineData("grid={}")]
    [InlineData("grid.tariff=t")]
    public void The_baselines_tariff_is_paid_once_wherever_the_meter_is(params string[] meters)
    {
        var plan = Run(Roof, SolveMethod.Whole, [.. meters, "tariffs.old={energy: 0.3}", "baseline.tariff=old"]);
        Assert.Equal(262_800, plan.Baseline!.Cost![CostCategory.Energy], 0.01);
    }
}
