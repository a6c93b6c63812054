namespace Meshwatt.Optimization;

/// <summary>
/// A constraint with too many rows to write out, which are separated as they are violated; or one that an exact calculation must verify.
/// </summary>
public abstract class LazyConstraint
{
    /// <summary>
    /// All that its rows are made from, so that two with equal inputs have the same rows. Null where that cannot be said.
    /// </summary>
    public virtual IEnumerable<Linear>? Inputs => null;

    /// <summary>The cones that its rows approximate, if that is all they do.</summary>
    public virtual IEnumerable<Cone> Cones() => [];

    /// <summary>
    /// Adds valid rows that the point violates. <paramref name="accuracy"/> is the relative error that an outer approximation of a curve
    /// may keep; hard limits ignore it.
    /// </summary>
    public virtual void Separate(Point point, double accuracy, List<Row> rows) { }

    /// <summary>
    /// Whether the point is near enough for a Benders iterate, whose cost only guides the search, though it may violate some rows.
    /// </summary>
    public virtual bool IsNearlySatisfied(Point point, double accuracy)
    {
        var rows = new List<Row>();
        Separate(point, accuracy, rows);
        return rows.Count == 0;
    }

    /// <summary>A valid row that is like one from another block, which has been put into this block's columns and steps; or null.</summary>
    public virtual Row? AnalogousRow(Block block, Row other) => null;

    /// <summary>Each column that is further from its curve than the accuracy allows, and by how much it would have to rise.</summary>
    public virtual IEnumerable<(int Column, double By)> CurveErrors(Point point, double accuracy) => [];

    /// <summary>
    /// Columns that lie above the convex curve which they should be on: the relaxation is not tight there, because wasting pays.
    /// </summary>
    public virtual IEnumerable<int> AboveCurve(Point point) => [];

    /// <summary>
    /// Adds secants that cut off columns above their curves, given the <paramref name="range"/> that an expression can take in a step.
    /// </summary>
    public virtual void AddSecants(Point point, Func<Linear, int, (double Least, double Most)> range, List<Row> rows) { }

    /// <summary>The exact check of a point that satisfies every row.</summary>
    /// <param name="point">The point.</param>
    /// <param name="backOffs">
    /// Takes rows that steer these integers toward a point that passes. They may cut off feasible solutions, so no bound rests on them.
    /// </param>
    public virtual Verification Verify(Point point, List<Row> backOffs) => Verification.Passed;
}

/// <summary>From best to worst.</summary>
public enum Verification
{
    Passed,

    /// <summary>The point fails, and there are back-offs to try.</summary>
    BackedOff,

    /// <summary>The point fails, and the constraint now knows valid rows that cut it off.</summary>
    CutOff,

    Rejected,
}
