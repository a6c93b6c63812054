using System.Numerics;
using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;

namespace Meshwatt.PowerFlow;

/// <summary>
/// The derivative of the current that leaves each bus by the voltages. Each complex entry is a real block of two by two, since the
/// current of a load depends on the conjugate of its voltage. The pattern is the same whichever buses are held, so it is ordered once.
/// </summary>
internal sealed class Jacobian
{
    private const double PivotThreshold = 0.1;

    private readonly (int Row, Complex Admittance)[][] columns;
    private readonly double[] weights;
    private readonly int[] rows;
    private readonly int[] starts;
    private readonly int[] ordering;

    /// <param name="buses">The number of buses.</param>
    /// <param name="admittances">The bus admittance matrix; entries at the same place add up.</param>
    public Jacobian(int buses, IEnumerable<(int Row, int Column, Complex Value)> admittances)
    {
        var byColumn = admittances
            .Concat(Enumerable.Range(0, buses).Select(bus => (Row: bus, Column: bus, Value: Complex.Zero)))
            .ToLookup(entry => entry.Column);
        columns =
        [
            .. Enumerable
                .Range(0, buses)
                .Select(bus =>
                    byColumn[bus]
                        .AggregateBy(entry => entry.Row, Complex.Zero, (sum, entry) => sum + entry.Value)
                        .OrderBy(entry => entry.Key)
                        .Select(entry => (entry.Key, entry.Value))
                        .ToArray()
                ),
        ];
        weights = Array.ConvertAll(columns, column => 1 + column.Sum(entry => entry.Admittance.Magnitude));
        rows =
        [
            .. Enumerable
                .Range(0, 2 * buses)
                .SelectMany(column => columns[column / 2].SelectMany(entry => new[] { 2 * entry.Row, (2 * entry.Row) + 1 })),
        ];
        starts = new int[(2 * buses) + 1];
        for (var column = 0; column < 2 * buses; column++)
        {
            starts[column + 1] = starts[column] + (2 * columns[column / 2].Length);
        }

        ordering = AMD.Generate(Matrix(new double[rows.Length]), ColumnOrdering.MinimumDegreeAtPlusA);
    }

    /// <summary>
    /// What multiplies the row of a regulated bus's magnitude. It makes that row the pivot, which keeps the factors sparse.
    /// </summary>
    public double Weight(int bus) => weights[bus];

    /// <summary>Factors it at the given voltages, with the given power put in. Null where it is singular.</summary>
    /// <remarks>
    /// The two rows of a regulated bus are the part of its current that is in phase with its voltage, and the magnitude of that voltage.
    /// </remarks>
    public SparseLU? Factor(Complex[] voltages, Complex[] power, double[] held, double[]? regulated)
    {
        var values = new double[rows.Length];
        for (var bus = 0; bus < columns.Length; bus++)
        {
            var (real, imaginary) = (starts[2 * bus], starts[(2 * bus) + 1]);
            foreach (var (row, admittance) in columns[bus])
            {
                // The entry maps dV to direct·dV + mirrored·conj(dV).
                var (direct, mirrored) =
                    held[row] > 0 || held[bus] > 0
                        ? (row == bus ? Complex.One : Complex.Zero, Complex.Zero)
                        : (admittance, row == bus ? Complex.Conjugate(power[bus] / (voltages[bus] * voltages[bus])) : Complex.Zero);
                var (byReal, byImaginary) = (
                    direct + mirrored,
                    new Complex(mirrored.Imaginary - direct.Imaginary, direct.Real - mirrored.Real)
                );
                if (regulated?[row] > 0)
                {
                    var phase = voltages[row] / voltages[row].Magnitude;
                    byReal = new((byReal / phase).Real, row == bus ? weights[bus] * phase.Real : 0);
                    byImaginary = new((byImaginary / phase).Real, row == bus ? weights[bus] * phase.Imaginary : 0);
                }

                values[real++] = byReal.Real;
                values[real++] = byReal.Imaginary;
                values[imaginary++] = byImaginary.Real;
                values[imaginary++] = byImaginary.Imaginary;
            }
        }

        try
        {
            return SparseLU.Create(Matrix(values), ordering, PivotThreshold);
        }
        catch (Exception singular) when (singular.GetType() == typeof(Exception))
        {
            // CSparse reports a missing pivot with the base class.
            return null;
        }
    }

    private SparseMatrix Matrix(double[] values) => new(2 * columns.Length, 2 * columns.Length, values, rows, starts);
}
