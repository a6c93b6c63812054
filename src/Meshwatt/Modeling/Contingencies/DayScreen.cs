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
    private double[]? design;
    private AdequacyScreen? screen;

    /// <summary>For each start, the state that <see cref="mostShed"/> is for.</summary>
    private double[]?[] states = [];

    /// <summary>Whether it is known that the design sheds nothing, whatever is stored or running.</summary>
    private bool needsNoState;

    /// <summary>For each start, no less than it sheds.</summary>
    public double[] MostShed(OperatingPoint point, bool relaxesLostUnit)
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
                && (mostShed[start] < ContingencyEvaluator.Noise || SurvivedStarts.IsNoWorse(before, now));
            if (!isKnown)
            {
                (mostShed[start], states[start]) = (screen!.MostShed(start, steps, initial), now);
            }
        }

        return mostShed;
    }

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
