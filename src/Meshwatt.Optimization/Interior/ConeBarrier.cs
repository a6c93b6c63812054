using System.Runtime.CompilerServices;
using Meshwatt.Optimization.Interior.Sparse;
using Meshwatt.Optimization.Tuning;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.Intrinsics.Vector256;

namespace Meshwatt.Optimization.Interior;

/// <summary>The part of each Newton step that belongs to the cones. Its methods mirror those of <see cref="BoundBarrier"/>.</summary>
internal sealed class ConeBarrier(BatchPattern pattern, BatchState state, LaneMemory memory)
{
    private readonly int first = pattern.FirstCone;
    private readonly int end = pattern.FirstBorder;

    /// <summary>Each cone's <see cref="Scaling"/> at the iterate.</summary>
    private readonly LaneArray scalings = memory.Take(pattern.FirstBorder - pattern.FirstCone).From(-pattern.FirstCone);

    /// <summary>The move of each cone's value along the last direction.</summary>
    private readonly LaneArray moves = memory.Take(pattern.FirstBorder - pattern.FirstCone).From(-pattern.FirstCone);

    /// <summary>The entries of a cone in the Newton system, off the diagonal.</summary>
    public static IReadOnlyList<(int Row, int Column)> Pairs { get; } = [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)];

    [MethodImpl(AggressiveOptimization)]
    public void Start(Centre centre)
    {
        var slack = Create(centre.Slack);
        for (var node = first; node < end; node += ConeRows.Size)
        {
            var value = Lorentz.Read(state.Values, node).Lifted(slack, slack);
            value.Write(state.Values, node);
            (Lorentz.Identity(Create(centre.Product)) / value).Write(state.Duals, node);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public Progress Measure(LaneArray diagonal)
    {
        var (matrix, edge) = (state.Matrix, pattern.Entries.Length);
        Lanes bound = default,
            products = default,
            error = default;
        for (var node = first; node < end; node += ConeRows.Size)
        {
            var (value, dual) = (Lorentz.Read(state.Values, node), Lorentz.Read(state.Duals, node));
            var residual = Lorentz.Read(state.Residuals, node);
            bound -= dual.Dot(Lorentz.Read(state.Constants, node));
            products += dual.Dot(value);
            error = MaxNative(error, Abs(residual.T) + residual.Radius());

            // Minus the square of the scaling, in the rotated rows.
            var scaling = Scaling.Between(value, dual);
            scaling.Write(scalings, node);
            var (w, size) = (scaling.Point.Rotated(), scaling.Size * scaling.Size);
            var v = -2 * size * w;
            (diagonal[node], diagonal[node + 1]) = (v.T * w.T, v.A * w.A);
            (diagonal[node + 2], diagonal[node + 3]) = ((v.B * w.B) - size, (v.C * w.C) - size);
            (matrix[edge++], matrix[edge++], matrix[edge++]) = ((v.A * w.T) + size, v.B * w.T, v.B * w.A);
            (matrix[edge++], matrix[edge++], matrix[edge++]) = (v.C * w.T, v.C * w.A, v.C * w.B);
        }

        return new(0, Sum(bound), Sum(products), LaneArray.Width * (end - first) / ConeRows.Size, error.Largest(), 0);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Aim(double? product)
    {
        for (var node = first; node < end; node += ConeRows.Size)
        {
            var value = Lorentz.Read(state.Values, node);
            var push = product is { } central ? CorrectedPush(node, value, central) : default;
            push.Write(state.LowerTargets, node);
            (Lorentz.Read(state.Residuals, node) + push - value).Write(state.Solution, node);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public Reach ReachOf()
    {
        Lanes primalRate = default,
            dualRate = default,
            byPrimal = default,
            byDual = default,
            byBoth = default;
        for (var node = first; node < end; node += ConeRows.Size)
        {
            var (value, dual, dualMove) = (Lorentz.Read(state.Values, node), Lorentz.Read(state.Duals, node), DualMoveOf(node));
            var move = Lorentz.Read(state.LowerTargets, node) - value - Scaling.Read(scalings, node).ApplyTwice(dualMove);
            move.Write(moves, node);
            (primalRate, dualRate) = (MaxNative(primalRate, value.RateOf(move)), MaxNative(dualRate, dual.RateOf(dualMove)));
            (byPrimal, byDual, byBoth) = (byPrimal + move.Dot(dual), byDual + value.Dot(dualMove), byBoth + move.Dot(dualMove));
        }

        return new(primalRate.Largest(), dualRate.Largest(), Sum(byPrimal), Sum(byDual), Sum(byBoth));
    }

    /// <summary>A point that would leave its cone is lifted back, and not stopped short, so that it can still slide round the boundary.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Move(StepLengths step)
    {
        for (var node = first; node < end; node += ConeRows.Size)
        {
            var value = Moved(Lorentz.Read(state.Values, node), step.Primal, Lorentz.Read(moves, node));
            var dual = Moved(Lorentz.Read(state.Duals, node), step.Dual, DualMoveOf(node));
            var least = InteriorTuning.LeastShareOfProduct * value.Dot(dual);
            value.Lifted(least / (dual.T + dual.Radius()), default).Write(state.Values, node);
            dual.Lifted(least / (value.T + value.Radius()), default).Write(state.Duals, node);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static Lorentz Moved(in Lorentz point, double step, in Lorentz move)
    {
        var (kept, radius) = (1 - InteriorTuning.ShareToBoundary, point.Radius());
        return (point + (Create(step) * move)).Lifted(kept * (point.T - radius), kept * (point.T + radius));
    }

    [MethodImpl(AggressiveInlining)]
    private Lorentz DualMoveOf(int node) => -Lanes.One * Lorentz.Read(state.Solution, node);

    [MethodImpl(AggressiveOptimization)]
    private Lorentz CorrectedPush(int node, in Lorentz value, double product)
    {
        // Where the scaling has taken them, value and dual value are one point.
        var scaling = Scaling.Read(scalings, node);
        var middle = scaling.Undo(value);
        var error = middle.Clipped(scaling.Undo(Lorentz.Read(moves, node))) * middle.Clipped(scaling.Apply(DualMoveOf(node)));
        return scaling.Apply((Lorentz.Identity(Create(product)) - error) / middle);
    }

    /// <summary>Nesterov and Todd's symmetric map, which takes a cone's dual value to where its inverse takes the value.</summary>
    /// <param name="Point">The point with a determinant of 1 to which it turns the identity.</param>
    /// <param name="Size">What it then multiplies by.</param>
    private readonly record struct Scaling(Lorentz Point, Lanes Size)
    {
        [MethodImpl(AggressiveOptimization)]
        public static Scaling Between(in Lorentz value, in Lorentz dual)
        {
            var (valueSize, dualSize) = (Sqrt(value.Determinant()), Sqrt(dual.Determinant()));
            var (unitValue, unitDual) = (Lanes.One / valueSize * value, Lanes.One / dualSize * dual);
            var point = Lanes.One / Sqrt(2 * (Lanes.One + unitValue.Dot(unitDual))) * (unitValue + unitDual.Reflected());
            return new(point, Sqrt(valueSize / dualSize));
        }

        [MethodImpl(AggressiveInlining)]
        public static Scaling Read(LaneArray array, int first)
        {
            var tail = new Lorentz(default, array[first + 1], array[first + 2], array[first + 3]);
            return new(tail.WithT(Sqrt(Lanes.One + tail.Dot(tail))), array[first]);
        }

        [MethodImpl(AggressiveInlining)]
        public void Write(LaneArray array, int first) =>
            (array[first], array[first + 1], array[first + 2], array[first + 3]) = (Size, Point.A, Point.B, Point.C);

        [MethodImpl(AggressiveOptimization)]
        public Lorentz Apply(in Lorentz x) => Size * Point.Boost(x);

        [MethodImpl(AggressiveOptimization)]
        public Lorentz ApplyTwice(in Lorentz x) => Size * Size * ((2 * Point.Dot(x) * Point) - x.Reflected());

        [MethodImpl(AggressiveOptimization)]
        public Lorentz Undo(in Lorentz x) => Lanes.One / Size * Point.Reflected().Boost(x);
    }
}
