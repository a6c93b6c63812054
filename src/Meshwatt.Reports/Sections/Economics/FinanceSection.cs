using Meshwatt.Domain;
using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Economics;

/// <summary>The plan as an investment: what it returns, and its cash flows.</summary>
internal static class FinanceSection
{
    public static Section? Brief(PlanResult result) =>
        result.Finance switch
        {
            { Accounts.Years.Count: > 0 } finance => new(Title(result), [.. Overview(result, finance), CashFlowTables.Savings(result)]),
            { Returns: { } returns } when result.Site.Goals.MaxPaybackYears is not null => Simple(returns),
            _ => null,
        };

    public static Section? Full(PlanResult result) =>
        result.Finance switch
        {
            { Accounts.Years.Count: > 0 } finance => new(
                Title(result),
                [
                    .. Overview(result, finance),
                    .. Chart(result, finance),
                    CashFlowTables.Savings(result),
                    new Paragraph(
                        "What the plan pays at the end of each year. What it receives is negative; cash_flows.csv has each line apart."
                    ),
                    CashFlowTables.Payments(finance.Accounts),
                    new Facts([.. Assumptions(result)]),
                ]
            ),
            { Returns: { } returns } when Differs(result, returns) => Simple(returns),
            _ => null,
        };

    /// <summary>The figures for the top of a report.</summary>
    public static IEnumerable<(string Label, string Value, string Note)> KeyFigures(PlanResult result)
    {
        if (result.Finance?.Returns is { Npv: { } npv } returns && Differs(result, returns))
        {
            yield return ("Net present value", Whole(npv), $"{result.Site.Currency} over {Years(result.Site.Finance.Years!.Value)}");
        }
    }

    private static string Title(PlanResult result) => $"Finance over {Years(result.Site.Finance.Years!.Value)}, {result.Site.Currency}";

    private static string Years(int years) => Count(years, "year");

    private static bool Differs(PlanResult result, Returns returns) =>
        returns.Savings.Count > 0
            ? returns.Savings.Any(saving => Math.Abs(saving) >= 0.5)
            : Math.Abs(result.Investment - result.Baseline.Accounts!.Investment) >= 0.5;

    private static Section Simple(Returns returns)
    {
        var payback = returns.PaybackYears is { } years ? $"{Fixed(years, 1)} years, without tax, interest or replacements" : "never";
        return new(
            "Finance",
            [new Facts([new("Simple payback", payback)]), new Paragraph("For NPV, IRR and cash flows, set finance.years.")]
        );
    }

    private static IEnumerable<Block> Overview(PlanResult result, FinanceReport finance)
    {
        if (finance.Returns is { } returns && Differs(result, returns))
        {
            yield return new Facts([.. Facts(returns, finance.WithoutLoan)]);
        }

        var (plan, baseline) = (finance.Accounts, result.Baseline.Accounts);
        string[] Row(string name, Func<Accounts, double> amount) =>
            [name, Whole(amount(plan)), baseline is null ? "" : Whole(amount(baseline))];
        string PerKwh(double? cost) => cost is null ? "" : Fixed(cost.Value, 4);
        var loads = result.Runs.SelectMany(run => run.Supply.Served).Where(load => load.Kwh >= 0.5).ToList();
        var carriers = loads.Select(load => load.Carrier).Distinct().ToList();
        var served = carriers is [var only] ? only : "all loads";
        yield return new Table(
            [new(""), new("Plan", true), new("Baseline", true)],
            [
                Row(result.Stages.Count > 0 ? "Investment in year 1" : "Investment", accounts => accounts.Investment),
                Row("Running cost a year, today, before tax", accounts => accounts.Running.Total),
                Row("Life-cycle cost", accounts => accounts.LifeCycleCost!.Value),
                [$"Levelised cost per kWh of {served}", PerKwh(finance.LevelisedCost), PerKwh(finance.BaselineLevelisedCost)],
            ]
        );
        if (carriers.Count > 1)
        {
            yield return new Paragraph($"The levelised cost counts a kWh of {List(carriers)} alike, so it is no price of electricity.");
        }
    }

    private static IEnumerable<Fact> Facts(Returns returns, Returns? withoutLoan)
    {
        string Both(Func<Returns, string> figure) =>
            withoutLoan is null ? figure(returns) : $"{figure(returns)} on equity; {figure(withoutLoan)} without the loan";
        yield return new("NPV", Both(each => Whole(each.Npv!.Value)));
        yield return new("IRR", Both(each => each.Irr is { } irr ? Percent(irr) : "none"));
        yield return new("Payback", Both(Payback));
    }

    private static string Payback(Returns returns) =>
        returns.PaybackYears switch
        {
            null => "not within the study",
            0 => "at once",
            var years => $"{Fixed(years.Value, 1)} years",
        };

    private static IEnumerable<Chart> Chart(PlanResult result, FinanceReport finance)
    {
        if (finance.Returns is { } returns && Differs(result, returns))
        {
            yield return new(
                "cashFlows",
                "Savings against the baseline, after tax and not discounted",
                new
                {
                    Unit = result.Site.Currency,
                    Savings = returns.Savings.Select(saving => Math.Round(saving)),
                    Totals = returns.RunningTotal.Select(total => Math.Round(total)),
                    Colours = new
                    {
                        Gain = Palette.Hue(0),
                        Loss = Palette.Hue(3),
                        Total = Palette.Ink,
                    },
                }
            );
        }
    }

    private static IEnumerable<Fact> Assumptions(PlanResult result)
    {
        var finance = result.Site.Finance;
        var rises = finance.Escalation;
        yield return new(
            "Rates",
            $"discounted at {Percent(finance.DiscountRate, 3)}, "
                + $"taxed at {Percent(finance.TaxRate, 3)}; every tax benefit is used in the year it arises"
        );
        yield return new(
            "Escalation",
            $"electricity {Percent(rises.Electricity, 3)}, fuel {Percent(rises.Fuel, 3)}, "
                + $"upkeep {Percent(rises.Om, 3)}, CO2 {Percent(rises.Co2, 3)} a year"
        );
        yield return new(
            "Salvage",
            finance.Salvage == Salvage.None ? "none" : $"the unused share of each purchase's life, {ResultFormat.Word(finance.Salvage)}"
        );
        if (finance.Loan is { } loan)
        {
            yield return new(
                "Loan",
                $"{Percent(1 - loan.EquityShare)} of the investment, "
                    + $"at {Percent(loan.Rate, 3)} over {Years(loan.Years ?? finance.Years!.Value)}"
            );
        }

        foreach (var outlay in result.Purchases.Where(outlay => outlay.Start > 0))
        {
            yield return new($"After {Amount(outlay.Start)} years", $"{outlay.Name}, for {Whole(outlay.Price)}");
        }
    }
}
