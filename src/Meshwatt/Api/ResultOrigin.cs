using Meshwatt.Domain;
using Meshwatt.IO.Saved;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Records in a result what it takes to repeat its study.</summary>
public static class ResultOrigin
{
    /// <summary>The result with the command that repeats it, which its JSON and its reports then give.</summary>
    /// <param name="result">That of any study or batch.</param>
    /// <param name="command">As it would be typed in the case's folder.</param>
    /// <param name="options">Those that the command asks for, whatever time was left for the study itself.</param>
    /// <exception cref="ArgumentException">The result is that of a check or a fit, which record no inputs.</exception>
    public static IStudyResult WithCommand(this IStudyResult result, string command, PlanOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        Provenance Asked(Provenance? inputs) => Of(inputs?.Source, inputs?.Files ?? [], options) with { Command = command };
        return result switch
        {
            StudyResult study => study with { Inputs = Asked(study.Inputs) },
            BatchResult batch => batch with { Inputs = Asked(batch.Inputs) },
            _ => throw new ArgumentException("This result records no inputs.", nameof(result)),
        };
    }

    internal static Provenance Of(ICaseSource? source, IEnumerable<FileHash> files, PlanOptions options) =>
        new(source, [.. files.Distinct()]) { Search = new(options.Gap, options.TimeLimit, options.Method) };

    /// <param name="result">A study's.</param>
    /// <param name="case">What it was asked of.</param>
    /// <param name="options">How it searched.</param>
    /// <param name="others">The files that it read beside the case's own.</param>
    internal static T MadeFrom<T>(this T result, Case @case, PlanOptions options, IEnumerable<FileHash>? others = null)
        where T : StudyResult =>
        (T)((StudyResult)result with { Inputs = Of(@case.Inputs, @case.Inputs.Files().Concat(others ?? []), options) });

    /// <summary>The hashes of those files that came from the disk, by their paths from the case's folder.</summary>
    internal static IEnumerable<FileHash> Hashes(this Case @case, params SavedFile?[] files) =>
        files.Select(file => file?.Hash).OfType<FileHash>().Select(hash => hash with { Path = @case.Inputs.Relative(hash.Path) });
}
