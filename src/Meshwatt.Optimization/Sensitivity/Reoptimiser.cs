using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// Solves a problem's relaxation again and again near a solution, with other bounds and costs on the shared variables. A small problem is
/// one LP. A large one is solved by trust-region Benders, and a block's limits have the dual values of its cuts, weighted by the cuts' own.
/// </summary>
internal sealed class Reoptimiser
{
    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly SensitivityLp master;

    /// <summary>Empty where the problem is one LP.</summary>
    private readonly SensitivitySubproblem?[] subproblems;

    /// <summary>The master's column for each shared variable and each total.</summary>
    private readonly int[] masterColumns;
    private readonly int firstBlockCost;
    private readonly HashSet<int> copied;
    private readonly double[] penalties;
    private readonly int[] penaltyRises;
    private readonly Dictionary<int, Sum> sumOf;
    private readonly Dictionary<Row, SubproblemSensitivity> cuts = new(ReferenceEqualityComparer.Instance);

    /// <param name="problem">The problem.</param>
    /// <param name="totals">Expressions in the shared variables. Each gets a variable of its own, numbered after those.</param>
    /// <param name="isJoint">Whether to solve it as one LP.</param>
    /// <param name="options">The accuracy, the threads and the time.</param>
    public Reoptimiser(Problem problem, IReadOnlyList<Linear> totals, bool isJoint, SolveOptions options)
    {
        (this.problem, this.options) = (problem, options);
        var flat = FlatModel.Of(problem, isJoint ? problem.Blocks : []);
        var model = ValidInequalities.Lift(problem, flat.Model);
        masterColumns = [.. Enumerable.Range(0, flat.SharedCount), .. Enumerable.Range(model.Columns.Count, totals.Count)];
        foreach (var total in totals)
        {
            model.Rows.Add(Row.Of(default, [(model.Add(default), -1), .. total.SharedTerms], 0, 0));
        }

        subproblems = new SensitivitySubproblem?[isJoint ? 0 : problem.Blocks.Count];
        firstBlockCost = model.Columns.Count;
        model.Columns.AddRange(subproblems.Select(_ => new Column(default, double.NegativeInfinity, double.PositiveInfinity, 1)));
        master = new(flat);
        copied = isJoint ? [] : [.. problem.Blocks.SelectMany(block => block.Copies).Select(copy => copy.Shared)];
        penalties = isJoint ? [] : [.. new Penalties(problem).Values.Select(penalty => ReoptimisationTuning.PenaltyMultiple * penalty)];
        penaltyRises = new int[penalties.Length];
        sumOf = problem.Sums.SelectMany(sum => sum.Parts.Select(part => (part, sum))).ToDictionary();
    }

    /// <summary>The effort so far, as the LPs count it.</summary>
    public long Work => master.Relaxation.Lp.Work + subproblems.Sum(subproblem => subproblem?.Work ?? 0);

    /// <summary>The blocks' parts of the solution, as warm starts.</summary>
    public IReadOnlyList<Point> Near { get; init; } = [];

    /// <summary>Null where the perturbed problem has no optimum, or the time ran out before a feasible point was found.</summary>
    public Reoptimum? Solve(Perturbation perturbation)
    {
        master.Relaxation.Lp.SetCosts(masterColumns, [.. perturbation.Columns.Select(column => column.Cost)]);
        if (subproblems.Length > 0)
        {
            return SolveByBenders(perturbation);
        }

        var values = SolveMaster(perturbation, perturbation.Start, double.PositiveInfinity);
        return values is null
            ? null
            : Read(perturbation, master.Relaxation.Lp.Objective - problem.Shared.Offset, values, isConverged: true);
    }

    /// <summary>About the <see cref="Work"/> of solving every block at the start, from solving two of them.</summary>
    public long EstimateFirstPass(Perturbation perturbation)
    {
        int[] some = subproblems.Length == 0 ? [] : [.. new SortedSet<int> { subproblems.Length / 4, 3 * subproblems.Length / 4 }];
        Workers.Each(some, options.Threads, block => SolveBlock(perturbation, perturbation.Start, block));
        return some.Sum(block => SubproblemOf(block).Work) * subproblems.Length / Math.Max(1, some.Length);
    }

