using Meshwatt.Modeling.Contingencies.Adequacy;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Bounds the critical load that a contingency sheds from each start of one real day, without its subproblem.
/// A start that one design has passed is not tried again until it has less stored or running.
/// </summary>
/// <param name="state">The contingency.</param>
/// <param name="day">The starts.</param>
/// <param name="steps">How long it lasts.</param>
internal sealed class DayScreen(PostContingencyState state, DayOfStarts day, int steps)
{
    private readonly double[] mostShed = new double[day.Count];

    /// <summary>For each start, the most kWh that a closer look has failed to pass it with.</summary>
    private readonly double[] refused = new double[day.Count];
    private double[]? design;
    private AdequacyScreen? screen;

    /// <summary>For each start, the state that <see cref="mostShed"/> is for.</summary>
    private double[]?[] states = [];

    /// <summary>Whether it is known that the design sheds nothing, whatever is stored or running.</summary>
    private bool needsNoState;

    /// <summary>For each start, no less than it sheds.</summary>
    private double[] MostShed(OperatingPoint point, bool relaxesLostUnit)
    {
        var (model, initial) = (state.Adequacy, state.Remaining(point, day, relaxesLostUnit));
        var decisions = model.DecisionsIn(point.Value);
        if (design is null || !SurvivedStarts.IsSame(design, decisions))
        {
            screen = new(model, point.Value, day.Firsts[0], day.Count + steps - 1);
            (design, states) = (decisions, new double[day.Count][]);
            needsNoState = screen.IsAmple;
            Array.Clear(mostShed);
        }

        for (var start = 0; start < day.Count && !needsNoState; start++)
        {
            var now = model.StateAt(initial, start);
            var isKnown =
                states[start] is { } before
                && SurvivedStarts.IsNoWorse(now, before)
                && (mostShed[start] <= ContingencyEvaluator.Noise || SurvivedStarts.IsNoWorse(before, now));
            if (!isKnown)
            {
                (mostShed[start], states[start], refused[start]) = (screen!.MostShed(start, steps, initial), now, -1);
            }
        }

        return mostShed;
    }

    /// <summary>Whether a start is sure to shed no more than is allowed.</summary>
    public Func<int, double, bool> Passes(OperatingPoint point, bool relaxesLostUnit)
    {
        var (most, initial) = (MostShed(point, relaxesLostUnit), state.Remaining(point, day, relaxesLostUnit));
        return (start, allowed) =>
        {
            if (most[start] > allowed && refused[start] < allowed)
            {
                (screen!.Passes(allowed, start, steps, initial) ? most : refused)[start] = allowed;
            }

            return most[start] <= allowed;
        };
    }

    /// <summary>
    /// The starts whose subproblem must be solved to tell whether they shed more than is then allowed: the whole day, or in a large network
    /// each that is not passed, from the one that seems worst.
    /// </summary>
    public IEnumerable<DayOfStarts> InDoubt(OperatingPoint point, Func<double> allowed)
    {
        var passes = Passes(point, relaxesLostUnit: false);
        var open = Enumerable.Range(0, day.Count).OrderByDescending(start => mostShed[start]).Where(start => !passes(start, allowed()));
        return screen!.LeavesSingleStarts ? open.Select(day.Only) : [day];
    }

    /// <summary>Whether every start is sure to shed no more than is allowed.</summary>
    public bool PassesAll(OperatingPoint point, bool relaxesLostUnit, double allowed) =>
        Passes(point, relaxesLostUnit) is var passes && Enumerable.Range(0, day.Count).All(start => passes(start, allowed));

    /// <summary>Where an island lacks more power, stored energy or fuel than is allowed, from the start that seems worst onward.</summary>
    public IEnumerable<(int Start, Deficit Deficit)> Deficits(OperatingPoint point, bool relaxesLostUnit, double allowed)
    {
        var (most, initial) = (MostShed(point, relaxesLostUnit), state.Remaining(point, day, relaxesLostUnit));
        if (most.Max() <= allowed)
        {
            return [];
        }

        var open = Enumerable.Range(0, day.Count).Where(start => most[start] > allowed).OrderByDescending(start => most[start]);
        var ofPower = screen!.PowerDeficits(0, day.Count + steps - 1).Select(deficit => (Start: 0, Deficit: deficit));
        var ofEnergy = open.SelectMany(start => screen.EnergyDeficits(start, steps, initial), (start, deficit) => (start, deficit));
        return ofPower.Concat(ofEnergy).Where(each => each.Item2.Kwh > allowed);
    }
}
