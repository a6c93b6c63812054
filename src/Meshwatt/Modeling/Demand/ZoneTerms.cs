using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Demand;

/// <summary>
/// A zone over a stretch. Both kinds of model come to one law:
/// cooling − heat = <see cref="DriveKw"/> + Σ <see cref="PerOwnC"/>[k]·T(k steps earlier) + Σ <see cref="PerNeighbourC"/>·T(neighbour).
/// </summary>
internal sealed class ZoneTerms
{
    public ZoneTerms(Site site, Schedule schedule, BoundaryConditions boundary, Stretch stretch, ZoneId id, Comfort comfort)
    {
        double[] Values(Series series) => stretch.Values(series, 0, stretch.Count);
        var (zones, timeline) = (site.Nodes[id.Node].Zones, site.Timeline);
        var zone = Zone = zones[id.Name];
        var (outdoor, gains) = (Values(zone.OutdoorIn(site)), Values(comfort.GainsKw));
        (Id, Start, Wages) = (id, boundary.InitialTemperatures(schedule, id.Node, id.Name, zone), Values(comfort.WagesPerHour));
        var lowest = Values(comfort.MinC);
        (Band, Thermostat) = (
            (lowest, [.. Values(comfort.MaxC).Zip(lowest, Math.Max)]),
            (Values(comfort.HeatBelowC), Values(comfort.CoolAboveC))
        );
        MostChange = zone.MaxChangeCPerHour * timeline.StepHours ?? double.PositiveInfinity;
        if (zone.Regression is { } fit)
        {
            DriveKw =
            [
                .. Enumerable
                    .Range(0, stretch.Count)
                    .Select(step =>
                        fit.ConstantKw
                        + (fit.PerGainKw * gains[step])
                        + (fit.PerOutdoorC * outdoor[step])
                        + fit.ByHourKw.ElementAtOrDefault(timeline[stretch.First + step].Hour)
                    ),
            ];
            (PerOwnC, PerNeighbourC) = (fit.PerOwnC.Count > 1 ? fit.PerOwnC : [fit.PerOwnC[0], 0], fit.PerNeighbourC);
        }
        else
        {
            PerNeighbourC = zones
                .Select(other =>
                    (other.Key, Value: zone.Neighbours.GetValueOrDefault(other.Key, other.Value.Neighbours.GetValueOrDefault(id.Name)))
                )
                .Where(wall => wall.Value > 0)
                .ToDictionary();
            DriveKw = [.. outdoor.Zip(gains, (celsius, kw) => (zone.KwPerC * celsius) + kw)];
            var mass = zone.KwhPerC / timeline.StepHours;
            PerOwnC = [-(zone.KwPerC + mass + PerNeighbourC.Values.Sum()), mass];
        }

        KwhPerC = -PerOwnC[0] * timeline.StepHours;
    }

    public ZoneId Id { get; }

    public ThermalZone Zone { get; }

    public double[] DriveKw { get; }

    /// <summary>At least two factors, of which the first is below 0.</summary>
    public IReadOnlyList<double> PerOwnC { get; }

    public IReadOnlyDictionary<string, double> PerNeighbourC { get; }

    /// <summary>What it takes to end a step one degree warmer.</summary>
    public double KwhPerC { get; }

    public (double[] Low, double[] High) Band { get; }

    /// <summary>The set-points of the ordinary thermostat, which may lie outside the band.</summary>
    public (double[] Low, double[] High) Thermostat { get; }

    public double[] Wages { get; }

    /// <summary>In °C a step.</summary>
    public double MostChange { get; }

    /// <summary>The temperatures before the stretch, the latest first; null where it ends as it began.</summary>
    public IReadOnlyList<double>? Start { get; }

    /// <summary>−1 where it starts below its band, 1 where above, else 0.</summary>
    public int StartsOutside =>
        Start is not [var first, ..] ? 0
        : first < Band.Low[0] - 1e-6 ? -1
        : first > Band.High[0] + 1e-6 ? 1
        : 0;

    /// <summary>The band, widened in its first steps to take in the way back to it.</summary>
    public (double[] Low, double[] High) BandAround(IReadOnlyList<double>? way) =>
        way is null
            ? Band
            : (
                [.. Band.Low.Select((low, step) => step < way.Count ? Math.Min(low, way[step]) : low)],
                [.. Band.High.Select((high, step) => step < way.Count ? Math.Max(high, way[step]) : high)]
            );
}

internal readonly record struct ZoneId(string Node, string Name)
{
    public override string ToString() => $"zone {Name} at {Node}";
}

/// <summary>How a zone runs over a stretch: its temperature after each step, and its cooling less its heat.</summary>
internal sealed record ZoneRun(double[] Celsius, double[] CoolingKw);
