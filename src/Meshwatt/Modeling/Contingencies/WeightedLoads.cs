using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>All the load that a failure with a rate may drop once the switching is done, weighed by its impact.</summary>
internal sealed class WeightedLoads : IOutageLoads
{
    /// <summary>Small beside the least weight that counts, and large beside the solver's tolerance.</summary>
    private const double Tie = 1e-4;

    /// <summary>What a kWh weighs more than one of the rank below, where no price weighs more than 1.</summary>
    private const double RankWeight = 2;

    private readonly OutagePeriod period;
    private readonly PostContingencyState state;
    private readonly ImpactWeights weights;
    private readonly double hours;
    private readonly double factor;
    private readonly List<(string Name, OutageLoad Load, double[] WholeKw, Rank Rank)> parts = [];
    private readonly List<(string Node, Linear Kw, double[] PerKwh)> running = [];

    /// <param name="period">The window.</param>
    /// <param name="state">The failure.</param>
    /// <param name="weights">What counts.</param>
    /// <param name="hours">How long the repair takes.</param>
    /// <param name="times">For each step, how many starts it serves at once.</param>
    public WeightedLoads(OutagePeriod period, PostContingencyState state, ImpactWeights weights, double hours, double[] times)
    {
        (this.period, this.state, this.weights, this.hours, Times) = (period, state, weights, hours, times);
        factor = ImpactWeights.Factor(period.Site, state.SwitchingHours, hours);
        var system = state.SystemFor(LoadScope.All);
        foreach (var load in weights == ImpactWeights.Cost ? system.Merged : system.Loads)
        {
            var whole = period.Values(load.Kw);
            parts.AddRange(
                from share in Shares(load)
                let kw = period.Each(step => whole[step] * share.Of[step])
                where kw.Max() > 0
                select (load.Name, OutageLoad.Add(period, load, kw), whole, share.Rank)
            );
        }

        All = [.. parts.Select(part => part.Load)];
    }

    /// <summary>The order in which load is dropped.</summary>
    private enum Rank
    {
        Controllable,
        Deferrable,
        Other,
        Critical,
    }

    public IReadOnlyList<OutageLoad> All { get; }

    public double[] Times { get; }

    /// <summary>What 1 in the objective is in the weighted impact.</summary>
    public double Unit { get; private set; }

    /// <summary>No less than the weighted impact of shedding everything.</summary>
    public double Most { get; private set; }

    /// <summary>What a solution does to each node.</summary>
    /// <param name="point">The solution; null for dropping everything.</param>
    /// <param name="spans">For each start that it serves, the steps in which that is out.</param>
    public IEnumerable<(string Node, InterruptionImpact Impact)> Impacts(Point? point, IReadOnlyList<(int First, int End)> spans)
    {
        foreach (var node in parts.GroupBy(part => part.Name))
        {
            var (perStep, shares) = (new InterruptionImpact[period.Steps], new double[period.Steps]);
            foreach (var (name, load, whole, rank) in node)
            {
                foreach (var (step, kw) in (point?[load.Dropped] ?? load.Kw).Index().Where(each => each.Item > Tolerance.Zero))
                {
                    perStep[step] += kw * period.Lengths[step] * PerKwh(name, load, whole[step], rank);
                    shares[step] += load.Carrier == Carrier.Electricity ? kw / whole[step] : 0;
                }
            }

            yield return (
                node.Key,
                InterruptionImpact.Sum(
                    spans.Select(span =>
                        InterruptionImpact.Sum(perStep[span.First..span.End]) with
                        {
                            Customers = Uncounted(node.Key) * shares[span.First..span.End].DefaultIfEmpty().Max(),
                        }
                    )
                )
            );
        }

        foreach (var (node, kw, perKwh) in point is null ? [] : running)
        {
            var cost = point![(Linear)perKwh * period.Lengths * kw];
            yield return (node, new() { Running = spans.Sum(span => cost[span.First..span.End].Sum()) });
        }
    }

