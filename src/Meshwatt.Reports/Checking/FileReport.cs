using Meshwatt.Reports.Documents;

namespace Meshwatt.Reports.Checking;

/// <summary>What <c>check</c> prints of a file that is no case.</summary>
internal static class FileReport
{
    public static IEnumerable<Section> Summary(FileCheckResult file)
    {
        yield return new($"{file.Path}: {file.Kind}", [new Facts([.. file.Facts.Select(fact => new Fact(fact.Label, fact.Text))])]);
        if (file.Warnings.Count > 0)
        {
            yield return new("Warnings", [new Bullets(file.Warnings)]);
        }
    }
}
