using Meshwatt.Results;

namespace Meshwatt;

/// <summary>What <c>hvac fit</c> learnt of a zone from a trend log.</summary>
public sealed record ZoneFitResult : IStudyResult
{
    internal ZoneFitResult(string file) => File = file;

    /// <summary>The log.</summary>
    public string File { get; }

    public int Rows { get; internal init; }

    public int StepMinutes { get; internal init; }

    /// <summary>What each column was taken for, and its heading.</summary>
    public IReadOnlyList<(string Role, string Source)> Columns { get; internal init; } = [];

    public int FittedDays { get; internal init; }

    /// <summary>The days that were left out, to test on.</summary>
    public int TestedDays { get; internal init; }

    /// <summary>Null where it was not identified, and <see cref="PhysicalRefusal"/> then says why.</summary>
    public FittedPhysics? Physical { get; internal init; }

    public string? PhysicalRefusal { get; internal init; }

    /// <summary>Null where it was not identified, and <see cref="RegressionRefusal"/> then says why.</summary>
    public FittedRegression? Regression { get; internal init; }

    public string? RegressionRefusal { get; internal init; }

    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    public string ToJson() => ZoneFitJson.Write(this);
}
