using Meshwatt.Domain;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// The part of a contingency's impact that no dispatch can help: that of the trip, and that on nodes which nothing can feed.
/// </summary>
/// <param name="state">The contingency.</param>
/// <param name="day">The starts.</param>
/// <param name="switchingHours">How long the tripped nodes are out.</param>
/// <param name="hours">How long it lasts.</param>
internal sealed class UnavoidableImpact(PostContingencyState state, DayOfStarts day, double switchingHours, double hours)
{
    /// <summary>For each start, the critical kWh.</summary>
    public double[] CriticalKwh => [.. Enumerable.Range(0, day.Count).Select(start => From(start).Sum(each => each.Impact.CriticalKwh))];

    /// <summary>Of all starts, one after another.</summary>
    public IEnumerable<(string Node, InterruptionImpact Impact)> All => Enumerable.Range(0, day.Count).SelectMany(From);

    public IEnumerable<(string Node, InterruptionImpact Impact)> From(int start)
    {
        foreach (var (name, node) in state.Interrupted)
        {
            var (tripped, isDeEnergised) = (state.IsTripped(name) ? switchingHours : 0, state.IsDeEnergised(name));
            if (tripped > 0 || isDeEnergised)
            {
                var impact = Lose(node, start, 0, tripped) + Lose(node, start, switchingHours, isDeEnergised ? hours : switchingHours);
                var customers = impact.Hours > PostContingencyState.MomentaryHours ? node.CustomerCount : 0;
                yield return (name, impact with { Customers = customers, CustomerHours = customers * impact.Hours });
            }
        }
    }

    /// <summary>All of a node's electricity, between two times since a start.</summary>
    private InterruptionImpact Lose(Node node, int start, double from, double to)
    {
        var (timeline, kwh, critical) = (state.Intact.Timeline, 0.0, 0.0);
        var (stepHours, load) = (timeline.StepHours, node.Loads.GetValueOrDefault(Carrier.Electricity));
        for (var step = (int)(from / stepHours); load is not null && step * stepHours < to; step++)
        {
            var hoursOut = Math.Min(to, (step + 1) * stepHours) - Math.Max(from, step * stepHours);
            var lost = day.At(load, start + step, timeline) * hoursOut;
            kwh += lost;
            critical += lost * day.At(node.CriticalShare(Carrier.Electricity), start + step, timeline);
        }

        var money = kwh * ImpactWeights.Factor(state.Intact, from, to) * node.LostLoadPerKwh.GetValueOrDefault(Carrier.Electricity);
        return new(money, kwh, critical, 0, 0) { Hours = to - from };
    }
}
