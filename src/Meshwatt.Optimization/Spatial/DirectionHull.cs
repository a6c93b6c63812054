using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Spatial;

/// <summary>
/// Tightens the net flows of one block by the convex hull of their two directions, for given ranges of the capacities and peaks.
/// Let z be 1 in a step that has an outflow, and else 0. Then outflow ≤ z·surplus, a source gives at most z·capacity of that, and
/// inflow ≤ (1 − z)·peak. Each product is replaced by McCormick's envelope over its range, and z may be a fraction.
/// Every solution within the ranges keeps those rows, with z and the products at their true values.
/// </summary>
internal sealed class DirectionHull
{
    private readonly Block block;
    private readonly VariableBounds ranges;
    private readonly ILookup<int, Reach> reaches;
    private readonly double[] upper;
    private readonly List<Product> products = [];

    private DirectionHull(Problem problem, Block block, VariableBounds ranges)
    {
        (this.block, this.ranges, reaches) = (block, ranges, Reach.In(problem, block));
        var narrowed = block.Model.Copy();
        foreach (var (shared, local) in block.Copies)
        {
            narrowed.Narrow(new(local, ranges.Lower[shared], ranges.Upper[shared]));
        }

        upper = BoundPropagation.Bounds(narrowed).Upper;
    }

    public Block Block => block;

    /// <summary>Adds its columns and rows to the block.</summary>
    public static DirectionHull Write(Problem problem, Block block, VariableBounds ranges)
    {
        var hull = new DirectionHull(problem, block, ranges);
        foreach (var flow in block.NetFlows.Where(flow => flow.Surplus.Columns.All(column => double.IsFinite(hull.LowerOf(column)))))
        {
            hull.Write(flow);
        }

        return hull;
    }

    /// <summary>
    /// In the steps that flow both ways at a point, by how much each envelope is above its product, and the shared variable that is to
    /// blame: the one that lies deepest in its range, since the envelope is exact at both ends.
    /// </summary>
    public IEnumerable<(int Shared, double Error)> Errors(Point point)
    {
        var (values, shared) = (point.Values, point.Shared);
        double Depth(int column) => Math.Min(shared[column] - ranges.Lower[column], ranges.Upper[column] - shared[column]);
        foreach (var (_, share, part, least, reach) in products.Where(product => product.Flow.OverlapIn(values) > 0))
        {
            var error = values[part] - (share.At(values) * (reach.At(shared) - least));
            var deepest = reach.Terms.MaxBy(term => term.Factor * Depth(term.Copy.Shared)).Copy.Shared;
            if (error > Tolerance.Zero && Depth(deepest) > Tolerance.SolvedValue)
            {
                yield return (deepest, error);
            }
        }
    }

    private static Label Named(Label label, string what) => label with { Group = new($"{label.Group.Name}.{what}") };

    private double LowerOf(int column) => block.Model.Columns[column].Lower;

    private void Write(NetFlow flow)
    {
        var surplus = flow.Surplus;
        var z = block.Model.Add(new(Named(surplus.Label, "outward"), 0, 1));
        Share outward = new(z, 0, 1),
            inward = new(z, 1, -1);
        Limit(flow, flow.Inflow, flow.Inflow, inward);

        // Each term is counted from its lower bound, and what that leaves of the constant is the load.
        var load = surplus.Lower - surplus.Columns.Zip(surplus.Factors, (column, factor) => factor * LowerOf(column)).Sum();
        List<(int, double)> terms = [(flow.Outflow, 1), (z, load)];
        var limit = 0.0;
        foreach (var (column, factor) in surplus.Columns.Zip(surplus.Factors).Where(term => upper[term.First] > LowerOf(term.First)))
        {
            // Its part is what a source gives during an outflow, or what a sink takes when there is none. More of either only loosens
            // the hull, so a part needs no row from below.
            var label = block.Model.Columns[column].Label;
            var part = block.Model.Add(new(Named(label, "part"), 0, double.PositiveInfinity));
            Require(Named(label, "part_of_whole"), [(part, 1), (column, -1)], -LowerOf(column));
            Limit(flow, part, column, factor > 0 ? outward : inward);
            terms.Add((part, -Math.Abs(factor)));
            if (factor < 0)
            {
                terms.Add((column, -factor));
                limit -= factor * LowerOf(column);
            }
        }

        Require(Named(surplus.Label, "hull"), terms, limit);
    }

    /// <summary>Keeps the part of a column that comes in one direction within that direction's share of the column's range.</summary>
    private void Limit(NetFlow flow, int part, int column, Share share)
    {
        var (label, least) = (block.Model.Columns[column].Label, LowerOf(column));
        if (upper[column] - least is var most && BigM.IsUsable(most))
        {
            Require(Named(label, "at_most"), [(part, 1), (share.Column, -share.Slope * most)], share.Constant * most);
        }

        foreach (var (index, reach) in reaches[column].Index())
        {
            products.Add(new(flow, share, part, least, reach));

            // As much as is surely there stands idle for the other direction's share.
            if (reach.At(ranges.Lower) - least is > 0 and var sure)
            {
                var limits = reach.Terms.Select(term => (term.Copy.Local, -term.Factor));
                var room = reach.Constant - least - ((1 - share.Constant) * sure);
                Require(Named(label, $"within_{index}"), [(part, 1), (share.Column, -share.Slope * sure), .. limits], room);
            }
        }
    }

    private void Require(Label label, List<(int, double)> terms, double most) =>
        block.Model.Rows.Add(Row.Of(label, terms, double.NegativeInfinity, most));

    /// <summary>z or 1 − z.</summary>
    private readonly record struct Share(int Column, double Constant, double Slope)
    {
        public double At(double[] values) => Constant + (Slope * values[Column]);
    }

    /// <summary>A column that should be no more than a share times the excess of a reach over the least that it is counted from.</summary>
    private sealed record Product(NetFlow Flow, Share Share, int Part, double Least, Reach Reach);
}
