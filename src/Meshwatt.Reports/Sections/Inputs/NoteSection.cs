using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Inputs;

/// <summary>Warnings, and the inputs that were generated.</summary>
internal static class NoteSection
{
    public static Section? Of(StudyResult result) => Of(result.Site, result.Warnings);

    public static Section? Of(Site site, IEnumerable<string> warnings) =>
        Lines(site, warnings) is [_, ..] notes ? new("Warnings", [new Bullets(notes)]) : null;

    public static List<string> Lines(Site site, IEnumerable<string> warnings) =>
        SyntheticInputs.Of(site) is { Count: > 0 } synthetic
            ? [.. warnings, $"These inputs are synthetic, not measured: {List(synthetic, most: 3)}."]
            : [.. warnings];
}
