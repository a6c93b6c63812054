namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>A point that need not be a vertex, near which a solve is to find a feasible one, and no optimum.</summary>
/// <param name="Values">Those of the columns. Superbasic ones start there.</param>
/// <param name="Price">A typical cost. Taking a variable off its bound counts as this and its own cost, and any other move as far less.</param>
internal sealed record Anchor(double[] Values, double Price);
