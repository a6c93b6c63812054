using Meshwatt.Domain;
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
    private const double RescueWeight = 10;

    private readonly int first;
    private readonly double[] cuts;
    private readonly OutageTerms terms;
    private readonly List<InitialCondition> inherited = [];

    /// <param name="design">The equipment and the network.</param>
    /// <param name="first">Its first step of the horizon.</param>
    /// <param name="count">The number of whole steps.</param>
    /// <param name="terms">The kind of outage.</param>
    public OutagePeriod(Design design, int first, int count, OutageTerms terms)
        : this(design, first, count, terms, CutsOf(design, terms)) { }

    private OutagePeriod(Design design, int first, int count, OutageTerms terms, double[] cuts)
        : base(design, new Block(design.Problem, "outage", count * cuts.Length, 0))
    {
        (this.first, this.cuts, this.terms) = (first, cuts, terms);
        Lengths = Each(step => (MinutesBefore(step + 1) - MinutesBefore(step)) / 60);
    }

    /// <summary>Into how many of its own steps each step of the horizon is split.</summary>
    public int Parts => cuts.Length;

    public IReadOnlyList<InitialCondition> InitialConditions => inherited;

    /// <summary>The generators for which it matters how many units run.</summary>
    public List<GeneratorSets> Sets { get; } = [];

    public override bool IsFailure => true;

    public override double[] Lengths { get; }

    public double MinutesBefore(int step) => (step / Parts * Site.Timeline.StepMinutes) + cuts[step % Parts];

    public override int HorizonStep(int step) => (first + (step / Parts)) % Site.Timeline.Steps;

    public override double[] Values(Series series) =>
        Each(step => series.IsConstant ? series.Min : terms.Value?.Invoke(series, step / Parts) ?? series[HorizonStep(step)]);

    public override bool IsAvailable(GridConnection connection, int step) =>
        terms.KeepsGrid
        && (
            connection.Available.Min > 0
            || (terms.Value?.Invoke(connection.Available, step / Parts) ?? connection.Available[HorizonStep(step)]) > 0.5
        );

    public override void Pay(CostCategory category, Linear perHour) { }

    public override Linear Before(StateKey key, Linear state, Linear most, double scale, (Linear Initial, Linear Final, string Limit)? ends)
    {
        Linear Variable(string what) => Block.Variable(new($"{key.Node}.{key.Name}.{what}"), 0, double.PositiveInfinity);
        var (carried, given, rescued) = (Variable("carried"), Variable("given"), Variable("rescued"));
        Block.Minimise(RescueWeight * rescued);
        if (terms.Pooled is { } times)
        {
            Block.Require(new($"{key.Node}.{key.Name}.pool"), ((times(this) * (carried - state)) - rescued).Total(Steps) <= given[0]);
            inherited.Add(new(key, given, ends?.Initial ?? most));
            return carried;
        }

        Block.Require(new($"{key.Node}.{key.Name}.carry"), carried <= state.Previous(0) + given);
        inherited.Add(new(key, carried, ends?.Initial ?? most) { Given = given });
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
        inherited.Add(new(key, allowed, 0) { Minutes = minutes });
    }

    private static double[] CutsOf(Design design, OutageTerms terms) =>
        [
            .. design
                .Assets.Where(asset => !asset.IsAbsent)
                .Select(asset => asset.Technology.Rules?.StartMinutes ?? 0)
                .Concat([0, terms.BeginMinutes, -terms.EarlyMinutes])
                .Select(minutes =>
                    Math.Round(minutes - (Math.Floor(minutes / design.Site.Timeline.StepMinutes) * design.Site.Timeline.StepMinutes), 9)
                    % design.Site.Timeline.StepMinutes
                )
                .Distinct()
                .Order(),
        ];
}

/// <summary>A variable that is limited, when an outage starts, by what the plan hands over.</summary>
/// <param name="Key">What is handed over.</param>
/// <param name="Limited">The variable.</param>
/// <param name="Unplanned">Its limit where no plan gives one.</param>
internal sealed record InitialCondition(StateKey Key, Linear Limited, Linear Unplanned)
{
    /// <summary>How long the limit lasts; 0 for the first moment alone.</summary>
    public double Minutes { get; init; }

    /// <summary>For a stock, a variable that frees it from the step before, outside the outage.</summary>
    public Linear? Given { get; init; }
}
