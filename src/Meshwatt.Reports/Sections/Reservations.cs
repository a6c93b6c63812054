using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Sections.Economics;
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

    public static IEnumerable<string> OfSaving(PlanResult result) => new[] { Salvage(result), OpenGap(result) }.OfType<string>();

    private static string? Salvage(PlanResult result)
    {
        if (result is not { Finance: { Returns.Npv: { } npv, Accounts: var plan }, Baseline.Accounts: { } baseline })
        {
            return null;
        }

        var salvage = SalvageOf(plan) - SalvageOf(baseline);
        var isNotable = salvage >= 0.5 && salvage > NotableSalvage * Math.Abs(npv);
        return isNotable
            ? $"The net present value of {Whole(npv)} {result.Site.Currency} counts {Whole(salvage)} of salvage, "
                + $"for the life that equipment has left after year {Whole(plan.Years[^1].Year)}. "
                + $"Without it, this design's is {Whole(Math.Round(npv) - Math.Round(salvage))}."
            : null;
    }

    private static string? OpenGap(PlanResult result)
    {
        if (result is not { Status: not PlanStatus.FailsChecks, Proof.Bound: { } bound } || CostSection.Saving(result) is not { } saving)
        {
            return null;
        }

        var gap = result.Cost.Total - bound;
        var isNotable = gap >= 1 && gap > Math.Abs(saving) && HasChoices(result);
        if (!isNotable)
        {
            return null;
        }

        var change = saving < 0 ? "extra cost" : "saving";
        var most = Whole(Math.Round(result.Cost.Total) - Math.Floor(bound + 1e-6));
        var remedy = result.Status == PlanStatus.Feasible ? "A longer search" : "A smaller --gap";
        return $"The gap is larger than the {change}: a design that costs up to {most} {result.Site.Currency} less "
            + $"{CostSection.Basis(result)} is not ruled out. {remedy} settles that.";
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
