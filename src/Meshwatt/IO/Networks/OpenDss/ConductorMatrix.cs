using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>Square matrices with a row and a column for each conductor of a line.</summary>
internal static class ConductorMatrix
{
    public static Complex[,] Of(int size, Func<int, int, Complex> entry) => Matrix<Complex>.Build.Dense(size, size, entry).ToArray();

    public static Complex[,] Part(Complex[,] matrix, int[] kept) => Of(kept.Length, (i, j) => matrix[kept[i], kept[j]]);

    public static Complex[,] Inverse(Complex[,] matrix) => Matrix<Complex>.Build.DenseOfArray(matrix).Inverse().ToArray();

    /// <summary>Kron's reduction: the impedances between the conductors that are kept, where the others are earthed at both ends.</summary>
    public static Complex[,] Reduced(Complex[,] matrix, int[] kept)
    {
        foreach (var earthed in Enumerable.Range(0, matrix.GetLength(0)).Except(kept))
        {
            var before = matrix;
            matrix = Of(before.GetLength(0), (i, j) =>
                before[i, j] - (before[i, earthed] == 0 ? 0 : before[i, earthed] * before[earthed, j] / before[earthed, earthed])
            );
        }

        return Part(matrix, kept);
    }

    /// <summary>
    /// The sum of each entry times its two conductors' phasors, the first conjugated. Of impedances and currents, it is the loss.
    /// </summary>
    public static Complex Weighted(Complex[,] matrix, Complex[] phasors) =>
        phasors
            .SelectMany((first, i) => phasors.Select((second, j) => Complex.Conjugate(first) * matrix[i, j] * second))
            .Aggregate(Complex.Zero, Complex.Add);

    /// <summary>The phasors of phases that are a third of a turn apart, or of the two opposite halves of a centre-tapped winding.</summary>
    public static Complex[] Phasors(int phases, bool isSplitPhase) =>
        [
            .. Enumerable
                .Range(0, phases)
                .Select(i => Complex.FromPolarCoordinates(1, 2 * Math.PI * i / (isSplitPhase && phases == 2 ? 2 : 3))),
        ];
}
