using NodaTime;

namespace Meshwatt.Domain;

/// <summary>
/// A tariff laid on a schedule: its billing periods and years, and how often each amount counts. Steps are modelled steps, that is, indices
/// into <see cref="Schedule.Steps"/>. It knows nothing of power.
/// </summary>
internal sealed class BillingCalendar
{
    private const int ShortestMonth = 28;

    private static readonly int[] BankHours = [0, 5, 11, 17];

    private readonly Tariff tariff;
    private readonly Schedule schedule;
    private readonly Timeline timeline;
    private readonly double[] dayShares;
    private readonly int perYear;
    private readonly bool wraps;
    private readonly bool hasPartMonth;

    public BillingCalendar(Tariff tariff, Schedule schedule)
    {
        (this.tariff, this.schedule, timeline) = (tariff, schedule, schedule.Timeline);
        Hours = [.. schedule.Weights.Select(weight => weight * timeline.StepHours)];
        EnergyRules = [.. schedule.Steps.Select(step => tariff.Energy.RuleAt(timeline, step))];
        var reportsYear = schedule.ReportsYear;
        var (numbers, shares) = (new int[timeline.Steps], new double[timeline.Steps]);
        var start = timeline.Days[0].Date;
        foreach (var day in timeline.Days)
        {
            var number =
                tariff.ReadDates.Count > 0
                    ? tariff.ReadDates.Count(date => date > start && date <= day.Date)
                    : timeline.MonthIndex(day.First);
            Array.Fill(numbers, number, day.First, day.Count);
            Array.Fill(shares, timeline.StepHours / timeline.HoursOf(day.Date), day.First, day.Count);
        }

        // A year that a plan repeats has no stubs: where it starts inside a period, its last days complete its first.
        var isYear = timeline.TimesPerYear == 1;
        var daysByPeriod = timeline.Days.Where(day => day.Date < start.PlusYears(1)).CountBy(day => numbers[day.First]);
        var hasYearOfReadDates = tariff.ReadDates.Count > 0 && timeline.Hours >= 8760;
        perYear = hasYearOfReadDates ? WholePeriods([.. daysByPeriod.Select(period => period.Value)]) : 12;
        wraps = tariff.ReadDates.Count == 0 || timeline.Hours >= 8760;
        var groups = Enumerable
            .Range(0, schedule.Steps.Count)
            .GroupBy(step => numbers[schedule.Steps[step]] % (reportsYear && isYear ? perYear : int.MaxValue))
            .OrderBy(group => group.Key)
            .ToList();

        PeriodWeight = reportsYear ? (double)perYear / groups.Count : 1;
        var perMember = schedule.Stretches.Select(stretch => stretch.Weight / stretch.Members.Count).ToList();
        var coversHorizon =
            schedule.Stretches.Sum(stretch => stretch.Count * stretch.Members.Count) == timeline.Steps
            && perMember.Max() - perMember.Min() < 1e-9;
        Repeats = coversHorizon ? perMember[0] : PeriodWeight;
        dayShares = [.. schedule.Steps.Select((step, i) => shares[step] * schedule.Weights[i] / Repeats)];
        Periods = [.. groups.Select((group, index) => Lay(index, group.Key, [.. group], numbers))];
        Years = Split(reportsYear, isYear);
        hasPartMonth = reportsYear && coversHorizon && !isYear && Periods.Any(IsPartial);
    }

    /// <summary>The periods that hold a modelled step, in the order of time.</summary>
    public IReadOnlyList<BillingPeriod> Periods { get; }

    /// <summary>Every period is in one of them.</summary>
    public IReadOnlyList<BillingYear> Years { get; }

    /// <summary>
    /// How many times each period's monthly terms count: 1 for the horizon as it is, else the periods of a year over those touched.
    /// </summary>
    public double PeriodWeight { get; }

    /// <summary>The hours that each step counts for; kW times this is counted kWh.</summary>
    public IReadOnlyList<double> Hours { get; }

    /// <summary>
    /// How many times each day of a period counts. It is 1 for a whole year, sampled or not, unless given days skip months.
    /// </summary>
    public double Repeats { get; }