    private Reoptimum? SolveByBenders(Perturbation perturbation)
    {
        var centre = Evaluate(perturbation, perturbation.Start);
        while (perturbation.IsStartFeasible && centre is not null && RaisePenalties(centre))
        {
            centre = Evaluate(perturbation, perturbation.Start);
        }

        var (radius, isFeasible, isConverged) = (perturbation.Radius, perturbation.IsStartFeasible, false);
        Reoptimum? result = null;
        for (var round = 0; centre is not null && FeasibleStep(perturbation, centre.Shared, ref radius) is { } step; round++)
        {
            result = isFeasible ? Read(perturbation, centre.Cost, centre.Shared, isConverged) : null;
            var predicted = perturbation.CostOf(step) + master.Relaxation.Values[firstBlockCost..].Sum();
            if (master.Relaxation.Added.Count > ReoptimisationTuning.MostCutsPerBlock * subproblems.Length)
            {
                master.Relaxation.Prune(keepNewest: ReoptimisationTuning.NewestCutsPerBlock * subproblems.Length);
            }

            var isLast = round == perturbation.Rounds || (round >= perturbation.Ration.Rounds && Work >= perturbation.Ration.Work);
            if (isConverged || isLast || Evaluate(perturbation, step) is not { } iterate)
            {
                break;
            }

            var saving = isFeasible ? centre.Cost - iterate.Cost : double.PositiveInfinity;
            var areCutsExact = iterate.Cost - predicted <= perturbation.Tolerance;
            var isGoodStep = isFeasible && saving > ReoptimisationTuning.GoodRatio * (centre.Cost - predicted);
            if (areCutsExact || isGoodStep)
            {
                radius *= ReoptimisationTuning.Growth;
            }
            else if (saving < 0)
            {
                radius = Math.Max(ReoptimisationTuning.LeastRadius, ReoptimisationTuning.Shrink * radius);
            }

            centre = saving > 0 ? iterate : centre;
            isFeasible = true;
            if (areCutsExact && saving <= perturbation.Tolerance)
            {
                isConverged = !RaisePenalties(centre);
                centre = isConverged ? centre : Evaluate(perturbation, centre.Shared);
            }
        }

        return result;
    }

    /// <summary>The master's optimum in the trust region, which is widened until it has one.</summary>
    private double[]? FeasibleStep(Perturbation perturbation, double[] centre, ref double radius)
    {
        var step = SolveMaster(perturbation, centre, radius);
        while (step is null && radius < ReoptimisationTuning.MostRadius && !options.Budget.IsSpent)
        {
            radius *= ReoptimisationTuning.GrowthWhenInfeasible;
            step = SolveMaster(perturbation, centre, radius);
        }

        return step;
    }

    /// <summary>The master's optimum in a trust region, whose radius is a share of each variable's scale or value.</summary>
    private double[]? SolveMaster(Perturbation perturbation, double[] centre, double radius)
    {
        BoundChange Trusted(Column column, int i)
        {
            var reach = copied.Contains(i) ? radius * Math.Max(problem.Details[i].Scale, Math.Abs(centre[i])) : double.PositiveInfinity;
            var lower = Math.Clamp(centre[i] - reach, column.Lower, column.Upper);
            var upper = Math.Clamp(centre[i] + reach, column.Lower, column.Upper);
            return new(masterColumns[i], lower, upper);
        }

        master.Relaxation.SetBounds(perturbation.Columns.Select(Trusted));
        var isSolved = master.Solve(options.Accuracy, options.Budget) == LpStatus.Optimal;
        return isSolved ? Array.ConvertAll(masterColumns, column => master.Relaxation.Values[column]) : null;
    }

