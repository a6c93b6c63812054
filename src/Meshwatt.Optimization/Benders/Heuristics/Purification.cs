using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Interior;
using Meshwatt.Optimization.Lp;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Heuristics;

/// <summary>
/// Turns one block's interior point into a solution. The simplex method first moves it as little as it takes to lie on its curves and
/// satisfy every constraint. With the variables of the curves held there, it then finds the optimum, since a variable that stands for the
/// least that its constraints allow is only right at one.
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

        List<Column> columns = [.. block.Model.Columns];
        foreach (var copy in block.Copies)
        {
            columns[copy.Local] = Held(copy, ends);
        }

        var cones = lazy.ConesOf(index);
        var values = cones.Count == 0 ? WithoutCurves(columns, point) : OnCurves(columns, point, cones);
        return values is null ? null : new(block, values, shared);
    }

    private double[]? WithoutCurves(List<Column> columns, double[] point)
    {
        var settled = Settled(columns, point, InteriorTuning.Snap);
        return Optimum(settled, point)
            ?? (WithRisingPeaks(settled) is { } rising ? Optimum(rising, point) : null)
            ?? Optimum(columns, point);
    }

    /// <summary>
    /// An interior point uses a trace of all that is dear, such as lost load, so its peaks may be too low to do without. Null where the
    /// block has no peak.
    /// </summary>
    private List<Column>? WithRisingPeaks(List<Column> columns)
    {
        var peaks = block.Copies.Where(copy => state.Problem.RoleOf(copy.Shared) == SharedRole.Peak).ToList();
        List<Column> rising = [.. columns];
        foreach (var (peak, local) in peaks)
        {
            rising[local] = rising[local] with { Cost = state.Penalties.Values[peak], Upper = leaf.Upper[peak] };
        }

        return peaks.Count == 0 ? null : rising;
    }

    private double[]? OnCurves(List<Column> columns, double[] point, List<ConeRows> cones)
    {
        if (Solve(columns, point, cones.SelectMany(cone => cone.TangentsNear(point)), isAnchored: true) is not { } near)
        {
            return null;
        }

        var held = Settled(columns, near, 0);
        foreach (var column in cones.SelectMany(cone => cone.Columns))
        {
            held[column] = held[column] with { Lower = near[column], Upper = near[column] };
        }

        return Optimum(held, near) ?? near;
    }

    private double[]? Optimum(List<Column> columns, double[] point) => Solve(columns, point, [], isAnchored: false);

    private double[]? Solve(List<Column> columns, double[] point, IEnumerable<Row> tangents, bool isAnchored)
    {
        if (Presolve.Reduce(columns, [.. block.Model.Rows, .. lazy.RowsOf(index), .. tangents]) is not { } model)
        {
            return null;
        }

        var relaxation = new Relaxation(FlatModel.OfBlock(block, model)) { Shared = shared };
        var nearby = new NearbyPoint(point, interior.Scales, interior.TypicalPrice);
        nearby.Start(relaxation.Lp, model, _ => InteriorTuning.BasicShare, InteriorTuning.BasicShare, isAnchored);
        return Dive.Run(relaxation, point, [], state.Options with { Budget = state.Budget }).Values;
    }

    /// <summary>The columns, with those fixed that are on their lower bounds and would cost much to leave them.</summary>
    private List<Column> Settled(List<Column> columns, double[] point, double nearness)
    {
        bool IsSettled(Column column, int i) =>
            column.Label.Step >= 0
            && interior.ReducedCosts[i] > InteriorTuning.SettlingShare * interior.TypicalPrice
            && point[i] - column.Lower <= nearness * interior.Scales[i] + Tolerance.Zero;
        return [.. columns.Select((column, i) => IsSettled(column, i) ? column with { Upper = column.Lower } : column)];
    }

    /// <summary>A copy is fixed, but for a term of a sum, which pays the sum's dual value and may move the way that this rewards.</summary>
    private Column Held(LocalCopy copy, IReadOnlySet<int>? ends)
    {
        var isElastic = ends is not null;
        var (column, value, role) = (block.Model.Columns[copy.Local], shared[copy.Shared], state.Problem.RoleOf(copy.Shared));
        if (state.Problem.Details[copy.Shared].IsTermOfSum)
        {
            column = column with { Cost = -interior.ReducedCosts[copy.Local] };
            return isElastic && role == SharedRole.Subtotal ? column
                : interior.ReducedCosts[copy.Local] <= 0 || role == SharedRole.Allocation ? column with { Upper = value }
                : column with { Lower = value };
        }

        if (ends?.Contains(copy.Shared) == true)
        {
            return column with { Cost = state.Penalties.Values[copy.Shared], Lower = value };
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
