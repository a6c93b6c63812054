using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Lines and transformers. Each carries active and reactive power, measured at its middle, and loses half of its loss at each end.
/// </summary>
internal sealed class ElectricFlow
{
    private readonly Period period;
    private readonly Dictionary<string, Circle[]> ratings = [];
    private readonly List<LossyBranch> lossy = [];
    private readonly List<(LossyBranch Branch, double[] MayBeCutOff)> islanded = [];
    private readonly Dictionary<TraceKey, IRelaxedControl> controls = [];

    public ElectricFlow(Period period)
    {
        this.period = period;
        if (period.Feeders?.TrySettle() == true)
        {
            return;
        }

        Voltages = IsAc(period.Site) ? new(period) : null;
        var fixedPowers = new FixedPowers(period, Voltages);
        controls = new(fixedPowers.Switches);
        period.Forming.Require();
        var reactive = HasReactivePower(period.Site);
        var branches = Voltages is null ? FeederFlows.Fold(period) : period.Feeders?.Reduction.Branches ?? period.Design.Circuit.Branches;
        foreach (var branch in branches)
        {
            Add(branch, fixedPowers, reactive);
        }

        if (period.Feeders is { } feeders)
        {
            feeders.AddFlows(Voltages!);
            lossy.AddRange(feeders.Sections.Select(section => section.Loss));
        }

        if (lossy.Count > 0)
        {
            period.Block.Require(new Losses(lossy));
        }

        if (islanded.Count > 0 && FullLosses.Matter(period))
        {
            period.Block.Require(new FullLosses(islanded));
        }
    }

    /// <summary>Null in the transport model, and where the exact flow stands for the network.</summary>
    public Voltages? Voltages { get; }

    public static bool IsAc(Site site) => site.Network.Model == NetworkModel.Ac && !site.IsPooled(Carrier.Electricity);

    /// <summary>Whether anything takes reactive power.</summary>
    public static bool HasReactivePower(Site site) => HasSpareReactivePower(site) || site.Nodes.Values.Any(node => node.PowerFactor < 1);

    /// <summary>Whether equipment may have a reason to absorb reactive power.</summary>
    public static bool HasSpareReactivePower(Site site) => IsAc(site) || site.Network.Shunts.Count + site.Network.Injections.Count > 0;

    /// <summary>A branch's rating as a limit, in words.</summary>
    public static string RatingOf(CircuitBranch branch) => Invariant($"the {branch.Kva:G6} kVA rating of {branch.Name}");

    /// <summary>Whether the model keeps a branch within a rating.</summary>
    public bool Limits(string branch) => Ratings(branch) is not null;

    /// <summary>Constraints that hold a branch's loading at its worse end lower than at the point, by a share of its rating.</summary>
    public IEnumerable<Row> BackOff(Point point, string branch, int step, double share) =>
        Ratings(branch)!.MaxBy(end => end.Loading(point, step))!.BackOff(point, step, share);

    /// <summary>A tap or a switched shunt by the trace of its position; null where the model gives it no freedom.</summary>
    public IRelaxedControl? Control(TraceKey key) => controls.GetValueOrDefault(key);

    private Circle[]? Ratings(string branch) => ratings.GetValueOrDefault(branch) ?? period.Feeders?.RatingsOf(branch);

