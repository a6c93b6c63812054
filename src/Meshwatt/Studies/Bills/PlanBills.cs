using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;

namespace Meshwatt.Studies.Bills;

/// <summary>Gives a result each meter's bill, beside the baseline's, and says what those bills cannot see.</summary>
internal static class PlanBills
{
    public static StudyResult Add(StudyResult plan, BaselineStudy baseline)
    {
        var before = baseline.Readout is { } run ? Metering.Bills(baseline.Site, run.Dispatch, run.Sizes) : [];
        var bills = Metering.Bills(plan.Site, plan.Dispatch!, plan.Sizes);
        return WithHiddenDemand(
            plan with
            {
                Bills =
                [
                    .. bills.Select(each => each with { Before = before.FirstOrDefault(other => other.Meter.Name == each.Meter.Name) }),
                ],
                Warnings = [.. plan.Warnings, .. Assumptions(plan.Site, bills)],
            },
            Schedule.Year
        );
    }

    /// <summary>Adds the demand charge that is lost by averaging the load files to the study's step.</summary>
    public static StudyResult WithHiddenDemand(StudyResult result, Func<Timeline, Schedule> schedule)
    {
        var site = result.Site;
        if (site.MeterStep is not { } own || result.Bills.All(each => site.Tariffs[each.Meter.Tariff].Demand.Count == 0))
        {
            return result;
        }

        double Demand(Site at) =>
            new LoadsAsTheyAre(at with { IsCollapsed = site.IsCollapsed }, schedule(at.Timeline)).Bills().Sum(each => each.Bill.Demand);
        double hidden;
        try
        {
            hidden = Demand(own.Site) - Demand(site);
        }
        catch (CaseException unreadable)
        {
            return result with
            {
                Warnings =
                [
                    .. result.Warnings,
                    $"The demand charge that averaging hides is unknown, since the case cannot be read at its files' own step: {unreadable.Problems[0]}",
                ],
            };
        }

        var warning =
            Invariant(
                $"Averaging the loads to steps of {site.Timeline.StepMinutes} minutes hides {hidden:N2} {site.Currency}{(result.IsBill ? "" : " a year")} of demand charges, "
            )
            + Invariant(
                $"which the loads as they are pay at their files' step of {own.Minutes} minutes. time.step_minutes: {own.Minutes} counts them."
            );
        return result with { HiddenDemandCharge = hidden, Warnings = hidden >= 0.005 ? [.. result.Warnings, warning] : result.Warnings };
    }

    public static IEnumerable<string> Assumptions(Site site, IEnumerable<MeterBill> bills) =>
        bills
            .Where(each => site.Tariffs[each.Meter.Tariff].NetMetering is { IsAssumed: true } && each.Bill.ExportKwh >= 0.5)
            .Select(each => each.Meter.Tariff)
            .Distinct()
            .Select(name =>
                $"Tariff {name} credits exports at the full energy rate, because its URDB record names net metering. If the site has other terms, write export or net_metering beside urdb."
            );
}
