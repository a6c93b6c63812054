namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// A problem's columns and constraints by subsystem, and the rows that couple subsystems. It numbers the columns as one sequence: the
/// shared ones, then each block's own. A block's column that is fixed is a constant, and belongs to no subsystem.
/// </summary>
internal sealed class Partition
{
    private const int None = -1;

    private readonly bool[] isConstant;

    /// <summary>Columns that must be in one subsystem.</summary>
    private readonly DisjointSets connected;

    /// <summary>For the column that stands for each set, its subsystem.</summary>
    private readonly int[] owners;
    private readonly int[] sharedNumbers;

    private Partition(Problem problem, int subsystems)
    {
        Problem = problem;
        Subsystems = [.. Enumerable.Range(0, subsystems).Select(_ => new Subsystem(problem.Blocks.Count))];
        var count = (int)problem.ColumnCount;
        (Costs, Constants, isConstant) = (new double[count], new double[count], new bool[count]);
        (connected, owners) = (new(count), [.. Enumerable.Repeat(None, count)]);
        sharedNumbers = [.. Enumerable.Range(0, SharedCount)];
        problem.Shared.Columns.ConvertAll(column => column.Cost).CopyTo(Costs);
        Numbers = new int[problem.Blocks.Count][];
        var next = SharedCount;
        foreach (var (index, block) in problem.Blocks.Index())
        {
            Numbers[index] = Number(block, ref next);
        }
    }

    public Problem Problem { get; }

    public int SharedCount => Problem.Shared.Columns.Count;

    /// <summary>For each block, the number of each of its columns. A copy has that of its shared column.</summary>
    public int[][] Numbers { get; }

    public double[] Costs { get; }

    /// <summary>The value of each constant, and 0 for every other column.</summary>
    public double[] Constants { get; }

    /// <summary>The first stays in the master.</summary>
    public Subsystem[] Subsystems { get; }

    public List<CouplingRow> CouplingRows { get; } = [];

    /// <summary>
    /// Spreads the subsystems of a problem's seeds along its rows. Null where it has none, or where anything but a row would span two.
    /// </summary>
    public static Partition? Of(Problem problem)
    {
        var canRewrite = problem.Blocks.All(block => block.LazyConstraints.All(lazy => lazy is IRewritable));
        if (!canRewrite || problem.PartitionSeeds?.Invoke() is not [_, ..] seeds)
        {
            return null;
        }

        var partition = new Partition(problem, seeds.Max(seed => seed.Subsystem) + 1);
        partition.Plant(seeds);
        if (!partition.UniteInseparable())
        {
            return null;
        }

        partition.Distribute();
        return partition;
    }

    /// <summary>The problem's objective at values for all the columns.</summary>
    public double CostOf(double[] values)
    {
        var cost = Problem.Shared.Offset + Problem.Blocks.Sum(block => block.Model.Offset);
        for (var column = 0; column < values.Length; column++)
        {
            cost += Costs[column] * values[column];
        }

        return cost;
    }

    public Solution SolutionOf(double[] values)
    {
        var shared = values[..SharedCount];
        Point PointOf(Block block, int[] numbers) => new(block, Array.ConvertAll(numbers, column => values[column]), shared);
        return new(CostOf(values), shared, [.. Problem.Blocks.Zip(Numbers, PointOf)]);
    }

    /// <summary>The numbers of the columns that some expressions of a block hold.</summary>
    private static int[] ColumnsIn(IEnumerable<Linear> expressions, int[] numbers) =>
        [
            .. from expression in expressions
            from term in expression.Terms
            from step in Enumerable.Range(0, expression.Length)
            where term.Factor(step) != 0
            let column = term.Column(step)
            select column < 0 ? ~column : numbers[column],
        ];

    private int[] Number(Block block, ref int next)
    {
        var (columns, numbers) = (block.Model.Columns, new int[block.Model.Columns.Count]);
        Array.Fill(numbers, None);
        foreach (var copy in block.Copies)
        {
            numbers[copy.Local] = copy.Shared;
        }

        for (var local = 0; local < numbers.Length; local++)
        {
            if (numbers[local] == None)
            {
                (numbers[local], Costs[next]) = (next, columns[local].Cost);
                isConstant[next++] = columns[local].Lower == columns[local].Upper && !columns[local].IsInteger;
            }
        }

        // A complementarity keeps both of its columns.
        foreach (var pair in block.Complementarities)
        {
            isConstant[numbers[pair.First]] = isConstant[numbers[pair.Second]] = false;
        }

        foreach (var local in Enumerable.Range(0, numbers.Length).Where(local => isConstant[numbers[local]]))
        {
            Constants[numbers[local]] = columns[local].Lower;
        }

        return numbers;
    }

    private void Plant(IReadOnlyList<PartitionSeed> seeds)
    {
        var numbersOf = Problem.Blocks.Zip(Numbers).ToDictionary();
        foreach (var (subsystem, block, value) in seeds)
        {
            var numbers = numbersOf[block];
            foreach (var column in value.OwnColumns)
            {
                owners[numbers[column]] = subsystem;
            }
        }
    }

