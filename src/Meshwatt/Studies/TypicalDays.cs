using Meshwatt.Cases;
using NodaTime;

namespace Meshwatt.Studies;

/// <summary>
/// Samples the horizon by a peak day, a mean weekday and a mean weekend day for each month. Every day is in exactly one group,
/// and a group stands for the mean of its days, so every series keeps its total.
/// </summary>
internal static class TypicalDays
{
    /// <summary>Only ranks days by their likely electric peak; no cost depends on it.</summary>
    private const double TypicalChillerCop = 4;

    /// <summary>The most days that stand alone for outages, and again for the thermal peaks of single nodes.</summary>
    private const int MostExtraDays = 24;

    /// <param name="site">The case.</param>
    /// <param name="alone">Dates to model as they are, beside those that stand alone anyway.</param>
    public static Schedule Pick(Site site, IReadOnlySet<LocalDate> alone)
    {
        var timeline = site.Timeline;
        HashSet<Day> real = [.. timeline.Days.Where(day => alone.Contains(day.Date) || day.Count * timeline.StepMinutes != 24 * 60), .. MonthlyPeaks(site), .. JointPeaks(site)];
        real.UnionWith([.. ThermalPeaks(site).Except(real).Take(MostExtraDays)]);
        if (timeline.Days.Where(day => Outages(site, day).Contains('0', StringComparison.Ordinal)).ToList() is { Count: <= MostExtraDays } outages)
        {
            real.UnionWith(outages);
        }

        var rules = Rules(site);
        var alike = timeline.Days.Where(day => !real.Contains(day)).GroupBy(day => (
            Month: timeline.MonthIndex(day.First),
            timeline[day.First].TimeOfDay,
            Works: timeline.IsWorkday(day.Date),
            Rules: Pattern(rules.Select(rule => Steps(day).Any(step => rule.Applies(timeline, step)))),
            Grid: Outages(site, day)));
        var groups = real.Select(day => new[] { day }).Concat(alike.Select(group => group.ToArray()));
        return new(timeline, [.. groups.Select(days => Mean(days, timeline)).OrderBy(stretch => stretch.First)], reportsYear: true);
    }

    private static Stretch Mean(Day[] days, Timeline timeline)
    {
        var middle = days.MinBy(day => Math.Abs(day.Date.Day - 15));
        return new(middle.First, middle.Count, days.Length * timeline.TimesPerYear, [.. days.Select(day => day.First)]);
    }

    private static IEnumerable<Day> MonthlyPeaks(Site site)
    {
        var electric = Sum(site, carrier => site.BaseCarrier(carrier) switch { Carrier.Electricity => 1, Carrier.Cooling => 1 / TypicalChillerCop, _ => 0 });
        return site.Timeline.Days.GroupBy(day => site.Timeline.MonthIndex(day.First)).Select(month => Peak(month, electric));
    }

    private static IEnumerable<Day> JointPeaks(Site site) => Loads(site).Select(load => load.Key).Distinct()
        .Select(carrier => Sum(site, other => other == carrier ? 1 : 0))
        .Where(total => !total.IsConstant)
        .Select(total => Peak(site.Timeline.Days, total));

    /// <summary>Heat and cooling seldom travel, so each node's own peak sizes its equipment. The largest come first.</summary>
    private static IEnumerable<Day> ThermalPeaks(Site site) => Loads(site)
        .Where(load => load.Key != Carrier.Electricity && !load.Value.IsConstant)
        .OrderByDescending(load => load.Value.Max)
        .Select(load => Peak(site.Timeline.Days, load.Value));

    private static Day Peak(IEnumerable<Day> days, Series load) => days.MaxBy(day => Steps(day).Max(step => load[step]));

    private static Series Sum(Site site, Func<string, double> weight)
    {
        var total = new double[site.Timeline.Steps];
        foreach (var (carrier, load) in Loads(site))
        {
            var factor = weight(carrier);
            for (var step = 0; factor != 0 && step < total.Length; step++)
            {
                total[step] += factor * load[step];
            }
        }

        return new(total);
    }

    /// <summary>The rules of every tariff that the plan or its baseline pays.</summary>
    private static TimeRule[] Rules(Site site) => [.. site.Grid.Select(grid => grid.Tariff).Append(site.Baseline.Tariff).OfType<string>().Distinct()
        .Select(name => site.Tariffs[name])
        .SelectMany(IEnumerable<TimeRule> (tariff) => [.. tariff.Energy.Rules, .. tariff.Demand, .. tariff.Export?.Rules ?? []])];

    /// <summary>When each connection is there. One that never changes tells no days apart.</summary>
    private static string Outages(Site site, Day day) =>
        Pattern(site.Grid.Where(grid => !grid.Available.IsConstant).SelectMany(grid => Steps(day).Select(step => grid.Available[step] > 0)));

    private static string Pattern(IEnumerable<bool> flags) => string.Concat(flags.Select(flag => flag ? '1' : '0'));

    private static IEnumerable<KeyValuePair<string, Series>> Loads(Site site) => site.Nodes.Values.SelectMany(node => node.Loads);

    private static IEnumerable<int> Steps(Day day) => Enumerable.Range(day.First, day.Count);
}
