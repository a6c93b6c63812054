using System.Runtime.CompilerServices;
using Meshwatt.Optimization.Interior.Sparse;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static System.Runtime.Intrinsics.Vector256;

namespace Meshwatt.Optimization.Interior;

/// <summary>A vector in the Jordan algebra of the second-order cone T ≥ √(A² + B² + C²), for four cones at once.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lorentz(Lanes t, Lanes a, Lanes b, Lanes c)
{
    private const double Half = 0.70710678118654752;

    /// <summary>Keeps a division by a radius of 0 finite.</summary>
    private const double Tiny = 1e-100;

    public Lanes T { get; } = t;

    public Lanes A { get; } = a;

    public Lanes B { get; } = b;

    public Lanes C { get; } = c;

    /// <summary>The rotation between the cone 2·u·v ≥ x² + y² and this one, which is its own inverse.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lorentz Rotated() => new(Half * (T + A), Half * (T - A), B, C);

    /// <summary>Reads the four rows of a rotated cone.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lorentz Read(LaneArray rows, int first) =>
        new Lorentz(rows[first], rows[first + 1], rows[first + 2], rows[first + 3]).Rotated();

    [MethodImpl(AggressiveInlining)]
    public void Write(LaneArray rows, int first)
    {
        var rotated = Rotated();
        rows[first] = rotated.T;
        rows[first + 1] = rotated.A;
        rows[first + 2] = B;
        rows[first + 3] = C;
    }

    [MethodImpl(AggressiveInlining)]
    public static Lorentz Identity(Lanes times) => new(times, default, default, default);

    [MethodImpl(AggressiveInlining)]
    public static Lorentz operator +(in Lorentz x, in Lorentz y) => new(x.T + y.T, x.A + y.A, x.B + y.B, x.C + y.C);

    [MethodImpl(AggressiveInlining)]
    public static Lorentz operator -(in Lorentz x, in Lorentz y) => new(x.T - y.T, x.A - y.A, x.B - y.B, x.C - y.C);

    [MethodImpl(AggressiveInlining)]
    public static Lorentz operator *(Lanes factor, in Lorentz x) => new(factor * x.T, factor * x.A, factor * x.B, factor * x.C);

    /// <summary>The Jordan product.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lorentz operator *(in Lorentz x, in Lorentz y) => (x.T * y + y.T * x).WithT(x.Dot(y));

    /// <summary>Its inverse.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Lorentz operator /(in Lorentz product, in Lorentz x)
    {
        var t = x.Reflected().Dot(product) / x.Determinant();
        return (Lanes.One / x.T * (product - (t * x))).WithT(t);
    }

    [MethodImpl(AggressiveInlining)]
    public Lorentz WithT(Lanes value) => new(value, A, B, C);

    [MethodImpl(AggressiveInlining)]
    public Lorentz Reflected() => new(T, -A, -B, -C);

    [MethodImpl(AggressiveInlining)]
    public Lanes Dot(in Lorentz other) => (T * other.T) + TailDot(other);

    [MethodImpl(AggressiveInlining)]
    public Lanes Determinant() => (T * T) - TailDot(this);

    /// <summary>Its eigenvalues are T plus and minus this.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lanes Radius() => Sqrt(TailDot(this));

    /// <summary>For a vector with a determinant of 1, the hyperbolic rotation of another that takes the identity to this one.</summary>
    [MethodImpl(AggressiveInlining)]
    public Lorentz Boost(in Lorentz x)
    {
        var tail = TailDot(x);
        return (x + ((x.T + (tail / (Lanes.One + T))) * this)).WithT((T * x.T) + tail);
    }

    /// <summary>From this point inside the cone, the share of the way to its boundary that a move covers.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Lanes RateOf(in Lorentz move)
    {
        var inverse = Lanes.One / Sqrt(Determinant());
        var seen = (inverse * Reflected()).Boost(move);
        return inverse * (seen.Radius() - seen.T);
    }

    /// <summary>The nearest vector whose smaller and larger eigenvalues are at least these.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Lorentz Lifted(Lanes leastSmaller, Lanes leastLarger)
    {
        var radius = Radius() + Create(Tiny);
        var smaller = MaxNative(T - radius, leastSmaller);
        var larger = MaxNative(MaxNative(T + radius, leastLarger), smaller);
        return ((larger - smaller) / (2 * radius) * this).WithT((larger + smaller) / 2);
    }

    /// <summary>A move from this point inside the cone, cut off where it would leave it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Lorentz Clipped(in Lorentz move)
    {
        var size = Sqrt(Determinant());
        var unit = Lanes.One / size * this;
        return unit.Boost(unit.Reflected().Boost(move).Lifted(-size, -size));
    }

    [MethodImpl(AggressiveInlining)]
    private Lanes TailDot(in Lorentz other) => (A * other.A) + (B * other.B) + (C * other.C);
}
