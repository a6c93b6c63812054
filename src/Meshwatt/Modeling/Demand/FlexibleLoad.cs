using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>The part of a node's electric load that may be moved within its day, or dropped for a payment.</summary>
internal sealed class FlexibleLoad(Period period, string name, Node node)
{
    private readonly double[] load = period.Values(node.Loads[Carrier.Electricity]);
    private readonly double[] critical = period.Values(node.CriticalShare(Carrier.Electricity));
    private readonly PeriodLinks links = new(period);

    /// <param name="flexibility">What the node offers.</param>
    /// <param name="unserved">Load that is lost, which can be neither moved nor paid for.</param>
    public void Add(Flexibility flexibility, Linear unserved)
    {
        var moved = flexibility.Shift is { } shift ? Shift(shift) : 0;
        var dropped = flexibility.DirectControl is { } control ? Control(control) : 0;
        if (!moved.IsZero && !dropped.IsZero)
        {
            period.Block.Require(new($"{name}.not_critical", $"the critical share at {name}"), moved + dropped <= Most(1));
        }

        foreach (
            var relief in unserved.IsZero ? []
            : dropped.IsZero || moved.IsZero ? [moved + dropped]
            : new[] { dropped, moved + dropped }
        )
        {
            period.Block.Require(new($"{name}.left_to_lose"), unserved + relief <= load);
        }
    }

    private double Earlier(string state) => links.Offset == 0 ? period.Boundary.InitialDemand?[state] ?? 0 : 0;

    private double[] Most(Series share)
    {
        var shares = period.Values(share);
        return period.Each(step => load[step] * Math.Clamp(1 - critical[step], 0, shares[step]));
    }

    private void Relieve(Component part, Linear kw)
    {
        part.Inject(Carrier.Electricity, kw);
        part.InjectReactive(Loads.KvarPerKw(node) * kw);
    }

    private Linear Shift(LoadShift shift)
    {
        var (part, most, owed) = (
            new Component(period, Element.Load, name, DemandTraces.Shift),
            Most(shift.Share),
            Earlier(DemandState.ShiftedKwh(name))
        );
        var away = part.Variable("away", most, $"shift.share at {name}");
        var moved = away - part.Variable("added", shift.MaxAddedKw ?? double.PositiveInfinity, $"max_added_kw at {name}");
        foreach (var (i, day) in links.Days.Index())
        {
            part.Require(Invariant($"same_day[{i}]"), (period.Hours * (day * moved)).Total(period.Steps) == (i == 0 ? -owed : 0));
        }

        period.Pay(CostCategory.Flexibility, shift.CostPerKwh * away);
        Relieve(part, moved);
        return moved;
    }

    private Linear Control(DirectControl control)
    {
        var (part, payment, share) = (
            new Component(period, Element.Load, name, DemandTraces.DirectControl),
            period.Values(control.PaymentPerKwh),
            Most(control.Share)
        );
        var most = period.Each(step => payment[step] > 0 ? share[step] : 0);
        if (most.Max() == 0)
        {
            return 0;
        }

        var dropped = part.Variable("dropped", most, $"direct_control.share at {name}");
        if ((control.MaxHoursPerDay ?? control.MaxHoursPerYear) is not null)
        {
            var called = period.Block.Variable(part.Family("called"), 0, period.Each(step => most[step] > 0 ? 1 : 0), integer: true);
            part.Require("when_called", dropped <= most * called);
            LimitHours(part, control, called);
        }

        period.Pay(CostCategory.Flexibility, -dropped * payment);
        Relieve(part, dropped);
        return dropped;
    }

    private void LimitHours(Component part, DirectControl control, Linear called)
    {
        // In whole steps, the daily constraints leave the relaxation nothing to gain from a fraction of one.
        double WholeSteps(double hours) => Math.Floor((Math.Max(0, hours) / period.Hours) + 1e-6);
        foreach (var (i, day) in control.MaxHoursPerDay is null ? [] : links.Days.Index())
        {
            var left = control.MaxHoursPerDay!.Value - (i == 0 ? Earlier(DemandState.ControlHoursToday(name)) : 0);
            part.Require(
                Invariant($"hours_a_day[{i}]"),
                (day * called).Total(period.Steps) <= WholeSteps(left),
                $"max_hours_per_day at {name}"
            );
        }

        if (control.MaxHoursPerYear - (period.Boundary.InitialDemand?[DemandState.ControlHoursThisYear(name)] ?? 0) is { } hours)
        {
            var (design, family) = (period.Design, part.Family("hours_a_year", $"direct_control.max_hours_per_year at {name}"));
            var used = design.Shared(family, () =>
            {
                var sum = design.Problem.AddSum(part.Family("hours"), price: null);
                design.Problem.Require(family, sum.Value <= Math.Max(0, hours));
                return sum.Value;
            });
            design.Problem.Sums.First(sum => ReferenceEquals(sum.Value, used)).Add(period.Block, period.WeightedHours * called, 0.1);
        }
    }
}
