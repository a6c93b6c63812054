namespace Meshwatt.Optimization.Interior;

/// <summary>What the interior-point method takes from the blocks' lazy constraints: their cones, and the rows of those that have none.</summary>
internal sealed class LazyParts
{
    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly ILookup<LazyConstraint, Cone>[] cones;
    private readonly List<Row>[] rows;

    /// <summary>The cones that are seldom tight, by name, which a solution has violated.</summary>
    private readonly HashSet<string> violated = [];

    public LazyParts(Problem problem, SolveOptions options)
    {
        (this.problem, this.options) = (problem, options);
        ILookup<LazyConstraint, Cone> Of(Block block) =>
            block.LazyConstraints.SelectMany(lazy => lazy.Cones(), ValueTuple.Create).ToLookup(each => each.Item1, each => each.Item2);
        (cones, rows) = ([.. problem.Blocks.Select(Of)], [.. problem.Blocks.Select(_ => new List<Row>())]);
    }

    public IReadOnlyList<Row> RowsOf(int block) => rows[block];

    public List<ConeRows> ConesOf(int block) =>
        [
            .. from cone in cones[block].SelectMany(own => own)
            where !IsLeftOut(cone)
            from step in Enumerable.Range(0, problem.Blocks[block].Steps)
            select ConeRows.Of(cone, problem.Blocks[block], step),
        ];

    /// <summary>Takes in the cones and rows that a solution violates, and tells whether there were any.</summary>
    public bool AddViolated(InteriorSolution solution, Budget budget)
    {
        var known = violated.Count + rows.Sum(own => own.Count);
        var names = Workers.Map(rows.Length, options.Threads, index =>
        {
            var point = new Point(problem.Blocks[index], solution.Blocks[index].Values, solution.Shared.Values);
            foreach (var lazy in point.Block.LazyConstraints.Where(lazy => !cones[index].Contains(lazy)))
            {
                Interruptible.Try(budget, () => lazy.Separate(point, options.Accuracy, rows[index]));
            }

            return cones[index].SelectMany(own => own).Where(cone => IsLeftOut(cone) && cone.IsViolatedBy(point)).ToList();
        });
        violated.UnionWith(names.SelectMany(own => own).Select(cone => cone.Group.Name));
        return violated.Count + rows.Sum(own => own.Count) > known;
    }

    private bool IsLeftOut(Cone cone) => cone.IsSeldomTight && !violated.Contains(cone.Group.Name);
}
