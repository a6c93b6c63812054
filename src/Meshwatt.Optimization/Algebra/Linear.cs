namespace Meshwatt.Optimization;

/// <summary>
/// A linear expression for each step of a block. One of length 1 is a scalar, and stands in every step.
/// Columns from 0 up belong to the block; the complement <c>~j</c> is shared column j.
/// </summary>
public sealed class Linear
{
    private readonly double[] constants;

    private Linear(int length, double[] constants, Term[] terms)
    {
        Length = length;
        this.constants = constants;
        Terms = terms;
    }

    public static Linear Zero { get; } = new(1, [0], []);

    public int Length { get; }

    public bool IsConstant => Terms.Length == 0;

    public bool IsZero => IsConstant && Array.TrueForAll(constants, value => value == 0);

    public Term[] Terms { get; }

    /// <summary>The block's own columns in it, over all steps.</summary>
    internal IEnumerable<int> OwnColumns => Terms.SelectMany(term => term.Columns).Where(column => column >= 0);

    /// <summary>The terms of a scalar in shared variables.</summary>
    internal IEnumerable<(int Column, double Factor)> SharedTerms => Terms.Select(term => (~term.Column(0), term.Factor(0)));

    /// <summary>The scalar in one step.</summary>
    public Linear this[Index index]
    {
        get
        {
            var step = Length == 1 ? 0 : index.GetOffset(Length);
            var present = Terms.Where(term => term.Factor(step) != 0);
            return new(1, [Constant(step)], [.. present.Select(term => new Term([term.Column(step)], [term.Factor(step)]))]);
        }
    }

    public static implicit operator Linear(double value) => new(1, [value], []);

    public static implicit operator Linear(double[] values) => new(values.Length, values, []);

    public static Linear operator +(Linear left, Linear right) => Sum([left, right]);

    public static Linear operator -(Linear left, Linear right) => left + (right * -1);

    public static Linear operator -(Linear value) => value * -1;

    public static Linear operator *(Linear left, Linear right)
    {
        var (factor, value) = left.IsConstant ? (left, right) : (right, left);
        if (!factor.IsConstant)
        {
            throw new InvalidOperationException("A product of two variables is not linear.");
        }

        if (factor.IsZero)
        {
            return Zero;
        }

        double[] Scaled(double[] numbers) => Combine(numbers, factor.constants, (a, b) => a * b);
        Term[] terms = [.. value.Terms.Select(term => term with { Factors = Scaled(term.Factors) })];
        return new(CommonLength(left.Length, right.Length), Scaled(value.constants), terms);
    }

    public static Linear operator /(Linear left, Linear right) =>
        right.IsConstant
            ? left * Array.ConvertAll(right.constants, value => 1 / value)
            : throw new InvalidOperationException("A division by a variable is not linear.");

    public static Constraint operator <=(Linear left, Linear right) => new(left - right, double.NegativeInfinity, 0);

    public static Constraint operator >=(Linear left, Linear right) => new(left - right, 0, double.PositiveInfinity);

    public static Constraint operator ==(Linear left, Linear right) => new(left - right, 0, 0);

    public static Constraint operator !=(Linear left, Linear right) =>
        throw new InvalidOperationException("\"Not equal\" is not a linear constraint.");

    public static Linear Of(int[] columns) => new(columns.Length, [0], [new(columns, [1])]);

    public static Linear Sum(IEnumerable<Linear> parts)
    {
        var (length, constants, terms) = (1, Zero.constants, new List<Term>());
        foreach (var part in parts)
        {
            length = CommonLength(length, part.Length);
            constants = Combine(constants, part.constants, (a, b) => a + b);
            terms.AddRange(part.Terms);
        }

        return new(length, constants, [.. terms]);
    }

    public double Constant(int step) => Pick(constants, step);

    /// <summary>The scalar sum over a block of <paramref name="steps"/>.</summary>
    public Linear Total(int steps) => Sum(Enumerable.Range(0, steps).Select(step => this[step]));

    /// <summary>Each step's predecessor, with <paramref name="before"/> ahead of the first.</summary>
    public Linear Previous(Linear before)
    {
        var first = new double[Length];
        first[0] = 1;
        var shifted = new Linear(Length, Shift(Constant), [.. Terms.Select(term => new Term(Shift(term.Column), Shift(term.Factor)))]);
        return shifted + (before * first);

        T[] Shift<T>(Func<int, T> at)
            where T : struct => [.. Enumerable.Range(0, Length).Select(step => step == 0 ? default : at(step - 1))];
    }

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <summary>The most that a scalar in shared variables can be, given their bounds.</summary>
    internal double UpperBound(Func<int, double> lower, Func<int, double> upper)
    {
        var present = SharedTerms.Where(term => term.Factor != 0);
        return Constant(0) + present.Sum(term => term.Factor * (term.Factor > 0 ? upper : lower)(term.Column));
    }

    private static T Pick<T>(T[] values, int step) => values[values.Length == 1 ? 0 : step];

    private static int CommonLength(int a, int b) =>
        a == b || a == 1 || b == 1
            ? Math.Max(a, b)
            : throw new InvalidOperationException("The expressions cover different numbers of steps.");

    private static double[] Combine(double[] a, double[] b, Func<double, double, double> operation)
    {
        var result = new double[Math.Max(a.Length, b.Length)];
        for (var step = 0; step < result.Length; step++)
        {
            result[step] = operation(Pick(a, step), Pick(b, step));
        }

        return result;
    }

    /// <summary>A column and its factor for each step; an array of one stands for all.</summary>
    public readonly record struct Term(int[] Columns, double[] Factors)
    {
        public int Column(int step) => Pick(Columns, step);

        public double Factor(int step) => Pick(Factors, step);
    }
}

/// <summary>Holds an expression between two numbers in every step.</summary>
public sealed record Constraint(Linear Body, double Lower, double Upper);
