using Meshwatt.Cases;
using Meshwatt.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Flows;

/// <summary>Lines and transformers. Each carries active and reactive power, measured at its middle, and loses half of its loss at each end.</summary>
internal sealed class ElectricFlow
{
    private readonly Period period;
    private readonly Dictionary<string, Circle[]> ratings = [];
    private readonly List<LossyBranch> lossy = [];

    public ElectricFlow(Period period)
    {
        this.period = period;
        Voltages = IsAc(period.Site) ? new(period) : null;
        var reactive = HasReactivePower(period.Site);
        foreach (var branch in period.Design.Circuit.Branches)
        {
            Add(branch, reactive);
        }

        if (lossy.Count > 0)
        {
            period.Block.Require(new Losses(lossy));
        }
    }

    /// <summary>Null in the transport model.</summary>
    public Voltages? Voltages { get; }

    public static bool IsAc(Site site) => site.Network.Model == NetworkModel.Ac && !site.IsPooled(Carrier.Electricity);

    /// <summary>Whether anything takes reactive power.</summary>
    public static bool HasReactivePower(Site site) => IsAc(site) || site.Nodes.Values.Any(node => node.PowerFactor < 1);

    /// <summary>From now on a branch's loading in a step must be lower than at the point, by a share of its rating.</summary>
    public void Relieve(Point point, string branch, int step, double share)
    {
        foreach (var end in ratings[branch])
        {
            end.Tighten(point, step, share);
        }
    }

    private void Add(CircuitBranch branch, bool reactive)
    {
        var (buses, band) = (period.Design.Circuit.Buses, period.Site.Network.Voltage);
        var (from, to) = (new Component(period, Element.Branch, buses[branch.From], branch.Name), new Component(period, Element.Branch, buses[branch.To], branch.Name));
        var limit = Invariant($"the {branch.Kva:G6} kVA rating of {branch.Name}");
        var followsVoltage = branch.LimitsCurrent && Voltages is not null;
        var most = branch.Kva * (followsVoltage ? band.Max : 1) ?? double.PositiveInfinity;
        var (p, q) = (from.Signed("kw", most, limit), reactive ? from.Signed("kvar", most, limit) : 0);
        Voltages?.Tie(from, branch, p, q);
        var (lossKw, lossKvar) = Voltages is null || branch.IsIdeal ? (Linear.Zero, Linear.Zero) : Loss(from, branch, p, q, most);
        (Component End, int Bus, Linear Kw, Linear Kvar)[] ends = [(from, branch.From, -p - (lossKw / 2), -q - (lossKvar / 2)), (to, branch.To, p - (lossKw / 2), q - (lossKvar / 2))];
        foreach (var (end, _, kw, kvar) in ends)
        {
            end.Inject(Carrier.Electricity, kw);
            end.InjectReactive(kvar);
        }

        if (branch.Kva is { } kva && reactive)
        {
            // A current limit is kVA times the voltage, and over the band the chord of the square root lies just under it.
            Linear Radius(int bus) => followsVoltage ? kva * (Voltages!.Squared(bus) + (band.Min * band.Max)) / (band.Min + band.Max) : kva;
            ratings[branch.Name] = [.. ends.Take(Voltages is null ? 1 : 2).Select(end => Circle.Require(period.Block, from.Family("rating", limit), end.Kw, end.Kvar, Radius(end.Bus)))];
        }
    }

    private (Linear Kw, Linear Kvar) Loss(Component component, CircuitBranch branch, Linear p, Linear q, double mostKva)
    {
        var (z, band) = (Math.Sqrt((branch.R * branch.R) + (branch.X * branch.X)), period.Site.Network.Voltage);

        // The current is at most the rating over the lowest voltage. Past a drop of that whole voltage, a flow has no stable solution.
        var mostCurrent = Math.Min(mostKva / band.Min, band.Min / z);
        var loss = component.Variable("loss_kva", z * mostCurrent * mostCurrent);
        var middle = (((Voltages!.Squared(branch.From) / (branch.Tap * branch.Tap)) + Voltages.Squared(branch.To)) / 2) - (z * loss / 4);
        lossy.Add(new(component.Family("loss"), z, p, q, middle, loss));
        return (branch.R / z * loss, branch.X / z * loss);
    }
}
