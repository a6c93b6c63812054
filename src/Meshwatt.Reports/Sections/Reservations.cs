using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>What is true of a sound answer, and would mislead a reader who did not know it.</summary>
internal static class Reservations
{
    /// <summary>Salvage above this share of the NPV is said.</summary>
    private const double NotableSalvage = 0.05;

    /// <summary>In an expansion, each set of islands is said for the first year that has it.</summary>
    public static IEnumerable<string> OfIslands(StudyResult result)
    {
        var years = result is not PlanResult { Stages.Count: > 0 } plan
            ? [(When: "", Text: Islands(result.Site))]
            : plan
                .Stages.Select(stage => (When: $" in year {StageYears.Year(plan, stage.Stage.Year)}", Text: Islands(stage.Run.Site)))
                .ToList();
        var isAlways = years.TrueForAll(year => year.Text == years[0].Text);
        return years
            .Where(year => year.Text is not null)
            .DistinctBy(year => year.Text)
            .Select(year => $"{year.Text}{(isAlways ? "" : year.When)}.");
    }

    public static IEnumerable<string> OfSaving(PlanResult result)
    {
        var currency = result.Site.Currency;
        if (
            result is { Finance: { Returns.Npv: { } npv, Accounts: var plan }, Baseline.Accounts: { } baseline }
            && SalvageOf(plan) - SalvageOf(baseline) is >= 0.5 and var salvage
            && salvage > NotableSalvage * Math.Abs(npv)
        )
        {
            yield return $"The net present value of {Whole(npv)} {currency} counts {Whole(salvage)} of salvage, "
                + $"for the life that equipment has left after year {Whole(plan.Years[^1].Year)}. "
                + $"Without it, this design's is {Whole(Math.Round(npv) - Math.Round(salvage))}.";
        }

        if (
            result is { Status: not PlanStatus.FailsChecks, Proof.Bound: { } bound, Cost.Total: var cost }
            && CostSection.Saving(result) is { } saving
            && cost - bound is >= 1 and var open
            && open > Math.Abs(saving)
            && HasChoices(result)
        )
        {
            yield return $"The gap is larger than the {(saving < 0 ? "extra cost" : "saving")}: a design that costs up to "
                + $"{Whole(Math.Round(cost) - Math.Floor(bound + 1e-6))} "
                + $"{currency} less {CostSection.Basis(result)} is not ruled out. "
                + (result.Status == PlanStatus.Feasible ? "A longer search settles that." : "A smaller --gap settles that.");
        }
    }

    private static string? Islands(Site site) =>
        NetworkAnalysis.CutOff(site) switch
        {
            var nodes when nodes.Count == 0 || site.Goals.IslandAllYear => null,
            _ when site.Grid.Count == 0 => "The case has no grid, so the site is an island",
            [var only] => $"{only} has no path to a grid, so it is an island",
            var nodes => $"{List(nodes, most: 5)} have no path to a grid, so they run as islands",
        };

    private static double SalvageOf(Accounts accounts) => -accounts.Years.Sum(year => year.Discount * year[CashLine.Salvage]);

    private static bool HasChoices(PlanResult result) =>
        result.Site.Nodes.Values.Any(node => node.Candidates.Count > 0) || result.Site.Network.Branches.Any(branch => branch.IsCandidate);
}
