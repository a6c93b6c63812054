using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Meshwatt.IO.Meters;

namespace Meshwatt.Fitting;

/// <summary>
/// A zone's physical parameters, fitted so that its simulated temperature follows the measured one. A regression on the measured
/// temperatures would take a sensor's noise for a small thermal mass; this does not.
/// </summary>
/// <param name="KwPerC">To the outdoors.</param>
/// <param name="KwhPerC">The thermal mass.</param>
/// <param name="Neighbours">The kW per °C to each.</param>
/// <param name="GainsKw">One for each hour of the day; or, where the log has the gains, one that adds to them.</param>
internal sealed record PhysicalFit(double KwPerC, double KwhPerC, double[] Neighbours, double[] GainsKw)
{
    /// <summary>The time constants that are searched, in hours.</summary>
    public const double Fastest = 0.05,
        Slowest = 3000;

    private const int FirstTrials = 16;

    public double TimeConstantHours => KwhPerC / (KwPerC + Neighbours.Sum());

    /// <summary>Fits some of a log's rows.</summary>
    /// <remarks>
    /// With the share of its temperature that the zone keeps over a step held fixed, the simulation is linear in all the other parameters
    /// and in each run's first temperature. So only that share is searched for.
    /// </remarks>
    public static PhysicalFit Of(TrendLog log, IReadOnlyList<TrendRow> rows)
    {
        var hours = log.StepMinutes / 60.0;
        double Kept(double logHours) => 1 / (1 + (hours / Math.Exp(logHours)));
        double Error(double logHours) => Solve(log, rows, Kept(logHours)).Error;
        var width = Math.Log(Slowest / Fastest) / FirstTrials;
        var near = Enumerable.Range(0, FirstTrials + 1).Select(i => Math.Log(Fastest) + (i * width)).MinBy(Error);
        var kept = Kept(GoldenSection(Error, near - width, near + width));
        var factors = Solve(log, rows, kept).Factors;
        var (perKw, walls) = (factors[0], factors[1..(1 + log.Neighbours.Count)]);
        return new(
            (1 - kept - walls.Sum()) / perKw,
            kept * hours / perKw,
            [.. walls.Select(wall => wall / perKw)],
            [.. factors[(1 + walls.Length)..].Select(gain => gain / perKw)]
        );
    }

    private static double GoldenSection(Func<double, double> error, double low, double high)
    {
        static double Inner(double from, double to) => to - ((to - from) / Constants.GoldenRatio);
        var (left, right) = (Inner(low, high), Inner(high, low));
        double? atLeft = null;
        double? atRight = null;
        while (high - low > 1e-5)
        {
            atLeft ??= error(left);
            atRight ??= error(right);
            if (atLeft < atRight)
            {
                (high, right, atRight) = (right, left, atLeft);
                (left, atLeft) = (Inner(low, high), null);
            }
            else
            {
                (low, left, atLeft) = (left, right, atRight);
                (right, atRight) = (Inner(high, low), null);
            }
        }

        return (low + high) / 2;
    }

    /// <summary>The cooling that a row's temperatures take.</summary>
    public double CoolingKw(TrendRow row, double before, double hours) =>
        Inflow(row) - ((KwPerC + Neighbours.Sum()) * row.Celsius) - (KwhPerC * (row.Celsius - before) / hours);

    /// <summary>The temperature after a row, given its cooling.</summary>
    public double Celsius(TrendRow row, double before, double hours) =>
        (Inflow(row) - row.CoolingKw + (KwhPerC * before / hours)) / (KwPerC + Neighbours.Sum() + (KwhPerC / hours));

    private static (double[] Factors, double Error) Solve(TrendLog log, IReadOnlyList<TrendRow> rows, double kept)
    {
        // The last column is what the others must explain: the temperature, less the part that the outdoors alone would give.
        var (walls, gains) = (log.Neighbours.Count, log.HasGains ? 1 : 24);
        var last = 1 + walls + gains;
        var products = new double[last + 1, last + 1];
        var alongStart = new double[last + 1];
        var state = new double[last + 1];
        var terms = new double[last + 1];
        var (left, startSquared) = (1.0, 0.0);
        for (var i = 0; i < rows.Count; i++)
        {
            var row = rows[i];
            for (var j = 0; j <= last; j++)
            {
                var input =
                    j == 0 ? row.GainsKw - row.CoolingKw
                    : j <= walls ? row.NeighboursC[j - 1] - row.OutdoorC
                    : j == last ? (1 - kept) * row.OutdoorC
                    : j - 1 - walls == row.Start.Hour % gains ? 1
                    : 0;
                terms[j] = state[j] = (kept * state[j]) + input;
            }

            terms[last] = row.Celsius - state[last];
            left = left < 1e-100 ? 0 : left * kept;
            startSquared += left * left;
            Accumulate(products, terms, 1);
            for (var j = 0; j <= last; j++)
            {
                alongStart[j] += left * terms[j];
            }

            // A run's unknown first temperature is projected out of every column.
            if (i + 1 == rows.Count || !log.Follows(rows[i + 1], row))
            {
                Accumulate(products, alongStart, -1 / startSquared);
                (alongStart, state, left, startSquared) = (new double[last + 1], new double[last + 1], 1, 0);
            }
        }

        var scale = Vector<double>.Build.Dense(last, j => products[j, j] > 1e-12 ? 1 / Math.Sqrt(products[j, j]) : 0);
        var normal = Matrix<double>.Build.Dense(last, last, (j, k) =>
            (scale[j] * scale[k] * products[Math.Max(j, k), Math.Min(j, k)]) + (j == k ? 1e-11 : 0)
        );
        var target = Vector<double>.Build.Dense(last, j => scale[j] * products[last, j]);
        var solution = normal.LU().Solve(target);
        return ([.. solution.PointwiseMultiply(scale)], products[last, last] - (solution * target));
    }

    private static void Accumulate(double[,] products, double[] values, double weight)
    {
        for (var j = 0; j < values.Length; j++)
        {
            for (var k = 0; k <= j; k++)
            {
                products[j, k] += weight * values[j] * values[k];
            }
        }
    }

    private double Inflow(TrendRow row) =>
        (KwPerC * row.OutdoorC)
        + Neighbours.Zip(row.NeighboursC, (kwPerC, celsius) => kwPerC * celsius).Sum()
        + row.GainsKw
        + GainsKw[row.Start.Hour % GainsKw.Length];
}
