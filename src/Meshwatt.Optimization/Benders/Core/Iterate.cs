using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Values of the shared variables, and what the subproblems made of them. It need not be feasible.</summary>
/// <param name="Shared">The values.</param>
/// <param name="Cost">Their cost and the subproblems', penalties included; only a lower bound if the evaluation stopped early.</param>
/// <param name="Highest">For each variable, the highest of its value and its local copies.</param>
/// <param name="PenaltyPaid">For each variable, the penalty that subproblems paid to deviate from it.</param>
internal sealed record Iterate(double[] Shared, double Cost, double[] Highest, double[] PenaltyPaid)
{
    public bool IsFarFromFeasible => PenaltyPaid.Sum() > PenaltyTuning.FarFromFeasible * Math.Abs(Cost);

    /// <summary>The subproblems' cost, without what they paid and earned for deviating from their terms of sums.</summary>
    public required double BlockCost { get; init; }

    /// <summary>The values that were evaluated, with each term of a sum as its subproblem made it.</summary>
    public required double[] Reached { get; init; }

    /// <summary>The dual value of each sum here.</summary>
    public required double[] SumDuals { get; init; }

    /// <summary>The ranges that it was evaluated with, widened to hold those dual values.</summary>
    public required DualRanges DualRanges { get; init; }
}
