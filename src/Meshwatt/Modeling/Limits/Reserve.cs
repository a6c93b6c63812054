using Meshwatt.Domain;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Limits;

/// <summary>
/// Holds power in reserve in every step, on running generators and on stores that have the energy. The grid's never counts.
/// </summary>
internal sealed class Reserve
{
    /// <summary>The trace of what is missing, where goals may be missed.</summary>
    private const string Short = "reserve_short_kw";

    private readonly Period period;
    private readonly ReserveRule rule;

    private Reserve(Period period) => (this.period, rule) = (period, period.Site.Goals.Reserve ?? new());

    /// <summary>Comes after all loads and equipment.</summary>
    public static void Require(Period period)
    {
        if (period.Site.Goals.HoldsReserve)
        {
            new Reserve(period).Require();
        }
    }

    /// <summary>The steps in which a dispatch that may miss its goals is short of reserve.</summary>
    public static IEnumerable<Shortfall> Shortfalls(Dispatch dispatch) =>
        from trace in dispatch.Traces
        where trace.Key.Quantity == Short
        from step in Enumerable.Range(0, trace.Value.Length)
        where trace.Value[step] > 1e-4
        select new Shortfall(trace.Key.Node, "reserve", step, trace.Value[step], IsPriced: false);

    /// <summary>Says where it is shortest; nothing where it never is.</summary>
    public static IEnumerable<string> Missed(Site site, Dispatch dispatch)
    {
        if (Shortfalls(dispatch).MaxBy(each => Math.Round(each.Kw, 4)) is { } worst)
        {
            var (time, goal) = (
                site.Timeline.Label(dispatch.Schedule.Steps[worst.Step]),
                site.Goals.Reserve is null ? "reserve_kw" : "reserve"
            );
            yield return Invariant($"at {time}, running generators and batteries are {worst.Kw:#,0.###} kW short of goals.{goal}");
        }
    }

    private void Require()
    {
        var site = period.Site;
        var place = new Component(period, Element.Node, site.Nodes.Keys.First(), "");
        var used = -Electricity(key =>
            key.Element is not (Element.Grid or Element.Branch or Element.Node) && TechnologyOf(key) is not { GivesElectricity: true }
        );
        var needed =
            period.Values(site.Goals.ReserveKw ?? 0)
            + (rule.Load * used)
            + (rule.Pv * Electricity(key => TechnologyOf(key)?.Resource?.Kind == ResourceKind.Sun))
            + (rule.Wind * Electricity(key => TechnologyOf(key)?.Resource?.Kind == ResourceKind.Wind));
        var sources = period.Design.Assets.Where(asset => !asset.IsAbsent && asset.Technology.GivesElectricity);
        var largest = rule.LargestUnit ? LargestUnit(place) : 0;
        var reserves = sources.Select(HeldBy).ToList();
        Linear missing = 0;
        if (period.Design.Settings.Penalties.MissedGoal is { } penalty)
        {
            missing = place.Variable(Short);
            place.Record(Short, missing);
            period.Block.Minimise(penalty * period.WeightedHours * missing);
        }

        var held = Linear.Sum(reserves.Select(reserve => reserve.Held)) + missing;
        period.Block.Require(new("reserve", site.Goals.Reserve is null ? "goals.reserve_kw" : "goals.reserve"), needed + largest <= held);
        period.Operation.MostSpareReserve = Linear.Sum(reserves.Select(reserve => reserve.Most)) + missing - needed;
    }

    /// <summary>Its reserve, and the first of the limits on that.</summary>
    private (Linear Held, Linear Most) HeldBy(Asset asset)
    {
        var device = new Device(period, asset);
        var limits = asset.Equipment.ReserveLimits(device, rule.Hours);
        if (limits.Count < 2)
        {
            return limits is [var only] ? (only, only) : (Linear.Zero, Linear.Zero);
        }

        var reserve = device.Variable("reserve");
        foreach (var (i, limit) in limits.Index())
        {
            device.Require(Invariant($"reserve_{i}"), reserve <= limit, device.SizeLimit);
        }

        return (reserve, limits[0]);
    }

    private Linear LargestUnit(Component place)
    {
        var largest = place.Variable("largest_unit");
        foreach (var units in period.Operation.Fleets.Where(units => units.Device.Asset.Technology.GivesElectricity))
        {
            foreach (var group in units.Groups)
            {
                units.Device.Require(group.What("largest_unit"), (units.Envelope?.MostLoad ?? 1) * OneRunning(units, group) <= largest);
            }
        }

        return largest;
    }

    /// <summary>The kW of one of the units where any runs, else 0.</summary>
    private Linear OneRunning(Units units, UnitGroup group)
    {
        if (group.MostCount <= 1 || group.UnitKw is not { } unit)
        {
            return group.Running;
        }

        if (group.On.IsConstant)
        {
            return period.Each(step => group.On.Constant(step) > 0 ? unit : 0);
        }

        if (double.IsFinite(group.MostCount))
        {
            var any = group.AnyOn = units.Decide("any_on", 1);
            units.Device.Require("any_on_limit", group.On <= group.MostCount * any);
            return unit * any;
        }

        var idle = units.Device.Variable("none_on", 1);
        if (!units.Settings.IsRelaxed)
        {
            units.Device.RequireEither("any_on", units.Device.Period.Operation.Decisions[$"{units.Name}.on"], idle);
        }

        group.AnyOn = 1 - idle;
        return unit * group.AnyOn;
    }

    private Technology? TechnologyOf(TraceKey key) =>
        key.Element == Element.Device ? period.Site.Technologies.GetValueOrDefault(key.Name) : null;

    private Linear Electricity(Func<TraceKey, bool> which) =>
        Linear.Sum(
            period
                .Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity } && which(trace.Key))
                .Select(trace => trace.Value)
        );
}
