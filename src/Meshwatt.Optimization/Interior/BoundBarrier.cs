using System.Runtime.CompilerServices;
using Meshwatt.Optimization.Interior.Sparse;
using Meshwatt.Optimization.Tuning;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.Intrinsics.Vector256;

namespace Meshwatt.Optimization.Interior;

/// <summary>The part of each Newton step that belongs to the bounds of columns and rows.</summary>
internal sealed class BoundBarrier(BatchPattern pattern, BatchState state)
{
    private readonly int firstRow = pattern.FirstRow;
    private readonly int count = pattern.FirstCone;

    /// <summary>Moves the values of the columns or of the rows inside their bounds, and puts their dual values on the central path.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Start(Centre centre, bool rows)
    {
        var (far, product) = (Create(BatchState.Far), Create(centre.Product));
        for (var node = rows ? firstRow : 0; node < (rows ? count : firstRow); node++)
        {
            var (lower, upper) = (state.Lower[node], state.Upper[node]);
            var (margin, isFixed) = (Min(Create(centre.Slack), (upper - lower) / 2), GreaterThanOrEqual(lower, upper));
            var value = state.Values[node] = Min(Max(state.Values[node], lower + margin), upper - margin);
            lower = state.Lower[node] = ConditionalSelect(isFixed, -far, Max(lower, -far));
            upper = state.Upper[node] = ConditionalSelect(isFixed, far, Min(upper, far));
            state.LowerDuals[node] = GreaterThan(lower, -far) & (product / (value - lower));
            state.UpperDuals[node] = LessThan(upper, far) & (product / (upper - value));
            if (rows)
            {
                state.Duals[node] = state.LowerDuals[node] - state.UpperDuals[node];
            }
        }
    }

    /// <summary>Measures the iterate, whose residuals are up to date, and writes its part of the Newton system's diagonal.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Progress Measure(LaneArray diagonal)
    {
        Lanes cost = default,
            bound = default,
            products = default,
            pairs = default,
            primalError = default,
            dualError = default;
        for (var node = 0; node < count; node++)
        {
            var (low, high) = (LowerSide(node), UpperSide(node));
            var (value, residual) = (state.Values[node], state.Residuals[node]);
            var price = node < firstRow ? -residual : state.Duals[node];
            var isRising = GreaterThan(price, Lanes.Zero);
            var isHeld = ConditionalSelect(isRising, low.IsPresent, high.IsPresent);
            bound += price * (value + (isHeld & ConditionalSelect(isRising, -low.Slack, high.Slack)));
            products += (low.Slack * low.Dual) + (high.Slack * high.Dual);
            pairs += (low.IsPresent & Lanes.One) + (high.IsPresent & Lanes.One);
            if (node < firstRow)
            {
                cost += state.Constants[node] * value;
                dualError = MaxNative(dualError, AndNot(Abs(price), isHeld));
                diagonal[node] = low.Curvature + high.Curvature;
            }
            else
            {
                primalError = MaxNative(primalError, Abs(residual));
                diagonal[node] = -Give(low, high);
            }
        }

        return new(Sum(cost), Sum(bound), Sum(products), Sum(pairs), primalError.Largest(), dualError.Largest());
    }

    /// <summary>
    /// Writes the right side of the Newton system: for the predictor, which aims at the optimum, or after it for Mehrotra's corrector, which
    /// aims at a product on the central path and allows for the predictor's second-order error.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Aim(double? product)
    {
        var (isCorrector, central) = (product is not null, Create(product ?? 0));
        for (var node = 0; node < count; node++)
        {
            var (low, high) = (LowerSide(node), UpperSide(node));
            Lanes lowTarget = default,
                highTarget = default;
            if (isCorrector)
            {
                var move = MoveOf(node, low, high, default, default);
                state.LowerTargets[node] = lowTarget = low.CorrectedTarget(central, move);
                state.UpperTargets[node] = highTarget = high.CorrectedTarget(central, -move);
            }

            var push = (lowTarget * low.Nearness) - (highTarget * high.Nearness);
            state.Solution[node] = state.Residuals[node] + (node < firstRow ? push : (push - state.Duals[node]) * Give(low, high));
        }
    }

