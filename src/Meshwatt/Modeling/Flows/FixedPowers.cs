using Meshwatt.Cases;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Flows;

/// <summary>Shunts and injections during a period: power that follows the voltage or the case, and not the plan. It stops where the network is dead.</summary>
internal sealed class FixedPowers
{
    private readonly Period period;
    private readonly Voltages? voltages;
    private readonly Dictionary<int, Linear> liveIslands = [];

    public FixedPowers(Period period, Voltages? voltages)
    {
        (this.period, this.voltages) = (period, voltages);
        foreach (var shunt in period.Design.Circuit.Shunts)
        {
            var component = new Component(period, Element.Shunt, shunt.Node, shunt.Name);
            var squared = LiveSquaredVoltage(component, "shunt", shunt.Bus, 1);
            component.Inject(Carrier.Electricity, -shunt.Takes.Real * squared);
            component.InjectReactive(-shunt.Takes.Imaginary * squared);
        }

        var regulated = new HashSet<string>();
        foreach (var injection in period.Site.Network.Injections)
        {
            Add(injection, injection.Voltage is not null && regulated.Add(injection.Node));
        }
    }

    /// <summary>What multiplies a shunt's power at 1 pu: the squared voltage while its bus is live and <paramref name="isThere"/> is 1, else 0.</summary>
    public Linear LiveSquaredVoltage(Component component, string what, int bus, Linear isThere)
    {
        var isLive = IsLive(bus);
        if (period.Design.Branches.Separation?.IsLive(bus) is { } isReached)
        {
            isLive = Both(component, $"{what}_reached", isLive, isReached);
        }

        var isOn = Both(component, $"{what}_there", isLive, isThere);
        return voltages?.SquaredIf(component, $"{what}_live", bus, isOn) ?? isOn;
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

    private void Add(Injection injection, bool regulates)
    {
        var component = new Component(period, Element.Injection, injection.Node, injection.Name);
        bool Runs(int step) => !period.IsIslanded(injection.Node, step);
        var runs = (Linear)period.Each(step => Runs(step) ? 1 : 0) * (period.Design.Branches.Separation?.IsReached(period.Design.Circuit.BusOf(injection.Node)) ?? 1);
        component.Inject(Carrier.Electricity, runs * period.Values(injection.Kw));
        component.InjectReactive(runs * period.Values(injection.Kvar));
        period.CountSupply(runs * Array.ConvertAll(period.Values(injection.Kw), kw => Math.Max(kw, 0)));
        if (regulates && voltages is not null)
        {
            // At a connection's own node the utility holds the voltage.
            bool Holds(int step) => Runs(step) && !period.Site.Grid.Any(grid => grid.Node == injection.Node && period.IsAvailable(grid, step));
            var family = component.Family("voltage", Invariant($"the {injection.Voltage:G6} pu that an injection holds at {injection.Node}"));
            voltages.Regulate(family, period.Design.Circuit.BusOf(injection.Node), injection.Voltage!.Value, Holds);
            component.InjectReactive(component.Signed("kvar", period.Each(step => Holds(step) ? double.PositiveInfinity : 0)));
        }
    }

    /// <summary>A grid keeps an island live, and so does the equipment of an isolated site. In an outage it may go dead, but only by serving no load.</summary>
    private Linear IsLive(int bus)
    {
        var (design, island) = (period.Design, period.Design.Circuit.Islands[bus]);
        if (liveIslands.TryGetValue(island, out var known))
        {
            return known;
        }

        var node = design.Circuit.Buses[island];
        var isOut = period.Each(step => period.IsIslanded(node, step) ? 1 : 0);
        if (isOut.Max() == 0 || !design.CanIsland(node))
        {
            return liveIslands[island] = 1 - (Linear)isOut;
        }

        if (!period.IsFailure && period.Site.Grid.All(grid => design.IslandOf(grid.Node) != island))
        {
            return liveIslands[island] = 1;
        }

        var component = new Component(period, Element.Node, node, "");
        var (isDead, served) = (component.Variable("dead", isOut), component.Variable("served"));
        var loads = period.Traces.Where(trace => trace.Key is { Element: Element.Load or Element.Unserved or Element.Either, Carrier: Carrier.Electricity } && design.IslandOf(trace.Key.Node) == island);
        component.Require("served_load", served == -Linear.Sum(loads.Select(trace => trace.Value)));
        var most = Linear.Sum(period.Site.Nodes.Keys.Where(name => design.IslandOf(name) == island).Select(name => Loads.MostElectric(period, name)));
        component.Require("served_if_live", served <= most * (1 - isDead));
        component.RequireEither("dead_or_serving", isDead, served);
        return liveIslands[island] = 1 - isDead;
    }
}
