using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Shunts and injections during a period: power that follows the voltage or the case, and not the plan. It stops where the network is dead.
/// </summary>
internal sealed class FixedPowers
{
    private readonly Period period;
    private readonly Voltages? voltages;
    private readonly Dictionary<int, Linear> liveParts = [];
    private readonly Dictionary<TraceKey, IRelaxedControl> switches = [];

    public FixedPowers(Period period, Voltages? voltages)
    {
        (this.period, this.voltages) = (period, voltages);
        foreach (var shunt in period.Design.Circuit.Shunts.Where(shunt => period.Keeps(shunt.Node)))
        {
            var component = new Component(period, Element.Shunt, shunt.Node, shunt.Name);
            var squared = LiveSquaredVoltage(component, "shunt", shunt.Bus, voltages?.At(shunt.Bus), IsOn(component, shunt));
            component.Inject(Carrier.Electricity, -shunt.Takes.Real * squared);
            component.InjectReactive(-shunt.Takes.Imaginary * squared);
        }

        var regulated = new HashSet<string>();
        foreach (var injection in period.Site.Network.Injections.Where(injection => period.Keeps(injection.Node)))
        {
            Add(injection, injection.Voltage is not null && regulated.Add(injection.Node));
        }
    }

    /// <summary>The shunts whose switches are relaxed.</summary>
    public IReadOnlyDictionary<TraceKey, IRelaxedControl> Switches => switches;

    /// <summary>
    /// What multiplies a shunt's power at 1 pu: the squared voltage while its bus is live and <paramref name="isThere"/> is 1, else 0.
    /// </summary>
    public Linear LiveSquaredVoltage(Component component, string what, int bus, SquaredVoltage? squared, Linear isThere)
    {
        var isOn = Both(component, $"{what}_there", IsLive(period.Design.Circuit.Buses[bus]), isThere);
        return squared is null ? isOn : Voltages.SquaredIf(component, $"{what}_live", squared, isOn);
    }

    private static Linear Both(Component component, string what, Linear first, Linear second)
    {
        if (first.IsConstant || second.IsConstant)
        {
            return first * second;
        }

        var both = component.Variable(what, first);
        component.Require($"{what}_most", both <= second);
        component.Require($"{what}_least", both >= first + second - 1);
        return both;
    }

    /// <summary>A control that measures may have its shunt anywhere between off and on, until the exact flow says which.</summary>
    private Linear IsOn(Component component, CircuitShunt shunt)
    {
        if (shunt.Control is not { } control)
        {
            return 1;
        }

        var stated = period.Each(step => control.IsOnByDefault(period.Site.Timeline, period.HorizonStep(step)) ? 1 : 0);
        Linear isOn = stated;
        if (voltages is not null && control is not { By: ShuntSignal.Time, MinVoltage: null, MaxVoltage: null })
        {
            var isFed = period.Grid.IsFed(shunt.Node);
            double[] Limit(double free) => period.Each(step => isFed[step].IsZero ? stated[step] : free);
            isOn = period.Block.Variable(component.Family("on"), Limit(0), Limit(1));
            switches[ControlTraces.Of(shunt)] = new RelaxedSwitch(component, isOn);
        }

        period.Derive(ControlTraces.Of(shunt), (point, step) => point[isOn, step]);
        return isOn;
    }

    private void Add(Injection injection, bool regulates)
    {
        var component = new Component(period, Element.Injection, injection.Node, injection.Name);
        var runs = period.Grid.IsFed(injection.Node);
        component.Inject(Carrier.Electricity, runs * period.Values(injection.Kw));
        component.InjectReactive(runs * period.Values(injection.Kvar));
        period.CountSupply(runs * Array.ConvertAll(period.Values(injection.Kw), kw => Math.Max(kw, 0)));
        if (regulates && voltages is not null)
        {
            // At a connection's own node the utility holds the voltage.
            var own = period.Site.Grid.Where(grid => grid.Node == injection.Node).ToList();
            var holds = runs * period.Each(step => own.Exists(grid => period.IsAvailable(grid, step)) ? 0 : 1);
            var family = component.Family(
                "voltage",
                Invariant($"the {injection.Voltage:G6} pu that an injection holds at {injection.Node}")
            );
            voltages.Regulate(family, period.Design.Circuit.BusOf(injection.Node), injection.Voltage!.Value, holds);
            var kvar = component.Signed("kvar", period.Each(step => holds[step].IsZero ? 0 : double.PositiveInfinity));
            var most = period.Grid.AnyIfFed(injection.Node, "regulating_kvar", period.Design.Branches.TypicalKw);
            period.Block.Require(component.Family("kvar_most"), kvar <= most, step => !holds[step].IsConstant);
            period.Block.Require(component.Family("kvar_least"), kvar >= -most, step => !holds[step].IsConstant);
            component.InjectReactive(kvar);
        }
    }

    /// <summary>A grid keeps an island live. Without one it may be dead, while it serves no load and its equipment is idle.</summary>
    private Linear IsLive(string node)
    {
        var (separation, buses) = (period.Design.Branches.Separation, period.Design.Circuit.Buses);
        var part = separation.PartOf(node);
        if (liveParts.TryGetValue(part, out var known))
        {
            return known;
        }

        if (!period.Design.CanIsland(node))
        {
            return liveParts[part] = period.Grid.IsFed(node);
        }

        separation.Around(part).ForEach(each => liveParts[each] = 1 - IsDead(each));
        foreach (var (name, from, to, decision) in separation.LinksAround(part))
        {
            var (link, difference) = (new Component(period, Element.Branch, buses[from], name), liveParts[from] - liveParts[to]);
            link.Require("live_forward", difference <= 1 - decision.IsThere);
            link.Require("live_backward", difference >= decision.IsThere - 1);
        }

        return liveParts[part];
    }

    private Linear IsDead(int part)
    {
        var (separation, node) = (period.Design.Branches.Separation, period.Design.Circuit.Buses[part]);
        var load = -Linear.Sum(
            from trace in period.Traces
            where trace.Key is { Element: Element.Load or Element.Unserved or Element.Either, Carrier: Carrier.Electricity }
            where separation.PartOf(trace.Key.Node) == part
            select trace.Value
        );
        var mayBeCutOff = period.Grid.MayBeCutOff(node);
        var mayBeDead = period.Each(step => load.IsConstant && load.Constant(step) > 0 ? 0 : mayBeCutOff[step]);
        if (mayBeDead.Max() == 0)
        {
            return 0;
        }

        var component = new Component(period, Element.Node, node, "");
        var (isDead, active) = (component.Variable("dead", mayBeDead), component.Variable("active"));
        var nodes = period.Site.Nodes.Keys.Where(name => separation.PartOf(name) == part);
        var most = Linear.Sum(nodes.Select(name => Loads.MostElectric(period, name)));
        component.Require("served_if_live", load <= most * (1 - isDead));
        period.Block.Require(component.Family("active_power"), active == load + period.Forming.GivenIn(part), step => mayBeDead[step] > 0);
        component.RequireEither("dead_or_active", isDead, active);
        return isDead;
    }
}
