using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;

namespace Meshwatt.Studies.Bills;

/// <summary>Gives a result each meter's bill, beside the baseline's, and says what those bills cannot see.</summary>
internal static class PlanBills
{
    /// <param name="plan">The plan.</param>
    /// <param name="baseline">Its baseline's case and solution, if it has one.</param>
    public static PlanResult Add(PlanResult plan, (Site Site, Readout Readout)? baseline)
    {
        var before = baseline is var (site, run) ? Metering.Bills(site, run.Dispatch, run.Sizes) : [];
        var bills = Metering.Bills(plan.Site, plan.Operation!, plan.Sizes);
        var (hidden, caveats) = HiddenDemand(plan.Site, bills, isYearly: true);
        return plan with
        {
            Bills = [.. bills.Select(each => each with { Before = before.FirstOrDefault(other => other.Meter.Name == each.Meter.Name) })],
            HiddenDemandCharge = hidden,
            StudyWarnings = [.. plan.StudyWarnings, .. Assumptions(plan.Site, bills), .. caveats],
        };
    }

    /// <summary>The demand charge that is lost by averaging the load files to the study's step, and what to say of it.</summary>
    public static (double? Charge, string[] Warnings) HiddenDemand(Site site, IReadOnlyList<MeterBill> bills, bool isYearly)
    {
        if (site.MeterStep is not { } own || bills.All(each => site.Tariffs[each.Meter.Tariff].Demand.Count == 0))
        {
            return (null, []);
        }

        Schedule Steps(Site at) => isYearly ? Schedule.Year(at.Timeline) : Schedule.Horizon(at.Timeline);
        double Demand(Site at) =>
            new LoadsAsTheyAre(at with { IsCollapsed = site.IsCollapsed }, Steps(at)).Bills().Sum(each => each.Bill.Demand);
        double hidden;
        try
        {
            hidden = Demand(own.Site) - Demand(site);
        }
        catch (CaseException unreadable)
        {
            return (
                null,
                [
                    "The demand charge that averaging hides is unknown, since the case cannot be read at its files' own step: "
                        + unreadable.Problems[0],
                ]
            );
        }

        var warning =
            Invariant(
                $"Averaging the loads to steps of {site.Timeline.StepMinutes} minutes hides {hidden:N2} {site.Currency}{(isYearly ? " a year" : "")} of demand charges, "
            )
            + Invariant($"which the loads as they are pay at their files' step of {own.Minutes} minutes. time.step_minutes: ")
            + Invariant($"{own.Minutes} counts them.");
        return (hidden, hidden >= 0.005 ? [warning] : []);
    }

    public static IEnumerable<string> Assumptions(Site site, IEnumerable<MeterBill> bills) =>
        bills
            .Where(each => site.Tariffs[each.Meter.Tariff].NetMetering is { IsAssumed: true } && each.Bill.ExportKwh >= 0.5)
            .Select(each => each.Meter.Tariff)
            .Distinct()
            .Select(name =>
                $"Tariff {name} credits exports at the full energy rate, because its URDB record names net metering. "
                + "If the site has other terms, write export or net_metering beside urdb."
            );
}
