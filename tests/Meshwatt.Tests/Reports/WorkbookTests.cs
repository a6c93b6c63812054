using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Meshwatt.Reports.Layouts;
using Meshwatt.Reports.Workbooks;
using Meshwatt.Results;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Reports;

/// <summary>ClosedXML reads the workbooks and evaluates their formulas. It has no IRR.</summary>
public sealed class WorkbookTests
{
    /// <summary>40 kW for 40,000 save 40 × 2,190 × 0.1 = 8,760 a year, of a bill of 87,600.</summary>
    private const string Solar =
        Plans.OneDay
        + $$"""
            tariffs: {t: {energy: 0.1} }
            grid: {tariff: t}
            technologies: {pv: {type: pv, yield: {{Plans.Sun}}, cost_per_kw: 1000, lifetime: 10} }
            nodes: {"=1+1": {loads: {electricity: 100}, candidates: {pv: {max_kw: 40} } }, "<script>alert(1)</script>": {loads: {electricity: 0}, candidates: {pv: {max_kw: 0} } } }
            """;

    [Fact]
    public void The_cash_flows_follow_an_edited_rate_and_an_edited_payment()
    {
        using var book = Open(Plans.Run(Solar, SolveMethod.Whole, "finance.years=10"));
        var sheet = book.Worksheet("Cash flow");
        Assert.Equal(87_600 - 40_000, Figure(sheet, "Net present value").CachedValue.GetNumber(), 0.01);
        Assert.Equal(40_000 / 8760.0, Figure(sheet, "Payback, years").CachedValue.GetNumber(), 1e-6);

        // At the rate of return, ten years' savings are worth the investment.
        var irr = Figure(sheet, "Internal rate of return").CachedValue.GetNumber();
        Assert.Equal(40_000, 8760 * (1 - Math.Pow(1 + irr, -10)) / irr, 0.01);
        Assert.Contains("IRR(E17:E27,", Figure(sheet, "Internal rate of return").FormulaA1, StringComparison.Ordinal);

        Edit(Figure(sheet, "Discount rate"), 0.1);
        Assert.Equal((8760 * 6.1445671) - 40_000, Figure(sheet, "Net present value").GetDouble(), 0.01);
        Edit(Figure(sheet, "Escalation of electricity"), 0.1);
        Assert.Equal(87_600 - 40_000, Figure(sheet, "Net present value").GetDouble(), 0.01);
        Edit(Figure(sheet, "Escalation of electricity"), 0);

        var investment = sheet.CellsUsed().First(cell => !cell.HasFormula && cell.Value.Equals("Plan: Investment")).CellBelow();
        Edit(investment, 21_900);
        Assert.Equal(2.5, Figure(sheet, "Payback, years").GetDouble(), 1e-6);
        Edit(investment, 90_000);
        Assert.Equal("never", Figure(sheet, "Payback, years").GetText());
    }

