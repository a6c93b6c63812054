using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>Some groups of a partition as a model of their own, with their choices and rules.</summary>
internal sealed class Submodel : LazyConstraint
{
    private readonly Partition partition;
    private readonly Dictionary<int, int> local;
    private readonly List<(BlockMap Part, LazyConstraint[] Rules, (int Own, int Local)[] Columns)> lazyConstraints;

    public Submodel(Partition partition, params int[] subsystems)
    {
        var whole = partition.Flat;
        (this.partition, Columns) = (partition, [.. subsystems.SelectMany(subsystem => partition.Columns[subsystem])]);
        local = Columns.Index().ToDictionary(each => each.Item, each => each.Index);
        lazyConstraints =
        [
            .. subsystems
                .SelectMany(subsystem => partition.LazyConstraints[subsystem])
                .Distinct()
                .GroupBy(each => each.Part, each => each.Rule)
                .Select(part =>
                    (
                        part.Key,
                        part.ToArray(),
                        part.Key.Map.Index()
                            .Where(each => local.ContainsKey(each.Item))
                            .Select(each => (each.Index, local[each.Item]))
                            .ToArray()
                    )
                ),
        ];
        var model = new LinearModel
        {
            Columns = [.. Columns.Select(column => whole.Model.Columns[column])],
            Rows = [.. subsystems.SelectMany(subsystem => partition.Rows[subsystem]).Select(row => Within(row, null))],
        };
        var block = new Block(partition.Problem, "", 1, 0);
        block.Require(this);
        foreach (var pair in subsystems.SelectMany(subsystem => partition.Complementarities[subsystem]))
        {
            block.RequireComplementary(pair.Label.Group, Linear.Of([local[pair.First]]), Linear.Of([local[pair.Second]]));
        }

        List<IndicatorConstraint> indicators =
        [
            .. whole
                .Indicators.Where(each => local.ContainsKey(each.Amount))
                .Select(each => new IndicatorConstraint(local[each.Amount], local[each.Binary])),
        ];
        BigM.Write(model, indicators, []);
        Flat = new(model, [new(block, [.. Enumerable.Range(0, Columns.Length)])], indicators, [.. Locals(whole.Capacities)])
        {
            IntegerTotals = Locals(whole.IntegerTotals).ToHashSet(),
            ScaleOf = column => whole.ScaleOf(Columns[column]),
            Thresholds =
            [
                .. whole
                    .Thresholds.Where(each => local.ContainsKey(each.Above))
                    .Select(each =>
                        each with
                        {
                            Above = local[each.Above],
                            Below = local[each.Below],
                            IsAbove = local[each.IsAbove],
                            IsBelow = local[each.IsBelow],
                        }
                    ),
            ],
        };
    }

    /// <summary>For each of its columns, the column of the whole model.</summary>
    public int[] Columns { get; }

    public FlatModel Flat { get; }

    /// <summary>A row of the whole model in its own columns. The others are held at <paramref name="values"/>, or else at 0.</summary>
    public Row Within(Row row, double[]? values)
    {
        var (terms, outside) = (new List<(int, double)>(row.Columns.Length), 0.0);
        for (var i = 0; i < row.Columns.Length; i++)
        {
            if (local.TryGetValue(row.Columns[i], out var own))
            {
                terms.Add((own, row.Factors[i]));
            }
            else
            {
                outside += row.Factors[i] * (values?[row.Columns[i]] ?? 0);
            }
        }

        return Row.Of(row.Label, terms, row.Lower - outside, row.Upper - outside);
    }

    public double[] Gather(double[] values) => Array.ConvertAll(Columns, column => values[column]);

    public void Scatter(double[] own, double[] values)
    {
        for (var i = 0; i < Columns.Length; i++)
        {
            values[Columns[i]] = own[i];
        }
    }

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        var (found, shared) = (new List<Row>(), new double[partition.Flat.SharedCount]);
        foreach (var (part, own, columns) in lazyConstraints)
        {
            var values = new double[part.Map.Length];
            Array.ForEach(columns, column => values[column.Own] = point.Values[column.Local]);
            found.Clear();
            Array.ForEach(own, lazy => lazy.Separate(new(part.Block, values, shared), accuracy, found));
            rows.AddRange(
                found
                    .Select(row => row.Mapped(part.Map))
                    .Where(row => Array.TrueForAll(row.Columns, local.ContainsKey))
                    .Select(row => Within(row, null))
            );
        }
    }

    private IEnumerable<int> Locals(IEnumerable<int> columns) => columns.Where(local.ContainsKey).Select(column => local[column]);
}
