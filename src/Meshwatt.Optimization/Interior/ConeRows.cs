namespace Meshwatt.Optimization.Interior;

/// <summary>A <see cref="Cone"/> in one step. Each of its four expressions is a row, whose lower bound is minus its constant.</summary>
internal sealed record ConeRows(Row First, Row Second, Row X, Row Y, bool IsEpigraph)
{
    public const int Size = 4;

    public Row this[int index] =>
        index switch
        {
            0 => First,
            1 => Second,
            2 => X,
            _ => Y,
        };

    public IEnumerable<int> Columns => [.. First.Columns, .. Second.Columns, .. X.Columns, .. Y.Columns];

    public static ConeRows Of(Cone cone, Block block, int step)
    {
        Row RowOf(Linear value) => block.RowOf(cone.Group, step, 0, double.PositiveInfinity, (value, 1));
        return new(RowOf(cone.First), RowOf(cone.Second), RowOf(cone.X), RowOf(cone.Y), cone.IsEpigraph);
    }

    /// <summary>The tangents that hold a point which is on or near it. Well inside, two are enough to close it should its radius become 0.</summary>
    public Row[] TangentsNear(double[] point)
    {
        double ValueOf(Row expression) => expression.Activity(point) - expression.Lower;
        var (first, second, x, y) = (ValueOf(First), ValueOf(Second), ValueOf(X), ValueOf(Y));
        if (IsEpigraph)
        {
            var tangent = Tangent(x / second, y / second);
            return [tangent with { EpigraphIndex = Array.IndexOf(tangent.Columns, First.Columns[0]) }];
        }

        var (length, slope) = (double.Hypot(x, y), first > 0 && second > 0 ? Math.Sqrt(first / second) : 1);
        return length > Tolerance.Zero && length > 0.9 * second * slope
            ? [Tangent(slope * x / length, slope * y / length)]
            : [Tangent(0, slope), Tangent(0, -slope)];
    }

    /// <summary>The plane that touches it where (X, Y) / Second is (<paramref name="x"/>, <paramref name="y"/>), and so holds it all.</summary>
    public Row Tangent(double x, double y)
    {
        double[] weights = [1, (x * x) + (y * y), -2 * x, -2 * y];
        var (terms, lower) = (new List<(int, double)>(), 0.0);
        var unit = First.Factors is [var only] ? Math.Abs(only) : 1;
        for (var i = 0; i < Size; i++)
        {
            for (var at = 0; at < this[i].Columns.Length; at++)
            {
                terms.Add((this[i].Columns[at], weights[i] / unit * this[i].Factors[at]));
            }

            lower += weights[i] / unit * this[i].Lower;
        }

        return Row.Of(First.Label, terms, lower, double.PositiveInfinity);
    }
}
