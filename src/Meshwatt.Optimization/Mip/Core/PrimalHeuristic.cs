namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Looks for values that satisfy every constraint of a relaxation's model. It leaves the relaxation with the bounds and costs that it had,
/// and adds only valid rows to it, so no bound depends on what it does.
/// </summary>
/// <param name="relaxation">The LP to work in.</param>
/// <param name="start">A point to stay near.</param>
/// <param name="decided">Complementarities whose side the start has chosen.</param>
/// <param name="options">The accuracy and the time.</param>
internal delegate HeuristicResult PrimalHeuristic(
    Relaxation relaxation,
    double[] start,
    IEnumerable<Complementarity> decided,
    SolveOptions options
);

/// <summary>What a <see cref="PrimalHeuristic"/> found.</summary>
/// <param name="Values">A feasible solution, if it found one.</param>
/// <param name="HasNewCuts">Whether a lazy constraint learnt valid rows.</param>
/// <param name="BackOffs">The rows by which it moved away from points that failed an exact check.</param>
/// <param name="Duals">
/// The dual values at the solution, where the relaxation <see cref="Relaxation.KeepsDuals"/> and they are known.
/// </param>
internal sealed record HeuristicResult(double[]? Values, bool HasNewCuts, IReadOnlyList<Row> BackOffs, DualValues? Duals);
