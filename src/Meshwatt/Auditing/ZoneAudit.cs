using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks a zone's heat balance and limits from its temperatures, and charges the work that is lost.</summary>
internal sealed class ZoneAudit(Books books, string node, string name)
{
    private readonly ThermalZone zone = books.Site.Nodes[node].Zones[name];
    private readonly Comfort comfort = books.Site.Nodes[node].Zones[name].ComfortOn(books.Site.Timeline);
    private readonly double[] celsius = TemperatureOf(books, node, name);
    private readonly string what = $"zone {name} at {node}";

    private IReadOnlyList<double>? Start => books.Boundary.InitialTemperatures(books.Schedule, node, name, zone);

    public void Run()
    {
        var (checks, part, hours) = (books.Checks, DemandTraces.Zone(name), books.Site.Timeline.StepHours);
        var (heat, cooling) = (
            books.Injection(Element.Load, node, part, Carrier.Heat),
            books.Injection(Element.Load, node, part, Carrier.Cooling)
        );
        foreach (
            var (carrier, injection, most) in new[] { (Carrier.Heat, heat, zone.MaxHeatKw), (Carrier.Cooling, cooling, zone.MaxCoolingKw) }
        )
        {
            checks.AtLeast($"the {carrier} of {what}", step => -injection[step], 0, "zero");
            checks.AtMost($"the {carrier} of {what}", step => -injection[step], most, $"max_{carrier}_kw");
            DemandAudit.Unserved(books, node, part, carrier, step => -injection[step]);
        }

        var before = Earlier(1);
        checks.Zero(
            $"the heat that cooling undoes in {what}",
            step => Math.Min(-heat[step], -cooling[step]),
            "a zone is not heated and cooled at once"
        );
        checks.Same(
            $"the cooling less the heat of {what}",
            step => heat[step] - cooling[step],
            zone.Regression is { } fit ? Fitted(fit) : Physical(before),
            "its temperatures take"
        );
        checks.AtMost(
            $"the change of temperature in {what}",
            step => Math.Abs(celsius[step] - before[step]),
            zone.MaxChangeCPerHour * hours,
            "what max_change_c_per_hour allows"
        );

        CheckBand(books.Schedule.Values(comfort.MinC), books.Schedule.Values(comfort.MaxC));
        var wages = books.Schedule.Values(comfort.WagesPerHour);
        books.Charge(CostCategory.Comfort, books.Total(step => wages[step] * (1 - Performance(celsius[step]))));
    }

    private static double[] TemperatureOf(Books books, string node, string name) =>
        books.Read(new(Element.Load, node, DemandTraces.Zone(name), DemandTraces.Temperature));

    /// <summary>Seppänen's curve, straight between half degrees from 10 to 31 °C, and straight on beyond them.</summary>
    private static double Performance(double temperature)
    {
        static double Exact(double t) => -0.4685328 + (t * (0.1647524 + (t * (-0.0058274 + (t * 0.0000623)))));
        var halves = Math.Clamp((int)Math.Floor(2 * temperature), 20, 61);
        return double.Lerp(Exact(halves / 2.0), Exact((halves + 1) / 2.0), (2 * temperature) - halves);
    }

    /// <summary>Only a zone that starts outside its band may be outside it, and only until it first gets in.</summary>
    private void CheckBand(double[] min, double[] max)
    {
        var start = Start?[0];
        var returning = Enumerable
            .Range(0, celsius.Length)
            .TakeWhile(step => (start < min[0] && celsius[step] < min[step]) || (start > max[0] && celsius[step] > max[step]))
            .Count();
        books.Checks.AtMost(
            $"the temperature of {what}",
            step => celsius[step],
            step => step < returning ? celsius[step] : max[step],
            "its band"
        );
        books.Checks.AtMost(
            $"the lower edge of the band of {what}",
            step => min[step],
            step => step < returning ? min[step] : celsius[step],
            "its temperature"
        );
    }

    private Func<int, double> Physical(double[] before)
    {
        var (outdoor, gains) = (books.Schedule.Values(zone.OutdoorIn(books.Site)), books.Schedule.Values(comfort.GainsKw));
        var walls = zone
            .Neighbours.Concat(
                books
                    .Site.Nodes[node]
                    .Zones.Where(other => other.Value.Neighbours.ContainsKey(name))
                    .Select(other => KeyValuePair.Create(other.Key, other.Value.Neighbours[name]))
            )
            .DistinctBy(wall => wall.Key)
            .Select(wall => (KwPerC: wall.Value, Celsius: TemperatureOf(books, node, wall.Key)))
            .ToList();
        return step =>
            (zone.KwPerC * (outdoor[step] - celsius[step]))
            + gains[step]
            + walls.Sum(wall => wall.KwPerC * (wall.Celsius[step] - celsius[step]))
            - (zone.KwhPerC * (celsius[step] - before[step]) / books.Site.Timeline.StepHours);
    }

    private Func<int, double> Fitted(ZoneRegression fit)
    {
        List<(double Factor, double[] Values)> terms =
        [
            (fit.PerOutdoorC, books.Schedule.Values(zone.OutdoorIn(books.Site))),
            (fit.PerGainKw, books.Schedule.Values(comfort.GainsKw)),
            .. fit.PerOwnC.Select((factor, lag) => (factor, Earlier(lag))),
            .. fit.PerNeighbourC.Select(other => (other.Value, TemperatureOf(books, node, other.Key))),
        ];
        return step =>
            fit.ConstantKw
            + terms.Sum(term => term.Factor * term.Values[step])
            + (fit.ByHourKw.Count > 0 ? fit.ByHourKw[books.Site.Timeline[books.Schedule.Steps[step]].Hour] : 0);
    }

    /// <summary>The temperature some steps before each step.</summary>
    private double[] Earlier(int lag)
    {
        var (values, start) = (new List<double>(), Start);
        foreach (var count in books.Schedule.Stretches.Select(stretch => stretch.Count))
        {
            var first = values.Count;
            values.AddRange(
                Enumerable
                    .Range(-lag, count)
                    .Select(step =>
                        step >= 0 ? celsius[first + step]
                        : start is null ? celsius[first + ((step + (lag * count)) % count)]
                        : start.ElementAt(Math.Min(-step - 1, start.Count - 1))
                    )
            );
        }

        return [.. values];
    }
}
