using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the load that a node moves or drops under direct control, and charges for it.</summary>
internal sealed class FlexibilityAudit(Books books, string name, Node node)
{
    private readonly double[] load = books.Schedule.Values(node.Loads.GetValueOrDefault(Carrier.Electricity) ?? 0);
    private readonly Comparisons checks = books.Checks;

    private IEnumerable<IGrouping<NodaTime.LocalDate, int>> Days =>
        Enumerable.Range(0, load.Length).GroupBy(step => books.Site.Timeline[books.Schedule.Steps[step]].Date);

    public void Run(Flexibility flexibility)
    {
        var moved = flexibility.Shift is { } shift ? CheckShift(shift) : new double[load.Length];
        var dropped = flexibility.DirectControl is { } control ? CheckControl(control) : new double[load.Length];
        var (critical, unserved) = (
            books.Schedule.Values(node.CriticalShare(Carrier.Electricity)),
            books.Injection(Element.Unserved, name, "", Carrier.Electricity)
        );
        checks.AtMost(
            $"the load moved or dropped at {name}",
            Away,
            step => (1 - critical[step]) * load[step],
            "the part that is not critical"
        );
        checks.AtMost($"the load moved, dropped or lost at {name}", step => Away(step) + unserved[step], step => load[step], "the load");

        double Away(int step) => Math.Max(moved[step], 0) + dropped[step];
    }

    private double Earlier(string state) => books.Boundary.InitialDemand?[state] ?? 0;

    private double[] Read(string part)
    {
        var (kw, kvar) = (books.Injection(Element.Load, name, part, Carrier.Electricity), books.Reactive(Element.Load, name, part));
        checks.Same(
            $"the kvar of {part} at {name}",
            step => kvar[step],
            step => kw[step] * Math.Sqrt((1 / (node.PowerFactor * node.PowerFactor)) - 1),
            "the load's power factor gives"
        );
        return kw;
    }

    private double[] CheckShift(LoadShift shift)
    {
        var (moved, share) = (Read(DemandTraces.Shift), books.Schedule.Values(shift.Share));
        checks.AtMost($"the load moved away at {name}", step => moved[step], step => share[step] * load[step], "shift.share of the load");
        checks.AtMost($"the load added at {name}", step => -moved[step], shift.MaxAddedKw, "max_added_kw");
        foreach (var day in Days)
        {
            var kwh =
                (day.First() == 0 ? Earlier(DemandState.ShiftedKwh(name)) : 0)
                + (day.Sum(step => moved[step]) * books.Site.Timeline.StepHours);
            var what = Invariant($"the kWh moved out of {day.Key:uuuu-MM-dd} at {name}");
            if (books.Boundary.IsEndFree && day.Last() == load.Length - 1)
            {
                CheckRestOfDay(shift, what, kwh);
            }
            else
            {
                checks.SameTotal(what, kwh, 0);
            }
        }

        books.Charge(CostCategory.Flexibility, shift.CostPerKwh * books.Total(step => Math.Max(moved[step], 0)));
        return moved;
    }

    /// <summary>A run that looked ahead may end within a day, and leave to the rest of it what that can make up.</summary>
    private void CheckRestOfDay(LoadShift shift, string what, double kwh)
    {
        var (timeline, last) = (books.Site.Timeline, books.Schedule.Steps[^1]);
        var rest = Enumerable
            .Range(last + 1, timeline.Steps - last - 1)
            .TakeWhile(step => timeline[step].Date == timeline[last].Date)
            .ToList();
        var electricity = node.Loads.GetValueOrDefault(Carrier.Electricity) ?? 0;
        var mostAdded = timeline.StepHours * rest.Sum(_ => shift.MaxAddedKw ?? double.PositiveInfinity);
        var mostAway = timeline.StepHours * rest.Sum(step => shift.Share[step] * electricity[step]);
        checks.TotalAtMost(what, kwh, mostAdded, "what the rest of the day can add");
        checks.TotalAtMost(
            Invariant($"the kWh moved into {timeline[last].Date:uuuu-MM-dd} at {name}"),
            -kwh,
            mostAway,
            "what the rest of the day can move away"
        );
    }

    private double[] CheckControl(DirectControl control)
    {
        var (dropped, share, payment) = (
            Read(DemandTraces.DirectControl),
            books.Schedule.Values(control.Share),
            books.Schedule.Values(control.PaymentPerKwh)
        );
        checks.FromZeroTo(
            $"the load under direct control at {name}",
            step => dropped[step],
            step => payment[step] > 0 ? share[step] * load[step] : 0,
            "the share that is paid for"
        );
        foreach (var day in Days)
        {
            var hours =
                (day.First() == 0 ? Earlier(DemandState.ControlHoursToday(name)) : 0) + (day.Sum(IsCalled) * books.Site.Timeline.StepHours);
            checks.AtMost(
                Invariant($"the hours of direct control on {day.Key:uuuu-MM-dd} at {name}"),
                hours,
                control.MaxHoursPerDay,
                "max_hours_per_day"
            );
        }

        foreach (var year in Days.GroupBy(day => books.Schedule.ReportsYear ? 0 : day.Key.Year))
        {
            var used =
                year.First().First() == 0 ? Math.Min(Earlier(DemandState.ControlHoursThisYear(name)), control.MaxHoursPerYear ?? 0) : 0;
            var hours =
                year.SelectMany(day => day).Sum(step => books.Schedule.Weights[step] * IsCalled(step)) * books.Site.Timeline.StepHours;
            checks.AtMost($"the year's hours of direct control at {name}", used + hours, control.MaxHoursPerYear, "max_hours_per_year");
        }

        books.Charge(CostCategory.Flexibility, -books.Total(step => payment[step] * dropped[step]));
        return dropped;

        double IsCalled(int step) => dropped[step] > Comparisons.Rounding + (2e-6 * load[step]) ? 1 : 0;
    }
}
