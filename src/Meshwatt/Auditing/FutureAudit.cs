using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Checks what joins the futures of a shared design, each of which has had its own audit: the same purchases, the mean and the bound.
/// </summary>
internal static class FutureAudit
{
    public static PlanCheck Run(PlanResult result)
    {
        var (checks, first) = (new Comparisons(result.Runs[0].Operation!.Schedule), result.Futures[0]);
        foreach (var future in result.Futures.Skip(1))
        {
            foreach (var (stage, (year, firstYear)) in future.Run.Runs.Zip(first.Run.Runs).Index())
            {
                var when = result.Stages.Count == 0 ? "" : Invariant($" in year {result.Stages[stage].Stage.Year}");
                CompareDesigns(checks, year, firstYear, $"{when} in {future.Name}, set against {first.Name},");
            }
        }

        CompareRenewals(checks, result.Futures);
        checks.SameTotal("cost.total", result.Cost.Total, result.Futures.Sum(future => future.Weight * future.Run.Cost.Total));
        BoundAudit.Run(checks, result);
        var (own, each) = (checks.ToReport(), OfEach(result.Futures));
        return new(own.Checks + each.Checks, [.. each.Findings, .. own.Findings]);
    }

    /// <summary>The futures' own audits together.</summary>
    public static PlanCheck OfEach(IReadOnlyList<FutureResult> futures) =>
        new(
            futures.Sum(future => future.Run.Audit.Checks),
            [.. futures.SelectMany(future => future.Run.Audit.Findings.Select(finding => $"{future.Name}: {finding}"))]
        );

    /// <summary>What one future buys again, no other does without, unless it has no price there.</summary>
    private static void CompareRenewals(Comparisons checks, IReadOnlyList<FutureResult> futures)
    {
        static bool HasPrice(Technology technology) => technology.CostFixed + technology.CostPerKw + (technology.Energy?.Cost ?? 0) > 0;
        var bought = futures.SelectMany(future => future.Run.Purchases).Select(outlay => outlay.Name).ToHashSet();
        foreach (var future in futures)
        {
            var site = future.Run.Stages is [.., var last] ? last.Stage.Site : future.Run.Site;
            foreach (var size in future.Run.Sizes.Where(size => size.IsRetired && HasPrice(site.Technologies[size.Technology])))
            {
                var what = $"{size.Technology} at {size.Node}";
                checks.Require(
                    !bought.Contains($"renewal of {what}"),
                    $"the existing {what} is retired in {future.Name}, and bought again in another"
                );
            }
        }
    }

    private static void CompareDesigns(Comparisons checks, PlanResult plan, PlanResult other, string where)
    {
        foreach (var size in plan.Sizes)
        {
            var same = other.Sizes.FirstOrDefault(each => (each.Node, each.Technology) == (size.Node, size.Technology));
            checks.SameTotal($"the new kW of {size.Technology} at {size.Node}{where}", size.NewKw, same?.NewKw ?? 0);
            checks.SameTotal($"the new kWh of {size.Technology} at {size.Node}{where}", size.NewKwh ?? 0, same?.NewKwh ?? 0);
        }

        foreach (var branch in plan.Site.Network.Branches.Where(branch => branch.Choice is not null))
        {
            var same = other.Site.Network.Branches.FirstOrDefault(each => each.Name == branch.Name)?.Choice;
            checks.Require(branch.Choice!.Built == same?.Built, $"{branch.Title}{where} is built in only one of the two");
            if (branch.IsSized)
            {
                checks.SameTotal($"the rating of {branch.Title}{where}", branch.Choice.Kw ?? 0, same?.Kw ?? 0);
            }
        }
    }
}
