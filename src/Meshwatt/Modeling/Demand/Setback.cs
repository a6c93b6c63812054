namespace Meshwatt.Modeling.Demand;

/// <summary>
/// Ordinary thermostats, which know no prices. A zone floats between its set-points, and is heated or cooled only as far as they demand.
/// It starts early where its rate of change or its power would make it late.
/// </summary>
internal sealed class Setback
{
    private const double Settled = 1e-11;

    /// <summary>Bounds the repetition of a stretch until it ends where it began. What is left over then shows as load.</summary>
    private const int MostStepsRepeated = 200_000;
    private const int MostSweeps = 500,
        MostEarlierStarts = 60;

    private readonly IReadOnlyList<ZoneTerms> zones;
    private readonly (int Zone, double KwPerC)[][] walls;
    private readonly (double[] Low, double[] High)[] bands,
        targets;
    private readonly double[][] celsius;
    private readonly int steps;

    private Setback(IReadOnlyList<ZoneTerms> zones, ZoneSettings settings)
    {
        (this.zones, steps) = (zones, zones[0].DriveKw.Length);
        var numbers = zones.Index().ToDictionary(zone => zone.Item.Id.Name, zone => zone.Index);
        walls = [.. zones.Select(zone => zone.PerNeighbourC.Select(wall => (numbers[wall.Key], wall.Value)).ToArray())];
        bands = [.. zones.Select(zone => zone.BandAround(settings.WaysBack.GetValueOrDefault(zone.Id)))];
        targets = [.. zones.Zip(bands, Targets)];
        celsius = [.. targets.Select(target => target.Low.Zip(target.High, (low, high) => Math.Max(low, Math.Min(22, high))).ToArray())];
    }

    /// <summary>
    /// The runs of zones at one node, which must include all their neighbours. A zone that lacks the power leaves its band.
    /// </summary>
    public static IReadOnlyList<ZoneRun> Run(IReadOnlyList<ZoneTerms> zones, ZoneSettings settings) =>
        zones.Count == 0 ? [] : new Setback(zones, settings).Run();

    private static (double[] Low, double[] High) Targets(ZoneTerms zone, (double[] Low, double[] High) band)
    {
        double[] Inside(double[] points) => [.. points.Select((point, step) => Math.Clamp(point, band.Low[step], band.High[step]))];
        var (low, high, count) = (Inside(zone.Thermostat.Low), Inside(zone.Thermostat.High), zone.DriveKw.Length);
        var (now, before) = (zone.PerOwnC[0] + zone.PerNeighbourC.Values.Sum(), zone.PerOwnC.Skip(1).Sum());

        // The temperature from which a power just reaches a set-point in one step, with the neighbours as warm as the zone.
        double From(double? coolingKw, double point, int step, double otherwise) =>
            coolingKw is { } kw && before > 0 ? (kw - zone.DriveKw[step] - (now * point)) / before : otherwise;
        for (var i = zone.Start is null ? (2 * count) - 1 : count - 1; i > 0; i--)
        {
            var (step, next) = ((i - 1) % count, i % count);
            var least = Math.Max(low[next] - zone.MostChange, From(-zone.Zone.MaxHeatKw, low[next], next, double.NegativeInfinity));
            var most = Math.Min(high[next] + zone.MostChange, From(zone.Zone.MaxCoolingKw, high[next], next, double.PositiveInfinity));
            (least, most) = (Math.Min(least, band.High[step]), Math.Max(most, band.Low[step]));
            (low[step], high[step]) = (Math.Min(Math.Max(low[step], least), most), Math.Min(Math.Max(high[step], least), most));
        }

        return (low, high);
    }

