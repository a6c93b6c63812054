using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Results;

/// <summary>
/// What one meter pays, month by month. It is plain arithmetic on the metered power, and shares no equation with the optimiser's tariff.
/// </summary>
public sealed record Bill
{
    internal Bill(IReadOnlyList<BillMonth> months) => Months = months;

    public IReadOnlyList<BillMonth> Months { get; internal init; }

    public double Energy => this[CostCategory.Energy];

    public double Demand => this[CostCategory.Demand];

    public double Fixed => this[CostCategory.Fixed];

    /// <summary>Negative where exports earn.</summary>
    public double Export => this[CostCategory.Export];

    public double Total => Months.Sum(month => month.Total);

    public double ImportKwh => Months.Sum(month => month.ImportKwh);

    public double ExportKwh => Months.Sum(month => month.ExportKwh);

    public double PeakKw => Months.Max(month => month.PeakKw);

    public static IReadOnlyList<CostCategory> Categories { get; } =
    [CostCategory.Energy, CostCategory.Demand, CostCategory.Fixed, CostCategory.Export];

    public double this[CostCategory category] => Months.Sum(month => month[category]);
}

/// <summary>The lines of one billing period.</summary>
public sealed record BillMonth
{
    internal BillMonth(BillingPeriod period, double importKwh, double exportKwh, double peakKw, IReadOnlyList<BillLine> lines) =>
        (Period, ImportKwh, ExportKwh, PeakKw, Lines) = (period, importKwh, exportKwh, peakKw, lines);

    public BillingPeriod Period { get; internal init; }

    public double ImportKwh { get; internal init; }

    public double ExportKwh { get; internal init; }

    public double PeakKw { get; internal init; }

    public IReadOnlyList<BillLine> Lines { get; internal init; }

    public YearMonth Month => Period.Month;

    public double Total => Lines.Sum(line => line.Amount);

    public double this[CostCategory category] => Lines.Where(line => line.Category == category).Sum(line => line.Amount);
}

/// <summary>One line of an invoice. A credit has a negative amount.</summary>
public sealed record BillLine
{
    internal BillLine(LineKind kind, CostCategory category, string label, double amount) =>
        (Kind, Category, Label, Amount) = (kind, category, label, amount);

    public LineKind Kind { get; internal init; }

    public CostCategory Category { get; internal init; }

    public string Label { get; internal init; }

    public double Amount { get; internal init; }

    /// <summary>What is priced, in <see cref="Unit"/>, counted as often as the amount is; null for a lump sum.</summary>
    public double? Quantity { get; internal init; }

    public string Unit { get; internal init; } = "";

    /// <summary>The price of one unit; a mean where it changes from step to step.</summary>
    public double? Rate { get; internal init; }

    /// <summary>How the quantity came about, where the label does not say.</summary>
    public string Note { get; internal init; } = "";

    internal static BillLine Priced(LineKind kind, CostCategory category, string label, double quantity, string unit, double rate) =>
        new(kind, category, label, quantity * rate)
        {
            Quantity = quantity,
            Unit = unit,
            Rate = rate,
        };
}

/// <summary>What a line of an invoice charges for.</summary>
public enum LineKind
{
    Energy,
    NonBypassable,
    Demand,
    Standby,
    Fixed,
    Export,
    Minimum,
    TrueUp,
    Payout,
    Tax,
}
