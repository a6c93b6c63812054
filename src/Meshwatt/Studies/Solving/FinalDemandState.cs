using Meshwatt.Domain;
using Meshwatt.Modeling.Demand;
using Meshwatt.Results;
using NodaTime;

namespace Meshwatt.Studies.Solving;

/// <summary>Reads off one window of a longer run where flexible demand stands, under the names of <see cref="DemandState"/>.</summary>
/// <param name="site">The case.</param>
/// <param name="dispatch">The window.</param>
internal sealed class FinalDemandState(Site site, Dispatch dispatch)
{
    private const double Noise = 1e-3;

    private readonly Stretch stretch = dispatch.Schedule.Stretches[0];
    private readonly double hours = site.Timeline.StepHours;

    /// <summary>The temperatures at which the zones began, which the window chose where nothing gave them.</summary>
    public IEnumerable<KeyValuePair<string, double>> Before() => Temperatures(0);

    /// <summary>The state after the steps that are carried out.</summary>
    public IEnumerable<KeyValuePair<string, double>> After(int steps) =>
        Temperatures(steps).Concat(site.Nodes.SelectMany(node => Sums(node.Key, node.Value, steps)));

    private double Opening(string name) => dispatch.Boundary.InitialDemand?[name] ?? 0;

    private IEnumerable<KeyValuePair<string, double>> Temperatures(int steps) =>
        from node in site.Nodes
        from zone in node.Value.Zones
        let celsius = dispatch.OfLoad(node.Key, DemandTraces.Zone(zone.Key), DemandTraces.Temperature)
        from each in Enumerable
            .Reverse(celsius[..steps])
            .Concat(dispatch.Boundary.InitialTemperatures(dispatch.Schedule, node.Key, zone.Key, zone.Value) ?? Enumerable.Reverse(celsius))
            .Take(ZoneRegression.MostLags)
            .Index()
        select KeyValuePair.Create(DemandState.Celsius(node.Key, zone.Key, each.Index), each.Item);

    private IEnumerable<KeyValuePair<string, double>> Sums(string name, Node node, int steps)
    {
        var timeline = site.Timeline;
        var (first, next) = (timeline[stretch.First].Date, timeline[stretch.First + steps - 1].PlusMinutes(timeline.StepMinutes).Date);
        var (moved, dropped) = (dispatch.Injection(name, DemandTraces.Shift), dispatch.Injection(name, DemandTraces.DirectControl));
        KeyValuePair<string, double> Sum(string key, Func<LocalDate, bool> counts, Func<int, double> perHour) =>
            new(
                key,
                (counts(first) ? Opening(key) : 0)
                    + (hours * Enumerable.Range(0, steps).Where(step => counts(timeline[stretch.First + step].Date)).Sum(perHour))
            );
        if (node.Flexibility?.Shift is not null)
        {
            yield return Sum(DemandState.ShiftedKwh(name), date => date == next, step => moved[step]);
        }

        if (node.Flexibility?.DirectControl is not null)
        {
            yield return Sum(DemandState.ControlHoursToday(name), date => date == next, step => dropped[step] > Noise ? 1 : 0);
            yield return Sum(DemandState.ControlHoursThisYear(name), date => date.Year == next.Year, step => dropped[step] > Noise ? 1 : 0);
        }

        foreach (var (fleetName, fleet) in node.Vehicles.Where(fleet => fleet.Value.Charging == Charging.Smart))
        {
            yield return new(DemandState.AheadKwh(name, fleetName), Ahead(name, fleetName, fleet, steps - 1));
        }
    }

    private double Ahead(string node, string name, Fleet fleet, int last)
    {
        var isCyclic = dispatch.Boundary.IsDemandCyclic;
        var stay = fleet.StaysIn(site.Timeline, stretch, isCyclic).FirstOrDefault(stay => stay.Steps.Any(each => each.Step == last));
        if (stay is null || (stay.Steps[^1].Step == last && stay.HoursAfter == 0))
        {
            return 0;
        }

        var kw = dispatch.Injection(node, DemandTraces.Fleet(name));
        var due = new ChargingCalendar(site.Timeline, stretch, fleet, isCyclic).DueKwh;
        var steps = stay.Steps.Select(each => each.Step).TakeWhile(step => step != last).Append(last);
        return (stay.HoursBefore > 0 ? Opening(DemandState.AheadKwh(node, name)) : 0)
            + steps.Sum(step => (-hours * kw[step] * (kw[step] < 0 ? fleet.Efficiency : 1 / fleet.Efficiency)) - due[step]);
    }
}
