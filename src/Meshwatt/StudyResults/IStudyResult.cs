namespace Meshwatt;

/// <summary>The answer to any command: a study of one site, a batch of plans, a check or a fit. It never changes.</summary>
public interface IStudyResult
{
    /// <summary>What looks doubtful in the inputs or the answer.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <summary>The text that the command's <c>--json</c> prints.</summary>
    string ToJson();
}
