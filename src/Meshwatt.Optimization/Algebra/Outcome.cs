namespace Meshwatt.Optimization;

/// <summary>Values that satisfy every constraint of a problem, its lazy constraints and complementarities too.</summary>
public sealed record Solution(double Cost, double[] Shared, IReadOnlyList<Point> Points)
{
    /// <summary>The value of a scalar in shared variables.</summary>
    public double this[Linear expression] => Problem.ValueOf(expression, Shared);
}

/// <summary>How a search ended.</summary>
/// <param name="Termination">Why.</param>
/// <param name="Best">The incumbent.</param>
/// <param name="Bound">No solution costs less.</param>
public sealed record Outcome(Termination Termination, Solution? Best, double Bound)
{
    internal static Outcome Infeasible => new(Termination.Infeasible, null, double.PositiveInfinity);

    /// <summary>For an unbounded problem, the variables that grow without limit, the most telling first.</summary>
    public IReadOnlyList<NamedGroup> UnboundedVariables { get; init; } = [];

    /// <summary>From the monolithic solver, the lazy rows that were found, in the columns of the flat model.</summary>
    internal IReadOnlyList<Row> LazyRows { get; init; } = [];

    /// <summary>A basis near the incumbent for the flat model with those rows, where one is known.</summary>
    internal Basis? Basis { get; init; }

    /// <summary>The dual values at the incumbent, with its integers fixed; null where none are known. They may take a solve.</summary>
    public Lazy<DualValues?>? Duals { get; init; }

    internal static Outcome Unbounded(IReadOnlyList<NamedGroup> variables) =>
        new(Termination.Unbounded, null, double.NegativeInfinity) { UnboundedVariables = variables };

    /// <summary>The outcome together with a bound that another method has proved.</summary>
    internal Outcome WithBound(double other, SolveOptions options)
    {
        var bound = Math.Max(other, Bound);
        var isProved = Best is not null && bound >= options.Cutoff(Best.Cost);
        return this with { Bound = bound, Termination = isProved ? Termination.GapReached : Termination };
    }
}

/// <summary>
/// By how much the least cost rises when a limit rises by 1. An upper limit that binds has a negative dual value, and NaN stands for one
/// that is not known.
/// </summary>
/// <param name="Rows">For each shared constraint.</param>
/// <param name="Columns">For each shared variable, at whichever of its bounds it has reached.</param>
public sealed record DualValues(double[] Rows, double[] Columns)
{
    /// <summary>From Benders: what a block would pay for one more unit in its copy of a shared variable. What is left out is 0.</summary>
    internal IReadOnlyDictionary<(int Block, int Shared), double>? Copies { get; init; }
}

public enum Termination
{
    GapReached,

    /// <summary>By the time limit or a cancellation, or because the search was to be brief.</summary>
    Stopped,

    /// <summary>Nothing is left to try, though the gap is open.</summary>
    Exhausted,

    Infeasible,
    Unbounded,
}
