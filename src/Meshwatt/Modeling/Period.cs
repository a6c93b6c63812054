using Meshwatt.Domain;
using Meshwatt.Modeling.Feeders;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Consecutive steps with one weight. It gathers what its parts put into each balance, and what they cost and emit.</summary>
internal class Period
{
    private readonly Stretch stretch;
    private readonly int offset;
    private readonly OrderedDictionary<TraceKey, Linear> traces = [];
    private readonly OrderedDictionary<TraceKey, Func<Point, int, double>> derived = [];
    private readonly List<(CostCategory Category, Linear Amount)> costs = [];
    private readonly List<Linear> emissions = [];
    private readonly List<Linear> supplies = [];
    private readonly OrderedDictionary<string, Linear> burnt = [];
    private readonly OrderedDictionary<StateKey, Linear> preContingency = [];

    /// <param name="design">What it shares with other periods.</param>
    /// <param name="stretch">The stretch that it is part of.</param>
    /// <param name="offset">Its first step within the stretch.</param>
    /// <param name="steps">Its length.</param>
    /// <param name="firstStep">Its first step within the schedule.</param>
    public Period(Design design, Stretch stretch, int offset, int steps, int firstStep)
    {
        (Design, this.stretch, this.offset) = (design, stretch, offset);
        Block = design.Problem.AddBlock(Site.Timeline.Label(stretch.First + offset), steps, firstStep);
        Feeders = design.Reduction is { } reduction && reduction.HoldsIn(this) ? new(this, reduction) : null;
    }

    /// <summary>For steps that are no part of the schedule.</summary>
    protected Period(Design design, Block block) => (Design, Block, stretch) = (design, block, new(0, block.Steps, 0, []));

    public Design Design { get; }

    public Site Site => Design.Site;

    public BoundaryConditions Boundary => Design.Settings.Boundary;

    public Block Block { get; }

    public int Steps => Block.Steps;

    public Commitment.Operation Operation { get; } = new();

    public GridReach Grid => field ??= new(this);

    public GridForming Forming => field ??= new(this);

    /// <summary>Null where it models every bus.</summary>
    public ReducedFeeders? Feeders { get; }

    /// <summary>Whether it starts its stretch.</summary>
    public bool IsFirst => offset == 0;

    public bool IsLast => offset + Steps == stretch.Count;

    /// <summary>The step of the horizon that follows it, which at the end of its stretch is the first of that.</summary>
    public int NextStep => stretch.First + ((offset + Steps) % stretch.Count);

    /// <summary>The length of a step.</summary>
    public double Hours => Site.Timeline.StepHours;

    /// <summary>The length of each step, which a failure may split.</summary>
    public virtual double[] Lengths => [Hours];

    /// <summary>Whether it is a failure that the plan must survive, and not the plan's own operation.</summary>
    public virtual bool IsFailure => false;

    /// <summary>The equipment that runs in it.</summary>
    public virtual IEnumerable<Asset> Equipment => Design.Assets.Where(asset => !asset.IsAbsent);

    /// <summary>The connections to the grid that are in service.</summary>
    public virtual IEnumerable<GridConnection> Connections => Site.Grid;

    /// <summary>The first step of the horizon of each run of steps that it stands for.</summary>
    public IReadOnlyList<int> StandsFor => [.. stretch.Members.Select(first => first + offset)];

    /// <summary>For each step, the state that a contingency in it would start from.</summary>
    public IReadOnlyDictionary<StateKey, Linear> PreContingencyStates => preContingency;

    /// <summary>The kW of each fuel that equipment burns.</summary>
    public IReadOnlyDictionary<string, Linear> Burnt => burnt;

    /// <summary>Whether the grid is out in every step of the stretch that it is part of.</summary>
    public bool IsNeverConnected => Enumerable.Range(-offset, stretch.Count).All(IsGridOut);

    /// <summary>The hours of the year that each step stands for.</summary>
    public double WeightedHours => Hours * stretch.Weight;

    public IReadOnlyDictionary<TraceKey, Linear> Traces => traces;

    /// <summary>Traces that are worked out from a solution, for each step.</summary>
    public IReadOnlyDictionary<TraceKey, Func<Point, int, double>> Derived => derived;

    /// <summary>What each step adds to the year's cost, already weighed.</summary>
    public IReadOnlyList<(CostCategory Category, Linear Amount)> Costs => costs;

