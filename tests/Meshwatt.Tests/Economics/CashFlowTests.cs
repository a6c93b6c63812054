using System.Globalization;
using CsCheck;
using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Results;
using Meshwatt.Technologies;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Economics;

public sealed class CashFlowTests
{
    private static readonly Gen<double> Rates = Gen.Int[-3, 12].Select(percent => percent / 100.0);
    private static readonly Gen<double> Shares = Gen.Int[0, 10].Select(tenths => tenths / 10.0);

    private static readonly Gen<Finance> Rules =
        from years in Gen.Int[1, 40]
        from rates in Rates.Array[6]
        from tax in Gen.Int[0, 5]
        from salvage in Gen.Enum<Salvage>()
        from term in Gen.Int[0, years]
        from equity in Shares
        select new Finance
        {
            Years = years,
            DiscountRate = rates[0],
            TaxRate = tax / 10.0,
            Salvage = salvage,
            Escalation = new()
            {
                Electricity = rates[1],
                Fuel = rates[2],
                Om = rates[3],
                Co2 = rates[4],
            },
            Loan =
                term == 0
                    ? null
                    : new()
                    {
                        Rate = rates[5],
                        Years = term,
                        EquityShare = equity,
                    },
        };

    private static readonly Gen<CapitalTerms> Terms =
        from tenths in Gen.OneOf(Gen.Int[10, 300], Gen.Int[1, 30].Select(years => 10 * years))
        from shares in Shares.Array[2]
        from method in Gen.Enum<Depreciation>()
        from age in Gen.Int[0, (tenths - 1) / 10]
        select new CapitalTerms(tenths / 10.0)
        {
            TaxCredit = shares[0],
            BonusDepreciation = shares[1],
            Depreciation = method,
            OverhaulAge = age == 0 ? null : age,
        };

    [Fact]
    public void The_optimisers_coefficients_are_the_present_values_and_running_totals_of_the_cash_flows() =>
        Seeded.Sample(
            Gen.Select(Rules, Terms, Gen.Int[-3, 6].Select(halves => Math.Max(0, halves / 2.0)), Gen.Double[0, 100].Array[13]),
            1000,
            sample =>
            {
                var (finance, terms, start, amounts) = sample;
                var running = Enum.GetValues<CostCategory>().Skip(1).Zip(amounts).ToList();
                var isStage = start is 1 or 3;
                List<Outlay> outlays =
                    start < finance.Years
                        ?
                        [
                            new("x", 1000, terms)
                            {
                                Start = start,
                                Rebate = 70,
                                Overhaul = 200,
                            },
                        ]
                        : [];
                var accounts = CashFlows.Of(finance, outlays, new(running), additions: isStage ? outlays : []);
                var acquisition =
                    start < finance.Years
                        ? new Acquisition("x", 1000, terms)
                        {
                            Start = start,
                            Rebate = 70,
                            Overhaul = 200,
                            IsRenewal = !isStage,
                        }
                        : new("x", 0, terms);
                var model = new LifeCycle(finance, finance.Years!.Value);
                Assert.Equal(
                    accounts.LevelCost!.Value,
                    model.Of(acquisition).Constant(0) + running.Sum(cost => model.Of(cost.First) * cost.Second),
                    1e-6
                );
                Assert.All(model.ToPayBack(amounts[^1] / 3, accounts), total =>
                    Assert.Equal(
                        total.Baseline,
                        total.Capital(acquisition).Constant(0) + running.Sum(cost => total.Running(cost.First) * cost.Second),
                        1e-6
                    )
                );

                var panels = new Photovoltaic { Lifetime = terms.Lifetime, Degradation = amounts[0] / 1000 };
                Assert.Equal(CashFlows.MeanCapacityShare(finance, panels), model.Fitness(panels), 1e-12);
            }
        );

    [Theory]
    [InlineData(2.5, new double[] { -100, 40, 40, 40 })]
    [InlineData(2.0, new double[] { -100, 50, 50 })]
    [InlineData(3.25, new double[] { -100, 80, 80, -80, 80 })]
    [InlineData(2.5, new double[] { 0, 10, -20, 20 })]
    [InlineData(0.0, new double[] { 0, 10 })]
    [InlineData(null, new double[] { -100, 80, 80, -80 })]
    public void Payback_is_when_the_running_total_last_turns_positive(double? years, double[] flows) =>
        Assert.Equal(years, Profitability.Payback(flows));

    [Theory]
    [InlineData(new[] { 0.1 }, new double[] { -100, 0, 121 })]
    [InlineData(new[] { -0.5 }, new double[] { -100, 50 })]
    [InlineData(new[] { 2.0 }, new double[] { -100, 300 })]
    [InlineData(new[] { 0.1, 0.2 }, new double[] { -100, 230, -132 })]
    [InlineData(new double[0], new double[] { -100, -5 })]
    [InlineData(new double[0], new double[] { 0, 0 })]
    public void Every_rate_of_return_is_found(double[] rates, double[] flows) =>
        Assert.Equal(rates, Profitability.Irrs(flows).Select(rate => Math.Round(rate, 9)));

    [Fact]
    public void The_example_in_the_manual_plans_without_warnings()
    {
        var page = File.ReadAllText(Path.Combine(Places.Root, "docs", "finance.md"));
        var plan = Planning.Plans.Run(page.Split("```")[1]["yaml".Length..], SolveMethod.Auto);
        Assert.Equal(500_000, plan.Investment, 0.01);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void The_csv_adds_up_to_the_figures_of_the_result()
    {
        using var scratch = new Scratch();
        var path = scratch.Write("case.yaml", LifeCycleTests.Roof);
        var folder = Path.GetDirectoryName(path)!;
        var finance = CommandRun
            .Of(
                "plan",
                path,
                "--json",
                "--quiet",
                "--out",
                folder,
                "--set",
                "technologies.pv.depreciation=macrs-7",
                "--set",
                "finance={years: 25, discount_rate: 7%, tax_rate: 0.3, escalation: {electricity: 2%}, loan: {rate: 6%, years: 12, equity_share: 0.4}}"
            )
            .Json["finance"]!;
        var lines = File.ReadAllLines(Path.Combine(folder, "cash_flows.csv")).Select(line => line.Split(',')).ToList();
        var rows = lines
            .Skip(1)
            .Select(cells => lines[0].Zip(cells, (name, cell) => (name, double.Parse(cell, CultureInfo.InvariantCulture))).ToDictionary())
            .ToList();
        double Present(string column, double rate) => rows.Sum(row => row[column] / Math.Pow(1 + rate, row["year"]));

        Assert.Equal(26, rows.Count);
        Assert.All(rows, row =>
            Assert.Equal(row["total"], lines[0].Skip(1).TakeWhile(name => name != "total").Sum(name => row[name]), 0.001)
        );
        Assert.Equal((double)finance["life_cycle_cost"]!, Present("total", 0.07), 0.001);
        Assert.Equal((double)finance["npv"]!, Present("saving", 0.07), 0.001);
        Assert.Equal(0, Present("saving", (double)finance["irr"]!), 0.01);
    }
}
