namespace Meshwatt.Optimization;

/// <summary>Values that keep every row, rule and either-or of a problem.</summary>
internal sealed record Solution(double Cost, double[] Shared, IReadOnlyList<Point> Points)
{
    /// <summary>The value of a scalar in shared columns.</summary>
    public double this[Linear expression] => Problem.ValueOf(expression, Shared);
}

/// <summary>How a search ended.</summary>
/// <param name="Termination">Why.</param>
/// <param name="Best">The best solution found.</param>
/// <param name="Bound">No solution costs less.</param>
internal sealed record Outcome(Termination Termination, Solution? Best, double Bound)
{
    /// <summary>For an unbounded problem, the columns that grow without limit, the most telling first.</summary>
    public IReadOnlyList<NamedGroup> UnboundedVariables { get; init; } = [];

    /// <summary>From the whole method, the rows that rules added, in the columns of the flat model.</summary>
    public IReadOnlyList<Row> LazyRows { get; init; } = [];

    /// <summary>The prices at the best solution, with its whole numbers and purchases held; null where none are known. They may take a solve.</summary>
    public Lazy<DualValues?>? Duals { get; init; }
}

/// <summary>By how much the least cost rises when a limit rises by 1. An upper limit that binds has a negative price, and NaN stands for one that is not known.</summary>
/// <param name="Rows">For each shared row.</param>
/// <param name="Columns">For each shared column, at whichever of its bounds it has reached.</param>
internal sealed record DualValues(double[] Rows, double[] Columns);

internal enum Termination
{
    GapReached,

    /// <summary>By the time limit or a cancellation.</summary>
    Stopped,

    /// <summary>Nothing is left to try, though the gap is open.</summary>
    Exhausted,

    Infeasible,
    Unbounded,
}

/// <summary>What a search is asked for, and when it must stop.</summary>
internal sealed record SolveOptions(double Gap, Budget Budget)
{
    public int Threads { get; init; } = 1;

    /// <summary>Whether the shared columns' starts give only about the right sizes, and not what to buy.</summary>
    public bool IsStartRough { get; init; }

    /// <summary>Cuts from earlier searches, to which this one adds its own.</summary>
    public CutCache? Cuts { get; init; }

    /// <summary>Ends the search at its first solution.</summary>
    public bool StopsAtFirstSolution { get; init; }

    /// <summary>False where only the solution is wanted. Nothing is then done for the bound alone, and back-offs stay in the model, so there is no bound.</summary>
    public bool SeeksBound { get; init; } = true;

    /// <summary>Takes the best cost and the bound, either of which may be infinite.</summary>
    public Action<double, double>? Report { get; init; }

    /// <summary>The relative error that a solution may keep on an approximated curve.</summary>
    public double Accuracy => Math.Clamp(Gap, 1e-5, 5e-3);

    /// <summary>A bound that reaches this value proves <paramref name="cost"/> to be within the gap.</summary>
    public double Cutoff(double cost) =>
        double.IsFinite(cost) ? cost - Math.Max(Math.Max(Gap, 1e-9) * Math.Abs(cost), Tolerance.Zero) : cost;
}
