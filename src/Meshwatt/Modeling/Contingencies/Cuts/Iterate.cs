using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>A point of the search that is checked against contingencies, and what has been found of it so far.</summary>
/// <param name="period">The period whose steps start contingencies.</param>
/// <param name="point">Its solution.</param>
/// <param name="uses">The design decisions that contingencies depend on.</param>
internal sealed class Iterate(Period period, Point point, IReadOnlyList<Linear> uses)
    : OperatingPoint(
        period.Design,
        decision => point[decision, 0],
        (key, step) => period.PreContingencyStates.TryGetValue(key, out var state) ? point[state, step] : null
    )
{
    public Point Point => point;

    public CheckStage Stage { get; set; }

    /// <summary>The relative error that the search allows for now.</summary>
    public double Accuracy { get; init; }

    public bool IsVerified => Stage != CheckStage.Separation;

    /// <summary>The value of each decision that contingencies depend on.</summary>
    public double[] Decisions => field ??= [.. uses.Select(Value)];

    /// <summary>For each step, the value of each pre-contingency state.</summary>
    public double[][] States =>
        field ??= [
            .. Enumerable
                .Range(0, period.Steps)
                .Select(step => period.PreContingencyStates.Values.Select(state => point[state, step]).ToArray()),
        ];

    /// <summary>By <see cref="PostContingencyState.Key"/>, the states that it survives from every start, and up to which stage.</summary>
    public Dictionary<string, CheckStage> Survived { get; } = [];

    public List<Row> BackOffs { get; } = [];
}

/// <summary>How strictly a point is checked, from the loosest.</summary>
internal enum CheckStage
{
    /// <summary>During the search, on a convex relaxation and perhaps from only some starts.</summary>
    Separation,

    /// <summary>Before a plan is accepted: from every start, with fractions of generator sets.</summary>
    Verification,

    /// <summary>The same with whole generator sets. That is not convex, so it gives only back-offs.</summary>
    IntegerVerification,
}
