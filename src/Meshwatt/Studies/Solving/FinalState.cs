using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>Reads from a solved stretch the state that its first steps leave behind. Peaks are <see cref="Peaks"/>' to add.</summary>
internal static class FinalState
{
    public static RunState Of(Solved solved, int steps)
    {
        var (site, timeline) = (solved.Model.Design.Site, solved.Model.Design.Site.Timeline);
        List<(Period Period, Point Point)> periods = [.. solved.Model.Periods.Zip(solved.Outcome.Best!.Points)];
        double[] Kept(Func<Period, Linear> of) => [.. periods.SelectMany(each => each.Point[of(each.Period)]).Take(steps)];

        var first = periods[0].Period;
        var initial = first.Boundary.Initial;
        var carried = first.Operation.Carried.Keys.ToDictionary(
            name => name,
            name => Kept(period => period.Operation.Carried[name].After)[^1]
        );
        foreach (var (name, stock) in FuelOnSite(site).Where(fuel => first.Burnt.ContainsKey(fuel.Name)))
        {
            // The model's own stock is only a floor, and is free while the grid is there.
            var key = RunState.StockOf("", name);
            carried[key] = Kept(period => period.Burnt[name])
                .Index()
                .Aggregate(initial.Carried.GetValueOrDefault(key, stock), (left, step) =>
                    first.IsGridOut(step.Index) ? Math.Max(0, left - (first.Hours * step.Item)) : stock
                );
        }

        foreach (var (name, value) in new FinalDemandState(site, solved.Readout!.Dispatch).After(steps))
        {
            carried[name] = value;
        }

        var (units, hours) = (new Dictionary<string, UnitState>(), new Dictionary<string, double>());
        var year = timeline.InstantAt(first.HorizonStep(steps)).InZone(timeline.Zone ?? NodaTime.DateTimeZone.Utc).Year;
        foreach (var (i, fleet) in first.Operation.Fleets.Index())
        {
            foreach (var (j, group) in fleet.Groups.Index())
            {
                var kw = Kept(period => period.Operation.Fleets[i].Groups[j].Output)[^1];
                units[group.Name] = After(fleet, group, Kept(period => period.Operation.Fleets[i].Groups[j].On)) with
                {
                    Kw = Math.Max(0, kw),
                };
            }

            if (fleet.IsCommitted)
            {
                hours[fleet.Name] =
                    (timeline[first.HorizonStep(0)].Year == year ? initial.HoursRun.GetValueOrDefault(fleet.Name) : 0)
                    + Kept(period => period.Operation.Fleets[i].On)
                        .Select((on, step) => timeline[first.HorizonStep(step)].Year == year ? first.Hours * Math.Round(on) : 0)
                        .Sum();
            }
        }

        return initial with
        {
            Carried = carried,
            Units = units,
            HoursRun = hours,
        };
    }

    /// <summary>Where the stretch was asked to leave each carried state.</summary>
    public static Dictionary<string, double> Aims(Solved solved) =>
        solved
            .Model.Periods[^1]
            .Operation.Carried.ToDictionary(each => each.Key, each => solved.Outcome.Best!.Points[^1][each.Value.Aim, 0]);

    /// <summary>The fuels of which an outage has only so much.</summary>
    public static IEnumerable<(string Name, double Kwh)> FuelOnSite(Site site) =>
        site
            .Fuels.Where(fuel => site.Grid.Count > 0 && (fuel.Value.OnSiteKwh is not null || !fuel.Value.AvailableInOutage))
            .Select(fuel => (fuel.Key, fuel.Value.OnSiteKwh ?? 0));

    private static UnitState After(Units fleet, UnitGroup group, double[] running)
    {
        var (on, hours) = (fleet.IsCommitted ? group.Opening.On : 0, fleet.Device.Period.Hours);
        List<double> started = [.. group.Opening.StartedHoursAgo],
            stopped = [.. group.Opening.StoppedHoursAgo];
        foreach (var now in running.Select(value => (int)Math.Round(value)))
        {
            (now > on ? started : stopped).AddRange(Enumerable.Repeat(0.0, Math.Abs(now - on)));
            on = now;
            started = [.. started.Select(ago => ago + hours).Where(ago => ago < fleet.Rules.MinUpHours - 1e-9).TakeLast(on)];
            stopped = [.. stopped.Select(ago => ago + hours).Where(ago => ago < fleet.Rules.MinDownHours - 1e-9)];
        }

        return new(on) { StartedHoursAgo = started, StoppedHoursAgo = stopped };
    }
}
