using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>The zones of one node: their temperatures, the heat and cooling that these take, and the work that is lost.</summary>
internal sealed class Zones(Period period, string node)
{
    private readonly PeriodLinks links = new(period);
    private readonly ZoneSettings settings = period.Design.Settings.Zones;

    public void Add()
    {
        var chosen = new OrderedDictionary<string, (ZoneTerms Zone, Linear[] Celsius)>();
        foreach (var zone in period.Design.Demand.ZonesOf(links.Stretch, node))
        {
            if (settings.Runs.TryGetValue((links.Stretch.First, zone.Id), out var run))
            {
                Follow(zone, run);
            }
            else
            {
                chosen[zone.Id.Name] = (zone, ChooseTemperature(zone));
            }
        }

        foreach (var (zone, celsius) in chosen.Values)
        {
            var part = PartOf(zone);
            var heat = part.Variable(Carrier.Heat, zone.Zone.MaxHeatKw ?? double.PositiveInfinity, $"max_heat_kw of {zone.Id}");
            var cooling = part.Variable(Carrier.Cooling, zone.Zone.MaxCoolingKw ?? double.PositiveInfinity, $"max_cooling_kw of {zone.Id}");
            var own = Linear.Sum(zone.PerOwnC.Select((factor, lag) => factor * celsius[lag]));
            var neighbours = Linear.Sum(zone.PerNeighbourC.Select(wall => wall.Value * chosen[wall.Key].Celsius[0]));
            part.Require("heat_balance", cooling - heat == links.Own(zone.DriveKw) + own + neighbours);
            part.RequireEither("one_way", heat, cooling);
            Take(zone, celsius[0], heat, cooling);
        }
    }

    private Component PartOf(ZoneTerms zone, Element element = Element.Load) => new(period, element, node, DemandTraces.Zone(zone.Id.Name));

    private void Take(ZoneTerms zone, Linear celsius, Linear heat, Linear cooling)
    {
        var (part, unserved) = (PartOf(zone), PartOf(zone, Element.Unserved));
        part.Record(DemandTraces.Temperature, celsius);
        foreach (var (carrier, kw) in new[] { (Carrier.Heat, heat), (Carrier.Cooling, cooling) })
        {
            part.Inject(carrier, -kw);
            unserved.Inject(carrier, Loads.Dropped(unserved, carrier, kw));
        }
    }

    private void Follow(ZoneTerms zone, ZoneRun run)
    {
        var (celsius, net, wages) = (links.Own(run.Celsius), links.Own(run.CoolingKw), links.Own(zone.Wages));
        Take(zone, celsius, period.Each(step => Math.Max(0, -net[step])), period.Each(step => Math.Max(0, net[step])));
        period.Pay(CostCategory.Comfort, period.Each(step => wages[step] * Productivity.Loss(celsius[step])));
    }

    /// <summary>Gives the temperature after each step, and after the steps before it.</summary>
    private Linear[] ChooseTemperature(ZoneTerms zone)
    {
        var (part, side) = (PartOf(zone), settings.SeeksWaysBack ? zone.StartsOutside : 0);
        var band = zone.BandAround(
            side == 0
                ? settings.WaysBack.GetValueOrDefault(zone.Id)
                : [.. zone.DriveKw.Select(_ => side < 0 ? ThermalZone.Coldest : ThermalZone.Hottest)]
        );
        var (low, high) = (links.Own(band.Low), links.Own(band.High));
        var celsius = period.Block.Variable(part.Family("temperature", $"the band of {zone.Id}"), low, high);
        var lagged = links.Lagged(part.Family("temperature").Name, celsius, zone.PerOwnC.Count - 1, band, zone.KwhPerC, zone.Start);
        if (double.IsFinite(zone.MostChange))
        {
            part.Require("change", new(celsius - lagged[1], -zone.MostChange, zone.MostChange), $"max_change_c_per_hour of {zone.Id}");
        }

        if (side != 0)
        {
            var outside = part.Variable("outside");
            part.Require("outside_band", outside >= side * (celsius - links.Own(side < 0 ? zone.Band.Low : zone.Band.High)));
            period.Block.Minimise(zone.KwhPerC * period.Hours * outside);
        }

        PayForLostWork(part, celsius, low, high, links.Own(zone.Wages));
        return lagged;
    }

    /// <summary>Each segment is dearer than the one below it, so they fill in order without binaries.</summary>
    private void PayForLostWork(Component part, Linear celsius, double[] low, double[] high, double[] wages)
    {
        if (wages.Max() == 0 || !period.Design.Settings.Objective.CountsCosts)
        {
            return;
        }

        var segments = wages.Select((paid, step) => paid > 0 ? Productivity.Segments(low[step], high[step]) : []).ToList();
        List<Linear> degrees = [low];
        List<Linear> losses = [period.Each(step => Productivity.Loss(low[step]))];
        for (var i = 0; i < segments.Max(each => each.Count); i++)
        {
            degrees.Add(part.Variable(Invariant($"segment{i}"), period.Each(step => segments[step].ElementAtOrDefault(i).Width)));
            losses.Add(period.Each(step => segments[step].ElementAtOrDefault(i).Slope) * degrees[^1]);
        }

        period.Block.Require(part.Family("segments"), celsius == Linear.Sum(degrees), step => wages[step] > 0);
        period.Pay(CostCategory.Comfort, wages * Linear.Sum(losses));
    }
}