    /// <summary>
    /// Puts the columns of each constraint that cannot be priced into one subsystem, and tells whether that was possible.
    /// </summary>
    private bool UniteInseparable()
    {
        IEnumerable<int[]> shared =
        [
            .. Problem.Indicators.Select(indicator => new[] { indicator.Amount, indicator.Binary }),
            .. Problem.Thresholds.Select(threshold => (int[])[threshold.Above, threshold.Below, .. ColumnsIn([threshold.Excess], [])]),
            .. Problem.Sums.Select(sum => Problem.Shared.Rows[sum.Row].Columns),
        ];
        bool UniteIn(Block block, int[] numbers) =>
            block.Complementarities.TrueForAll(pair => TryUnite([pair.First, pair.Second], numbers))
            && block.NetFlows.TrueForAll(flow => TryUnite([flow.Outflow, .. flow.Surplus.Columns], numbers))
            && block.LazyConstraints.All(lazy => TryUnite(ColumnsIn(lazy.Inputs!, numbers), null));
        return shared.All(columns => TryUnite(columns, null)) && Problem.Blocks.Zip(Numbers, UniteIn).All(isUnited => isUnited);
    }

    private void Distribute()
    {
        // The blocks' rows come first, since they are what ties a capacity to its subsystem.
        bool[] Unite(LinearModel model, int[] numbers) => [.. model.Rows.Select(row => TryUnite(row.Columns, numbers))];
        bool[][] isOwn = [.. Problem.Blocks.Zip(Numbers, (block, numbers) => Unite(block.Model, numbers))];
        var isOwnShared = Unite(Problem.Shared, sharedNumbers);
        var places = new int[owners.Length];
        foreach (var column in Enumerable.Range(0, owners.Length).Where(column => !isConstant[column]))
        {
            var columns = OwnerOf([column], null).Columns;
            places[column] = columns.Count;
            columns.Add(column);
        }

        foreach (var index in Enumerable.Range(0, Problem.Blocks.Count))
        {
            DistributeBlock(index, isOwn[index]);
        }

        foreach (var (index, row) in Problem.Shared.Rows.Index())
        {
            if (isOwnShared[index])
            {
                OwnerOf(row.Columns, null).SharedRows.Add(index);
            }
            else
            {
                CouplingRows.Add(new(row, null, index));
            }
        }

        foreach (var (index, coupling) in CouplingRows.Index())
        {
            foreach (var (column, factor) in coupling.Row.Columns.Zip(coupling.Row.Factors).Where(term => !isConstant[term.First]))
            {
                OwnerOf([column], null).Coupling.Add((index, places[column], factor));
            }
        }
    }

    private void DistributeBlock(int index, bool[] isOwn)
    {
        var (block, numbers) = (Problem.Blocks[index], Numbers[index]);
        BlockPart PartOf(params ReadOnlySpan<int> columns) => OwnerOf(columns, numbers).Blocks[index];
        foreach (
            var local in Enumerable.Range(0, numbers.Length).Where(local => numbers[local] >= SharedCount && !isConstant[numbers[local]])
        )
        {
            PartOf(local).Columns.Add(local);
        }

        foreach (var (place, row) in block.Model.Rows.Index())
        {
            if (isOwn[place])
            {
                PartOf(row.Columns).Rows.Add(row);
            }
            else
            {
                CouplingRows.Add(new(row.Mapped(numbers), index, place));
            }
        }

        block.Complementarities.ForEach(pair => PartOf(pair.First).Complementarities.Add(pair));
        block.NetFlows.ForEach(flow => PartOf(flow.Outflow).NetFlows.Add(flow));
        foreach (var lazy in block.LazyConstraints)
        {
            OwnerOf(ColumnsIn(lazy.Inputs!, numbers), null).Blocks[index].LazyConstraints.Add((IRewritable)lazy);
        }
    }

    /// <summary>The subsystem of columns that have been united. What no seed has reached is the master's.</summary>
    /// <param name="columns">The columns.</param>
    /// <param name="numbers">Their numbers, if they are a block's.</param>
    private Subsystem OwnerOf(ReadOnlySpan<int> columns, int[]? numbers)
    {
        foreach (var each in columns)
        {
            if ((numbers?[each] ?? each) is var column && !isConstant[column])
            {
                return Subsystems[Math.Max(0, owners[connected.Find(column)])];
            }
        }

        return Subsystems[0];
    }

    /// <summary>Puts columns into one subsystem, unless they are in two already.</summary>
    /// <inheritdoc cref="OwnerOf" path="/param"/>
    private bool TryUnite(ReadOnlySpan<int> columns, int[]? numbers)
    {
        var (owner, count) = (None, 0);
        var open = columns.Length <= 64 ? stackalloc int[columns.Length] : new int[columns.Length];
        foreach (var each in columns)
        {
            if ((numbers?[each] ?? each) is var column && !isConstant[column])
            {
                open[count++] = column;
                var own = owners[connected.Find(column)];
                if (own != None && owner != None && own != owner)
                {
                    return false;
                }

                owner = Math.Max(owner, own);
            }
        }

        if (count > 0)
        {
            connected.Unite(open[..count]);
            owners[connected.Find(open[0])] = owner;
        }

        return true;
    }
}

/// <summary>A row that holds columns of several subsystems.</summary>
/// <param name="Row">In the partition's numbers.</param>
/// <param name="Block">The block that it is from; null for a shared row.</param>
/// <param name="Index">Its place among the rows there.</param>
internal sealed record CouplingRow(Row Row, int? Block, int Index);
