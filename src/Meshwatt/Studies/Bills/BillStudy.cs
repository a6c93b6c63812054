using System.Diagnostics;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Studies.Bills;

/// <summary>Prices the electric loads as they are, over the horizon as it is, with no optimiser.</summary>
internal static class BillStudy
{
    public static BillResult Run(Site written)
    {
        var clock = Stopwatch.StartNew();
        var site =
            written.Time.StepMinutes is null && written.MeterStep is { } own
                ? own.Site with
                {
                    IsCollapsed = written.IsCollapsed,
                }
                : written;
        var loads = new LoadsAsTheyAre(site, Schedule.Horizon(site.Timeline));
        var bills = loads.Bills();
        var grids = loads.Dispatch.Traces.Where(trace => trace.Key.Element == Element.Grid).SelectMany(trace => trace.Value).ToList();
        var energy = new EnergyTotals(
            grids.Sum(kw => Math.Max(kw, 0)) * site.Timeline.StepHours,
            grids.Sum(kw => Math.Max(-kw, 0)) * site.Timeline.StepHours,
            0,
            0,
            0,
            0
        );
        var (hidden, caveats) = PlanBills.HiddenDemand(site, bills, isYearly: false);
        return new(site, bills, energy)
        {
            HiddenDemandCharge = hidden,
            StudyWarnings =
            [
                .. Warnings(site, loads, bills),
                .. DemandFacts.LeftOut(site),
                .. PlanBills.Assumptions(site, bills),
                .. caveats,
            ],
            Seconds = clock.Elapsed.TotalSeconds,
        };
    }

    private static IEnumerable<string> Warnings(Site site, LoadsAsTheyAre loads, IReadOnlyList<MeterBill> bills)
    {
        if (loads.SpilledKwh >= 0.05)
        {
            yield return Invariant($"{loads.SpilledKwh:#,0.#} kWh of PV and wind cannot be exported and earn nothing. To sell them, ")
                + Invariant($"give the tariff export or net_metering, and check export_limit_kw.");
        }

        if (loads.UnfedKwh >= 0.05)
        {
            yield return Invariant(
                $"{loads.UnfedKwh:#,0.#} kWh of load has no grid connection available, and passes no connection's meter."
            );
        }

        // A metered load already holds what its node's equipment did.
        var unmetered = loads.Sizes.Where(size => site.Nodes[size.Node].Loads.GetValueOrDefault(Carrier.Electricity)?.IsMetered != true);
        if (
            unmetered.Select(size => size.Technology).Distinct().Where(name => !Metering.IsSold(site.Technologies[name])).ToList() is
            { Count: > 0 } idle
        )
        {
            yield return $"The bill does not run {Prose.List(idle)}, "
                + "so any electricity that this equipment gives or takes is left out. meshwatt plan runs it.";
        }

        if (!site.IsPooled(Carrier.Electricity) && bills.Any(each => each.Meter.IsGrid))
        {
            yield return "The bill leaves out the losses of lines and transformers.";
        }

        if (site.Grid.Count > 1 && bills.Any(each => each.Meter.IsGrid))
        {
            yield return "Where several grid connections reach a load, the first that is available is billed for all of it.";
        }

        foreach (var warning in bills.Select(each => each.Meter.Tariff).Distinct().Select(name => Partial(name, site)).OfType<string>())
        {
            yield return warning;
        }
    }

    private static string? Partial(string name, Site site)
    {
        var (tariff, timeline) = (site.Tariffs[name], site.Timeline);
        bool IsCut(NodaTime.LocalDateTime edge) =>
            edge.TickOfDay != 0 || (tariff.ReadDates.Count > 0 ? !tariff.ReadDates.Contains(edge.Date) : edge.Day != 1);
        var isMonthly =
            tariff.Demand.Count > 0 || tariff.Energy.HasTiers || tariff.FixedPerMonth + tariff.MinimumPerMonth + tariff.StandbyPerKw > 0;
        return isMonthly && (IsCut(timeline[0]) || IsCut(timeline[timeline.Steps - 1].PlusMinutes(timeline.StepMinutes)))
            ? $"The horizon starts or ends inside a billing period of tariff {name}, which still pays its monthly charges in full."
            : null;
    }
}
