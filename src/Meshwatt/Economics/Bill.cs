using Meshwatt.Cases;
using NodaTime;

namespace Meshwatt.Economics;

/// <summary>What one meter pays, month by month. It is plain arithmetic on the metered power, and shares nothing with the optimiser's tariff.</summary>
internal sealed record Bill(IReadOnlyList<BillMonth> Months)
{
    public double Energy => Months.Sum(month => month.Energy);

    public double Demand => Months.Sum(month => month.Demand.Sum(line => line.Amount));

    public double Fixed => Months.Sum(month => month.Fixed);

    /// <summary>Negative where exports earn.</summary>
    public double Export => Months.Sum(month => month.Export);

    public double Total => Months.Sum(month => month.Total);

    /// <summary>Prices the net import in each step of the schedule, in kW. Every amount counts as often as the schedule says.</summary>
    public static Bill For(Tariff tariff, Schedule schedule, IReadOnlyList<double> netImportKw)
    {
        var timeline = schedule.Timeline;
        var buying = schedule.Values(tariff.Energy.PerKwh);
        var selling = schedule.Values(tariff.Export?.PerKwh ?? 0);
        return new([.. Enumerable.Range(0, schedule.Steps.Count).GroupBy(step => timeline.MonthIndex(schedule.Steps[step])).Select(steps => new BillMonth
        {
            Month = timeline[schedule.Steps[steps.First()]].Date.ToYearMonth(),
            ImportKwh = steps.Sum(Imported),
            ExportKwh = steps.Sum(Exported),
            Energy = steps.Sum(step => buying[step] * Imported(step)),
            Demand = [.. tariff.Demand.Select(rule => Charge(rule, steps)).OfType<DemandLine>()],
            Fixed = schedule.MonthWeight * tariff.FixedPerMonth,
            Export = steps.Sum(step => -selling[step] * Exported(step)),
        })]);

        double Imported(int step) => Math.Max(netImportKw[step], 0) * schedule.Weights[step] * timeline.StepHours;

        double Exported(int step) => Math.Max(-netImportKw[step], 0) * schedule.Weights[step] * timeline.StepHours;

        DemandLine? Charge(DemandRule rule, IEnumerable<int> steps)
        {
            int[] metered = [.. steps.Where(step => rule.Applies(timeline, schedule.Steps[step]))];
            if (metered.Length == 0)
            {
                return null;
            }

            var peak = metered.MaxBy(step => netImportKw[step]);
            var kw = Math.Max(netImportKw[peak], 0);
            return new(rule, kw, timeline[schedule.Steps[peak]], schedule.MonthWeight * rule.Rate * kw);
        }
    }
}

/// <summary>The lines of one calendar month.</summary>
internal sealed record BillMonth
{
    public required YearMonth Month { get; init; }

    public required double ImportKwh { get; init; }

    public required double ExportKwh { get; init; }

    public required double Energy { get; init; }

    /// <summary>One line for each rule that applies in some step of the month.</summary>
    public required IReadOnlyList<DemandLine> Demand { get; init; }

    public required double Fixed { get; init; }

    public required double Export { get; init; }

    public double Total => Energy + Demand.Sum(line => line.Amount) + Fixed + Export;
}

/// <summary>A demand charge: the highest import in the rule's hours, and when it first occurs.</summary>
internal sealed record DemandLine(DemandRule Rule, double PeakKw, LocalDateTime At, double Amount);
