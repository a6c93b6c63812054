using Meshwatt.Domain;

namespace Meshwatt.Studies.Sampling;

/// <summary>The days whose peaks size equipment or set demand charges, and which a sample must therefore hold as they are.</summary>
internal static class PeakDays
{
    /// <summary>The most days for the monthly peaks of single meters, and again for the thermal peaks of single nodes.</summary>
    private const int MostExtraDays = 24;

    public static HashSet<Day> Of(Site site)
    {
        var timeline = site.Timeline;
        var months = timeline.Days.GroupBy(day => timeline.MonthIndex(day.First)).ToList();
        var whole = Electric(site, site.Nodes.Values);
        var meters = site
            .Nodes.Values.Where(node => node.Tariff is not null)
            .Select(node => (Tariff: site.Tariffs[node.Tariff!], Load: Electric(site, [node])))
            .ToList();
        HashSet<Day> days = [.. months.Select(month => Peak(month, whole)), .. JointPeaks(site)];
        Cover(days, meters.Select(meter => Reaching(timeline.Days, meter.Load)), int.MaxValue);
        Cover(
            days,
            meters.Where(meter => meter.Tariff.Demand.Count > 0).SelectMany(meter => months.Select(month => Reaching(month, meter.Load))),
            MostExtraDays
        );
        days.UnionWith([.. ThermalPeaks(site).Except(days).Take(MostExtraDays)]);
        return days;
    }

    /// <summary>Adds the days that hold the most kW of peaks which no chosen day holds yet.</summary>
    private static void Cover(HashSet<Day> chosen, IEnumerable<(double Kw, List<Day> Days)> peaks, int most)
    {
        var open = peaks.ToList();
        for (var count = 0; count < most && (open = open.FindAll(peak => !peak.Days.Exists(chosen.Contains))).Count > 0; count++)
        {
            chosen.Add(
                open.SelectMany(peak => peak.Days.Select(day => (Day: day, peak.Kw)))
                    .GroupBy(each => each.Day)
                    .MaxBy(day => day.Sum(each => each.Kw))!
                    .Key
            );
        }
    }

    private static (double Kw, List<Day> Days) Reaching(IEnumerable<Day> days, Series load)
    {
        var top = days.Max(day => Highest(day, load));
        return (top, [.. days.Where(day => Highest(day, load) >= top)]);
    }

    private static IEnumerable<Day> JointPeaks(Site site) =>
        site
            .Nodes.Values.SelectMany(node => node.Loads.Keys)
            .Distinct()
            .Select(carrier => Sum(site, site.Nodes.Values, other => other == carrier ? 1 : 0))
            .Where(total => !total.IsConstant)
            .Select(total => Peak(site.Timeline.Days, total));

    /// <summary>Heat and cooling seldom travel, so each node's own peak sizes its equipment. The largest come first.</summary>
    private static IEnumerable<Day> ThermalPeaks(Site site) =>
        site
            .Nodes.Values.SelectMany(node => node.Loads)
            .Where(load => load.Key != Carrier.Electricity && !load.Value.IsConstant)
            .OrderByDescending(load => load.Value.Max)
            .Select(load => Peak(site.Timeline.Days, load.Value));

    private static Day Peak(IEnumerable<Day> days, Series load) => days.MaxBy(day => Highest(day, load));

    private static double Highest(Day day, Series load) => Enumerable.Range(day.First, day.Count).Max(step => load[step]);

    private static Series Electric(Site site, IEnumerable<Node> nodes) =>
        Sum(site, nodes, carrier => site.CarrierOf(carrier).TypicalElectricKwPerKw);

    private static Series Sum(Site site, IEnumerable<Node> nodes, Func<string, double> weight)
    {
        var total = new double[site.Timeline.Steps];
        foreach (var (carrier, load) in nodes.SelectMany(node => node.Loads))
        {
            var factor = weight(carrier);
            for (var step = 0; factor != 0 && step < total.Length; step++)
            {
                total[step] += factor * load[step];
            }
        }

        return new(total);
    }
}
