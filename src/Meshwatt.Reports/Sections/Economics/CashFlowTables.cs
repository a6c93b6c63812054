using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Economics;

/// <summary>A row for each year, and a last row of present values.</summary>
internal static class CashFlowTables
{
    /// <summary>The last row gives both life-cycle costs and the NPV.</summary>
    public static Table Savings(PlanResult result)
    {
        var years = result.Finance!.Accounts.Years;
        List<Amounts> columns = [new("Plan pays", [.. years.Select(year => year.Total)])];
        if (result is { Finance.Returns: { } returns, Baseline.Accounts: { } baseline })
        {
            columns.AddRange(
                new("Baseline pays", [.. baseline.Years.Select(year => year.Total)]),
                new("Saving", returns.Savings),
                new("Running total", returns.RunningTotal, Adds: false)
            );
        }

        return Of(years, columns);
    }

    /// <summary>Like lines share a column, so that the table fits a page.</summary>
    public static Table Payments(Accounts accounts)
    {
        var years = accounts.Years;
        Amounts Sum(IGrouping<string, CashLine> lines) => new(lines.Key, [.. years.Select(year => lines.Sum(line => year[line]))]);
        var columns = Enum.GetValues<CashLine>()
            .GroupBy(Heading)
            .Select(Sum)
            .Where(column => column.Values.Any(value => Math.Abs(value) >= 0.5));
        var total = new Amounts("Total", [.. years.Select(year => year.Total)]);
        return Of(years, [.. columns, total]);
    }

    private static Table Of(IReadOnlyList<CashFlowYear> years, List<Amounts> columns)
    {
        string[] Row(CashFlowYear year) => [Whole(year.Year), .. columns.Select(column => Whole(column.Values[year.Year]))];
        string PresentValue(Amounts column) => column.Adds ? Whole(years.Sum(year => year.Discount * column.Values[year.Year])) : "";
        Column[] headings = [new("Year"), .. columns.Select(column => new Column(column.Heading, true))];
        string[] total = ["Present value", .. columns.Select(PresentValue)];
        return new(headings, [.. years.Select(Row), total]) { EndsWithTotal = true };
    }

    private static string Heading(CashLine line) =>
        line switch
        {
            CashLine.Investment or CashLine.Replacement or CashLine.Overhaul or CashLine.Salvage => "Equipment",
            CashLine.Rebate or CashLine.TaxCredit => "Incentives",
            CashLine.Interest => "Loan",
            CashLine.Om => "Upkeep",
            CashLine.Imputed => "CO2, lost load",
            CashLine.DepreciationRelief => "Tax",
            _ => line.ToString(),
        };

    private sealed record Amounts(string Heading, IReadOnlyList<double> Values, bool Adds = true);
}
