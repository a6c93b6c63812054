namespace Meshwatt.Optimization.Interior;

/// <summary>A block, or the shared part of a problem, as the interior-point method takes it: presolved, with a scale for each column.</summary>
internal sealed class ConicModel
{
    private readonly int[] sharedOf;

    private ConicModel(LinearModel model, int firstStep, double[] lower, double[] upper, IReadOnlyList<LocalCopy> copies)
    {
        (Model, FirstStep, Scales) = (model, firstStep, new double[lower.Length]);
        sharedOf = [.. Enumerable.Repeat(-1, lower.Length)];
        foreach (var copy in copies)
        {
            sharedOf[copy.Local] = copy.Shared;
        }

        Presolve = new(lower, upper, Array.ConvertAll(sharedOf, shared => shared >= 0));
    }

    public LinearModel Model { get; }

    public int FirstStep { get; }

    public Presolve Presolve { get; }

    /// <summary>The cones that are not constant.</summary>
    public List<ConeRows> Cones { get; } = [];

    /// <summary>A typical value of each column.</summary>
    public double[] Scales { get; }

    public double TypicalValue { get; private init; } = 1;

    /// <summary>The cost of its own columns that are fixed, and its constant.</summary>
    public double FixedCost =>
        Model.Offset + Model.Columns.Select((column, i) => Presolve.IsFixed(i) ? column.Cost * Presolve.Lower[i] : 0).Sum();

    /// <summary>A model of the problem's shared columns.</summary>
    public static ConicModel OfShared(Problem problem, LinearModel model)
    {
        var shared = new ConicModel(
            model,
            0,
            [.. model.Columns.Select(each => each.Lower)],
            [.. model.Columns.Select(each => each.Upper)],
            []
        );
        shared.Presolve.Add(model.Rows);
        shared.Scale(column => problem.Details[column].Scale);
        shared.ScaleAuxiliaries(problem);
        return shared;
    }

    /// <param name="block">The block.</param>
    /// <param name="shared">Gives its copies their bounds and scales.</param>
    /// <param name="rows">Further constraints on it.</param>
    /// <param name="cones">Its cones.</param>
    /// <param name="typicalValue">The scale of its own columns, where their bounds do not give a smaller one.</param>
    public static ConicModel OfBlock(Block block, ConicModel shared, IEnumerable<Row> rows, List<ConeRows> cones, double typicalValue)
    {
        var columns = block.Model.Columns;
        double[] lower = [.. columns.Select(column => column.Lower)];
        double[] upper = [.. columns.Select(column => column.Upper)];
        foreach (var copy in block.Copies)
        {
            (lower[copy.Local], upper[copy.Local]) = (shared.Presolve.Lower[copy.Shared], shared.Presolve.Upper[copy.Shared]);
        }

        var model = new ConicModel(block.Model, block.FirstStep, lower, upper, block.Copies) { TypicalValue = typicalValue };
        model.Presolve.Add([.. block.Model.Rows, .. rows]);
        model.AddCones(cones);
        model.Scale(_ => typicalValue);
        foreach (var copy in block.Copies)
        {
            model.Scales[copy.Local] = shared.Scales[copy.Shared];
        }

        model.Cones.ForEach(model.ScaleEpigraph);
        return model;
    }

    /// <summary>The shared column of which a column is the copy, or −1.</summary>
    public int SharedOf(int column) => sharedOf[column];

    /// <summary>What a row is multiplied by, so that its terms are about 1 together.</summary>
    public double WeightOf(Row row) => 1 / SizeOf(row, 0);

    /// <summary>The same for the rows of a cone, which then reads 2 × First × Second ≥ X² + Y².</summary>
    public double[] WeightsOf(ConeRows cone)
    {
        var (radius, second) = (Math.Max(SizeOf(cone.X), SizeOf(cone.Y)), SizeOf(cone.Second));
        radius = radius > 0 ? radius : second;
        return [second / (2 * radius * radius), 1 / second, 1 / radius, 1 / radius];
    }

    private double SizeOf(Row expression) => SizeOf(expression, Presolve.FixedPartOf(expression).Activity - expression.Lower);

    private double SizeOf(Row row, double constant)
    {
        var sum = constant * constant;
        for (var at = 0; at < row.Columns.Length; at++)
        {
            var term = Presolve.IsFixed(row.Columns[at]) ? 0 : row.Factors[at] * Scales[row.Columns[at]];
            sum += term * term;
        }

        return Math.Sqrt(sum);
    }

    private void Scale(Func<int, double> typical)
    {
        for (var column = 0; column < Scales.Length; column++)
        {
            var (lower, upper) = (Presolve.Lower[column], Presolve.Upper[column]);
            Scales[column] = Math.Min(Math.Max(typical(column), Tolerance.Zero), Math.Max(Math.Abs(lower), Math.Abs(upper)));
        }
    }

    /// <summary>A variable that only shared rows use is about as large as the largest of their other terms.</summary>
    private void ScaleAuxiliaries(Problem problem)
    {
        bool IsAuxiliary(int column) =>
            problem.RoleOf(column) is SharedRole.Auxiliary or SharedRole.Shortfall && !Model.Columns[column].IsInteger;
        foreach (var row in Presolve.Rows.Where((_, index) => Presolve.IsKept(index)))
        {
            var size = SizeOf(row, 0);
            foreach (var (column, factor) in row.Columns.Zip(row.Factors).Where(term => IsAuxiliary(term.First)))
            {
                var range = Presolve.Upper[column] - Presolve.Lower[column];
                Scales[column] = Scales[column] == 1 ? Math.Min(range, size / Math.Abs(factor)) : Scales[column];
            }
        }
    }

    /// <summary>A variable that lies on a cone, as a loss does, is as large as the cone makes it.</summary>
    private void ScaleEpigraph(ConeRows cone)
    {
        if (cone.First is { Columns: [var column], Factors: [var factor] } && sharedOf[column] < 0)
        {
            Scales[column] = Math.Min(Scales[column], 1 / (WeightsOf(cone)[0] * Math.Abs(factor)));
        }
    }

    /// <summary>A cone with a factor of 0 has no interior. Its tangents then fix what they can, and it is left out.</summary>
    private void AddCones(List<ConeRows> cones)
    {
        bool IsZero(Row row) => Presolve.FixedPartOf(row) is (var activity, 0) && activity - row.Lower <= 0;
        var isClosed = cones.ToLookup(cone => IsZero(cone.First) || IsZero(cone.Second));
        if (isClosed[true].Any())
        {
            Presolve.Add(isClosed[true].SelectMany(cone => new[] { cone.Tangent(0, 1), cone.Tangent(0, -1) }));
        }

        bool IsOpen(ConeRows cone) => Enumerable.Range(0, ConeRows.Size).Any(i => Presolve.FixedPartOf(cone[i]).Open > 0);
        Cones.AddRange(isClosed[false].Where(IsOpen));
    }
}
