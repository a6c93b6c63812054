using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;
using Meshwatt.Studies.Why;
using Meshwatt.Tests.Cli;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>Without interest and over 20 years, 1,000 of capital costs 50 a year. A kW of PV gives 6 × 365 = 2,190 kWh.</summary>
public sealed class WhyTests
{
    private const string Days = "format: 1\ntime: {hours: 48}\nfinance: {discount_rate: 0}\n";

    private const string Solar =
        Days
        + $$"""
            tariffs: {t: {energy: 0.1} }
            grid: {tariff: t, co2_kg_per_kwh: 0.5}
            technologies: {pv: {type: pv, yield: {{Sun}}, cost_per_kw: 1000, lifetime: 20, kw_per_m2: 0.2} }
            nodes: {site: {loads: {electricity: 100}, candidates: {pv: {} } } }
            """;

    private const string Feeder =
        Days
        + """
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            technologies: {engine: {type: generator, om_per_kwh: 0.3, cost_per_kw: 1000, lifetime: 20}}
            nodes: {near: {}, far: {loads: {electricity: 500}, candidates: {engine: {}}}}
            network: {kv: 10, lines: [{name: cable, from: near, to: far, r_ohm: 0.001, x_ohm: 0.001, kva: 1000}]}
            """;

    /// <summary>A kW of import in place of the engine's saves 0.2 × 8,760 and 50 of capital.</summary>
    private const double ImportWorth = 1802;

