using NodaTime;

namespace Meshwatt.Domain;

/// <summary>A calendar month, or the days from one meter reading to the next.</summary>
public sealed record BillingPeriod
{
    internal BillingPeriod(
        int index,
        int number,
        YearMonth month,
        LocalDate first,
        LocalDate last,
        double days,
        IReadOnlyList<int> steps
    ) => (Index, Number, Month, First, Last, Days, Steps) = (index, number, month, first, last, days, steps);

    /// <summary>Its place in <see cref="BillingCalendar.Periods"/>.</summary>
    public int Index { get; internal init; }

    /// <summary>Its place among all the horizon's periods, modelled or not.</summary>
    public int Number { get; internal init; }

    /// <summary>The month of its middle day.</summary>
    public YearMonth Month { get; internal init; }

    /// <summary>Its first day in the horizon.</summary>
    public LocalDate First { get; internal init; }

    /// <summary>Its last day in the horizon.</summary>
    public LocalDate Last { get; internal init; }

    /// <summary>The days that its steps stand for in one month. A day of 23 or 25 hours is one day.</summary>
    public double Days { get; internal init; }

    /// <summary>
    /// Its modelled steps, in order. In a plan of a year that starts inside a period, the first period also holds the year's last steps.
    /// </summary>
    public IReadOnlyList<int> Steps { get; internal init; }
}

/// <summary>
/// The periods from one true-up to the next. A plan of a year or less has one, which starts after the true-up month and wraps round.
/// </summary>
/// <param name="Periods">In the order in which credits pass through them.</param>
/// <param name="Share">The part of a year that it counts for.</param>
/// <param name="IsSettled">
/// False where the horizon ends before the true-up month, so that carried kWh or money are not paid out. Always true in a plan.
/// </param>
internal sealed record BillingYear(IReadOnlyList<BillingPeriod> Periods, double Share, bool IsSettled);
