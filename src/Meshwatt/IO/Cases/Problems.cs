using Meshwatt.Domain;

namespace Meshwatt.IO.Cases;

/// <summary>Gathers a case's mistakes and doubts, and leaves out those that only follow from an earlier one.</summary>
internal sealed class Problems(string caseFile)
{
    private readonly List<Diagnostic> errors = [];
    private readonly List<Diagnostic> warnings = [];
    private readonly List<string[]> unread = [];

    public int ErrorCount => errors.Count;

    public IReadOnlyList<Diagnostic> Warnings => InOrder(warnings);

    public void Error(Diagnostic problem) => errors.Add(problem);

    /// <summary>Adds those of a failed reading that are not here yet.</summary>
    public void Include(CaseException failure) => errors.AddRange([.. failure.Problems.Except(errors)]);

    public void Warning(Diagnostic doubt) => warnings.Add(doubt);

    /// <summary>Reports a value that cannot be used.</summary>
    public void Error(Spot spot, string message)
    {
        Error(spot.Place.Says(message));
        MarkUnread(spot);
    }

    /// <summary>Notes that a record holds a default here, in place of what the user meant.</summary>
    public void MarkUnread(Spot spot) => unread.Add(spot.Path);

    /// <summary>Where the checks of the part at <paramref name="spot"/> report.</summary>
    public IFindings At(Spot spot) => new Findings(this, spot);

    public CaseException ToException() => new(InOrder(errors));

    private IReadOnlyList<Diagnostic> InOrder(List<Diagnostic> found) =>
        [
            .. found
                .Distinct()
                .GroupBy(problem => problem.File)
                .OrderBy(file => file.Key != caseFile)
                .SelectMany(file => file.OrderBy(problem => problem.Line)),
        ];

    /// <summary>
    /// Checks see defaults where values could not be read. A finding follows from such a value if it lies at or inside it, or if its
    /// message names that key and either lies beside it or names its owner. Any use of a grade follows from a mistake in the grade.
    /// </summary>
    private bool FollowsFromAnother(string[] path, string message) =>
        unread.Any(bad =>
            bad switch
            {
                _ when path.AsSpan().StartsWith(bad) => true,
                ["carriers", var grade, ..] => Mentions(message, grade),
                [.. var above, var key] => Mentions(message, key)
                    && (path.AsSpan().StartsWith(above) || Mentions(message, above is [var section] ? section : $"'{above[^1]}'")),
                _ => false,
            }
        );

    private static bool Mentions(string message, string word)
    {
        bool IsInWord(int at) => at >= 0 && at < message.Length && (char.IsLetterOrDigit(message[at]) || message[at] == '_');
        return word.Length > 0
            && Enumerable
                .Range(0, message.Length)
                .Any(at => message.AsSpan(at).StartsWith(word) && !IsInWord(at - 1) && !IsInWord(at + word.Length));
    }

    private sealed class Findings(Problems problems, Spot part) : IFindings
    {
        public string Quote(string text) => Wording.Quote(text);

        public string Choose(string given, IReadOnlyCollection<string> known) => Wording.Choose(given, known);

        public void Error(string key, string message)
        {
            var spot = part.Find(key);
            if (!problems.FollowsFromAnother(spot.Path, message))
            {
                problems.Error(spot.Place.Says(message));
                if (spot.Path is ["carriers", ..])
                {
                    problems.MarkUnread(spot);
                }
            }
        }

        public void Warning(string key, string message) => problems.Warning(part.Find(key).Place.Says(message));
    }
}
