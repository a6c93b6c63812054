namespace Meshwatt.Optimization;

/// <summary>
/// A linear expression for each step of a block. One of length 1 is a scalar, and stands in every step.
/// Columns from 0 up belong to the block; the complement <c>~j</c> is shared column j.
/// </summary>
public sealed class Linear
{
    private static readonly double[] Nought = [0];
    private static readonly double[] Unit = [1];

    private readonly double[] constants;

    private Linear(int length, double[] constants, Term[] terms)
    {
        Length = length;
        this.constants = constants;
        Terms = terms;
    }

    public static Linear Zero { get; } = new(1, Nought, []);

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
            var (terms, count) = (new Term[Terms.Length], 0);
            foreach (var term in Terms)
            {
                if (term.Factor(step) != 0)
                {
                    terms[count++] = new(ArrayCache.Of(term.Column(step)), ArrayCache.Of(term.Factor(step)));
                }
            }

            Array.Resize(ref terms, count);
            return new(1, ArrayCache.Of(Constant(step)), terms);
        }
    }

    public static implicit operator Linear(double value) => new(1, ArrayCache.Of(value), []);

    public static implicit operator Linear(double[] values) => new(values.Length, values, []);

    public static Linear operator +(Linear left, Linear right) => SumOf([left, right]);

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

        var terms = new Term[value.Terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = value.Terms[i] with { Factors = Product(value.Terms[i].Factors, factor.constants) };
        }

        return new(CommonLength(left.Length, right.Length), Product(value.constants, factor.constants), terms);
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

    public static Linear Of(int[] columns) => new(columns.Length, Nought, [new(ArrayCache.Of(columns), Unit)]);

    public static Linear Sum(IEnumerable<Linear> parts) => SumOf(parts.ToArray());

    public double Constant(int step) => Pick(constants, step);

    /// <summary>The scalar sum over a block of <paramref name="steps"/>.</summary>
    public Linear Total(int steps) => Sum(Enumerable.Range(0, steps).Select(step => this[step]));

    /// <summary>Each step's predecessor, with <paramref name="before"/> ahead of the first.</summary>
    public Linear Previous(Linear before)
    {
        var first = new double[Length];
        first[0] = 1;
        var terms = new Term[Terms.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = new(ArrayCache.Of(Shifted(Terms[i].Columns)), ArrayCache.Of(Shifted(Terms[i].Factors)));
        }

        return new Linear(Length, Shifted(constants), terms) + (before * first);
    }

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);

    public override int GetHashCode() => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this);

    /// <summary>The most that a scalar in shared variables can be, given their bounds.</summary>
    internal double UpperBound(Func<int, double> lower, Func<int, double> upper)
    {
        var present = SharedTerms.Where(term => term.Factor != 0);
        return Constant(0) + present.Sum(term => term.Factor * (term.Factor > 0 ? upper : lower)(term.Column));
    }

    /// <summary>The same in other columns. One that <paramref name="renumber"/> has no number for is replaced by its value.</summary>
    internal Linear Rewritten(Func<int, int?> renumber, Func<int, double> valueOf)
    {
        double[] sums = [.. Enumerable.Range(0, Length).Select(Constant)];
        List<Term> kept = [];
        foreach (var term in Terms)
        {
            var (columns, factors) = (new int[Length], new double[Length]);
            foreach (var step in Enumerable.Range(0, Length).Where(step => term.Factor(step) != 0))
            {
                if (renumber(term.Column(step)) is { } column)
                {
                    (columns[step], factors[step]) = (column, term.Factor(step));
                }
                else
                {
                    sums[step] += term.Factor(step) * valueOf(term.Column(step));
                }
            }

            if (Array.Exists(factors, factor => factor != 0))
            {
                kept.Add(new(columns, factors));
            }
        }

        return new(Length, sums, [.. kept]);
    }

    private static T Pick<T>(T[] values, int step) => values[values.Length == 1 ? 0 : step];

    private static int CommonLength(int a, int b) =>
        a == b || a == 1 || b == 1
            ? Math.Max(a, b)
            : throw new InvalidOperationException("The expressions cover different numbers of steps.");

    private static Linear SumOf(ReadOnlySpan<Linear> parts)
    {
        var (length, constantCount, termCount) = (1, 1, 0);
        foreach (var part in parts)
        {
            length = CommonLength(length, part.Length);
            constantCount = Math.Max(constantCount, part.constants.Length);
            termCount += part.Terms.Length;
        }

        var constants = constantCount <= ArrayCache.Longest ? stackalloc double[constantCount] : new double[constantCount];
        var (terms, filled) = (termCount == 0 ? [] : new Term[termCount], 0);
        foreach (var part in parts)
        {
            for (var step = 0; step < constants.Length; step++)
            {
                constants[step] += part.Constant(step);
            }

            foreach (var term in part.Terms)
            {
                terms[filled++] = term;
            }
        }

        return new(length, ArrayCache.Of(constants), terms);
    }

    private static double[] Product(double[] a, double[] b)
    {
        var length = Math.Max(a.Length, b.Length);
        var product = length <= ArrayCache.Longest ? stackalloc double[length] : new double[length];
        for (var step = 0; step < product.Length; step++)
        {
            product[step] = Pick(a, step) * Pick(b, step);
        }

        return ArrayCache.Of(product);
    }

    /// <summary>The values one step later, after a 0.</summary>
    private T[] Shifted<T>(T[] values)
    {
        var shifted = new T[Length];
        for (var step = 1; step < Length; step++)
        {
            shifted[step] = Pick(values, step - 1);
        }

        return shifted;
    }

    /// <summary>A column and its factor for each step; an array of one stands for all. Terms share their arrays.</summary>
    public readonly record struct Term(int[] Columns, double[] Factors)
    {
        public int Column(int step) => Pick(Columns, step);

        public double Factor(int step) => Pick(Factors, step);
    }
}

/// <summary>Holds an expression between two numbers in every step.</summary>
public sealed record Constraint(Linear Body, double Lower, double Upper);
