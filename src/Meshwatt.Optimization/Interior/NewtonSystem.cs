using Meshwatt.Optimization.Interior.Sparse;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Interior;

/// <summary>
/// A whole problem's iterate and its Newton steps. Each block is eliminated by itself, and leaves a Schur complement on the shared
/// columns, so the work grows only in proportion to the horizon. The results do not depend on the number of threads.
/// </summary>
internal sealed class NewtonSystem : IDisposable
{
    private readonly LaneMemory memory = new();
    private readonly int threads;
    private readonly Linking linking;
    private readonly Batch shared;
    private readonly Batch[] batches;
    private readonly LaneModel sharedModel;
    private readonly LaneModel[] blockModels;

    /// <param name="pattern">The models, and their sparsity.</param>
    /// <param name="start">The solution of a similar relaxation, to start near.</param>
    /// <param name="costUnit">The cost that counts as 1.</param>
    /// <param name="threads">How many to use.</param>
    public NewtonSystem(NewtonPattern pattern, InteriorSolution? start, double costUnit, int threads)
    {
        (this.threads, linking) = (threads, pattern.Linking);
        Centre centre = start is null
            ? new(InteriorTuning.ColdSlack, InteriorTuning.ColdProduct)
            : new(InteriorTuning.WarmSlack, InteriorTuning.WarmProduct);
        shared = new(pattern.Shared, pattern.SharedElimination, linking.Edges.Count, memory);
        sharedModel = new(pattern.Shared, pattern.Shared.Placements[0], shared.State, 0, costUnit);
        LaneModel.Empty(pattern.Shared, shared.State);
        sharedModel.Load(start?.Shared.Values);
        shared.Start(centre);
        blockModels = new LaneModel[pattern.Blocks.Placements.Count];
        batches = Workers.Map(pattern.BatchCount, threads, index =>
        {
            var batch = new Batch(pattern.Blocks, pattern.BlockElimination, pattern.BlockEdges, memory);
            LaneModel.Empty(pattern.Blocks, batch.State);
            foreach (var (block, lane) in linking.BlocksOf(index))
            {
                blockModels[block] = new(pattern.Blocks, pattern.Blocks.Placements[block], batch.State, lane, costUnit);
                blockModels[block].Load(start?.Blocks[block].Values);
            }

            linking.HandDown(shared.State.Values, index, batch.State.Values);
            batch.Start(centre);
            return batch;
        });
    }

    /// <summary>Takes a step along the last corrector, if there is one, and factorises the system at the new iterate.</summary>
    public Progress Advance(StepLengths? step)
    {
        void Move(Batch batch)
        {
            if (step is { } lengths)
            {
                batch.Move(lengths);
            }
        }

        Move(shared);
        var parts = Workers.Map(batches.Length, threads, index =>
        {
            var batch = batches[index];
            Move(batch);
            linking.HandDown(shared.State.Values, index, batch.State.Values);
            batch.ComputeResiduals();
            var progress = batch.Measure();
            batch.Factorise();

            // The predictor begins while the factors are in the cache.
            Begin(batch, null);
            return progress;
        });

        shared.ComputeResiduals();
        SumUp(state => state.Residuals);
        var total = parts.Aggregate(shared.Measure(), (sum, part) => sum + part);
        linking.SumUpSchur(batches, shared);
        shared.Factorise();
        return total;
    }

    /// <summary>Works out the direction to the optimum. It comes once after each <see cref="Advance"/>.</summary>
    public Reach Predict() => Finish(null);

    /// <summary>Works out the direction to a product on the central path, from the predictor.</summary>
    public Reach Correct(double product)
    {
        Workers.Each(batches, threads, batch => Begin(batch, product));
        return Finish(product);
    }

    /// <summary>The inverse Hessian among some shared columns, in their own units. It must come between an advance and its predictor.</summary>
    public double[][] InverseHessian(IReadOnlyList<int> columns)
    {
        var (nodes, scales, vector) = (sharedModel.Placement.Columns, sharedModel.Placement.Model.Scales, shared.State.Solution);
        double[] RowOf(int column)
        {
            vector.All.Clear();
            if (nodes[column] >= 0)
            {
                vector[nodes[column], 0] = scales[column] / sharedModel.CostUnit;
                shared.Factor.Forward(vector);
                shared.Factor.Backward(vector);
            }

            return [.. columns.Select(other => nodes[other] < 0 ? 0 : scales[other] * vector[nodes[other], 0])];
        }

        return [.. columns.Select(RowOf)];
    }

    public (PrimalDual Shared, PrimalDual[] Blocks) Read() =>
        (sharedModel.Read(), Workers.Map(blockModels.Length, threads, block => blockModels[block].Read()));

    public void Dispose() => memory.Dispose();

    private static void Begin(Batch batch, double? product)
    {
        batch.Aim(product);
        batch.Factor.Forward(batch.State.Solution);
    }

    private Reach Finish(double? product)
    {
        shared.Aim(product);
        SumUp(state => state.Solution);
        shared.Factor.Forward(shared.State.Solution);
        var own = shared.Complete(product is not null);
        var parts = Workers.Map(batches.Length, threads, index =>
        {
            linking.HandDown(shared.State.Solution, index, batches[index].State.Solution);
            return batches[index].Complete(product is not null);
        });
        return parts.Aggregate(own, (sum, part) => sum + part);
    }

    private void SumUp(Func<BatchState, LaneArray> vector)
    {
        for (var index = 0; index < batches.Length; index++)
        {
            linking.SumUp(index, vector(batches[index].State), vector(shared.State));
        }
    }
}