    private void Add(CircuitBranch branch, FixedPowers fixedPowers, bool reactive)
    {
        var (buses, band) = (period.Design.Circuit.Buses, period.Site.Network.Voltage);
        var (from, to) = (
            new Component(period, Element.Branch, buses[branch.From], branch.Name),
            new Component(period, Element.Branch, buses[branch.To], branch.Name)
        );
        var (choice, kva) = (period.Design.Branches[branch.Name], branch.IsRatingIgnored ? null : branch.Kva);
        var limit = RatingOf(branch);
        var followsVoltage = branch.LimitsCurrent && Voltages is not null;

        var isThere = choice?.IsThere ?? 1;
        var sides = Sides(from, branch, isThere, out var changer);

        // Its shunts may give some of what passes its middle.
        var shunted = branch.EndShunt.Magnitude * (sides is var (near, far) ? Math.Max(near.Most, far.Most) : 0);
        var atEnds = followsVoltage ? band.Max : 1;
        var most = (kva * atEnds) + shunted ?? double.PositiveInfinity;
        var (p, q) = (Flow("kw"), reactive ? Flow("kvar") : 0);
        Voltages?.Tie(from, branch, sides!.Value, p, q, isThere);
        var isLossless = Voltages is null || branch.IsIdeal || branch.IsSourceImpedance;
        var (lossKw, lossKvar) = isLossless ? (Linear.Zero, Linear.Zero) : Loss(from, branch, sides!.Value, p, q, most, isThere);
        (int Bus, Linear Kw, Linear Kvar)[] ends = [End(from, branch.From, -1, sides?.From), End(to, branch.To, 1, sides?.To)];
        if (changer is not null)
        {
            var regulated = ends[branch.Control!.Settings.Regulates == BranchEnd.From ? 0 : 1];
            changer.Regulate(Voltages!, regulated.Kw, regulated.Kvar, most);
            controls[changer.Key] = changer;
        }

        if (
            reactive
            && (
                choice is { IsSized: true } ? choice.Carries
                : kva is null ? null
                : (Linear)kva.Value
            )
                is { } rating
        )
        {
            var family = from.Family("rating", limit);
            ratings[branch.Name] =
            [
                .. ends.Take(Voltages is null ? 1 : 2)
                    .Select(end =>
                        Circle.Require(period.Block, family, end.Kw, end.Kvar, rating, followsVoltage ? Voltages!.Squared(end.Bus) : null)
                    ),
            ];
        }

        Linear Flow(string what)
        {
            var flow = from.Signed(what, most, limit);
            if (choice is not null)
            {
                var room = (atEnds * choice.Carries) + (shunted * isThere);
                from.Require($"{what}_forward", flow <= room, kva is null ? null : limit);
                from.Require($"{what}_backward", flow >= -room, kva is null ? null : limit);
            }

            return flow;
        }

        (int, Linear, Linear) End(Component end, int bus, int direction, SquaredVoltage? side)
        {
            var squared =
                side is null || branch.EndShunt == 0
                    ? 0
                    : fixedPowers.LiveSquaredVoltage(from, direction < 0 ? "from" : "to", bus, side, isThere);
            var (kw, kvar) = (
                (direction * p) - (lossKw / 2) - (branch.EndShunt.Real * squared),
                (direction * q) - (lossKvar / 2) - (branch.EndShunt.Imaginary * squared)
            );
            end.Inject(Carrier.Electricity, kw);
            end.InjectReactive(kvar);
            return (bus, kw, kvar);
        }
    }

    /// <summary>The voltages on either side of a branch's impedance, behind its taps; null in the transport model.</summary>
    private (SquaredVoltage From, SquaredVoltage To)? Sides(
        Component component,
        CircuitBranch branch,
        Linear isThere,
        out TapChanger? changer
    )
    {
        changer = null;
        if (Voltages is null)
        {
            return null;
        }

        var (from, to) = (Voltages.At(branch.From).Times(1 / (branch.Tap * branch.Tap)), Voltages.At(branch.To));
        if (branch.Control is not { Settings.Winding: var winding })
        {
            return (from, to);
        }

        changer = new(component, branch, winding == BranchEnd.From ? from : to, isThere);
        return winding == BranchEnd.From ? (changer.Inner, to) : (from, changer.Inner);
    }

    private (Linear Kw, Linear Kvar) Loss(
        Component component,
        CircuitBranch branch,
        (SquaredVoltage From, SquaredVoltage To) sides,
        Linear p,
        Linear q,
        double mostKva,
        Linear isThere
    )
    {
        var (z, band) = (Math.Sqrt((branch.R * branch.R) + (branch.X * branch.X)), period.Site.Network.Voltage);

        // The current is at most the rating over the lowest voltage. Past a drop of that whole voltage, a flow has no stable solution.
        var mostCurrent = Math.Min(mostKva / Math.Min(band.Min, Math.Sqrt(Math.Min(sides.From.Least, sides.To.Least))), band.Min / z);
        var mostLoss = isThere.IsConstant ? LossyBranch.MostLoss(z, mostCurrent) : z * mostCurrent * mostCurrent * isThere;
        var loss = component.Variable("loss_kva", isThere.IsZero ? 0 : mostLoss);
        var middle = ((sides.From.Value + sides.To.Value) / 2) - (z * loss / 4);
        lossy.Add(new(component.Family("loss"), z, p, q, middle, loss));
        if (period.Grid.MayBeCutOff(component.Node) is var mayBeCutOff && mayBeCutOff.Max() > 0)
        {
            islanded.Add((lossy[^1], mayBeCutOff));
        }

        return (branch.R / z * loss, branch.X / z * loss);
    }
}
