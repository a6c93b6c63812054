namespace Meshwatt.Results;

/// <summary>The cash flows as named columns with a value for each year, so that every output gives the same ones.</summary>
public static class CashFlowColumns
{
    public static List<(string Name, IReadOnlyList<double> Values)> Of(FinanceReport finance, Accounts? baseline)
    {
        var years = finance.Accounts.Years;
        (string, IReadOnlyList<double>) Column(string name, Func<CashFlowYear, double> value) => (name, [.. years.Select(value)]);
        List<(string, IReadOnlyList<double>)> columns =
        [
            Column("year", year => year.Year),
            .. Enum.GetValues<CashLine>().Select(line => Column(ResultFormat.Word(line), year => year[line])),
            Column("total", year => year.Total),
            Column("present_cost", year => year.Discount * year.Total),
        ];
        if (finance.Returns is { } returns && baseline is not null)
        {
            columns.Add(Column("baseline_total", year => baseline.Years[year.Year].Total));
            columns.Add(("saving", returns.Savings));
            columns.Add(("cumulative_saving", returns.RunningTotal));
            columns.Add(Column("present_saving", year => year.Discount * returns.Savings[year.Year]));
        }

        return columns;
    }
}