    /// <summary>Each method as one LP, and the decomposed one block by block, as a large model is priced.</summary>
    public static TheoryData<SolveMethod, bool> Ways =>
        new()
        {
            { SolveMethod.Whole, true },
            { SolveMethod.Decomposed, true },
            { SolveMethod.Decomposed, false },
        };

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_cap_and_a_roof_are_worth_what_the_next_panel_earns(SolveMethod method, bool isJoint)
    {
        Binds(Explain(Solar, method, isJoint, "nodes.site.candidates.pv.max_kw=40"), "max_kw of pv at site", 219 - 50, "kW");
        Binds(Explain(Solar, method, isJoint, "nodes.site.roof_m2=200"), "roof_m2 at site", 0.2 * (219 - 50), "m²");
        Assert.Empty(Explain(Solar, method, isJoint, "nodes.site.roof_m2=2000").Limits);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_cap_on_units_is_worth_one_more_of_them(SolveMethod method, bool isJoint) =>
        // The third unit of 40 kW can use only 20 of them.
        Binds(
            Explain(Solar, method, isJoint, "technologies.pv.unit_kw=40", "nodes.site.candidates.pv.max_units=2"),
            "max_units of pv at site",
            (20 * 219) - (40 * 50),
            "unit"
        );

    [Theory]
    [MemberData(nameof(Ways))]
    public void An_import_limit_and_a_rating_are_worth_the_generation_that_they_force(SolveMethod method, bool isJoint)
    {
        Binds(Explain(Feeder, method, isJoint, "grid.import_limit_kw=300"), "import_limit_kw of 300 kW", ImportWorth, "kW");
        Binds(Explain(Feeder, method, isJoint, "network.lines.0.kva=300"), "300 kVA rating of cable", ImportWorth, "kVA");
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_voltage_band_is_worth_the_import_that_a_wider_one_lets_through(SolveMethod method, bool isJoint)
    {
        string[] weak = ["network.kv=1", "network.lines.0.r_ohm=0.2", "network.lines.0.x_ohm=0"];

        // At V the far end gets V(1 - V)/r and the grid gives (1 - V)/r, with r = 0.2 on 1,000 kVA. Near 0.95, 0.001 pu adds 4.5 and 5 kW.
        Binds(Explain(Feeder, method, isJoint, weak), "bottom of the voltage band", (4.5 * ((0.3 * 8760) + 50)) - (5 * 876), "0.001 pu");
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_candidate_must_fall_to_what_it_earns(SolveMethod method, bool isJoint)
    {
        // It earns 219 a year, which repays 4,380.
        Assert.Equal(
            1 - (4380 / 6000.0),
            Explain(Solar, method, isJoint, "technologies.pv.cost_per_kw=6000").Rejected.Single().Cut!.Value,
            0.002
        );

        // A fixed cost is best spread over the 100 kW that the site can use.
        var lumpy = Explain(Solar, method, isJoint, "technologies.pv.cost_fixed=500000").Rejected.Single();
        Assert.Equal(1 - (438_000 / 600_000.0), lumpy.Cut!.Value, 0.002);
        Assert.Equal(CutBasis.Trial, lumpy.Basis);
        Assert.Equal(100, lumpy.Kw!.Value, 1.0);
        Assert.Equal(
            1 - (219_000 / 550_000.0),
            Explain(Solar, method, isJoint, "technologies.pv.cost_fixed=500000", "nodes.site.candidates.pv.max_kw=50")
                .Rejected.Single()
                .Cut!.Value,
            0.002
        );

        // A whole unit of 400 kW wastes three quarters.
        Assert.Equal(
            1 - (438_000 / 800_000.0),
            Explain(Solar, method, isJoint, "technologies.pv.unit_kw=400", "technologies.pv.cost_per_kw=2000").Rejected.Single().Cut!.Value,
            0.002
        );
        Assert.Equal(1, Explain(Feeder, method, isJoint).Rejected.Single().Cut);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_line_that_is_not_built_must_fall_to_what_it_saves(SolveMethod method, bool isJoint)
    {
        var why = Explain(
            Feeder,
            method,
            isJoint,
            "network.lines.0.cost=30000000",
            "network.lines.0.lifetime=20",
            "technologies.engine.grid_forming=true"
        );
        Assert.Equal(1 - (500 * ImportWorth / 1_500_000), why.Rejected.Single().Cut!.Value, 0.005);
        Assert.Empty(why.Limits);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_candidate_behind_a_line_that_the_plan_builds_earns_as_any_other(SolveMethod method, bool isJoint)
    {
        var why = Explain(
            Feeder,
            method,
            isJoint,
            "network.lines.0.cost=1000",
            "network.lines.0.lifetime=20",
            $"technologies.pv={{type: pv, yield: {Sun}, cost_per_kw: 6000, lifetime: 20}}",
            "nodes.far.candidates=[pv]"
        );
        Assert.Equal(1 - (4380 / 6000.0), why.Rejected.Single().Cut!.Value, 0.002);
    }

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_goal_has_its_price_and_raises_what_a_clean_candidate_earns(SolveMethod method, bool isJoint)
    {
        // The goal takes 50 kW of the cheaper panels, each of which loses 300 - 219 and avoids 1,095 kg. The dearer ones must match their
        // price.
        var why = Explain(
            Solar,
            method,
            isJoint,
            "technologies.pv.cost_per_kw=6000",
            $"technologies.dear={{type: pv, yield: {Sun}, cost_per_kw: 8000, lifetime: 20}}",
            "nodes.site.candidates.dear={}",
            "goals.max_co2_kg=383250"
        );
        Binds(why, "goals.max_co2_kg", 81 / 1095.0, "kg");
        Assert.Equal(0.25, why.Rejected.Single().Cut!.Value, 0.002);
    }

    [Fact]
    public void Replanning_buys_the_starters_heat_pump_just_beyond_its_cut_and_not_well_before()
    {
        var yaml = File.ReadAllText(Path.Combine(Places.Root, "examples", "starter", "starter.yaml"));
        var cut = Explain(yaml, SolveMethod.Whole, isJoint: true).Rejected.Single(rejection => rejection.Name == "heat-pump").Cut!.Value;
        double Bought(double share) =>
            Run(
                    yaml,
                    SolveMethod.Whole,
                    FormattableString.Invariant($"technologies.heat-pump.cost_fixed={15000 * share}"),
                    FormattableString.Invariant($"technologies.heat-pump.cost_per_kw={700 * share}")
                )
                .Size("hotel", "heat-pump")
                .Kw;

        Assert.True(Bought(1 - cut - 0.01) > 1);
        Assert.Equal(0, Bought(1 - cut + 0.03));
    }

    [Fact]
    public void A_candidate_gets_no_credit_for_the_gap_of_the_plan()
    {
        // The third unit of 45 kW earns 10 × 219 and costs 2,250, so a plan that has it is 60 too dear. The engine never runs.
        var site = CaseReader.Parse(
            Solar,
            "case.yaml",
            "",
            [
                "technologies.pv.unit_kw=45",
                "technologies.engine={type: generator, om_per_kwh: 0.3, cost_fixed: 2000, cost_per_kw: 100, lifetime: 20}",
                "nodes.site.candidates.engine={}",
            ]
        );
        var options = new PlanOptions { Gap = 1e-6, Why = WhyEffort.Full };
        var (solved, result) = Solve(site, options);
        var dearer = result with { Sizes = [.. result.Sizes.Select(size => size.Technology == "pv" ? size with { NewKw = 135 } : size)] };

        Assert.Equal(1, Explanation.Of(solved, dearer, new(options, null, TestContext.Current.CancellationToken))!.Rejected.Single().Cut);
    }

    [Theory]
    [InlineData(Solar, "nodes.site.roof_m2=200", "roof_m2", 0.2 * (219 - 50), "m²")]
    [InlineData(Feeder, "grid.import_limit_kw=300", "import_limit_kw", ImportWorth, "kW")]
    public void A_large_model_gets_the_same_prices_briefly(string yaml, string change, string name, double worth, string per)
    {
        var options = new PlanOptions
        {
            Gap = 1e-5,
            Method = SolveMethod.Decomposed,
            Threads = 1,
        };
        var (solved, result) = Solve(CaseReader.Parse(yaml, "case.yaml", "", [change, "network.model=transport"]), options);

        var why = Explanation.Of(solved, result, new(options, null, TestContext.Current.CancellationToken), mostJointRows: 0)!;

        Binds(why, name, worth, per);
    }

    /// <summary>The peak falls on the second day, in the sun, and the store that the plan buys cannot level the two days.</summary>
    [Fact]
    public void A_large_model_shares_its_demand_charge_out_as_one_LP_does()
    {
        var (solved, result, solver) = SolveWithDemandCharge();
        var exact = Explanation.Of(solved, result, solver, mostJointRows: int.MaxValue)!.Rejected.Single();

        var why = Explanation.Of(solved, result, solver, mostJointRows: 0)!;

        Assert.Equal((WhyPrecision.Rough, CutBasis.Margin), (why.Precision, why.Rejected.Single().Basis));
        Assert.InRange(exact.Cut!.Value, 0.05, 1 - (219.0 / 500) - 0.05);
        Assert.Equal(exact.Cut.Value, why.Rejected.Single().Cut!.Value, 1e-3);
    }

    [Fact]
    public void A_model_too_large_to_run_again_has_the_searchs_prices_and_says_so()
    {
        var (solved, result, solver) = SolveWithDemandCharge(
            "technologies.pv.cost_per_kw=1000",
            "nodes.site.roof_m2=50",
            "technologies.battery.cost_per_kwh=9000"
        );

        var why = Explanation.Of(solved, result, solver, mostJointRows: 0, mostBriefRows: 0)!;

        Assert.Equal((WhyPrecision.Partial, null), (why.Precision, why.Rejected.Single().Cut));
        Assert.Contains("plan --why", Assert.IsType<Paragraph>(WhySection.Brief(result with { Why = why })!.Blocks[^1]).Text);
        Binds(why, "roof_m2", 0.2 * (219 + 120 - 50), "m²");
    }

    /// <summary>A kWh takes a kW off twelve peaks. The blocks would pay their penalty for more, so the cuts miss most of that.</summary>
    [Fact]
    public void A_cap_whose_worth_the_search_has_missed_is_priced_again_or_not_at_all()
    {
        var (solved, result, solver) = SolveWithDemandCharge("nodes.site.candidates.pv=null");

        Binds(Explanation.Of(solved, result, solver, mostJointRows: 0)!, "max_kwh", 120 - 5, "kWh");
        var partial = Explanation.Of(solved, result, solver, mostJointRows: 0, mostBriefRows: 0)!.Limits.Single();
        Assert.Equal(120 - 5, partial.Worth ?? (120 - 5), 0.01);
    }

    [Fact]
    public void Without_time_it_names_what_it_can_and_prices_nothing()
    {
        var site = CaseReader.Parse(Solar, "case.yaml", "", ["nodes.site.candidates.pv.max_kw=40"]);
        var (solved, result) = Solve(site, new() { Gap = 1e-6 });

        var why = Explanation.Of(solved, result, new(new(), null, new(canceled: true)))!;

        Assert.Equal(WhyPrecision.None, why.Precision);
        Assert.Equal(new("max_kw of pv at site", null, "kW"), why.Limits.Single());
    }

    [Fact]
    public void The_command_gives_the_reasons_in_words_and_in_json()
    {
        using var scratch = new Scratch();
        string[] command =
        [
            "plan",
            scratch.Write("case.yaml", Solar),
            "--set",
            "technologies.pv.cost_per_kw=6000",
            "--out",
            scratch["out"],
        ];

        Assert.Contains(
            "Not bought: pv at site would have to be about 27% cheaper",
            CommandRun.Of(command).Output,
            StringComparison.Ordinal
        );
        Assert.Contains("These candidates are not bought", File.ReadAllText(scratch["out/report.html"]), StringComparison.Ordinal);
        var rejected = CommandRun.Of([.. command, "--why", "--json"]).Json["why"]!["rejected"]![0]!;
        Assert.Equal(("pv", "site", 0.27), ((string)rejected["name"]!, (string)rejected["node"]!, (double)rejected["price_cut"]!));
    }

    /// <summary>A kW of it saves 0.05 × 8,760 = 438 a year for 500. A load cover would let it give nothing, its fixed cost unpaid.</summary>
    [Fact]
    public void The_first_kw_of_a_boiler_with_a_fixed_cost_earns_what_it_saves()
    {
        const string Yaml =
            Days
            + """
                fuels: {oil: {price: 0.1}, gas: {price: 0.05}}
                technologies:
                  old: {type: boiler, fuel: oil, efficiency: 1}
                  new: {type: boiler, fuel: gas, efficiency: 1, cost_fixed: 5000, cost_per_kw: 10000, lifetime: 20}
                nodes: {site: {loads: {heat: 100}, existing: {old: 200}, candidates: [new]}}
                """;
        var options = new PlanOptions { Method = SolveMethod.Decomposed, Why = WhyEffort.Brief };
        var (solved, result) = Solve(CaseReader.Parse(Yaml, "case.yaml", "", []), options);
        var why = Explanation.Of(solved, result, new(options, null, TestContext.Current.CancellationToken), mostJointRows: 0)!;
        var rejection = Assert.Single(why.Rejected);
        Assert.Equal(CutBasis.Margin, rejection.Basis);
        Assert.Equal(1 - (438.0 / 500), rejection.Cut!.Value, 0.002);
        Assert.Empty(why.Limits);
    }

    private static void Binds(WhyReport why, string name, double worth, string per)
    {
        var limit = Assert.Single(why.Limits);
        Assert.Contains(name, limit.Name, StringComparison.Ordinal);
        Assert.Equal(per, limit.Per);
        Assert.Equal(worth, limit.Worth!.Value, 0.01 * worth);
    }

    private static (PlanOutcome, PlanResult, Solver) SolveWithDemandCharge(params string[] overrides)
    {
        var load = string.Join(
            ", ",
            Enumerable
                .Range(0, 48)
                .Select(hour =>
                    hour switch
                    {
                        20 => 150,
                        36 => 200,
                        _ => 100,
                    }
                )
        );
        var yaml =
            Days
            + $$"""
                tariffs: {t: {energy: 0.1, demand: [{rate: 10}]} }
                grid: {tariff: t}
                technologies:
                  pv: {type: pv, yield: {{Sun}}, cost_per_kw: 10000, lifetime: 20, kw_per_m2: 0.2}
                  battery: {type: battery, c_rate: 1, cost_per_kwh: 100, lifetime: 20}
                nodes: {site: {loads: {electricity: [{{load}}]}, candidates: {pv: {}, battery: {max_kwh: 20} } } }
                """;
        var options = new PlanOptions
        {
            Gap = 1e-5,
            Method = SolveMethod.Decomposed,
            Threads = 1,
        };
        var (solved, result) = Solve(CaseReader.Parse(yaml, "case.yaml", "", overrides), options);
        return (solved, result, new(options, null, TestContext.Current.CancellationToken));
    }

    private static WhyReport Explain(string yaml, SolveMethod method, bool isJoint, params string[] overrides)
    {
        var options = new PlanOptions
        {
            Gap = 1e-5,
            Method = method,
            Threads = 1,
            Why = WhyEffort.Full,
        };
        var (solved, result) = Solve(CaseReader.Parse(yaml, "case.yaml", "", overrides), options);
        Assert.True(isJoint || solved.Model.Problem.Blocks.Count > 1);
        return Explanation.Of(solved, result, new(options, null, TestContext.Current.CancellationToken), isJoint ? int.MaxValue : 0)!;
    }

    private static (PlanOutcome Solved, PlanResult Result) Solve(Site site, PlanOptions options)
    {
        var solver = new PlanSolver(new(options, null, TestContext.Current.CancellationToken), "plan", options.Gap);
        var solved = solver.Solve(StudyYears.Of(site, options), 1);
        var plan = solved.Plan!.Years.Single().Readout;
        var result = Plans.Blank(site) with
        {
            Cost = plan.Cost,
            Sizes = plan.Sizes,
            Co2Kg = plan.Co2Kg,
            Energy = plan.Energy,
            Operation = plan.Dispatch,
        };
        return (solved, result with { Goals = GoalStandings.Of(result, plan.GoalPrices) });
    }
}