    public void Weigh()
    {
        running.AddRange(weights.CountsRunning(state.Intact) ? RunningCosts.In(period, state) : []);
        var impacts = parts.ConvertAll(part => Array.ConvertAll(part.WholeKw, kw => PerKwh(part.Name, part.Load, kw, part.Rank)));
        var electric = parts
            .Where(part => part.Load.Carrier == Carrier.Electricity)
            .GroupBy(part => part.Name)
            .Where(node => weights.Customers * Uncounted(node.Key) > 0)
            .ToList();
        var counted = impacts
            .SelectMany(each => each.Select(weights.Of))
            .Concat(electric.Select(node => weights.Customers * Uncounted(node.Key) / node.First().WholeKw.Max()))
            .Concat(running.Select(each => weights.Money * each.PerKwh.Max()))
            .Where(weight => weight > 0)
            .DefaultIfEmpty(1)
            .ToList();
        var (tie, densest) = (
            weights.BreaksTies ? Tie * Math.Max(counted.Min(), 0.1 * counted.Max()) : 0,
            impacts.SelectMany(each => each).Select(impact => impact.CustomerHours).Append(1e-9).Max()
        );
        Unit = counted.Max();

        // Where the ranks come first, no load is dropped to save fuel either.
        var ranks = parts.Select(part => part.Rank).Distinct().Order().ToList();
        var (perRank, least) =
            !weights.BreaksTies ? (0, 0)
            : weights.Money > 0 ? (RankWeight * Unit, running.Count > 0 ? Unit : 0)
            : (RankWeight * tie, 0.0);
        foreach (var ((_, load, _, rank), impact) in parts.Zip(impacts))
        {
            var order = (perRank * ranks.IndexOf(rank)) + (load.Carrier == Carrier.Electricity ? least : 0);
            var perKw = period.Each(step =>
                Times[step]
                * period.Lengths[step]
                * (weights.Of(impact[step]) + order + (tie * (1 + (impact[step].CustomerHours / densest))))
            );
            period.Block.Minimise(perKw / (Linear)Unit * load.Dropped);
            Most += perKw.Zip(load.Kw, (weight, kw) => weight * kw).Sum();
        }

        foreach (var (_, kw, perKwh) in running)
        {
            period.Block.Minimise(
                period.Each(step =>
                    Times[step]
                    * period.Lengths[step]
                    * ((weights.Money > 0 ? weights.Money : tie / (2 * perKwh.Max())) * perKwh[step])
                    / Unit
                ) * kw
            );
        }

        foreach (var node in electric)
        {
            // Only the first of these is used: the largest share of the node's load that is out at once.
            var (peak, whole) = (period.Block.Variable(new($"{node.Key}.interrupted"), 0, double.PositiveInfinity), node.First().WholeKw);
            period.Block.Require(new($"{node.Key}.interrupted"), Linear.Sum(node.Select(part => part.Load.Dropped)) <= whole * peak[0]);
            period.Block.Minimise(weights.Customers * Uncounted(node.Key) / Unit * peak);
            Most += weights.Customers * Uncounted(node.Key);
        }
    }

    /// <summary>The share of a load in each rank. Critical load is never counted as flexible.</summary>
    private IEnumerable<(Rank Rank, double[] Of)> Shares(AskedLoad load)
    {
        var (rest, flexibility) = (period.Each(_ => 1), load.Carrier == Carrier.Electricity ? load.Node.Flexibility : null);
        (Rank, Series?)[] stated = weights.BreaksTies
            ?
            [
                (Rank.Critical, load.Node.CriticalShare(load.Carrier)),
                (Rank.Controllable, flexibility?.DirectControl?.Share),
                (Rank.Deferrable, flexibility?.Shift?.Share),
            ]
            : [];
        foreach (var (rank, share) in stated.Where(each => each.Item2 is not null))
        {
            double[] taken = [.. period.Values(share!).Zip(rest, Math.Min)];
            rest = [.. rest.Zip(taken, (had, part) => had - part < 1e-9 ? 0 : had - part)];
            yield return (rank, taken);
        }

        yield return (Rank.Other, rest);
    }

    private double Customers(string node) => hours > PostContingencyState.MomentaryHours ? period.Site.Nodes[node].CustomerCount : 0;

    /// <summary>The customers that the trip has not interrupted already.</summary>
    private double Uncounted(string node) =>
        state.SwitchingHours > PostContingencyState.MomentaryHours && state.IsTripped(node) ? 0 : Customers(node);

    private InterruptionImpact PerKwh(string node, OutageLoad load, double wholeKw, Rank rank)
    {
        var price = factor * period.Site.Nodes[node].LostLoadPerKwh.GetValueOrDefault(load.Carrier);
        var hoursOut = wholeKw > Tolerance.Zero ? 1 / wholeKw : 0;
        return load.Carrier == Carrier.Electricity
            ? new(price, 1, rank == Rank.Critical ? 1 : 0, Customers(node) * hoursOut, 0) { Hours = hoursOut }
            : new(price, 0, 0, 0, 0);
    }
}