    /// <summary>Solves every subproblem at a point, and adds their cuts.</summary>
    private EvaluatedPoint? Evaluate(Perturbation perturbation, double[] shared)
    {
        var solved = Workers.Map(subproblems.Length, options.Threads, block => SolveBlock(perturbation, shared, block));
        var results = solved.OfType<SubproblemSensitivity>().ToList();
        if (results.Count < solved.Length)
        {
            return null;
        }

        List<Row> rows = [];
        foreach (var (block, result) in results.Index())
        {
            var intercept = result.Cost - result.Slopes.Sum(each => each.Slope * shared[each.Column]);
            var terms = result.Slopes.Select(each => (each.Column, -each.Slope));
            rows.Add(Row.Of(default, [(firstBlockCost + block, 1), .. terms], intercept, double.PositiveInfinity));
            cuts[rows[^1]] = result;
        }

        master.Relaxation.Add(rows);
        bool IsHeld(int column) => !sumOf.ContainsKey(column) && !perturbation.Priced.Contains(column);
        var deviating = results.SelectMany(result => result.Deviating).Distinct().Where(IsHeld);
        return new(shared, perturbation.CostOf(shared) + results.Sum(result => result.Cost), [.. deviating]);
    }

    private SubproblemSensitivity? SolveBlock(Perturbation perturbation, double[] shared, int block)
    {
        static (double, double) AtPrice(double price) => (price, -price);
        (double, double) PenaltiesOf(int column) =>
            perturbation.Priced.Contains(column) ? AtPrice(perturbation.Priced.PriceOf(block, column))
            : !sumOf.TryGetValue(column, out var sum) ? (penalties[column], penalties[column])
            : perturbation.SumDuals.TryGetValue(sum, out var dual) ? AtPrice(dual)
            : (penalties[column], sum.Price is null ? 0 : penalties[column]);
        return SubproblemOf(block).Solve(shared, PenaltiesOf, options);
    }

    private SensitivitySubproblem SubproblemOf(int index)
    {
        var block = problem.Blocks[index];
        return subproblems[index] ??= new(block, Near.FirstOrDefault(point => point.Block == block));
    }

    /// <summary>Raises the penalties that a point paid, and tells whether any could still rise.</summary>
    private bool RaisePenalties(EvaluatedPoint point)
    {
        var columns = point.Deviating.Where(column => penaltyRises[column]++ < ReoptimisationTuning.MostPenaltyRises).ToList();
        columns.ForEach(column => penalties[column] *= PenaltyTuning.Rise);
        return columns.Count > 0;
    }

    private Reoptimum Read(Perturbation perturbation, double cost, double[] shared, bool isConverged)
    {
        var (relaxation, limits) = (master.Relaxation, master.Limits());
        var (duals, reduced) = (relaxation.Lp.Duals(), relaxation.Lp.ReducedCosts());
        foreach (var (row, weight) in relaxation.Added.Zip(duals.Skip(relaxation.Flat.Model.Rows.Count)))
        {
            if (weight > Tolerance.Coefficient && cuts.TryGetValue(row, out var source))
            {
                foreach (var (limit, dual) in source.Limits)
                {
                    limits[limit] = limits.GetValueOrDefault(limit) + (weight * dual);
                }
            }
        }

        // A reduced cost at the edge of the trust region belongs to none of the variable's own bounds.
        double ReducedCostOf(Column column, int i)
        {
            var value = relaxation.Values[masterColumns[i]];
            return Math.Min(value - column.Lower, column.Upper - value) <= Tolerance.Zero ? reduced[masterColumns[i]] : 0;
        }

        var dualValues = new DualValues(duals[..problem.Shared.Rows.Count], [.. perturbation.Columns.Select(ReducedCostOf)]);
        return new(cost, shared, dualValues, limits, isConverged && perturbation.Priced.IsEmpty);
    }

    private sealed record EvaluatedPoint(double[] Shared, double Cost, int[] Deviating);
}
