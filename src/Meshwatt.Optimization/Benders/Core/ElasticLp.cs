using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// One block's LP, kept between solves. Each local copy may deviate from its shared variable at a penalty, so no shared values make it
/// infeasible and no feasibility cuts are needed. Its cost is a lower bound on the block's whatever the penalties are. Copies that would
/// not deviate can be fixed, which makes the LP smaller.
/// </summary>
internal sealed class ElasticLp
{
    private readonly List<VariableUpperBound> upperBounds;
    private readonly int firstElastic;
    private Relaxation? relaxation;
    private BoundReduction? reduction;
    private double[]? sharedValues;
    private long earlierWork;

    public ElasticLp(Block block, Problem problem)
    {
        (Block, Full, firstElastic) = (block, block.Model.Copy(), block.Model.Columns.Count);
        foreach (var copy in block.Copies)
        {
            Label Named(string what) => new(new($"{Full.Columns[copy.Local].Label.Group.Name}.{what}"));
            var up = Full.Add(new(Named("up"), 0, double.PositiveInfinity));
            var down = Full.Add(new(Named("down"), 0, double.PositiveInfinity));
            Full.Rows.Add(new(Named("elastic"), [copy.Local, up, down], [1, -1, 1], 0, 0));
        }

        upperBounds = VariableUpperBound.In(block, problem);
        IsWorthFixing = new bool[block.Copies.Count];
        foreach (var (copy, _) in upperBounds.SelectMany(row => row.Copies))
        {
            IsWorthFixing[copy] = true;
        }
    }

    public Block Block { get; }

    /// <summary>The LP with every row, and with no copy fixed.</summary>
    public LinearModel Full { get; }

    public FlatModel Flat => FlatModel.OfBlock(Block, Full);

    /// <summary>For each copy, whether fixing it saves rows.</summary>
    public bool[] IsWorthFixing { get; }

    public Relaxation Relaxation => relaxation ?? throw new InvalidOperationException("The LP is not loaded.");

    public BoundReduction Reduction => reduction ?? throw new InvalidOperationException("The LP is not loaded.");

    public bool IsLoaded => reduction is not null;

    public int RowCount => Reduction.Model.Rows.Count + Added.Count;

    /// <summary>The lazy rows that it has so far, in the block's own columns.</summary>
    public IReadOnlyList<Row> Added => relaxation?.Added ?? [];

    public long Work => earlierWork + (relaxation?.Lp.Work ?? 0);

    /// <summary>By how many rows the LP would shrink with these copies fixed.</summary>
    public int Saving(bool[] isFixed) => upperBounds.Count(row => row.IsSimpleBound(isFixed)) - Reduction.Count;

    /// <summary>The basis, as one of <see cref="Full"/> and the added rows.</summary>
    public Basis? Basis() => relaxation is { Lp: { HasBasis: true } lp } ? Reduction.Expand(lp.GetBasis()) : null;

    /// <summary>Loads the LP with these copies fixed, from its own basis or from the one that is given.</summary>
    public void Load(bool[] isFixed, (Basis? Basis, List<Row> Added)? start = null)
    {
        var (basis, added) = start ?? (Basis(), [.. Added]);
        (earlierWork, reduction) = (Work, new(Full, upperBounds, isFixed));
        foreach (var column in Enumerable.Range(firstElastic, 2 * isFixed.Length).Where(column => isFixed[(column - firstElastic) / 2]))
        {
            reduction.Model.Columns[column] = Full.Columns[column] with { Upper = 0 };
        }

        relaxation = new(Flat with { Model = reduction.Model, LazyRows = added }) { Shared = sharedValues };
        relaxation.Lp.SetBasis(basis is null ? null : reduction.Reduce(basis));
    }

    /// <summary>Loads the LP with no copy fixed.</summary>
    public void LoadAllFree() => Load(new bool[Block.Copies.Count]);

    /// <summary>Sets the shared values that lazy constraints see.</summary>
    public void SetShared(double[] shared)
    {
        sharedValues = shared;
        relaxation?.Shared = shared;
    }

    /// <summary>Sets a copy's target and penalties, and tells whether any changed.</summary>
    public bool SetTarget(int copy, double target, double up, double down)
    {
        var (row, column) = (Block.Model.Rows.Count + copy, firstElastic + (2 * copy));
        var moved = Full.Rows[row].Lower != target;
        var repriced = (Full.Columns[column].Cost, Full.Columns[column + 1].Cost) != (up, down);
        if (moved)
        {
            Full.Rows[row] = Full.Rows[row] with { Lower = target, Upper = target };
            if (reduction is not null)
            {
                reduction.Model.Rows[row - reduction.Count] = Full.Rows[row];
                relaxation?.Lp.SetRowBounds(row - reduction.Count, target, target);
            }
        }

        if (repriced)
        {
            foreach (var columns in new[] { Full.Columns, reduction?.Model.Columns }.OfType<List<Column>>())
            {
                (columns[column], columns[column + 1]) = (columns[column] with { Cost = up }, columns[column + 1] with { Cost = down });
            }

            relaxation?.ResetCosts([column, column + 1]);
        }

        return moved || repriced;
    }

    /// <summary>Bounds the columns under fixed copies of these capacities, and tells whether each is left a value.</summary>
    public bool SetCapacities(double[] capacities)
    {
        var changed = Reduction.Bound(capacities);
        relaxation?.ResetBounds(changed ?? []);
        return changed is not null;
    }

    /// <summary>After an optimal solve, how the cost changes with each copy's target through the rows.</summary>
    public double[] RowSlopes() => Relaxation.Lp.Duals().AsSpan(Block.Model.Rows.Count - Reduction.Count, Block.Copies.Count).ToArray();
}
