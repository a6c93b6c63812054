namespace Meshwatt.Optimization.Mip.Core;

/// <summary>Shared variables and blocks in one matrix.</summary>
/// <param name="Model">The matrix. Shared columns, if it has them, come first.</param>
/// <param name="Parts">Where each block's columns went.</param>
/// <param name="Indicators">The indicator constraints among its columns.</param>
/// <param name="Capacities">Columns whose upper bounds limit the others.</param>
internal sealed record FlatModel(
    LinearModel Model,
    IReadOnlyList<BlockMap> Parts,
    IReadOnlyList<IndicatorConstraint> Indicators,
    IReadOnlyList<int> Capacities
)
{
    /// <summary>Rows that the blocks' lazy constraints gave earlier, to start from.</summary>
    public IReadOnlyList<Row> LazyRows { get; init; } = [];

    public int SharedCount { get; init; }

    /// <summary>The shared values that lazy constraints see, for a model that does not hold them.</summary>
    public double[]? FixedShared { get; init; }

    /// <summary>Integer columns that are sums of others, and so need no rounding of their own.</summary>
    public IReadOnlySet<int> IntegerTotals { get; init; } = new HashSet<int>();

    public IReadOnlyList<Threshold> Thresholds { get; init; } = [];

    /// <summary>A typical value of a shared variable.</summary>
    public Func<int, double> ScaleOf { get; init; } = _ => 0;

    public IEnumerable<Complementarity> Complementarities =>
        Parts.SelectMany(part =>
            part.Block.Complementarities.Select(pair => pair with { First = part.Map[pair.First], Second = part.Map[pair.Second] })
        );

    /// <summary>The columns whose upper bounds give the big-M rows theirs.</summary>
    public IEnumerable<int> BigMColumns => Capacities.Union(Indicators.Select(indicator => indicator.Amount));

    /// <summary>One block alone, with its local copies free. The model starts with the block's own columns, and may have more.</summary>
    public static FlatModel OfBlock(Block block, LinearModel model) =>
        new(model, [new(block, [.. Enumerable.Range(0, block.Model.Columns.Count)])], [], []);

    /// <summary>The shared columns and rows, with some of the blocks.</summary>
    public static FlatModel Of(Problem problem, IEnumerable<Block> blocks)
    {
        var (model, parts) = (problem.Shared.Copy(), new List<BlockMap>());
        foreach (var block in blocks)
        {
            var map = new int[block.Model.Columns.Count];
            Array.Fill(map, -1);
            foreach (var copy in block.Copies)
            {
                map[copy.Local] = copy.Shared;
            }

            for (var column = 0; column < map.Length; column++)
            {
                map[column] = map[column] < 0 ? model.Add(block.Model.Columns[column]) : map[column];
            }

            model.Rows.AddRange(block.Model.Rows.Select(row => row.Mapped(map)));
            model.Offset += block.Model.Offset;
            parts.Add(new(block, map));
        }

        var shared = problem.Shared.Columns.Count;
        return new(model, parts, problem.Indicators, [.. With(SharedRole.Capacity)])
        {
            SharedCount = shared,
            IntegerTotals = With(SharedRole.IntegerTotal).ToHashSet(),
            Thresholds = problem.Thresholds,
            ScaleOf = column => problem.Details[column].Scale,
        };

        IEnumerable<int> With(SharedRole role) => Enumerable.Range(0, shared).Where(column => problem.RoleOf(column) == role);
    }

    /// <summary>The values of its columns, from the shared values and a point for each of its blocks.</summary>
    public double[] ValuesOf(double[] shared, IEnumerable<Point> points)
    {
        var values = new double[Model.Columns.Count];
        shared.CopyTo(values, 0);
        foreach (var (part, point) in Parts.Zip(points))
        {
            for (var column = 0; column < part.Map.Length; column++)
            {
                values[part.Map[column]] = point.Values[column];
            }
        }

        return values;
    }

    public Point[] Points(double[] values, double[]? shared = null)
    {
        shared ??= FixedShared ?? values[..SharedCount];
        return [.. Parts.Select(part => new Point(part.Block, Array.ConvertAll(part.Map, column => values[column]), shared))];
    }
}

/// <summary>A block, and the column of the flat model that each of its own became.</summary>
internal sealed record BlockMap(Block Block, int[] Map);
