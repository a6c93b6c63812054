using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Reports.Workbooks;

/// <summary>
/// The payments of each year, with formulas for all that follows from them. Each formula carries the value that the result has.
/// </summary>
internal sealed class CashFlowSheet
{
    public const string Name = "Cash flow";
    public const string Money = "#,##0";

    /// <summary>The rows of the discount rate and of year 0.</summary>
    private const int RateRow = 4;
    private const int FirstRow = 17;

    /// <summary>The columns.</summary>
    private const int Factor = 1;
    private const int PlanTotal = 2;
    private const int BaselineTotal = 3;
    private const int Saving = 4;
    private const int Running = 5;
    private const int PaidBack = 6;
    private const int FirstLine = 7;

    private static readonly string[] Headings =
    [
        "Investment",
        "Rebate",
        "Tax credit",
        "Replacement",
        "Overhaul",
        "Salvage",
        "Loan",
        "Interest",
        "Electricity",
        "Fuel",
        "Upkeep",
        "CO2, lost load",
        "Depreciation relief",
        "Other tax",
    ];

    private readonly Finance finance;
    private readonly Accounts plan;
    private readonly Accounts? baseline;
    private readonly Returns? returns;
    private readonly double noise;

    /// <summary>The lines that have a column.</summary>
    private readonly List<CashLine> planLines;
    private readonly List<CashLine> baselineLines;

    private CashFlowSheet(PlanResult result, FinanceReport report)
    {
        (finance, plan, returns) = (result.Site.Finance, report.Accounts, report.Returns);
        baseline = returns is null ? null : result.Baseline.Accounts;
        noise = returns?.Noise ?? 0;
        (planLines, baselineLines) = (LinesOf(plan), baseline is null ? [] : LinesOf(baseline));
    }

    private int LastRow => FirstRow + plan.Years.Count - 1;

    public static Sheet? Of(PlanResult result) =>
        result.Finance switch
        {
            null => null,
            { Accounts.Years.Count: > 0 } report => new CashFlowSheet(result, report).Build(result.Site.Currency),
            _ when result.Stages.Count > 0 => null,
            _ => AnnuitySheet.Of(result),
        };

    public static Cell Live(FormattableString formula, double value, string format = Money) =>
        Cell.Of(value, format) with
        {
            Formula = Invariant(formula),
        };

    /// <summary>A formula that gives a word where it has no number.</summary>
    public static Cell Live(FormattableString formula, double? value, string otherwise, string format) =>
        Live(formula, value ?? 0, format) with
        {
            Text = value is null ? otherwise : null,
            IsRight = true,
        };

    public static Cell Rate(double value) => Cell.Of(value, "0.00%") with { Look = Look.Input };

    public static Cell?[] Figure(string label, Cell? value) =>
        value is null ? [] : [new(label), value with { Look = value.Look == Look.Input ? Look.Input : Look.Bold }];

    public static Cell Heading(string text) => new(text) { Look = Look.Heading, IsRight = true };

    private List<CashLine> LinesOf(Accounts accounts) =>
        [
            .. Enum.GetValues<CashLine>()
                .Where(line =>
                    line is CashLine.Investment or CashLine.Om
                    || (line == CashLine.Tax && finance.TaxRate > 0)
                    || accounts.Years.Any(year => year[line] != 0)
                ),
        ];

    private Sheet Build(string currency)
    {
        var rates = finance.Escalation;
        Cell?[] headings =
        [
            Heading("Year"),
            Heading("Discount factor"),
            Heading("Plan pays"),
            .. ((string[])["Baseline pays", "Saving", "Running total", "Paid back at"]).Select(text =>
                Heading(baseline is null ? "" : text)
            ),
            .. planLines.Select(line => Heading($"Plan: {Headings[(int)line]}")),
            .. baselineLines.Select(line => Heading($"Baseline: {Headings[(int)line]}")),
        ];
        Cell?[][] top =
        [
            [new($"Cash flow, {currency}") { Look = Look.Title, Span = FirstLine }],
            [
                new(
                    "Edit a boxed rate or any payment, and the figures follow. The design and its running stay as planned, "
                        + "and incentives, loan, salvage and depreciation do not follow a changed price. "
                        + "Payments fall at the end of their year, and what is received is negative."
                )
                {
                    Span = FirstLine,
                },
            ],
            [],
            Figure("Discount rate", Rate(finance.DiscountRate)),
            Figure("Escalation of electricity", Rate(rates.Electricity)),
            Figure("Escalation of fuel", Rate(rates.Fuel)),
            Figure("Escalation of upkeep", Rate(rates.Om)),
            [],
            Figure("Life-cycle cost", PresentValue(PlanTotal, plan.LifeCycleCost)),
            Figure("Baseline's life-cycle cost", PresentValue(BaselineTotal, baseline?.LifeCycleCost)),
            Figure("Net present value", PresentValue(Saving, returns?.Npv)),
            Figure("Internal rate of return", Irr()),
            Figure("Payback, years", Payback()),
            finance.Loan is null || returns is null
                ? []
                : [new("These returns are those of the owner's own money, with the loan.") { Span = FirstLine }],
            [],
            headings,
        ];
        return new(Name, [28, .. headings.Skip(1).Select(_ => 15.0)], [.. top, .. plan.Years.Select(Row)]);
    }

