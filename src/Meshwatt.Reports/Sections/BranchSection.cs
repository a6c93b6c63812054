using Meshwatt.Cases;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>Which candidate lines, transformers and pipes to build.</summary>
internal static class BranchSection
{
    /// <summary>Each built branch in a few words.</summary>
    public static IEnumerable<string> Purchases(StudyResult result) => Built(result).Select(branch => $"{Kind(branch)} {branch.Name}");

    /// <summary>Each built branch as a row of the table of what to build.</summary>
    public static IEnumerable<string[]> Rows(StudyResult result) => Built(result).Select(branch => (string[])
    [
        $"{branch.From} to {branch.To}",
        $"{Kind(branch)} {branch.Name}{(branch.Replaces is null ? "" : $", in place of {branch.Replaces}")}",
        "",
        branch.Choice!.Kw is { } kw ? Fixed(kw, 1) : "",
        "",
        Whole(branch.Investment),
    ]);

    public static IEnumerable<string> Refused(StudyResult result) =>
        result.Site.Network.Branches.Where(branch => branch.Choice is { Built: false } && !result.Site.IsCollapsed).Select(branch => $"{Kind(branch)} {branch.Name}");

    private static IEnumerable<Branch> Built(StudyResult result) => result.Site.Network.Branches.Where(branch => branch.Choice is { Built: true });

    private static string Kind(Branch branch) => branch switch { Line => "line", Transformer => "transformer", _ => "pipe" };
}
