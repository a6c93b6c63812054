using Meshwatt.Optimization.Lp.Highs;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>The relaxed solutions of a model that cost no more than a known one. Whatever holds for all of them holds for the optimum.</summary>
internal sealed class ObjectiveCutoffLp : IDisposable
{
    private readonly HighsSolver lp;
    private readonly Budget budget;

    public ObjectiveCutoffLp(FlatModel flat, double cost, Budget budget)
    {
        var model = flat.Model;
        var cheaper = Row.Of(
            default,
            [.. model.Columns.Select((column, index) => (index, column.Cost))],
            double.NegativeInfinity,
            cost - model.Offset + (1e-7 * Math.Abs(cost))
        );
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

    /// <summary>The rows with which a block's rules cap their inflated columns.</summary>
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
            var (row, constant) = (part.Block.RowOf(new(""), step, 0, 0, (expression, 1)).Mapped(part.Map), expression.Constant(step));
            return (
                constant - Maximum(row.Columns, Array.ConvertAll(row.Factors, factor => -factor)),
                constant + Maximum(row.Columns, row.Factors)
            );
        }
    }

    public void Dispose() => lp.Dispose();
}