    /// <summary>How far the direction that was just solved for can go.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Reach ReachOf(bool isCorrector)
    {
        Lanes primalRate = default,
            dualRate = default,
            byPrimal = default,
            byDual = default,
            byBoth = default;
        for (var node = 0; node < count; node++)
        {
            var (low, high) = (LowerSide(node), UpperSide(node));
            var lowTarget = isCorrector ? state.LowerTargets[node] : default;
            var highTarget = isCorrector ? state.UpperTargets[node] : default;
            var move = MoveOf(node, low, high, lowTarget, highTarget);
            var (lowStep, highStep) = (low.DualStep(lowTarget, move), high.DualStep(highTarget, -move));
            primalRate = MaxNative(primalRate, MaxNative(-move * low.Nearness, move * high.Nearness));
            dualRate = MaxNative(dualRate, MaxNative(low.IsPresent & (-lowStep / low.Dual), high.IsPresent & (-highStep / high.Dual)));
            byPrimal += move * (low.Dual - high.Dual);
            byDual += (low.Slack * lowStep) + (high.Slack * highStep);
            byBoth += move * (lowStep - highStep);
        }

        return new(primalRate.Largest(), dualRate.Largest(), Sum(byPrimal), Sum(byDual), Sum(byBoth));
    }

    /// <summary>Steps along the corrector. A slack or dual value that would come too near to 0 stops short, which leaves a residual.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Move(StepLengths step)
    {
        var most = InteriorTuning.ShareToBoundary;
        for (var node = 0; node < count; node++)
        {
            var (low, high, lowTarget, highTarget) = (LowerSide(node), UpperSide(node), state.LowerTargets[node], state.UpperTargets[node]);
            var move = MoveOf(node, low, high, lowTarget, highTarget);
            var lowDual = state.LowerDuals[node] += MaxNative(step.Dual * low.DualStep(lowTarget, move), -most * low.Dual);
            var highDual = state.UpperDuals[node] += MaxNative(step.Dual * high.DualStep(highTarget, -move), -most * high.Dual);
            state.Values[node] += MinNative(MaxNative(step.Primal * move, -most * low.Slack), most * high.Slack);
            if (node >= firstRow)
            {
                var ofEquality = state.Duals[node] - (step.Dual * state.Solution[node]);
                state.Duals[node] = ConditionalSelect(low.IsPresent | high.IsPresent, lowDual - highDual, ofEquality);
            }
        }
    }

    /// <summary>How far a row's activity moves for each unit of its dual value. That of an equality does not.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Lanes Give(in Side low, in Side high) =>
        (low.IsPresent | high.IsPresent) & (Lanes.One / (low.Curvature + high.Curvature));

    [MethodImpl(AggressiveInlining)]
    private Lanes MoveOf(int node, in Side low, in Side high, Lanes lowTarget, Lanes highTarget) =>
        node < firstRow
            ? state.Solution[node]
            : ((lowTarget * low.Nearness) - (highTarget * high.Nearness) - state.Duals[node] + state.Solution[node]) * Give(low, high);

    [MethodImpl(AggressiveInlining)]
    private Side LowerSide(int node) => new(state.Values[node] - state.Lower[node], state.LowerDuals[node]);

    [MethodImpl(AggressiveInlining)]
    private Side UpperSide(int node) => new(state.Upper[node] - state.Values[node], state.UpperDuals[node]);

    /// <summary>One bound's slack and dual value.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Side(Lanes slack, Lanes dual)
    {
        public Lanes Slack { get; } = slack;

        public Lanes Dual { get; } = dual;

        public Lanes Nearness { get; } = Lanes.One / slack;

        public Lanes IsPresent
        {
            [MethodImpl(AggressiveInlining)]
            get => GreaterThan(Dual, Lanes.Zero);
        }

        public Lanes Curvature
        {
            [MethodImpl(AggressiveInlining)]
            get => Dual * Nearness;
        }

        /// <summary>The change of the dual value that takes the product to its target, to first order, while the slack moves.</summary>
        [MethodImpl(AggressiveInlining)]
        public Lanes DualStep(Lanes target, Lanes move) => ((target - (Dual * move)) * Nearness) - Dual;

        /// <summary>Neither factor of the second-order error counts beyond where it would reach 0.</summary>
        [MethodImpl(AggressiveInlining)]
        public Lanes CorrectedTarget(Lanes product, Lanes predicted) =>
            IsPresent & (product - (MaxNative(predicted, -Slack) * MaxNative(DualStep(default, predicted), -Dual)));
    }
}
