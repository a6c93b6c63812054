using Meshwatt.Cases;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>Warnings, and the inputs that were generated.</summary>
internal static class NoteSection
{
    public static Section? Of(StudyResult result) => Of(result.Site, result.AllWarnings);

    public static Section? Of(Site site, IEnumerable<string> warnings)
    {
        var notes = warnings.ToList();
        if (SyntheticInputs.Of(site) is { Count: > 0 } synthetic)
        {
            notes.Add($"These inputs are synthetic, not measured: {List(synthetic, most: 3)}.");
        }

        return notes.Count == 0 ? null : new("Warnings", [new Bullets(notes)]);
    }
}
