using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing.Devices;

/// <summary>
/// Checks the commitment of one technology at one node, unit by unit where the dispatch tells them apart, and charges its starts, stops and
/// running hours.
/// </summary>
internal sealed class UnitAudit
{
    private readonly Books books;
    private readonly PlannedSize size;
    private readonly Technology technology;
    private readonly UnitRules rules;
    private readonly double[] available;
    private readonly double count;
    private readonly double unitKw;
    private readonly List<Group> groups = [];

    public UnitAudit(Books books, PlannedSize size, Func<int, double> output, Func<int, double> heat)
    {
        (this.books, this.size, technology) = (books, size, books.Site.Technologies[size.Technology]);
        (rules, available) = (technology.Rules ?? new(), books.Schedule.Values(technology.Available));
        IsCommitted = technology.IsCommitted(books.Site);
        count =
            size.Kw <= Comparisons.Rounding ? 0
            : IsCommitted ? Math.Round(size.Kw / technology.UnitKw ?? 1)
            : 1;
        unitKw = count == 0 ? 0 : books.Fitness(technology) * size.Kw / count;
        On = IsCommitted ? Trace(UnitQuantity.On) : _ => count;
        var of = $"of {size.Technology} at {size.Node}";
        if (!IsCommitted || !Enumerable.Range(1, (int)count).Any(unit => books.Has(Key(UnitQuantity.OnOf(unit)))))
        {
            groups.Add(new(null, of, count, On, output, heat));
            return;
        }

        groups.AddRange(
            Enumerable
                .Range(1, (int)count)
                .Select(unit => new Group(
                    unit,
                    Invariant($"of unit {unit} {of}"),
                    1,
                    Trace(UnitQuantity.OnOf(unit)),
                    Trace(UnitQuantity.OutputOf(unit)),
                    Trace(UnitQuantity.HeatOf(unit))
                ))
        );
        books.Checks.Same($"the number of running units {of}", On, step => groups.Sum(group => group.On(step)), "its units give");
        books.Checks.Same($"the output {of}", output, step => groups.Sum(group => group.Kw(step)), "its units give");
        books.Checks.Same(
            $"the heat {of}",
            rules.Region is null ? _ => 0 : heat,
            step => groups.Sum(group => group.Heat(step)),
            "its units give"
        );
    }

    public bool IsCommitted { get; }

    public Func<int, double> On { get; }

    /// <summary>The share of its size that is running.</summary>
    public double RunningShare(int step) => count == 0 ? 0 : On(step) / count;

    /// <summary>What the running units burn, given the fuel per kW of size at each share of full load.</summary>
    public double Fuel(int step, Func<double, double> fuelAt) =>
        groups.Sum(group => group.On(step) is > 0.5 and var on && unitKw > 0 ? on * unitKw * fuelAt(group.Kw(step) / (on * unitKw)) : 0);

    public void Run()
    {
        var checks = books.Checks;
        var hasDynamics = technology.GivesElectricity || rules.CountsUnits || rules.RampPerHour is not null;
        foreach (var group in groups)
        {
            checks.Zero(
                $"the fraction in the number of running units {group.Of}",
                step => group.On(step) - Math.Round(group.On(step)),
                "a unit is on or off"
            );
            checks.FromZeroTo(
                $"the number of running units {group.Of}",
                group.On,
                step => IsCommitted && available[step] == 0 ? 0 : group.Count,
                "those that are available"
            );
            checks.AtMost($"the output {group.Of}", group.Kw, step => unitKw * group.On(step), "what is running");
            checks.AtMost($"the min_load {group.Of}", step => rules.MinLoad * unitKw * group.On(step), group.Kw, "its output");
            if (rules.Region is { } region)
            {
                var scale = books.Fitness(technology);
                checks.Zero(
                    $"the distance from its region of the power and heat {group.Of}",
                    step => Outside(region, scale * group.On(step), group.Kw(step), group.Heat(step)),
                    "it stays inside"
                );
            }

            if (hasDynamics)
            {
                CheckChanges(group);
            }
        }

        if (hasDynamics && IsCommitted)
        {
            books.Charge(CostCategory.Commitment, rules.CostPerRunningHour * books.Total(On));
            CheckHours();
        }
    }