    [Fact]
    public void Without_years_the_annuities_and_the_payback_are_live()
    {
        using var book = Open(Plans.Run(Solar, SolveMethod.Whole));
        var sheet = book.Worksheet("Cash flow");
        AssertCachedAsCalculated(sheet);
        Assert.Equal(8760 - 4000, Figure(sheet, "Saving a year, capital included").GetDouble(), 0.01);

        Edit(Figure(sheet, "Discount rate"), 0.1);
        Edit(Figure(sheet, "pv at =1+1"), 21_900);

        Assert.Equal(8760 - (21_900 / 6.1445671), Figure(sheet, "Saving a year, capital included").GetDouble(), 0.01);
        Assert.Equal(2.5, Figure(sheet, "Payback, years").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData(
        "finance={years: 15, discount_rate: 8%, tax_rate: 26%, salvage: taxed, escalation: {electricity: 2%, om: 3%}, loan: {rate: 5%, years: 8, equity_share: 30%}}"
    )]
    [InlineData("expansion={years: 4, stages: [1, 3], load_growth: 5%}")]
    public void Every_formula_gives_the_value_that_the_result_has(string change)
    {
        var result = Plans.Run(Solar, SolveMethod.Whole, "finance.years=12", "technologies.pv.om_per_kw_year=20", change);
        using var book = Open(result);
        var sheet = book.Worksheet("Cash flow");

        Assert.Equal(result.Finance!.Returns!.Npv, Figure(sheet, "Net present value").CachedValue.GetNumber());
        Assert.Equal(result.Finance.Returns.PaybackYears, Figure(sheet, "Payback, years").CachedValue.GetNumber());
        AssertCachedAsCalculated(sheet);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("powerflow")]
    [InlineData("sweep", "--vary", "tariffs.t.energy=0.1,0.2")]
    public void A_study_writes_a_valid_workbook_in_which_names_stay_text(params string[] command)
    {
        using var scratch = new Scratch();
        Assert.Equal(
            0,
            CommandRun
                .Of([command[0], scratch.Write("case.yaml", Solar), .. command[1..], "--set", "name==2+2", "--out", scratch["out"]])
                .Exit
        );
        using (var package = SpreadsheetDocument.Open(scratch["out/report.xlsx"], isEditable: false))
        {
            Assert.Empty(
                new OpenXmlValidator().Validate(package, TestContext.Current.CancellationToken).Select(error => error.Description)
            );
        }

        using var book = new XLWorkbook(scratch["out/report.xlsx"]);
        var cells = book.Worksheets.Where(sheet => sheet.Name != "Cash flow").SelectMany(sheet => sheet.CellsUsed()).ToList();
        Assert.DoesNotContain(cells, cell => cell.HasFormula);
        Assert.Equal("=2+2", book.Worksheet("Summary").Cell("A1").GetText());
        Assert.Equal("@", book.Worksheet("Summary").Cell("A1").Style.NumberFormat.Format);
        Assert.Contains(cells, cell => cell.Value.Equals("nodes.<script>alert(1)</script>.loads.electricity"));
    }

    [Fact]
    public void Any_text_and_any_sheet_names_can_be_read_back()
    {
        string[] texts = ["=1+1", "<b>&\"</b>", "bell\a and \u001b", "_x0041_", " two\nlines ", "😀", "007"];
        string[] names = ["a/b:c[d]?*\\", new('n', 40), new('N', 41), "'quoted'", "", "History", "\u0001"];
        using var bytes = new MemoryStream();
        Xlsx.Write(
            [
                .. names.Select(name => new Sheet(
                    name,
                    [20],
                    [.. texts.Append(new('x', 40_000)).Append("\ud800\uffff").Select(text => new Cell?[] { new(text) })]
                )),
            ],
            bytes
        );

        using var book = new XLWorkbook(bytes);
        Assert.Equal(
            ["a b c d", new('n', 31), new string('N', 27) + " (2)", "quoted", "Sheet", "History (2)", "Sheet (2)"],
            book.Worksheets.Select(sheet => sheet.Name)
        );
        Assert.Equal(32_767, book.Worksheet(1).Cell(texts.Length + 1, 1).GetText().Length);

        // ClosedXML leaves the escapes of inline text as they are, so a second reader checks them.
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var reader = ExcelDataReader.ExcelReaderFactory.CreateOpenXmlReader(bytes);
        Assert.All(texts, text => Assert.Equal(text, reader.Read() ? reader.GetString(0) : null));
    }

    [Theory]
    [InlineData("1,234.50", 1234.5, "#,##0.00")]
    [InlineData("-18.4%", -0.184, "#,##0.0%")]
    [InlineData("+85,305", 85305, "+#,##0;-#,##0;#,##0")]
    public void A_figure_of_the_page_becomes_a_number(string text, double number, string format) =>
        Assert.Equal(Cell.Of(number, format), SheetLayout.Figure(text));

    private static XLWorkbook Open(PlanResult result)
    {
        var bytes = new MemoryStream();
        WorkbookReport.Write(Layout.Content(result), result, bytes);
        return new(bytes);
    }

    private static IXLCell Figure(IXLWorksheet sheet, string label) =>
        sheet.Column(1).CellsUsed().First(cell => cell.Value.Equals(label)).CellRight();

    /// <summary>ClosedXML trusts the values that it loaded until it is told not to.</summary>
    private static void Edit(IXLCell cell, double value)
    {
        cell.Value = value;
        cell.Worksheet.CellsUsed(each => each.HasFormula).ToList().ForEach(each => each.InvalidateFormula());
    }

    private static void AssertCachedAsCalculated(IXLWorksheet sheet)
    {
        var cached = sheet
            .CellsUsed(cell => cell.HasFormula && !cell.FormulaA1.Contains("IRR", StringComparison.Ordinal))
            .Select(cell => (Cell: cell, Value: cell.CachedValue))
            .ToList();
        cached.ForEach(each => each.Cell.InvalidateFormula());
        Assert.NotEmpty(cached);
        Assert.All(cached, each =>
            Assert.True(
                each.Value.IsNumber ? Math.Abs(each.Value.GetNumber() - each.Cell.GetDouble()) < 1e-4 : each.Value.Equals(each.Cell.Value),
                $"{each.Cell.Address}: {each.Value} is not {each.Cell.Value}"
            )
        );
    }
}
