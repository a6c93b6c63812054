using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The answer in a few sentences, with any doubt about it first.</summary>
internal static class AnswerSection
{
    /// <summary>A year that costs this much more than its sample is said before the answer.</summary>
    private const double NotableShare = 0.02;

    private const int MostFailedChecks = 3;

    public static Section Of(StudyResult result, string answer) =>
        new(result.Site.Name, [.. Doubts(result).Select(doubt => new Paragraph(doubt)), new Paragraph(answer)]);

    public static string OfPlan(PlanResult result)
    {
        var subject = result.Futures.Count > 1 ? $"On average over {Count(result.Futures.Count, "scenario")}, the site" : "The site";
        var cost = Money(result, result.Cost.Total);
        return $"{Purchase(result)} {subject} {Costs(result)} {cost} a year, capital included{Comparison(result)}.";
    }

    /// <summary>A plan that fails its checks is described, and not advised.</summary>
    public static string Build(PlanResult result) => result.Status == PlanStatus.FailsChecks ? "This plan would build" : "Build";

    public static string Costs(PlanResult result) => result.Status == PlanStatus.FailsChecks ? "would cost" : "then costs";

    public static string OfPowerFlow(PowerFlowResult result) =>
        result.AcFlow is { Passed: true }
            ? "With the loads as they are, the network keeps every limit in every step."
            : "With the loads as they are, the network does not pass the AC power flow.";

    /// <summary>What a reader must know before relying on the answer.</summary>
    public static IEnumerable<string> Doubts(StudyResult result)
    {
        if (result is IOperationResult { FailedChecks: [_, ..] failed })
        {
            var more = failed.Count > MostFailedChecks ? "; and more" : "";
            yield return $"Do not use this plan: {string.Join("; ", failed.Take(MostFailedChecks))}{more}.";
        }
        else if (result.Proof is not null && FailsAcFlow(result))
        {
            yield return "This plan does not pass the exact AC power flow, in a way that the case asks to ignore; see the checks.";
        }

        foreach (var island in Reservations.OfIslands(result))
        {
            yield return island;
        }

        if (result.Year is { UnservedKwh: >= 0.5 } year)
        {
            yield return $"Over the whole year this design leaves {Whole(year.UnservedKwh)} kWh of load unserved.";
        }
        else if (result.Energy is { UnservedKwh: >= 0.5 } energy)
        {
            yield return $"{Whole(energy.UnservedKwh)} kWh of load is not served.";
        }

        if (result is PlanResult { Year: { } run, Cost: var cost } plan && run.Cost - cost.Total > NotableShare * Math.Abs(cost.Total))
        {
            yield return "The sampled days flatter this plan: run through every day, "
                + $"it costs {Money(result, run.Cost)} {CostSection.Basis(plan)}. time.days: all plans for that.";
        }

        if (result.Proof?.Stop == StopReason.Screened)
        {
            var how = result is PlanResult { Sample: null } ? "only briefly" : "on sampled days";
            yield return $"This is a screening, and is not proved. Its figures are the whole year's, but its design was sought {how}, "
                + "so a much cheaper one may exist. Plan without --sample-only before you decide.";
        }
        else if (result.Status == PlanStatus.Feasible && (result as DispatchResult)?.Rolling is not { Unproved: 0 })
        {
            yield return "The search ended before it had proved this plan to the gap asked for, so a cheaper one may exist.";
        }

        foreach (var reservation in result is PlanResult advised ? Reservations.OfSaving(advised) : [])
        {
            yield return reservation;
        }

        if (result.Site.IsCollapsed)
        {
            yield return "The site is treated as a single node: cables, transformers and pipes are ignored.";
        }
    }

    private static bool FailsAcFlow(StudyResult result) =>
        result.AcFlow is { Passed: false } || result.Year is { Ac.Passed: false } || result.Reliability is { IsSecure: false };

    private static string Purchase(PlanResult result)
    {
        var equipment = result
            .Sizes.Where(SizeSection.IsBought)
            .GroupBy(size => size.Technology)
            .OrderByDescending(sizes => sizes.Sum(size => size.Investment))
            .Select(NewCapacity);
        List<string> items = [.. equipment, .. SizeSection.Others(result).Select(outlay => outlay.Name)];
        return items.Count == 0
            ? $"{Build(result)} nothing new."
            : $"{Build(result)} {List(items, most: 6)}, for {Money(result, result.Investment)}.";
    }

    private static string NewCapacity(IGrouping<string, PlannedSize> sizes) =>
        sizes.Any(size => size.NewKwh > 0)
            ? $"{SizeSection.Total(sizes.Select(size => size.NewKwh))} kWh of {sizes.Key}"
            : $"{SizeSection.Total(sizes.Select(size => (double?)size.NewKw))} kW of {sizes.Key}";

    private static string Comparison(PlanResult result)
    {
        if (result.Baseline.Cost?.Total is not { } before || CostSection.Saving(result) is not { } saving)
        {
            return "";
        }

        if (Math.Abs(saving) < 0.5)
        {
            return ", the same as the baseline";
        }

        var share = before >= 1 ? $" ({Percent(Math.Abs(saving) / before)})" : "";
        var direction = saving > 0 ? "less" : "more";
        return $": {Money(result, Math.Abs(saving))}{share} {direction} than the baseline";
    }

    private static string Money(StudyResult result, double amount) => $"{Whole(amount)} {result.Site.Currency}";
}
