using Meshwatt.Results;

namespace Meshwatt.Reports;

/// <summary>The files that <c>--out</c> holds.</summary>
internal static class ResultFiles
{
    public static IReadOnlyList<ResultFile> All { get; } =
    [
        new("result.json", _ => true, (result, writer) => writer.Write(ResultJson.Write(result))),
    ];
}

internal sealed record ResultFile(string Name, Func<StudyResult, bool> Applies, Action<StudyResult, TextWriter> Write);
