using Meshwatt.Reports.Diagrams;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Reports.Sections.Networks;
using Meshwatt.Results;

namespace Meshwatt.Reports.Layouts;

/// <summary>The chapters and runs of sections that layouts share.</summary>
internal static class LayoutParts
{
    public static IEnumerable<Section> Chapter(string title, params IEnumerable<Section?> sections) =>
        sections.OfType<Section>().Select(section => section with { Chapter = title });

    public static IEnumerable<Section> Closing(StudyResult result, Section? basis) =>
        [.. Chapter("Checks", Checks(result)), .. Chapter("Basis", basis)];

    public static Section With(Section section, Chart? chart) =>
        chart is null ? section : section with { Blocks = [.. section.Blocks, chart] };

    public static Section?[] Checks(StudyResult result) => [CheckSection.Of(result), NoteSection.Of(result)];

    public static Section?[] BriefNetwork(StudyResult result) => [TransformerSection.Of(result, most: 5), ControlSection.Of(result)];

    public static Section?[] DrawnNetwork(StudyResult result) => [OneLineDiagram.Of(result), .. Network(result)];

    public static Section?[] Network(StudyResult result) =>
        [
            TransformerSection.Of(result, most: int.MaxValue),
            ControlSection.Of(result),
            NetworkSection.Of(result, most: 40) is { } flows ? flows with { Title = "Voltages and flows" } : null,
        ];
}
