namespace Meshwatt.Reports.Common;

/// <summary>An expansion's years, each with its calendar year.</summary>
internal static class StageYears
{
    /// <summary>Gives <c>3 (2027)</c>.</summary>
    public static string Year(PlanResult result, int year) => Span(result.Stages[0].Stage, year, year);

    public static string Years(StageResult stage) => Span(stage.Stage, stage.Stage.Year, stage.Stage.LastYear);

    private static string Span(Domain.Stage stage, int first, int last) =>
        first == last
            ? Invariant($"{first} ({stage.CalendarYear(first)})")
            : Invariant($"{first} to {last} ({stage.CalendarYear(first)} to {stage.CalendarYear(last)})");
}
