using System.Runtime.CompilerServices;

namespace Meshwatt.Modeling.Feeders;

/// <summary>The numbers from one to another, with the arithmetic that keeps every possible result inside.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public double Width => High - Low;

    public double Middle => (Low + High) / 2;

    public double Magnitude => double.MaxNative(-Low, High);

    public static Interval operator +(Interval a, Interval b) => new(a.Low + b.Low, a.High + b.High);

    public static Interval operator +(Interval a, double b) => new(a.Low + b, a.High + b);

    public static Interval operator -(Interval a, double b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(double factor, Interval a) =>
        factor >= 0 ? new(factor * a.Low, factor * a.High) : new(factor * a.High, factor * a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Interval operator *(Interval a, Interval b)
    {
        var (first, second) = (a.Low * b, a.High * b);
        return new(double.MinNative(first.Low, second.Low), double.MaxNative(first.High, second.High));
    }

    public double Nearest(double value) => double.MinNative(double.MaxNative(value, Low), High);
}