    /// <summary>For each step, the index of its energy rule; −1 where the price is a series.</summary>
    public IReadOnlyList<int> EnergyRules { get; }

    /// <summary>
    /// What a counted kWh in a tier is billed for. Whole months are monthly terms, which count less or more often than their steps.
    /// </summary>
    public double TierWeight => hasPartMonth ? 1 : PeriodWeight / Repeats;

    /// <summary>What a counted kWh of an energy rule is billed for.</summary>
    public double WeightOf(int rule) => rule >= 0 && tariff.Energy.Rules[rule].IsTiered ? TierWeight : 1;

    /// <summary>
    /// How many months' tiers the period's counted kWh fill. In a plan, part of a month repeats until it makes a month of mean length.
    /// </summary>
    public double MonthsOf(BillingPeriod period) => hasPartMonth && IsPartial(period) ? Repeats * period.Days * perYear / 365 : Repeats;

    /// <summary>The days of each of those months.</summary>
    public double DaysOf(BillingPeriod period) => period.Days * (Repeats / MonthsOf(period));

    /// <summary>The period's counted fixed charge, monthly and daily.</summary>
    public double FixedCharge(BillingPeriod period) => (PeriodWeight * tariff.FixedPerMonth) + (Repeats * period.Days * tariff.FixedPerDay);

    /// <summary>The period's counted minimum charge, monthly and daily; 0 for none.</summary>
    public double Minimum(BillingPeriod period) => (PeriodWeight * tariff.MinimumPerMonth) + (Repeats * period.Days * tariff.MinimumPerDay);

    /// <summary>
    /// The period's steps in groups, over each of which the import is averaged to give one demand. Groups follow the clock, never cross an
    /// hour, and belong to the rules of their first step. Without a window longer than a step, each is one step.
    /// </summary>
    public IEnumerable<int[]> Windows(BillingPeriod period)
    {
        var minutes = tariff.DemandWindowMinutes ?? 0;
        var steps = period.Steps;
        for (int first = 0, next = 1; first < steps.Count; first = next++)
        {
            while (
                minutes > timeline.StepMinutes
                && next < steps.Count
                && schedule.Steps[steps[next]] == schedule.Steps[steps[next - 1]] + 1
                && Clock(steps[next]).Minute % minutes >= timeline.StepMinutes
            )
            {
                next++;
            }

            yield return [.. Enumerable.Range(first, next - first).Select(i => steps[i])];
        }
    }

    /// <summary>
    /// The share of the period's days that lie in the rule's months: 0 or 1, unless read dates make it straddle a change of season.
    /// </summary>
    public double Coverage(TimeRule rule, BillingPeriod period) =>
        rule.Months is null || period.Days == 0
            ? 1
            : period.Steps.Where(step => rule.Months.Contains(Clock(step).Month)).Sum(step => dayShares[step]) / period.Days;

    /// <summary>
    /// The periods whose peaks a ratchet looks at. One before the horizon is replaced by the same a year later; those not modelled are left
    /// out.
    /// </summary>
    public IEnumerable<BillingPeriod> LookBack(Ratchet ratchet, BillingPeriod period) =>
        Periods.Where(other =>
        {
            var ago = period.Number - other.Number;
            var wrapped = ago <= 0 && wraps && other.Number < perYear ? ago + perYear : ago;
            var isRecent = ratchet.PreviousMonths is { } count ? wrapped > 0 && wrapped <= count : IsInYearOf(other, period);
            return isRecent && (ratchet.Months?.Contains(other.Month.Month) ?? true);
        });

    /// <summary>
    /// The rule that takes over a rule's bank of kWh in the next period: the one that holds the first of the working-day hours 00:00,
    /// 05:00, 11:00 and 17:00 which this one held. A rule that held none of them keeps its bank.
    /// </summary>
    public int SuccessorRule(int rule, BillingPeriod period, BillingPeriod next)
    {
        int? Holder(BillingPeriod of, int hour) =>
            of
                .Steps.Where(step => Clock(step).Hour == hour && timeline.IsWorkday(Clock(step).Date))
                .Select(step => (int?)EnergyRules[step])
                .FirstOrDefault();
        return BankHours.Where(hour => Holder(period, hour) == rule).Select(hour => Holder(next, hour)).FirstOrDefault() ?? rule;
    }