    /// <summary>What each step adds to the year's CO₂, in kg.</summary>
    public Linear Co2 => WeightedHours * Linear.Sum(emissions);

    /// <summary>The nodes whose electricity and reactive power sum to zero whatever the variables are.</summary>
    public HashSet<string> BalancedNodes { get; } = [];

    /// <summary>What all connections take from the grid, in kW.</summary>
    public Linear Imports { get; set; } = 0;

    /// <summary>All the electricity that equipment puts out.</summary>
    public Linear ElectricSupply => Linear.Sum(supplies);

    /// <summary>The flows and voltages, which are most of its model and have little say in which units run.</summary>
    public IEnumerable<Linear> NetworkVariables =>
        traces
            .Where(trace => trace.Key is { Element: Element.Branch } or { Quantity: Quantity.Voltage })
            .Select(trace => trace.Value)
            .Concat(Feeders?.Sections.Select(section => section.DropRemainder) ?? []);

    /// <summary>These steps alone, as a schedule.</summary>
    public Schedule Schedule => new(Site.Timeline, [new(HorizonStep(0), Steps, stretch.Weight, StandsFor)], reportsYear: false);

    public virtual int HorizonStep(int step) => stretch.First + offset + step;

    public virtual double[] Values(Series series) => stretch.Values(series, offset, Steps);

