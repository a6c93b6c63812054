using NodaTime;

namespace Meshwatt.Domain;

/// <summary>Like electric vehicles that come and go together.</summary>
public sealed record Fleet : IChecked
{
    private const double Instant = 1e-9;

    internal Fleet() { }

    [Key("How many vehicles there are, each with a charger.", Allow = Allowed.Positive)]
    public int Count { get; internal init; } = 1;

    [Key("The hour of the day at which they plug in, such as 17.5.", Allow = Allowed.NotNegative, Required = true)]
    public double Arrive { get; internal init; }

    [Key("The hour at which they leave; on the next day if it is earlier than `arrive`.", Allow = Allowed.NotNegative, Required = true)]
    public double Leave { get; internal init; } = 12;

    [Key("The days on which they arrive: `weekdays`, `weekends` (with holidays) or a list such as `[sat]`; by default all.")]
    public DayKinds Days { get; internal init; } = DayKinds.All;

    [Key("What each vehicle's battery must gain in a stay.", Allow = Allowed.NotNegative, Required = true)]
    public double NeedKwh { get; internal init; }

    [Key("The most that each charger draws.", Allow = Allowed.Positive, Required = true)]
    public double ChargerKw { get; internal init; } = 1;

    [Key("The most that the whole fleet draws or feeds back.", Allow = Allowed.Positive)]
    public double? MaxKw { get; internal init; }

    [Key("The share of the energy that passes the charger, each way.", Allow = Allowed.PositiveShare)]
    public double Efficiency { get; internal init; } = 1;

    [Key("`smart` charges when the plan chooses; `at-once` at full power from arrival.")]
    public Charging Charging { get; internal init; }

    [Key("The most that each vehicle feeds back to its node.", Allow = Allowed.NotNegative)]
    public double FeedBackKw { get; internal init; }

    [Key("How far feeding back may take each battery below its charge on arrival.", Allow = Allowed.NotNegative)]
    public double SpareKwh { get; internal init; }

    [Key("The wear of a kWh that is fed back.", Allow = Allowed.NotNegative)]
    public double FeedBackCostPerKwh { get; internal init; }

    /// <summary>The length of a stay by the clock.</summary>
    internal double StayHours => Leave > Arrive ? Leave - Arrive : Leave + 24 - Arrive;

    internal double MostChargeKw => Math.Min(Count * ChargerKw, MaxKw ?? double.PositiveInfinity);

    internal double MostFeedBackKw => Math.Min(Count * FeedBackKw, MaxKw ?? double.PositiveInfinity);

    internal bool ArrivesOn(Timeline timeline, LocalDate date) => (Days & timeline.KindOf(date)) != 0;

    /// <summary>The stays that touch a stretch. Over whole days of a cyclic run, the last stay wraps round to the start.</summary>
    internal IReadOnlyList<Stay> StaysIn(Timeline timeline, Stretch stretch, bool isCyclic)
    {
        var stepHours = timeline.StepHours;
        var (start, end) = (timeline[stretch.First], timeline[stretch.First + stretch.Count - 1].PlusMinutes(timeline.StepMinutes));
        var wraps = isCyclic && start.TimeOfDay == end.TimeOfDay;
        var visits = new List<(LocalDate Date, bool IsWrapped, int Step, double Since)>();
        for (var step = 0; step < stretch.Count; step++)
        {
            var clock = timeline[stretch.First + step];
            var since = (clock.Hour + (clock.Minute / 60.0) - Arrive + 48) % 24;
            since -= since + stepHours > 24 + Instant ? 24 : 0;
            var arrival = clock.PlusSeconds(-(long)Math.Round(3600 * since));
            var isWrapped = wraps && arrival < start;
            var date = isWrapped ? arrival.Date.PlusDays(Period.DaysBetween(start.Date, end.Date)) : arrival.Date;
            if (since < StayHours - Instant && ArrivesOn(timeline, date))
            {
                visits.Add((date, isWrapped, step, since));
            }
        }

        var stays = new List<Stay>();
        foreach (var day in visits.GroupBy(visit => visit.Date))
        {
            var stay = day.OrderBy(visit => visit.IsWrapped).ToList();
            var (first, last) = (stay[0], stay[^1]);
            var hoursBefore = !wraps && first.Step == 0 ? Math.Max(first.Since, 0) : 0;
            var hoursAfter = !wraps && last.Step == stretch.Count - 1 ? Math.Max(StayHours - last.Since - stepHours, 0) : 0;
            stays.Add(new([.. stay.Select(visit => (visit.Step, PluggedHours(visit.Since)))], hoursBefore, hoursAfter));
        }

        return stays;

        double PluggedHours(double since) => Math.Min(since + stepHours, StayHours) - Math.Max(since, 0);
    }

    void IChecked.Check(Site site, IFindings findings)
    {
        var reach = MostChargeKw * Efficiency * StayHours / Count;
        if (Arrive > 24 || Leave > 24)
        {
            findings.Error(Arrive > 24 ? "arrive" : "leave", "arrive and leave are hours of the day from 0 to 24; write 17.5 for 17:30");
        }
        else if (StayHours is < Instant || StayHours > 24 - site.Timeline.StepHours + Instant)
        {
            findings.Error(
                "leave",
                "the vehicles must stay a while, and be away for at least one step between leave and arrive; move one of them"
            );
        }
        else if (NeedKwh > reach * (1 + Instant))
        {
            findings.Error(
                "need_kwh",
                Invariant($"need_kwh is {NeedKwh:G6}, but from arrive to leave a vehicle can gain only {reach:G6} kWh; ")
                    + "raise charger_kw or max_kw, or lengthen the stay"
            );
        }

        if (FeedBackKw > 0 && Charging == Charging.AtOnce)
        {
            findings.Warning("feed_back_kw", "vehicles that charge at once never feed back; write charging: smart to use feed_back_kw");
        }
    }
}

/// <summary>How a fleet is charged.</summary>
public enum Charging
{
    Smart,
    AtOnce,
}

/// <summary>One visit of a fleet.</summary>
/// <param name="Steps">Its steps within the stretch, from arrival on, with the hours of each that the vehicles are plugged in.</param>
/// <param name="HoursBefore">The part of it that lies before the stretch.</param>
/// <param name="HoursAfter">The part of it that lies after the stretch.</param>
internal sealed record Stay(IReadOnlyList<(int Step, double Hours)> Steps, double HoursBefore, double HoursAfter)
{
    /// <summary>Its real length, which a change of clocks alters.</summary>
    public double Hours => HoursBefore + Steps.Sum(step => step.Hours) + HoursAfter;
}
