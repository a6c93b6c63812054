using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>A problem with other bounds and costs on its shared variables and totals.</summary>
/// <param name="Columns">Those variables.</param>
/// <param name="Start">A point near the optimum.</param>
/// <param name="Rounds">The most Benders rounds after the start.</param>
/// <param name="Tolerance">A difference in cost that does not matter.</param>
internal sealed record Perturbation(Column[] Columns, double[] Start, int Rounds, double Tolerance)
{
    public bool IsStartFeasible { get; init; }

    /// <summary>The first trust region's radius, as a share of each variable's scale.</summary>
    public double Radius { get; init; } = ReoptimisationTuning.RadiusFromSolution;

    /// <summary>Sums whose dual value is known. Subproblems then pay that, and need not keep to their terms.</summary>
    public IReadOnlyDictionary<Sum, double> SumDuals { get; init; } = new Dictionary<Sum, double>();

    public PricedCopies Priced { get; init; } = PricedCopies.None;

    /// <summary>Rounds beyond so many are made only while <see cref="Reoptimiser.Work"/> is below so much.</summary>
    public (int Rounds, long Work) Ration { get; init; } = (int.MaxValue, 0);

    /// <summary>Variables whose cost only pushes them to a bound, and says nothing of which point is better.</summary>
    public IReadOnlySet<int> Rewarded { get; init; } = new HashSet<int>();

    public double CostOf(double[] shared) => Columns.Select((column, i) => Rewarded.Contains(i) ? 0 : column.Cost * shared[i]).Sum();
}

/// <summary>The best point that was found for a perturbed problem.</summary>
/// <param name="Cost">Its cost, less the problem's constant.</param>
/// <param name="Shared">Its shared variables and totals.</param>
/// <param name="Duals">The dual values of the shared constraints, and of the shared variables and totals.</param>
/// <param name="Limits">The dual values of the blocks' limits.</param>
/// <param name="IsConverged">False where the rounds or the time ran out first, or the search's dual values stood in for some.</param>
public sealed record Reoptimum(
    double Cost,
    double[] Shared,
    DualValues Duals,
    IReadOnlyDictionary<LimitSide, double> Limits,
    bool IsConverged
);
