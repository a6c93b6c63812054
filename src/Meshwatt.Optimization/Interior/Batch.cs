using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Meshwatt.Optimization.Interior.Sparse;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Up to four models with one pattern, and their part of each Newton step. Every phase ends where it needs the border, which the
/// <see cref="Linking"/> then sums up or hands down.
/// </summary>
internal sealed class Batch
{
    private readonly BatchPattern pattern;
    private readonly BoundBarrier bounds;
    private readonly ConeBarrier cones;

    /// <param name="pattern">The nodes.</param>
    /// <param name="elimination">Their elimination.</param>
    /// <param name="edges">How many edges that has.</param>
    /// <param name="memory">Gives its arrays.</param>
    public Batch(BatchPattern pattern, EliminationPattern elimination, int edges, LaneMemory memory)
    {
        (this.pattern, State, Factor) = (pattern, new(pattern, edges, memory), new(elimination, pattern.FirstRow, memory));
        (bounds, cones) = (new(pattern, State), new(pattern, State, memory));
    }

    public BatchState State { get; }

    public LdlFactor Factor { get; }

    /// <summary>Comes once the models are loaded, and the border has its values.</summary>
    public void Start(Centre centre)
    {
        bounds.Start(centre, rows: false);
        ComputeResiduals();
        for (var node = pattern.FirstRow; node < pattern.FirstBorder; node++)
        {
            State.Values[node] -= State.Residuals[node];
        }

        bounds.Start(centre, rows: true);
        cones.Start(centre);
    }

    /// <summary>Leaves in the border what the rows' dual values pay for each copy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ComputeResiduals()
    {
        var (starts, entries, matrix, values, residuals) = (pattern.Starts, pattern.Entries, State.Matrix, State.Values, State.Residuals);
        residuals.All[pattern.FirstBorder..].Clear();
        for (var node = 0; node < pattern.FirstRow; node++)
        {
            residuals[node] = -State.Constants[node];
        }

        for (var node = pattern.FirstRow; node < pattern.FirstBorder; node++)
        {
            var (terms, dual) = (node < pattern.FirstCone ? Lanes.Zero : State.Constants[node], State.Duals[node]);
            for (int at = starts[node], end = starts[node + 1]; at < end; at++)
            {
                terms = Vector256.MultiplyAddEstimate(matrix[at], values[entries[at]], terms);
                residuals[entries[at]] += matrix[at] * dual;
            }

            residuals[node] = values[node] - terms;
        }
    }

    public Progress Measure() => bounds.Measure(Factor.Diagonal) + cones.Measure(Factor.Diagonal);

    public void Factorise() => Factor.Factorise(State.Matrix, State.Solution, InteriorTuning.Regularisation);

    /// <inheritdoc cref="BoundBarrier.Aim"/>
    public void Aim(double? product)
    {
        bounds.Aim(product);
        cones.Aim(product);
        State.Solution.All[pattern.FirstBorder..].Clear();
    }

    /// <summary>Finishes a direction, once the system is solved forward and the border has its solution.</summary>
    public Reach Complete(bool isCorrector)
    {
        Factor.Backward(State.Solution);
        return bounds.ReachOf(isCorrector) + cones.ReachOf();
    }

    public void Move(StepLengths step)
    {
        bounds.Move(step);
        cones.Move(step);
    }
}
