using Meshwatt.Domain;
using Meshwatt.Modeling.Feeders;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>A solved model in the terms of a result.</summary>
internal sealed record Readout(IReadOnlyList<PlannedSize> Sizes, Costs Cost, double Co2Kg, Dispatch Dispatch)
{
    public IReadOnlyList<Outlay> Purchases { get; init; } = [];

    /// <summary>What is decided about each candidate branch.</summary>
    public IReadOnlyDictionary<string, BranchChoice> Branches { get; init; } = new Dictionary<string, BranchChoice>();

    /// <summary>By goal, by how much the objective would fall if its limit were one unit higher, where the search knows.</summary>
    public IReadOnlyDictionary<string, double> GoalPrices { get; init; } = new Dictionary<string, double>();

    /// <summary>What the failures that have rates do to it; null where none has.</summary>
    public ReliabilityReport? Reliability { get; init; }

    public EnergyTotals Energy =>
        new(
            Total(key => key is { Element: Element.Grid, Quantity: Quantity.Injection }, kw => Math.Max(0, kw)),
            Total(key => key is { Element: Element.Grid, Quantity: Quantity.Injection }, kw => Math.Max(0, -kw)),
            Total(key => key is { Element: Element.Branch, Quantity: Quantity.Injection }, kw => -kw),
            Total(key => key is { Element: Element.Pipe, Quantity: Quantity.Injection }, kw => -kw),
            Total(key => key.Quantity == Quantity.Fuel, kw => kw),
            Total(key => key is { Element: Element.Unserved, Quantity: Quantity.Injection }, kw => kw)
        );

    /// <summary>The best solution of a search, with the prices of its goals; null where it has none.</summary>
    public static Readout? Of(SiteModel model, Outcome outcome)
    {
        if (outcome.Best is not { } best)
        {
            return null;
        }

        var prices = model
            .Goals.Where(goal => goal.PriceIn(outcome) is not null)
            .Select(goal => KeyValuePair.Create(goal.Key, goal.PriceIn(outcome)!.Value));
        return Of(model, best) with { GoalPrices = prices.Concat(model.Contingencies?.Prices(outcome) ?? []).ToDictionary() };
    }

    /// <summary>A model's part of a solution, which may be that of several models in one problem.</summary>
    public static Readout Of(SiteModel model, Solution solution)
    {
        var points = solution.Points.SkipWhile(point => point.Block != model.Periods[0].Block);
        var solved = model.Periods.Zip(points, (period, point) => (Period: period, Point: point)).ToList();
        var yearly = model.Design.Costs.Select(cost => (cost.Category, solution[cost.Amount]));
        var running = solved.SelectMany(each => each.Period.Costs.Select(cost => (cost.Category, each.Point[cost.Amount].Sum())));
        return new(
            [.. model.Design.Assets.Select(asset => asset.SizeIn(size => solution[size]))],
            new(yearly.Concat(running)),
            solved.Sum(each => each.Point[each.Period.Co2].Sum()),
            DispatchOf(model.Design.Schedule, solved) with
            {
                Boundary = model.Design.Settings.Boundary,
            }
        )
        {
            Purchases = model.Design.Capital.OthersIn(price => solution[price]),
            Branches = model.Design.Branches.ChoicesIn(value => solution[value]),
        };
    }

    /// <summary>The case with its network as this solution builds it.</summary>
    public Site AsBuilt(Site site) =>
        site with
        {
            Network = site.Network.With(Branches),
            Grid =
            [
                .. site.Grid.Select(grid =>
                    Purchases.Any(each => each.Name == grid.IslandingName) ? grid with { OwnsIslanding = true } : grid
                ),
            ],
        };

    /// <param name="schedule">The periods' steps.</param>
    /// <param name="solved">Each period with its solution.</param>
    /// <param name="withRemovedFlows">Whether to work out the flows and voltages that the model has no variables for.</param>
    public static Dispatch DispatchOf(Schedule schedule, IEnumerable<(Period Period, Point Point)> solved, bool withRemovedFlows = true)
    {
        var (traces, states, first) = (new OrderedDictionary<TraceKey, double[]>(), new OrderedDictionary<StateKey, double[]>(), 0);
        foreach (var (period, point) in solved)
        {
            foreach (var (key, expression) in period.PreContingencyStates)
            {
                point[expression]
                    .CopyTo(states.TryGetValue(key, out var begun) ? begun : states[key] = new double[schedule.Steps.Count], first);
            }

            foreach (var (key, expression) in period.Traces.Where(trace => period.Feeders?.IsTotal(trace.Key) != true))
            {
                var values = Trace(key);
                for (var step = 0; step < period.Steps; step++)
                {
                    // The model holds squared voltages.
                    var value = point[expression, step];
                    values[first + step] = key.Quantity == Quantity.Voltage ? Math.Sqrt(value) : value;
                }
            }

            foreach (var (key, value) in period.Derived)
            {
                period.Each(step => value(point, step)).CopyTo(Trace(key), first);
            }

            if (period.Feeders is { } feeders)
            {
                var removed = new RemovedTraces(feeders, Trace, first);
                removed.WriteFixedPowers();
                if (withRemovedFlows)
                {
                    removed.WriteFlows(point);
                }
            }

            first += period.Steps;
        }

        return new(schedule, traces) { PreContingencyStates = states };

        double[] Trace(TraceKey key) => traces.TryGetValue(key, out var begun) ? begun : traces[key] = new double[schedule.Steps.Count];
    }

    private double Total(Func<TraceKey, bool> which, Func<double, double> kw) =>
        Dispatch.Schedule.Timeline.StepHours
        * Dispatch
            .Traces.Where(trace => which(trace.Key))
            .Sum(trace => trace.Value.Select((value, step) => kw(value) * Dispatch.Schedule.Weights[step]).Sum());
}