    private string Range(int column) => $"{Sheet.Address(column, FirstRow)}:{Sheet.Address(column, LastRow)}";

    private Cell? PresentValue(int column, double? value) =>
        value is null ? null : Live($"SUMPRODUCT({Range(Factor)},{Range(column)})", value.Value);

    /// <summary>
    /// Flows that begin with a gain are a loan, and have no rate of return. Of several rates, a spreadsheet finds the one near its guess.
    /// </summary>
    private Cell? Irr()
    {
        if (returns is null)
        {
            return null;
        }

        var threshold = returns.Irr is null ? -noise : noise;
        var rate = Invariant($"IFERROR(IRR({Range(Saving)},{returns.Irr ?? 0.1:0.####}),\"none\")");
        return Live($"IF({Sheet.Address(Saving, FirstRow)}<{threshold:0.######},{rate},\"none\")", returns.Irr, "none", "0.0%");
    }

    private Cell? Payback()
    {
        var last = Sheet.Address(PaidBack, LastRow);
        return returns is null ? null : Live($"IF(ISNUMBER({last}),{last},\"never\")", returns.PaybackYears, "never", "0.0");
    }

    private Cell?[] Row(CashFlowYear year)
    {
        var row = FirstRow + year.Year;
        return
        [
            Cell.Of(year.Year),
            Live($"1/(1+$B${RateRow})^A{row}", year.Discount, "0.0000"),
            Total(year, FirstLine, planLines),
            .. baseline is null ? new Cell?[FirstLine - BaselineTotal] : Against(baseline.Years[year.Year]),
            .. Lines(year, FirstLine, planLines),
            .. baseline is null ? [] : Lines(baseline.Years[year.Year], FirstLine + planLines.Count, baselineLines),
        ];
    }

    private static Cell Total(CashFlowYear year, int first, List<CashLine> lines) =>
        Live(
            $"SUM({Sheet.Address(first, FirstRow + year.Year)}:{Sheet.Address(first + lines.Count - 1, FirstRow + year.Year)})",
            year.Total
        );

    /// <summary>The last cell says when the running total last turned positive, as far as this year knows.</summary>
    private Cell?[] Against(CashFlowYear before)
    {
        var (year, row, savings) = (before.Year, FirstRow + before.Year, returns!.Savings);
        var (saving, total) = (Sheet.Address(Saving, row), Sheet.Address(Running, row));
        var (earlier, known) = (Sheet.Address(Running, row - 1), Sheet.Address(PaidBack, row - 1));
        var turned = year == 0 ? "0" : Invariant($"IF(ISNUMBER({known}),{known},A{row - 1}+IF({saving}>-{earlier},-{earlier}/{saving},1))");
        return
        [
            Total(before, FirstLine + planLines.Count, baselineLines),
            Live($"{Sheet.Address(BaselineTotal, row)}-{Sheet.Address(PlanTotal, row)}", savings[year]),
            Live($"SUM({Sheet.Address(Saving, FirstRow)}:{saving})", savings.Take(year + 1).Sum()),
            Live($"IF({total}<{-noise * (year + 1):0.######},\"not yet\",{turned})", returns.PaybackByYear[year], "not yet", "0.0"),
        ];
    }

    private IEnumerable<Cell?> Lines(CashFlowYear year, int first, List<CashLine> lines)
    {
        var (row, rates) = (FirstRow + year.Year, finance.Escalation);
        Cell Rising(CashLine line, double rate, int below) =>
            Live($"{year[line] / Math.Pow(1 + rate, year.Year):0.#########}*(1+$B${RateRow + below})^$A{row}", year[line]);
        Cell Tax()
        {
            var deducted = lines.FindAll(line =>
                line is CashLine.Overhaul or CashLine.Interest or CashLine.Electricity or CashLine.Fuel or CashLine.Om
            );
            var onSalvage = ResultFormat.Clean(year[CashLine.Tax] + (finance.TaxRate * deducted.Sum(line => year[line])));
            var deductions = string.Join('+', deducted.Select(line => Sheet.Address(first + lines.IndexOf(line), row)));
            return Live($"{onSalvage:0.######}-{finance.TaxRate:0.#########}*({deductions})", year[CashLine.Tax]);
        }

        return lines.Select(line =>
            line switch
            {
                CashLine.Electricity when year[line] != 0 => Rising(line, rates.Electricity, 1),
                CashLine.Fuel when year[line] != 0 => Rising(line, rates.Fuel, 2),
                CashLine.Om when year[line] != 0 => Rising(line, rates.Om, 3),
                CashLine.Tax when finance.TaxRate > 0 => Tax(),
                _ => Cell.Of(year[line], Money),
            }
        );
    }
}
