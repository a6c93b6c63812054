using Meshwatt.Optimization.Interior.Sparse;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Four scaled models and the method's iterate in them, by node. Each row has a variable for its activity, which lies strictly within the
/// row's bounds or cone, and need not yet equal the sum of its terms. So a row's bounds are treated just as a column's are.
/// </summary>
internal sealed class BatchState(BatchPattern pattern, int edges, LaneMemory memory)
{
    /// <summary>Stands for a bound that is absent, whose dual value is 0. An equality has neither bound, and its activity never moves.</summary>
    public const double Far = 1e30;

    /// <summary>The entries of the rows, followed by the other edges of the Newton system.</summary>
    public LaneArray Matrix { get; } = memory.Take(edges);

    /// <summary>A column's cost, and the constant in a row of a cone.</summary>
    public LaneArray Constants { get; } = memory.Take(pattern.FirstBorder);

    public LaneArray Lower { get; } = memory.Take(pattern.FirstCone);

    public LaneArray Upper { get; } = memory.Take(pattern.FirstCone);

    public LaneArray Values { get; } = memory.Take(pattern.Count);

    /// <summary>Those of the rows.</summary>
    public LaneArray Duals { get; } = memory.Take(pattern.FirstBorder);

    public LaneArray LowerDuals { get; } = memory.Take(pattern.FirstCone);

    public LaneArray UpperDuals { get; } = memory.Take(pattern.FirstCone);

    /// <summary>For a column, minus its reduced cost; for a row, its activity less its terms.</summary>
    public LaneArray Residuals { get; } = memory.Take(pattern.Count);

    /// <summary>The right side of the Newton system, and then its solution: the move of a column, and minus that of a row's dual value.</summary>
    public LaneArray Solution { get; } = memory.Take(pattern.Count);

    /// <summary>The product of slack and dual value that the direction aims at. For a cone, the move of its value that this asks for.</summary>
    public LaneArray LowerTargets { get; } = memory.Take(pattern.FirstBorder);

    public LaneArray UpperTargets { get; } = memory.Take(pattern.FirstCone);
}

/// <summary>How far the values and the dual values move along a direction, as shares of it.</summary>
internal readonly record struct StepLengths(double Primal, double Dual)
{
    public StepLengths Map(Func<double, double> change) => new(change(Primal), change(Dual));
}

/// <summary>How far inside their bounds the first values lie, and the first product of slack and dual value.</summary>
internal readonly record struct Centre(double Slack, double Product);

/// <summary>What limits a step along a direction, and what it does to the sum of the products.</summary>
/// <param name="PrimalRate">The largest share of a slack that a full step uses up.</param>
/// <param name="DualRate">The same for a dual value.</param>
/// <param name="ByPrimal">The change of the sum with the primal step length.</param>
/// <param name="ByDual">With the dual one.</param>
/// <param name="ByBoth">With their product.</param>
internal readonly record struct Reach(double PrimalRate, double DualRate, double ByPrimal, double ByDual, double ByBoth)
{
    public static Reach operator +(Reach a, Reach b) =>
        new(
            Math.Max(a.PrimalRate, b.PrimalRate),
            Math.Max(a.DualRate, b.DualRate),
            a.ByPrimal + b.ByPrimal,
            a.ByDual + b.ByDual,
            a.ByBoth + b.ByBoth
        );

    /// <summary>The longest steps, up to full ones, that go this share of the way to the boundary.</summary>
    public StepLengths Steps(double share) => new StepLengths(PrimalRate, DualRate).Map(rate => share / Math.Max(share, rate));

    public double ChangeAt(StepLengths step) => (step.Primal * ByPrimal) + (step.Dual * ByDual) + (step.Primal * step.Dual * ByBoth);
}

/// <summary>How near an iterate is to an optimum, in scaled units.</summary>
/// <param name="Cost">That of its values.</param>
/// <param name="Bound">The Lagrangian bound of its dual values, but for the columns that <paramref name="DualError"/> is about.</param>
/// <param name="Products">The sum of slack times dual value.</param>
/// <param name="Pairs">How many such products there are.</param>
/// <param name="PrimalError">The most by which a row's activity misses its terms.</param>
/// <param name="DualError">The largest reduced cost that points to a bound which is absent.</param>
internal readonly record struct Progress(double Cost, double Bound, double Products, double Pairs, double PrimalError, double DualError)
{
    public static Progress operator +(Progress a, Progress b) =>
        new(
            a.Cost + b.Cost,
            a.Bound + b.Bound,
            a.Products + b.Products,
            a.Pairs + b.Pairs,
            Math.Max(a.PrimalError, b.PrimalError),
            Math.Max(a.DualError, b.DualError)
        );
}
