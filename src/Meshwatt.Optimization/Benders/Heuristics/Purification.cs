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
internal sealed class Purification(BendersState state, LazyParts lazy, int index, PrimalDual interior, double[] shared)
{
    private readonly Block block = state.Problem.Blocks[index];

    /// <summary>Null where the block has no solution even with more of each continuous size and peak.</summary>
    public Point? Run()
    {
        double[] point = [.. interior.Values];
        foreach (var pair in block.Complementarities)
        {
            var both = Math.Min(point[pair.First], point[pair.Second]);
            (point[pair.First], point[pair.Second]) = (point[pair.First] - both, point[pair.Second] - both);
        }

        List<Row> rows = [.. block.Model.Rows, .. lazy.RowsOf(index), .. lazy.ConesOf(index).SelectMany(cone => cone.TangentsNear(point))];
        var values = Solve(rows, point, isElastic: false) ?? Solve(rows, point, isElastic: true);
        return values is null ? null : new(block, values, shared);
    }

    private double[]? Solve(List<Row> rows, double[] point, bool isElastic)
    {
        List<Column> columns = [.. block.Model.Columns];
        foreach (var copy in block.Copies)
        {
            columns[copy.Local] = Held(copy, isElastic);
        }

        var presolve = new Presolve(
            [.. columns.Select(column => column.Lower)],
            [.. columns.Select(column => column.Upper)],
            new bool[columns.Count]
        );
        presolve.Add(rows);
        if (presolve.IsInfeasible)
        {
            return null;
        }

        var model = new LinearModel
        {
            Columns = [.. columns.Select((column, i) => column with { Lower = presolve.Lower[i], Upper = presolve.Upper[i] })],
            Rows = [.. presolve.Rows.Where((_, row) => presolve.IsKept(row))],
        };
        var relaxation = new Relaxation(FlatModel.OfBlock(block, model)) { Shared = shared };
        relaxation.Lp.SetAnchor(TriangularCrash.Run(model, PositionsIn(model, point), interior.Scales), new(point, interior.TypicalPrice));
        return Dive.Run(relaxation, point, [], state.Options with { Budget = state.Budget }).Values;
    }

    /// <summary>A copy is fixed, but for a term of a sum, which may move the way that the sum's dual value rewards.</summary>
    private Column Held(LocalCopy copy, bool isElastic)
    {
        var (column, value, role) = (block.Model.Columns[copy.Local], shared[copy.Shared], state.Problem.RoleOf(copy.Shared));
        if (state.Problem.Details[copy.Shared].IsTermOfSum)
        {
            return isElastic && role == SharedRole.Subtotal ? column
                : interior.ReducedCosts[copy.Local] <= 0 || role == SharedRole.Allocation ? column with { Upper = value }
                : column with { Lower = value };
        }

        var isSize = role == SharedRole.Capacity && value > 0 && !state.Problem.Shared.Columns[copy.Shared].IsInteger;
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

    /// <summary>For each column and row, the bound that the point is nearly on, if any.</summary>
    private Basis PositionsIn(LinearModel model, double[] point)
    {
        static int Position(double value, double lower, double upper, double scale)
        {
            var margin = InteriorTuning.BasicShare * Math.Min(scale, upper - lower);
            return value <= lower + margin || lower == upper ? Basis.Nonbasic
                : value >= upper - margin ? Basis.AtUpper
                : Basis.Superbasic;
        }

        double ScaleOf(Row row)
        {
            var largest = 0.0;
            for (var at = 0; at < row.Columns.Length; at++)
            {
                var isOwn = model.Columns[row.Columns[at]] is { Label.Step: >= 0 } column && column.Lower < column.Upper;
                largest = Math.Max(largest, isOwn ? Math.Abs(row.Factors[at]) * interior.Scales[row.Columns[at]] : 0);
            }

            return largest;
        }

        int PositionOf(Row row) =>
            row.EpigraphIndex >= 0 ? Basis.Nonbasic : Position(row.Activity(point), row.Lower, row.Upper, ScaleOf(row));
        return new(
            [.. model.Columns.Select((column, i) => Position(point[i], column.Lower, column.Upper, interior.Scales[i]))],
            [.. model.Rows.Select(PositionOf)]
        );
    }
}
