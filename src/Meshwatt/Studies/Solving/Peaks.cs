using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Modeling.Tariffs;
using Meshwatt.Results;
using Meshwatt.Studies.Dispatching;
using NodaTime;

namespace Meshwatt.Studies.Solving;

/// <summary>The demand peaks that earlier days have set, and what they leave to pay.</summary>
internal static class Peaks
{
    /// <summary>No ratchet looks further back than this.</summary>
    private const int MonthsKept = 36;

    /// <summary>The peaks that the case states for the period in which a run starts.</summary>
    public static IEnumerable<PastPeak> Stated(Site site, LocalDate start) =>
        from meter in Metering.Of(site)
        let given = meter.IsGrid ? site.Grid.First(grid => grid.Name == meter.Name).PeakSoFarKw : site.Nodes[meter.Node].PeakSoFarKw
        where given is not null
        from rule in Enumerable.Range(0, site.Tariffs[meter.Tariff].Demand.Count)
        select new PastPeak(meter.Name, rule, start, given.Kw[given.Kw.Count == 1 ? 0 : rule]);

    /// <summary>Adds the peaks of a dispatch's first steps.</summary>
    public static IReadOnlyList<PastPeak> After(Site site, IReadOnlyList<PastPeak> earlier, Dispatch dispatch, int steps)
    {
        var (schedule, timeline, peaks) = (dispatch.Schedule, site.Timeline, new List<PastPeak>());
        foreach (var meter in Metering.Of(site).Where(meter => site.Tariffs[meter.Tariff].Demand.Count > 0))
        {
            var tariff = site.Tariffs[meter.Tariff];
            var (calendar, kw) = (new BillingCalendar(tariff, schedule), Metering.NetImport(meter, dispatch));
            kw = tariff.SellAll ? [.. kw.Zip(Metering.Output(meter, site, dispatch, Metering.IsSold), (net, sold) => net + sold)] : kw;
            var own =
                from window in calendar.Periods.SelectMany(calendar.Windows)
                where window[0] < steps
                from rule in tariff.Demand.Index()
                where rule.Item.AppliesInAnyMonth(timeline, schedule.Steps[window[0]])
                select new PastPeak(
                    meter.Name,
                    rule.Index,
                    timeline[schedule.Steps[window[0]]].Date,
                    window.Average(step => Math.Max(0, kw[step]))
                );
            peaks.AddRange(
                earlier
                    .Where(peak => peak.Meter == meter.Name && peak.Rule < tariff.Demand.Count)
                    .Concat(own)
                    .GroupBy(peak => (peak.Rule, PeriodOf(tariff, peak.Date), peak.Date.Month))
                    .Select(same => same.MaxBy(peak => peak.Kw)!)
            );
        }

        return [.. peaks.Where(peak => peak.Date >= timeline[schedule.Steps[0]].Date.PlusMonths(-MonthsKept))];
    }

    /// <summary>
    /// The site with tariffs that charge only for what the peaks leave to pay. Meters that share a tariff each get a copy of it.
    /// </summary>
    public static Site Paid(Site site, IReadOnlyList<PastPeak> peaks)
    {
        var (meters, tariffs) = (Metering.Of(site), new OrderedDictionary<string, Tariff>(site.Tariffs));
        var names = new Dictionary<(string Place, bool IsGrid), string>();
        foreach (var meter in meters.Where(meter => peaks.Any(peak => peak.Meter == meter.Name)))
        {
            var tariff = site.Tariffs[meter.Tariff];
            var name = names[(meter.IsGrid ? meter.Name : meter.Node, meter.IsGrid)] =
                meters.Count(other => other.Tariff == meter.Tariff) > 1 ? $"{meter.Tariff} ({meter.Name})" : meter.Tariff;
            tariffs[name] = tariff with
            {
                Demand =
                [
                    .. tariff.Demand.Select(
                        (rule, i) =>
                            rule with
                            {
                                Past = period =>
                                    Floors(tariff, rule, [.. peaks.Where(peak => (peak.Meter, peak.Rule) == (meter.Name, i))], period),
                            }
                    ),
                ],
            };
        }

        return names.Count == 0
            ? site
            : site with
            {
                Tariffs = tariffs,
                Grid = [.. site.Grid.Select(grid => grid with { Tariff = names.GetValueOrDefault((grid.Name, true)) ?? grid.Tariff })],
                Nodes = IO.Cases.Completion.Map(site.Nodes, (name, node) =>
                    node with
                    {
                        Tariff = names.GetValueOrDefault((name, false)) ?? node.Tariff,
                    }
                ),
            };
    }

    /// <summary>
    /// A ratchet's floor is charged to the first run that touches the period, and so is paid once the period has any peak.
    /// </summary>
    private static (double FloorKw, double PaidKw) Floors(Tariff tariff, DemandRule rule, List<PastPeak> peaks, BillingPeriod period)
    {
        int Ago(PastPeak peak) => PeriodOf(tariff, period.First) - PeriodOf(tariff, peak.Date);
        var own = peaks.Where(peak => Ago(peak) == 0 && (rule.Months?.Contains(peak.Date.Month) ?? true)).Select(peak => peak.Kw).ToList();
        var ratcheted = peaks.Where(peak =>
            rule.Ratchet is { } ratchet
            && Ago(peak) > 0
            && Ago(peak) <= (ratchet.PreviousMonths ?? 11)
            && (ratchet.Months?.Contains(peak.Date.Month) ?? true)
        );
        var floor = own.Concat(ratcheted.Select(peak => rule.Ratchet!.Share * peak.Kw)).DefaultIfEmpty().Max();
        return (floor, own.Count > 0 ? floor : 0);
    }

    private static int PeriodOf(Tariff tariff, LocalDate date) =>
        tariff.ReadDates.Count > 0 ? tariff.ReadDates.Count(read => read <= date) : (12 * date.Year) + date.Month;
}