    /// <summary>How far a point is outside the region, enlarged by <paramref name="times"/>.</summary>
    private static double Outside(OperatingRegion region, double times, double x, double y)
    {
        var (nearest, isInside) = (double.PositiveInfinity, false);
        var corners = region.Corners.Select(corner => (X: times * corner.Kw, Y: times * corner.HeatKw)).ToList();
        foreach (var (a, b) in corners.Zip([.. corners.Skip(1), corners[0]]))
        {
            var (dx, dy) = (b.X - a.X, b.Y - a.Y);
            var along = dx == 0 && dy == 0 ? 0 : Math.Clamp((((x - a.X) * dx) + ((y - a.Y) * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
            nearest = Math.Min(nearest, double.Hypot(x - a.X - (along * dx), y - a.Y - (along * dy)));
            isInside ^= (a.Y > y) != (b.Y > y) && x < a.X + (dx * (y - a.Y) / dy);
        }

        return isInside ? 0 : nearest;
    }

    private void CheckChanges(Group group)
    {
        var (schedule, hours, opening) = (books.Schedule, books.Schedule.Timeline.StepHours, Opening(group));
        var steps = schedule.Steps.Count;
        double[] rise = new double[steps],
            bound = new double[steps],
            resting = new double[steps],
            excess = new double[steps];
        var least = Math.Max(rules.MinLoad, rules.Region?.Corners.Min(corner => corner.Kw) * books.Fitness(technology) / unitKw ?? 0);
        var first = 0;
        foreach (var stretch in schedule.Stretches)
        {
            var (on, kw) = (IsCommitted ? opening.On : count, opening.Kw);
            List<double> started = [.. opening.StartedHoursAgo.Select(ago => -ago)],
                stopped = [.. opening.StoppedHoursAgo.Select(ago => -ago)];
            foreach (var step in Enumerable.Range(first, stretch.Count))
            {
                var (now, isForcedOff) = (
                    (step - first) * hours,
                    available[step] == 0 || (rules.EmergencyOnly && !books.IsCutOff(size.Node, step))
                );
                rise[step] = Math.Round(group.On(step) - on);
                (rise[step] > 0 ? started : stopped).AddRange(Enumerable.Repeat(now, (int)Math.Min(Math.Abs(rise[step]), count)));
                started.RemoveAll(at => isForcedOff || now - at >= rules.MinUpHours - 1e-9);
                stopped.RemoveAll(at => now - at >= rules.MinDownHours - 1e-9);
                (bound[step], resting[step]) = (started.Count, stopped.Count);
                if (
                    rules.RampPerHour * hours is { } ramp
                    && group.Kw(step) - kw is { } change
                    && (change > 0 || !(isForcedOff || available[step] < 1))
                )
                {
                    excess[step] = Math.Max(
                        0,
                        Math.Abs(change) - (group.Count * unitKw * (rise[step] == 0 ? ramp : Math.Max(ramp, least)))
                    );
                }

                (on, kw) = (group.On(step), group.Kw(step));
            }

            first += stretch.Count;
        }

        books.Checks.AtMost($"the number of units within min_up_hours {group.Of}", step => bound[step], group.On, "those running");
        books.Checks.AtMost(
            $"the number of units within min_down_hours {group.Of}",
            step => resting[step],
            step => group.Count - group.On(step),
            "those idle"
        );
        books.Checks.Zero($"the change beyond ramp_per_hour in the output {group.Of}", step => excess[step], "it keeps to its ramp");
        books.Charge(
            CostCategory.Commitment,
            books.Total(step => (rise[step] > 0 ? rules.StartCost : -rules.StopCost) * rise[step] / hours)
        );
    }

    private UnitState Opening(Group group)
    {
        if (books.Boundary.Initial.Units.TryGetValue(RunState.NameOf(size.Node, size.Technology, group.Number), out var state))
        {
            return state;
        }

        var existing = books.Site.Nodes[size.Node].Existing.GetValueOrDefault(size.Technology);
        var running = existing is { InitiallyOn: true, Kw: > 0 } ? (int)Math.Round(existing.Kw / technology.UnitKw ?? 1) : 0;
        return group.Number is { } number
            ? number <= running
                ? new(1) { Kw = existing!.InitialKw / running }
                : new(0) { Kw = 0 }
            : new((int)Math.Min(running, count)) { Kw = existing is { InitiallyOn: true } ? existing.InitialKw : 0 };
    }

    private void CheckHours()
    {
        var schedule = books.Schedule;
        var earlier = schedule.ReportsYear
            ? 0
            : books.Boundary.Initial.HoursRun.GetValueOrDefault(RunState.NameOf(size.Node, size.Technology));
        foreach (
            var year in Enumerable
                .Range(0, rules.MaxHoursPerYear is null ? 0 : schedule.Steps.Count)
                .GroupBy(step => schedule.ReportsYear ? 0 : schedule.Timeline[schedule.Steps[step]].Year)
        )
        {
            var hours = year.Sum(step => schedule.Weights[step] * schedule.Timeline.StepHours * On(step));
            books.Checks.TotalAtMost(
                $"the running hours of {size.Technology} at {size.Node}",
                hours,
                Math.Max(0, (rules.MaxHoursPerYear!.Value * count) - earlier),
                "what max_hours_per_year leaves"
            );
            earlier = 0;
        }
    }

    private TraceKey Key(string quantity) => new(Element.Device, size.Node, size.Technology, quantity);

    private Func<int, double> Trace(string quantity)
    {
        var values = books.Read(Key(quantity));
        return step => values[step];
    }

    /// <summary>Units that share their load evenly, or one unit.</summary>
    private sealed record Group(int? Number, string Of, double Count, Func<int, double> On, Func<int, double> Kw, Func<int, double> Heat);
}