    /// <summary>
    /// The number of periods in a year, given their days. The first and the last are one where together they are about as long as the
    /// others.
    /// </summary>
    private static int WholePeriods(int[] days) =>
        days.Length > 2 && days[0] + days[^1] < 1.5 * days[1..^1].Average() ? days.Length - 1 : days.Length;

    /// <summary>
    /// A horizon of up to a year is one year. Where a longer one ends inside a year, that year is completed by the periods before it.
    /// </summary>
    private bool IsInYearOf(BillingPeriod other, BillingPeriod period)
    {
        var first = Math.Min(period.Number / perYear * perYear, Periods[^1].Number + 1 - perYear);
        return timeline.TimesPerYear >= 1 || (other.Number >= first && other.Number < first + perYear);
    }

    private bool IsPartial(BillingPeriod period) =>
        period.Days + 1e-6 < (tariff.ReadDates.Count > 0 ? ShortestMonth : period.Month.ToDateInterval().Length);

    private LocalDateTime Clock(int step) => timeline[schedule.Steps[step]];

    private BillingPeriod Lay(int index, int number, int[] steps, int[] numbers)
    {
        var own = numbers[schedule.Steps[steps[0]]];
        var days = timeline.Days.Where(day => numbers[day.First] == own).ToList();
        return new(
            index,
            number,
            days[days.Count / 2].Date.ToYearMonth(),
            days[0].Date,
            days[^1].Date,
            steps.Sum(step => dayShares[step]),
            steps.AsReadOnly()
        );
    }

    private BillingYear[] Split(bool reportsYear, bool isYear)
    {
        BillingYear Year(IReadOnlyList<BillingPeriod> periods, bool isSettled) =>
            new(periods, isYear && periods.Count == Periods.Count ? 1 : Math.Min(1, periods.Count * PeriodWeight / perYear), isSettled);
        bool IsTrueUp(BillingPeriod period) =>
            tariff.TrueUpMonth is { } month ? IsLastToReach(period, month) : !isYear && CompletesYear(period);

        if (reportsYear && timeline.TimesPerYear >= 1)
        {
            var end = Periods.LastOrDefault(IsTrueUp)?.Index + 1 ?? 0;
            return [Year([.. Periods.Skip(end), .. Periods.Take(end)], isSettled: true)];
        }

        var (years, open) = (new List<BillingYear>(), new List<BillingPeriod>());
        foreach (var period in Periods)
        {
            open.Add(period);
            if (IsTrueUp(period) || period == Periods[^1])
            {
                years.Add(Year(open, reportsYear || tariff.TrueUpMonth is null || IsTrueUp(period)));
                open = [];
            }
        }

        return [.. years];
    }

    private bool IsLastToReach(BillingPeriod period, int month)
    {
        if (!Reaches(period, month))
        {
            return false;
        }

        if (period == Periods[^1])
        {
            return true;
        }

        var next = Periods[period.Index + 1];
        return !Reaches(next, month) || next.Month.Year > period.Month.Year;
    }

    private bool CompletesYear(BillingPeriod period)
    {
        var (years, periodsOver) = Math.DivRem(period.Number + 1, perYear);
        return periodsOver == 0 && timeline.Days[^1].Date >= timeline.Days[0].Date.PlusYears(years);
    }

    /// <summary>Whether a period is the month's or, where periods are longer than months, holds its middle.</summary>
    private static bool Reaches(BillingPeriod period, int month)
    {
        bool HoldsMiddle(int year)
        {
            var middle = new LocalDate(year, month, 15);
            return middle >= period.First && middle <= period.Last;
        }

        return period.Month.Month == month
            || (month is >= 1 and <= 12 && (HoldsMiddle(period.First.Year) || HoldsMiddle(period.Last.Year)));
    }
}
