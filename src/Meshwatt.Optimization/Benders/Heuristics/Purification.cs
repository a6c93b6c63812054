using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Turns one block's interior point into a solution. What is nearly on a bound or a curve is put there, and the simplex method then moves
/// as little as it takes to satisfy every constraint again.
/// </summary>
/// <param name="state">The search.</param>
/// <param name="lazy">The block's cones and lazy rows.</param>
/// <param name="index">The block.</param>
/// <param name="interior">Its interior point.</param>
/// <param name="shared">The shared values, which differ little from that point's.</param>
/// <param name="leaf">Their bounds.</param>
internal sealed class Purification(BendersState state, LazyParts lazy, int index, PrimalDual interior, double[] shared, VariableBounds leaf)
{
    private readonly Block block = state.Problem.Blocks[index];

    /// <summary>Null where it finds no solution.</summary>
    /// <param name="ends">
    /// Null to hold every copy. Otherwise each continuous size and peak may rise, and so may these state variables, at which the block ends.
    /// </param>
    public Point? Run(IReadOnlySet<int>? ends = null)
    {
        double[] point = [.. interior.Values];
        foreach (var pair in block.Complementarities)
        {
            var both = Math.Min(point[pair.First], point[pair.Second]);
            (point[pair.First], point[pair.Second]) = (point[pair.First] - both, point[pair.Second] - both);
        }

        List<Row> rows = [.. block.Model.Rows, .. lazy.RowsOf(index), .. lazy.ConesOf(index).SelectMany(cone => cone.TangentsNear(point))];
        List<Column> columns = [.. block.Model.Columns];
        foreach (var copy in block.Copies)
        {
            columns[copy.Local] = Held(copy, ends);
        }

        if (Presolve.Reduce(columns, rows) is not { } model)
        {
            return null;
        }

        var relaxation = new Relaxation(FlatModel.OfBlock(block, model)) { Shared = shared };
        var nearby = new NearbyPoint(point, interior.Scales, interior.TypicalPrice);
        nearby.Anchor(relaxation.Lp, model, _ => InteriorTuning.BasicShare, InteriorTuning.BasicShare);
        var values = Dive.Run(relaxation, point, [], state.Options with { Budget = state.Budget }).Values;
        return values is null ? null : new(block, values, shared);
    }

    /// <summary>A copy is fixed, but for a term of a sum, which may move the way that the sum's dual value rewards.</summary>
    private Column Held(LocalCopy copy, IReadOnlySet<int>? ends)
    {
        var isElastic = ends is not null;
        var (column, value, role) = (block.Model.Columns[copy.Local], shared[copy.Shared], state.Problem.RoleOf(copy.Shared));
        if (state.Problem.Details[copy.Shared].IsTermOfSum)
        {
            return isElastic && role == SharedRole.Subtotal ? column
                : interior.ReducedCosts[copy.Local] <= 0 || role == SharedRole.Allocation ? column with { Upper = value }
                : column with { Lower = value };
        }

        if (ends?.Contains(copy.Shared) == true)
        {
            return column with { Lower = value };
        }

        var isSize = role == SharedRole.Capacity && value < leaf.Upper[copy.Shared];
        return isElastic && (isSize || role == SharedRole.Peak)
            ? column with
            {
                Cost = state.Penalties.Values[copy.Shared],
                Lower = value,
            }
            : column with
            {
                Lower = value,
                Upper = value,
            };
    }
}