    private ZoneRun[] Run()
    {
        for (var (tries, isMoved) = (0, true); isMoved; tries++)
        {
            var change = double.PositiveInfinity;
            for (var pass = 0; change > Settled && pass < Math.Max(4, MostStepsRepeated / steps); pass++)
            {
                change = Enumerable.Range(0, steps).Max(Advance);
            }

            isMoved =
                tries < MostEarlierStarts
                && Enumerable.Range(0, zones.Count).Sum(z => Enumerable.Range(0, steps).Count(step => StartEarlier(z, step))) > 0;
        }

        return
        [
            .. celsius.Select(
                (own, z) =>
                    new ZoneRun(
                        own,
                        [
                            .. own.Select((value, step) => Rest(z, step) + (zones[z].PerOwnC[0] * value))
                                .Select(kw => Math.Abs(kw) < 1e-6 ? 0 : kw),
                        ]
                    )
            ),
        ];
    }

    /// <summary>
    /// The targets take no account of what neighbours and earlier steps really do. Where a zone misses its band for that,
    /// this moves the set-point of the last step in which it still had something to spare.
    /// </summary>
    private bool StartEarlier(int z, int missed)
    {
        var (zone, own, band) = (zones[z], celsius[z], bands[z]);
        var lack = Math.Clamp(own[missed], band.Low[missed], band.High[missed]) - own[missed];
        for (var back = 1; Math.Abs(lack) > 1e-7 && back < (zone.Start is null ? steps : missed + 1); back++)
        {
            var (step, sign) = ((missed - back + steps) % steps, Math.Sign(lack));
            var kw = -sign * (Rest(z, step) + (zone.PerOwnC[0] * own[step]));
            var isSpent =
                kw > (sign > 0 ? zone.Zone.MaxHeatKw : zone.Zone.MaxCoolingKw) - 1e-6
                || sign * (own[step] - Earlier(z, step - 1)) > zone.MostChange - 1e-9;
            if (!isSpent)
            {
                var point = Math.Clamp(own[step] + (1.5 * lack) + (0.01 * sign), band.Low[step], band.High[step]);
                var (low, high) = targets[z];
                (low[step], high[step]) =
                    sign > 0
                        ? (Math.Max(low[step], point), Math.Max(high[step], point))
                        : (Math.Min(low[step], point), Math.Min(high[step], point));
                return Math.Abs(point - own[step]) > 1e-9;
            }
        }

        return false;
    }

    /// <summary>Sets the zones' temperatures in a step, each in turn until they agree, and gives the largest change.</summary>
    private double Advance(int step)
    {
        var (largest, change) = (0.0, double.PositiveInfinity);
        for (var sweep = 0; change > Settled / 10 && sweep < MostSweeps; sweep++)
        {
            change = 0;
            foreach (var (z, zone) in zones.Index())
            {
                var (rest, perC, last) = (Rest(z, step), -zone.PerOwnC[0], Earlier(z, step - 1));
                var wanted = Math.Clamp(
                    Math.Clamp(rest / perC, targets[z].Low[step], targets[z].High[step]),
                    last - zone.MostChange,
                    last + zone.MostChange
                );
                var reached = Math.Clamp(
                    wanted,
                    (rest - (zone.Zone.MaxCoolingKw ?? double.PositiveInfinity)) / perC,
                    (rest + (zone.Zone.MaxHeatKw ?? double.PositiveInfinity)) / perC
                );
                (change, celsius[z][step]) = (Math.Max(change, Math.Abs(reached - celsius[z][step])), reached);
            }

            largest = Math.Max(largest, change);
        }

        return largest;
    }

    /// <summary>All the terms of a zone's cooling but that of its own temperature in the step.</summary>
    private double Rest(int z, int step)
    {
        var kw = zones[z].DriveKw[step];
        for (var lag = 1; lag < zones[z].PerOwnC.Count; lag++)
        {
            kw += zones[z].PerOwnC[lag] * Earlier(z, step - lag);
        }

        foreach (var (other, kwPerC) in walls[z])
        {
            kw += kwPerC * celsius[other][step];
        }

        return kw;
    }

    private double Earlier(int z, int step) =>
        step < 0 && zones[z].Start is { } start ? start[Math.Min(-step, start.Count) - 1] : celsius[z][((step % steps) + steps) % steps];
}
