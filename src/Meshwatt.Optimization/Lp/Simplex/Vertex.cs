using System.Buffers;
using System.Runtime.InteropServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>Values for an LP's columns and duals for its rows.</summary>
internal sealed record Vertex(double[] Values, double[] Duals)
{
    public double[] ReducedCosts(LinearModel model)
    {
        var reduced = new double[Values.Length];
        ComputeReducedCosts(model, reduced, new double[Values.Length]);
        return reduced;
    }

    /// <summary>
    /// The optimality certificate: primal feasibility, dual feasibility and complementary slackness. It uses only the model's own numbers,
    /// so it holds whatever found the values.
    /// </summary>
    public bool IsOptimalIn(LinearModel model)
    {
        var (values, isOptimal) = (Values, true);
        for (var i = 0; i < Duals.Length; i++)
        {
            var (row, sum, size) = (model.Rows[i], 0.0, 0.0);
            for (var k = 0; k < row.Columns.Length; k++)
            {
                var term = row.Factors[k] * values[row.Columns[k]];
                (sum, size) = (sum + term, size + Math.Abs(term));
            }

            isOptimal &= Holds(sum, row.Lower, row.Upper, size, Duals[i], 0);
        }

        var room = ArrayPool<double>.Shared.Rent(2 * values.Length);
        Span<double> reduced = room.AsSpan(0, values.Length),
            sizes = room.AsSpan(values.Length, values.Length);
        ComputeReducedCosts(model, reduced, sizes);
        var columns = CollectionsMarshal.AsSpan(model.Columns);
        for (var j = 0; j < values.Length; j++)
        {
            isOptimal &= Holds(values[j], columns[j].Lower, columns[j].Upper, Math.Abs(values[j]), reduced[j], sizes[j]);
        }

        ArrayPool<double>.Shared.Return(room);
        return isOptimal;
    }

    /// <summary>Only primal feasibility: it is optimal where nothing costs anything.</summary>
    public bool IsFeasibleIn(LinearModel model) =>
        new Vertex(Values, new double[Duals.Length]).IsOptimalIn(
            new() { Columns = model.Columns.ConvertAll(column => column with { Cost = 0 }), Rows = model.Rows }
        );

    /// <summary>It is written so that a NaN fails.</summary>
    private static bool Holds(double value, double lower, double upper, double size, double dual, double dualSize)
    {
        var (off, dualOff) = (
            Tolerance.Certificate + (Tolerance.CertificateRounding * size),
            Tolerance.Certificate + (Tolerance.CertificateRounding * dualSize)
        );
        return double.IsFinite(off + dualOff + dual)
            & (value >= lower - off)
            & (value <= upper + off)
            & ((dual <= dualOff) | (value <= lower + off))
            & ((dual >= -dualOff) | (value >= upper - off));
    }

    private void ComputeReducedCosts(LinearModel model, Span<double> reduced, Span<double> sizes)
    {
        var columns = CollectionsMarshal.AsSpan(model.Columns);
        for (var j = 0; j < reduced.Length; j++)
        {
            (reduced[j], sizes[j]) = (columns[j].Cost, Math.Abs(columns[j].Cost));
        }

        for (var i = 0; i < Duals.Length; i++)
        {
            var (dual, row) = (Duals[i], model.Rows[i]);
            for (var k = 0; dual != 0 && k < row.Columns.Length; k++)
            {
                reduced[row.Columns[k]] -= dual * row.Factors[k];
                sizes[row.Columns[k]] += Math.Abs(dual * row.Factors[k]);
            }
        }
    }
}
