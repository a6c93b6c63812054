using Meshwatt.Domain;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// Steps of the horizon during a failure, wrapping from its end to its start. It has no costs, and it is no block of the plan.
/// A step is split where a slow generator could come on within it, or the switching or the repair could end.
/// </summary>
internal sealed class OutagePeriod : Period
{
    /// <summary>
    /// A store may have nothing with which to make up its leak at <c>min_soc</c>. It is then given energy at this many times
    /// the weight of dropped load, so the outage fails by an amount and not without one.
    /// </summary>
    public const double RescueWeight = 10;

    private readonly int first;
    private readonly double[] splits;
    private readonly OutageTerms terms;
    private readonly List<InitialCondition> initialConditions = [];

    /// <param name="design">The equipment and the network.</param>
    /// <param name="first">Its first step of the horizon.</param>
    /// <param name="count">The number of whole steps.</param>
    /// <param name="terms">The kind of outage.</param>
    public OutagePeriod(Design design, int first, int count, OutageTerms terms)
        : this(design, first, count, terms, SplitsOf(design, terms)) { }

    private OutagePeriod(Design design, int first, int count, OutageTerms terms, double[] splits)
        : base(design, new Block(design.Problem, "outage", count * splits.Length, 0))
    {
        (this.first, this.splits, this.terms) = (first, splits, terms);
        Lengths = Each(step => (MinutesBefore(step + 1) - MinutesBefore(step)) / 60);
    }

    /// <summary>Into how many of its own steps each step of the horizon is split.</summary>
    public int Parts => splits.Length;

    public IReadOnlyList<InitialCondition> InitialConditions => initialConditions;

    /// <summary>The generators for which it matters how many units run.</summary>
    public List<GeneratorSets> Sets { get; } = [];

    /// <summary>The loads that are to be served, once the period is built.</summary>
    public IOutageLoads Loads { get; private set; } = null!;

    public OutageTerms Terms => terms;

    public override IEnumerable<Asset> Equipment =>
        terms.IsAtWeakest ? AssetsOf(Design).Select(asset => Ageing.AtWeakest(Design, asset)) : AssetsOf(Design);

    public override IEnumerable<GridConnection> Connections => terms.KeepsGrid ? Site.Grid : [];

    public override bool IsFailure => true;

    public override double[] Lengths { get; }

    /// <summary>
    /// The equipment that can help: all of it where another carrier is critical or drives a source, else the electric sources;
    /// but none without fuel.
    /// </summary>
    public static IEnumerable<Asset> AssetsOf(Design design)
    {
        var isThermal = design.Site.Nodes.Values.Any(node =>
            node.Loads.Keys.Any(carrier => carrier != Carrier.Electricity && node.CriticalShare(carrier).Max > 0)
        );
        isThermal |= design.Assets.Any(asset => !asset.IsAbsent && asset.Technology.PowerNeedsOtherCarrier);
        return design.Assets.Where(asset =>
            !asset.IsAbsent
            && (isThermal || asset.Technology.GivesElectricity)
            && !(asset.Technology.Burner is { Fuel: { } fuel } && FuelStocks.InOutage(design.Site.Fuels[fuel]) == 0)
        );
    }

    public double MinutesBefore(int step) => (step / Parts * Site.Timeline.StepMinutes) + splits[step % Parts];

    public override int HorizonStep(int step) => (first + (step / Parts)) % Site.Timeline.Steps;

    public override double[] Values(Series series) =>
        Each(step => series.IsConstant ? series.Min : terms.Value?.Invoke(series, step / Parts) ?? series[HorizonStep(step)]);

    public override bool IsAvailable(GridConnection connection, int step) =>
        terms.KeepsGrid
        && (
            connection.Available.Min > 0
            || (terms.Value?.Invoke(connection.Available, step / Parts) ?? connection.Available[HorizonStep(step)]) > 0.5
        );

    public override void AddLoads() => Loads = terms.Loads(this);

    public override void Pay(CostCategory category, Linear perHour) { }

    public override Linear Before(StateKey key, Linear state, Linear most, double scale, (Linear Initial, Linear Final, string Limit)? ends)
    {
        Linear Variable(string what) => Block.Variable(new($"{key.Node}.{key.Name}.{what}"), 0, double.PositiveInfinity);
        var (carried, given, rescued) = (Variable("carried"), Variable("given"), Variable("rescued"));
        Block.Minimise(RescueWeight * rescued);
        if (terms.Pooled is { } times)
        {
            Block.Require(new($"{key.Node}.{key.Name}.pool"), ((times(this) * (carried - state)) - rescued).Total(Steps) <= given[0]);
            initialConditions.Add(new(key, given, ends?.Initial ?? most));
            return carried;
        }

        Block.Require(new($"{key.Node}.{key.Name}.carry"), carried <= state.Previous(0) + given);
        initialConditions.Add(new(key, carried, ends?.Initial ?? most) { Slack = given });
        return carried + rescued;
    }

    public override void Lag(StateKey key, Linear output, Linear running, double minutes)
    {
        if (terms.Pooled is not null)
        {
            return;
        }

        var allowed = Block.Variable(new($"{key.Node}.{key.Name}.allowed"), 0, double.PositiveInfinity);
        Block.Require(new($"{key.Node}.{key.Name}.start"), output <= allowed);
        initialConditions.Add(new(key, allowed, 0) { Minutes = minutes });
    }

    /// <summary>The minutes after the start of a step of the horizon at which each of its parts begins.</summary>
    private static double[] SplitsOf(Design design, OutageTerms terms) =>
        [
            .. design
                .Assets.Where(asset => !asset.IsAbsent)
                .Select(asset => asset.Technology.Rules?.StartMinutes ?? 0)
                .Concat([0, terms.BeginMinutes, -terms.EarlyMinutes])
                .Select(minutes => WithinStep(minutes, design.Site.Timeline.StepMinutes))
                .Distinct()
                .Order(),
        ];

    private static double WithinStep(double minutes, int stepMinutes) =>
        Math.Round(minutes - (Math.Floor(minutes / stepMinutes) * stepMinutes), 9) % stepMinutes;
}
