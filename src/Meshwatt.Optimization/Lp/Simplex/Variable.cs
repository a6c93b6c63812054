using System.Runtime.CompilerServices;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>Where a variable is. Those after <see cref="Fixed"/> can enter the basis.</summary>
internal enum Side
{
    Basic,
    Fixed,
    Lower,
    Upper,

    /// <summary>At no bound: at 0 if it has none, or superbasic, at the value with which it started.</summary>
    Free,
}

/// <summary>A column or a slack while the simplex method works on it.</summary>
internal struct Variable
{
    public double Lower;
    public double Upper;
    public double Cost;
    public double Value;

    public double ReducedCost;

    /// <summary>How far it may pass a bound.</summary>
    public double Tolerance;

    /// <summary>An estimate of the squared length of the step that choosing it would take.</summary>
    public double Weight;

    public Side Side;

    /// <summary>How far it is outside its bounds; not positive inside them.</summary>
    public readonly double Infeasibility => double.MaxNative(Lower - Value, Value - Upper);

    public readonly bool IsPrimalInfeasible => Infeasibility > Tolerance;

    /// <summary>What each unit of a move off its bound would save; not positive where nothing would.</summary>
    public readonly double DualInfeasibility =>
        Side switch
        {
            Side.Lower => -ReducedCost,
            Side.Upper => ReducedCost,
            Side.Free => Math.Abs(ReducedCost),
            _ => 0,
        };

    public readonly bool IsDualInfeasible => DualInfeasibility > Optimization.Tolerance.DualFeasibility;

    /// <summary>How far it moves if it flips to its other bound. One that is on none cannot.</summary>
    public readonly double FlipRange => Side == Side.Free ? double.PositiveInfinity : Upper - Lower;

    public readonly int Status =>
        Side switch
        {
            Side.Basic => Basis.Basic,
            Side.Free => Basis.Superbasic,
            Side.Upper => Basis.AtUpper,
            Side.Fixed when ReducedCost < 0 => Basis.AtUpper,
            _ => Basis.Nonbasic,
        };

    /// <summary>A number from 1 to 2 that looks random, and is the same on every run.</summary>
    public static double Jitter(int index) => 1 + (unchecked((uint)index * 2654435761u) / 4294967296.0);

    /// <summary>Sets its bounds and cost. It is <paramref name="scale"/> times the model's quantity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Define(double lower, double upper, double cost, double scale)
    {
        (Lower, Upper, Cost) = (scale * lower, scale * upper, cost);
        var bound =
            double.IsFinite(lower) ? Lower
            : double.IsFinite(upper) ? Upper
            : 0;
        Tolerance =
            (Optimization.Tolerance.PrimalFeasibility * double.MinNative(1, scale))
            + (Optimization.Tolerance.BoundRounding * Math.Abs(bound));
        if (Side != Side.Basic)
        {
            MakeNonbasic(Side);
        }
    }

    /// <summary>Puts it on a bound: the one that is asked for, if it has that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MakeNonbasic(Side side) =>
        (Side, Value) =
            Lower == Upper ? (Side.Fixed, Lower)
            : side == Side.Free && Value > Lower && Value < Upper ? (Side.Free, Value)
            : side == Side.Free && Value >= Upper ? (Side.Upper, Upper)
            : double.IsFinite(Upper) && (side == Side.Upper || double.IsInfinity(Lower)) ? (Side.Upper, Upper)
            : double.IsFinite(Lower) ? (Side.Lower, Lower)
            : (Side.Free, 0);

    /// <summary>Moves it to its other bound, and gives how far that is.</summary>
    public double Flip()
    {
        var before = Value;
        MakeNonbasic(Side == Side.Lower ? Side.Upper : Side.Lower);
        return Value - before;
    }

    /// <summary>Changes its cost so that its reduced cost is the one given.</summary>
    public void ShiftCost(double reducedCost) => (Cost, ReducedCost) = (Cost + reducedCost - ReducedCost, reducedCost);
}
