using System.Runtime.CompilerServices;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// A first-order Taylor model: a quantity that is sure to lie in value + slope·t + rest, for each t in a range that the caller keeps.
/// </summary>
internal readonly record struct Enclosure(double Value, double Slope, Interval Rest)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enclosure operator +(in Enclosure a, in Enclosure b) => new(a.Value + b.Value, a.Slope + b.Slope, a.Rest + b.Rest);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enclosure operator +(in Enclosure a, double b) => a with { Value = a.Value + b };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Enclosure operator *(double factor, in Enclosure a) => new(factor * a.Value, factor * a.Slope, factor * a.Rest);

    /// <summary>1/x lies above its tangent at one point, by no more than at the ends of a positive range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double TangentGap(double at, Interval range)
    {
        var (below, above) = (range.Low - at, range.High - at);
        return double.MaxNative(below * below / range.Low, above * above / range.High) / (at * at);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Interval Range(Interval t) => (Slope * t) + Rest + Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Enclosure Squared(Interval t)
    {
        var swing = ((Slope * t) + Rest).Magnitude;
        return new(Value * Value, 2 * Value * Slope, (2 * Value * Rest) + new Interval(0, swing * swing));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Enclosure Times(in Enclosure other, Interval t)
    {
        var curvature = Slope * other.Slope * new Interval(0, t.Magnitude * t.Magnitude);
        var rest = curvature + (Rest * other.Range(t)) + (other.Rest * ((Slope * t) + Value));
        return new(Value * other.Value, (Value * other.Slope) + (other.Value * Slope), rest);
    }

    /// <summary>For a quantity that is also known to lie <paramref name="within"/> a positive range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Enclosure Reciprocal(Interval t, Interval within)
    {
        var own = Range(t);
        var range = new Interval(within.Nearest(own.Low), within.Nearest(own.High));
        var at = range.Nearest(Value + Rest.Middle);
        return (-1 / (at * at) * this) + new Enclosure(2 / at, 0, new(0, TangentGap(at, range)));
    }
}
