using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>Each goal, what the plan reaches, and what a stricter one would cost.</summary>
internal static class GoalSection
{
    public static Section? Of(PlanResult result)
    {
        Column[] columns =
        [
            new("Scenario"),
            new("Years"),
            new("Goal"),
            new("Limit", IsNumber: true),
            new("Plan", IsNumber: true),
            new($"A stricter one costs, {CostSection.Basis(result)}"),
        ];
        string[] Row(string? scenario, StageResult? stage, GoalReport goal) =>
            [
                scenario ?? "",
                stage is null ? "" : StageYears.Years(stage),
                goal.Key,
                Value(goal, goal.Limit),
                goal.Reached is { } reached ? Value(goal, reached) : "",
                MarginalCost(goal, result.Site.Currency),
            ];
        var rows = result.AllGoals.Select(each => Row(each.Scenario, each.Stage, each.Goal)).ToList();
        return rows.Count == 0 ? null : new("Goals", [new Table(columns, rows).WithoutEmptyColumns()]);
    }

    /// <summary>The goals other than the carbon cap, for a case that is not planned yet.</summary>
    public static IEnumerable<Fact> Asked(Goals goals)
    {
        string?[] words =
        [
            goals.ZeroNetEnergy ? "zero net energy" : null,
            goals.MinRenewableShare is { } share ? $"at least {Percent(share)} renewable electricity" : null,
            goals.IslandHours is { } hours ? $"the critical load survives outages of {Amount(hours)} hours" : null,
            goals.NMinus1Hours is { } secure ? $"the critical load survives any one failure for {Amount(secure)} hours" : null,
            goals.MaxSaidi is { } saidi ? $"SAIDI of at most {Amount(saidi)} hours" : null,
            goals.MaxSaifi is { } saifi ? $"SAIFI of at most {Amount(saifi)}" : null,
            goals.WeightedIndex?.Max is { } index ? $"a weighted index of at most {Amount(index)}" : null,
            goals.IslandAllYear ? "the critical load alone, islanded all year" : null,
            goals.MaxCapital is { } capital ? $"at most {Whole(capital)} invested" : null,
            goals.MaxPaybackYears is { } years ? $"payback within {Amount(years)} years" : null,
        ];
        return words.Any(word => word is not null) ? [new("Goals", string.Join("; ", words.OfType<string>()))] : [];
    }

    private static string Value(GoalReport goal, double value)
    {
        var decimals = goal.Unit is "hours" or "years" or "interruptions" or "points" ? 3 : 0;
        return goal.Unit == "" ? Percent(value) : $"{Amount(Math.Round(value, decimals))} {goal.Unit}";
    }

    private static string MarginalCost(GoalReport goal, string currency) =>
        goal.MarginalCost switch
        {
            null => "",
            < 1e-7 => "nothing at first",
            { } cost when goal.Unit == "" => $"{Amount(cost / 100)} {currency} per percentage point",
            { } cost => $"{Amount(cost)} {currency} per {goal.Unit}",
        };
}