    public double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, Steps).Select(value)];

    public virtual bool IsAvailable(GridConnection connection, int step) => connection.Available[HorizonStep(step)] > 0;

    /// <summary>Whether a step is an outage of the whole grid. A site that has no grid has none, but for a failure.</summary>
    public bool IsGridOut(int step) => (IsFailure || Site.Grid.Count > 0) && !Site.Grid.Any(connection => IsAvailable(connection, step));

    /// <summary>Whether a node has its own balance of electricity, and is no part of its <see cref="Feeders"/>.</summary>
    public bool Keeps(string node) => Feeders?.Removes(node) != true;

    /// <summary>Takes what the nodes ask for from their balances.</summary>
    public virtual void AddLoads() => Loads.Add(this);

    /// <summary>Adds to a trace. Injections, active and reactive, thereby enter their node's balance.</summary>
    public void Record(TraceKey key, Linear value)
    {
        if (!value.IsZero)
        {
            traces[key] = traces.TryGetValue(key, out var earlier) ? earlier + value : value;
        }
    }

    /// <summary>Adds a trace that enters no balance, and need not be linear.</summary>
    public void Derive(TraceKey key, Func<Point, int, double> value) => derived[key] = value;

    /// <summary>Adds a cost per hour.</summary>
    public virtual void Pay(CostCategory category, Linear perHour)
    {
        if (!perHour.IsZero)
        {
            var weighed = Design.Valuation.Of(category) * WeightedHours * perHour;
            costs.Add((category, weighed));
            Block.Minimise(Design.Settings.Objective.CountsCosts ? weighed : 0);
        }
    }

    public void Emit(Linear co2KgPerHour)
    {
        emissions.Add(co2KgPerHour);
        Pay(CostCategory.Co2, Site.Finance.Co2PricePerKg * co2KgPerHour);
    }

    /// <summary>Pays for the SO₂ and NOx of a flow, given their kg per kWh.</summary>
    public void Pollute(Linear kw, Series so2, Series nox)
    {
        if (Site.Finance is var prices && (prices.So2PricePerKg * so2.Max) + (prices.NoxPricePerKg * nox.Max) > 0)
        {
            Pay(CostCategory.Pollution, ((prices.So2PricePerKg * (Linear)Values(so2)) + (prices.NoxPricePerKg * (Linear)Values(nox))) * kw);
        }
    }

    public void CountSupply(Linear electricity) => supplies.Add(electricity);

    public void CountFuel(string fuel, Linear kw) => burnt[fuel] = burnt.GetValueOrDefault(fuel, Linear.Zero) + kw;

    /// <summary>
    /// A stock's value before each step, from its value after each. It is joined to the periods on either side as by <see cref="Carry"/>.
    /// </summary>
    public virtual Linear Before(StateKey key, Linear state, Linear most, double scale, (Linear Initial, Linear Final, string Limit)? ends)
    {
        var before = state.Previous(
            Carry(RunState.StockOf(key.Node, key.Name), state, most, scale, ends, mayEndAnywhere: key.Kind == StateKind.FuelKwh)
        );
        if (key.Kind != StateKind.FuelKwh)
        {
            preContingency[key] = before;
        }

        return before;
    }

    /// <summary>In the first minutes of a failure, a unit's output cannot pass what it had running.</summary>
    public virtual void Lag(StateKey key, Linear output, Linear running, double minutes) => preContingency[key] = running;

    /// <summary>
    /// Joins a state, such as stored energy, to the periods on either side, and gives its value before the first step.
    /// Over a stretch it ends where it began, unless <paramref name="ends"/> fixes both, or <see cref="Boundary"/> has its initial value.
    /// </summary>
    /// <param name="name">Names the state in every period.</param>
    /// <param name="state">Its value after each step, never negative.</param>
    /// <param name="most">The most that it can be.</param>
    /// <param name="scale">A typical value.</param>
    /// <param name="ends">Its values before and after the stretch, and the limit that they are, in words.</param>
    /// <param name="mayEndAnywhere">Whether it has no value to end at, once it has an opening one.</param>
    public Linear Carry(
        string name,
        Linear state,
        Linear most,
        double scale,
        (Linear Initial, Linear Final, string Limit)? ends,
        bool mayEndAnywhere = false
    )
    {
        var isOpened = Boundary.Initial.Carried.TryGetValue(name, out var opening);
        if (isOpened)
        {
            ends = (
                opening,
                Boundary.Targets.TryGetValue(name, out var target) ? target : ends?.Final ?? opening,
                ends?.Limit ?? $"the need for {name} to end where it began"
            );
        }

        if (ends is not null || (Boundary.IsEndFree && !(IsFirst && IsLast)))
        {
            Operation.OpenEnded.Add(name);
        }

        if (IsFirst && IsLast && ends is null)
        {
            return (Operation.Carried[name] = (state[^1], state, state[^1])).Before;
        }

        var after = IsLast && ends is not null ? ends.Value.Final : Link((offset + Steps) % stretch.Count);
        var isFree = IsLast && (Boundary.IsEndFree || (isOpened && mayEndAnywhere));
        Block.Require(new($"{name}.handover", IsLast ? ends?.Limit : null), state == after, step => step == Steps - 1 && !isFree);
        return (Operation.Carried[name] = (IsFirst && ends is not null ? ends.Value.Initial : Link(offset), state, after)).Before;

        Linear Link(int at) => Design.Shared((name, stretch.First + at), () =>
            {
                var family = new NamedGroup(Invariant($"{name}.before[{stretch.First + at}]"));
                var boundary = Design.Problem.Variable(
                    family,
                    new(SharedRole.State, scale),
                    upper: most.IsConstant ? most.Constant(0) : double.PositiveInfinity
                );
                if (!most.IsConstant)
                {
                    Design.Problem.Require(family, boundary <= most);
                }

                return boundary;
            });
    }

    /// <summary>Requires the injections of each node and carrier, or of a carrier's pool, to sum to zero.</summary>
    public void Balance()
    {
        var balances = traces
            .Where(trace => trace.Key.Quantity is Quantity.Injection or Quantity.Reactive)
            .GroupBy(trace =>
                (
                    Place: Site.IsPooled(trace.Key.Quantity == Quantity.Reactive ? Carrier.Electricity : trace.Key.Carrier)
                        ? "site"
                        : trace.Key.Node,
                    trace.Key.Carrier
                )
            );
        foreach (
            var balance in balances.Where(balance =>
                !(balance.Key.Carrier is Carrier.Electricity or "" && BalancedNodes.Contains(balance.Key.Place))
            )
        )
        {
            var name = $"{balance.Key.Place}.{(balance.Key.Carrier.Length > 0 ? balance.Key.Carrier : "reactive")}_balance";

            // The prices of removed buses need those of reactive power too.
            var isPriced = !IsFailure && !Design.Schedule.ReportsYear && (balance.Key.Carrier.Length > 0 || Feeders is not null);
            Block.Require(
                new(name),
                Linear.Sum(balance.Select(trace => trace.Value))
                    == (isPriced ? Operation.PricingLoads[balance.Key] = Block.Variable(new($"{name}.probe"), 0, 0) : 0)
            );
        }
    }
}
