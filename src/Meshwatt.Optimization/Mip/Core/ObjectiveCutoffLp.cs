using Meshwatt.Optimization.Lp.Highs;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// A model's LP relaxation with an objective cutoff, for optimality-based bound tightening. Whatever holds in all of it holds for the
/// optimum.
/// </summary>
internal sealed class ObjectiveCutoffLp : IDisposable
{
    private readonly HighsSolver lp;
    private readonly Budget budget;

    public ObjectiveCutoffLp(FlatModel flat, double cost, Budget budget)
    {
        var model = flat.Model;
        var cheaper = model.ObjectiveRow(cost - model.Offset + (Tolerance.ObjectiveCutoff * Math.Abs(cost)));
        lp = new(
            new()
            {
                Columns = [.. model.Columns.Select(column => column with { Cost = 0 })],
                Rows = [.. model.Rows, .. flat.LazyRows, cheaper],
            }
        );
        this.budget = budget;
    }

    /// <summary>The most that a sum can be; infinite where nothing is known to limit it.</summary>
    public double Maximum(int[] columns, double[] factors)
    {
        lp.SetCosts(columns, Array.ConvertAll(factors, factor => -factor));
        var most = lp.TrySolve(budget) == LpStatus.Optimal ? -lp.Objective : double.PositiveInfinity;
        lp.SetCosts(columns, new double[columns.Length]);
        return most;
    }

    /// <summary>The secants with which a block's lazy constraints cut off variables that lie above their curves.</summary>
    public IEnumerable<Row> Secants(BlockMap part, Point point)
    {
        var rows = new List<Row>();
        foreach (var lazy in part.Block.LazyConstraints)
        {
            lazy.AddSecants(point, Range, rows);
        }

        return rows.Select(row => row.Mapped(part.Map));

        (double, double) Range(Linear expression, int step)
        {
            var row = part.Block.RowOf(new(""), step, 0, 0, (expression, 1)).Mapped(part.Map);
            var least = -Maximum(row.Columns, Array.ConvertAll(row.Factors, factor => -factor));
            var most = Maximum(row.Columns, row.Factors);
            return (expression.Constant(step) + least, expression.Constant(step) + most);
        }
    }

    public void Dispose() => lp.Dispose();
}
