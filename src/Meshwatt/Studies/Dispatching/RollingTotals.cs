using System.Numerics;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Feeders;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Dispatching;

/// <summary>Gathers the steps that each window keeps. It holds on to no model but the last.</summary>
internal sealed class RollingTotals(Schedule schedule)
{
    private readonly OrderedDictionary<TraceKey, double[]> traces = [];
    private readonly OrderedDictionary<(string Node, string Carrier), double[]> prices = [];
    private readonly Dictionary<CostCategory, double> costs = [];
    private Task priced = Task.CompletedTask;
    private Readout? last;
    private double co2Kg;
    private int filled;

    public IReadOnlyDictionary<(string Node, string Carrier), double[]> Prices()
    {
        priced.GetAwaiter().GetResult();
        return prices;
    }

    public void Add(Solved solved, int keep, SolveOptions pricing)
    {
        var (model, best) = (solved.Model, solved.Outcome.Best!);
        last = solved.Readout!;
        foreach (var (key, values) in last.Dispatch.Traces)
        {
            Array.Copy(
                values,
                0,
                traces.TryGetValue(key, out var begun) ? begun : traces[key] = new double[schedule.Steps.Count],
                filled,
                keep
            );
        }

        foreach (var (period, point) in model.Periods.Zip(best.Points).Where(each => each.First.Block.FirstStep < keep))
        {
            var kept = Math.Min(period.Steps, keep - period.Block.FirstStep);
            co2Kg += point[period.Co2].Take(kept).Sum();
            foreach (var (category, amount) in period.Costs)
            {
                costs[category] = costs.GetValueOrDefault(category) + point[amount].Take(kept).Sum();
            }
        }

        // With a core to spare, one window is priced while the next is solved.
        var first = filled;
        filled += keep;
        priced.GetAwaiter().GetResult();
        priced = Task.Run(() => Price(solved, first, keep, pricing));
        if (pricing.Threads == 1)
        {
            priced.GetAwaiter().GetResult();
        }
    }

    /// <summary>
    /// The whole run. Over several windows, what is billed by the month comes from the calculator, since each window saw only its part of
    /// it.
    /// </summary>
    public Readout Total(Site site, BoundaryConditions boundary, bool isOneWindow)
    {
        var (dispatch, sizes) = (new Dispatch(schedule, traces) { Boundary = boundary }, last!.Sizes);
        if (isOneWindow)
        {
            return last with { Dispatch = last.Dispatch with { Boundary = boundary } };
        }

        var bills = Metering.Bills(site, dispatch, sizes);
        var supplies = sizes
            .Where(size => size.Kw > 0)
            .Select(size => site.Technologies[size.Technology].Burner?.Fuel)
            .OfType<string>()
            .Distinct()
            .Sum(fuel => site.Fuels[fuel].FixedPerMonth);
        return new(
            sizes,
            new([
                .. costs.Where(cost => !Bill.Categories.Contains(cost.Key)).Select(cost => (cost.Key, cost.Value)),
                .. Bill.Categories.Select(category => (category, bills.Sum(each => each.Bill[category]))),
                (CostCategory.Fuel, supplies * schedule.Steps.Select(site.Timeline.MonthIndex).Distinct().Count()),
            ]),
            co2Kg,
            dispatch
        );
    }

    private static IEnumerable<string> Users(Site site, Dispatch dispatch, string carrier) =>
        site.Nodes.Keys.Intersect(dispatch.Traces.Keys.Where(key => key.Carrier == carrier).Select(key => key.Node));

    /// <summary>The prices at each node, from those of the model's balances. Reactive power's has no carrier.</summary>
    private static IEnumerable<(string Node, string Carrier, double[] Values)> AtNodes(
        Period period,
        Point point,
        OrderedDictionary<(string Place, string Carrier), double[]> balances,
        Dispatch dispatch
    )
    {
        var kept =
            from balance in balances
            let carrier = balance.Key.Carrier
            where carrier.Length > 0
            from node in period.Site.IsPooled(carrier) ? Users(period.Site, dispatch, carrier) : [balance.Key.Place]
            select (node, carrier, balance.Value);
        Complex PriceAt(string node, int step) => new(balances[(node, Carrier.Electricity)][step], balances[(node, "")][step]);
        var removed = period.Feeders is { } feeders ? RemovedPrices.Of(feeders, point, PriceAt) : [];
        return kept.Concat(removed.Select(each => (each.Node, Carrier.Electricity, each.Prices)));
    }

    private void Price(Solved solved, int first, int keep, SolveOptions options)
    {
        var periods = solved.Model.Periods;
        var marginal = MarginalCosts.Of(
            solved.Model.Problem,
            solved.Outcome,
            [.. periods.Select(period => period.Operation.PricingLoads.Values)],
            options
        );
        foreach (
            var (period, point, block) in periods
                .Zip(solved.Outcome.Best!.Points, marginal)
                .Where(each => each.First.Block.FirstStep < keep)
        )
        {
            var balances = new OrderedDictionary<(string, string), double[]>(
                period.Operation.PricingLoads.Keys.Zip(block, KeyValuePair.Create)
            );
            foreach (var (node, carrier, values) in AtNodes(period, point, balances, solved.Readout!.Dispatch))
            {
                var all = prices.TryGetValue((node, carrier), out var begun)
                    ? begun
                    : prices[(node, carrier)] = [.. schedule.Steps.Select(_ => double.NaN)];
                double[] perKwh = [.. values.Take(keep - period.Block.FirstStep).Select(price => price / period.Hours)];
                perKwh.CopyTo(all, first + period.Block.FirstStep);
            }
        }
    }
}
