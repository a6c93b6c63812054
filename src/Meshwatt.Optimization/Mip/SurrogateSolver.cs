using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Mip;

/// <summary>
/// Solves a problem with few integers and a large continuous part that costs nothing, such as a network, by outer approximation. The rows of that part,
/// weighted by their duals, add up to one valid row without it. A small programme with those sums chooses the integers and gives the bound;
/// the whole LP prices that choice and gives the next sums. What this cannot close goes to <see cref="MonolithicSolver"/>.
/// </summary>
internal sealed class SurrogateSolver
{
    private const int MostRounds = 12;
    private const int FirstPasses = 6;

    /// <summary>A factor below this share of a sum's largest is the rounding of the duals.</summary>
    private const double Noise = 1e-8;

    private readonly FlatModel flat;
    private readonly Relaxation relaxation;
    private readonly SolveOptions options;
    private readonly HashSet<int> inner;
    private readonly List<Row> sums = [];
    private readonly HashSet<Complementarity> enforced = [];
    private double[]? best;
    private double cost = double.PositiveInfinity;
    private double bound = double.NegativeInfinity;

    private SurrogateSolver(Relaxation relaxation, HashSet<int> inner, SolveOptions options) =>
        (flat, this.relaxation, this.inner, this.options) = (relaxation.Flat, relaxation, inner, options);

    private bool IsProved => best is not null && bound >= options.Cutoff(cost);

    private IEnumerable<Row> Rows => flat.Model.Rows.Concat(relaxation.Added);

    /// <param name="problem">The problem.</param>
    /// <param name="parts">For each block, expressions in the columns to condense away.</param>
    /// <param name="options">The gap and the time.</param>
    public static Outcome Solve(Problem problem, IEnumerable<IEnumerable<Linear>> parts, SolveOptions options)
    {
        var flat = FlatModel.Of(problem, problem.Blocks);
        var inner = flat
            .Parts.Zip(parts)
            .SelectMany(each =>
                each.Second.SelectMany(part => part.Terms)
                    .SelectMany(term => term.Columns)
                    .Where(column => column >= 0)
                    .Select(column => each.First.Map[column])
            )
            .Where(column => flat.Model.Columns[column] is { Cost: 0, IsInteger: false })
            .Except(flat.Complementarities.SelectMany(pair => new[] { pair.First, pair.Second }))
            .ToHashSet();
        if (inner.Count == 0 || flat.Indicators.Count + flat.Thresholds.Count > 0 || !flat.Model.Columns.Exists(column => column.IsInteger))
        {
            return MonolithicSolver.Solve(problem, options);
        }

        var relaxation = new Relaxation(flat);
        var solver = new SurrogateSolver(relaxation, inner, options);
        solver.Search();
        var found = solver.best is { } values ? SharedCompletion.Complete(problem, flat.Points(values), values[..flat.SharedCount]) : null;
        if (found is not null && (solver.bound >= options.Cutoff(found.Cost) || options.Budget.IsSpent))
        {
            return new(solver.bound >= options.Cutoff(found.Cost) ? Termination.GapReached : Termination.Stopped, found, solver.bound)
            {
                LazyRows = [.. relaxation.Added],
            };
        }

        var whole = MonolithicSolver.Solve(problem, flat with { LazyRows = [.. relaxation.Added] }, options, found);
        var proved = Math.Max(solver.bound, whole.Bound);
        return whole with
        {
            Bound = proved,
            Termination = whole.Best is not null && proved >= options.Cutoff(whole.Best.Cost) ? Termination.GapReached : whole.Termination,
        };
    }

    private void Search()
    {
        // Coarse curves give valid sums too, and sooner.
        if (relaxation.Solve(Math.Max(options.Accuracy, 0.05), options.Budget, FirstPasses) != LpStatus.Optimal)
        {
            return;
        }

        bound = relaxation.Lp.Objective;
        Condense();
        for (var round = 0; round < MostRounds && !IsProved && !options.Budget.IsSpent; round++)
        {
            var (choice, proved) = Choose(round);
            if (choice is null)
            {
                return;
            }

            bound = Math.Max(bound, proved);
            if (!IsProved && !Try(choice))
            {
                return;
            }

            options.Report?.Invoke(cost, bound);
        }
    }

    private (double[]? Choice, double Bound) Choose(int round)
    {
        using var mip = new HighsSolver(Master(), integers: true);
        mip.Set("mip_rel_gap", options.Gap * 0.7 / (1 + round));
        mip.Set("mip_abs_gap", 0.5 * Tolerance.Zero);

        // On so small a programme these take longer than the branching that they save.
        Array.ForEach(
            ["mip_heuristic_run_rins", "mip_heuristic_run_rens", "mip_heuristic_run_root_reduced_cost", "mip_allow_restart"],
            option => mip.Set(option, "false")
        );
        mip.Solve(options.Budget.Part(0.6));
        return (mip.MipSolution, mip.MipBound);
    }

    private LinearModel Master()
    {
        var master = new LinearModel
        {
            Columns =
            [
                .. flat.Model.Columns.Select((column, index) => inner.Contains(index) ? column with { Lower = 0, Upper = 0 } : column),
            ],
            Rows = [.. Rows.Where(row => !Array.Exists(row.Columns, inner.Contains)), .. sums],
            Offset = flat.Model.Offset,
        };
        BigM.Write(master, [], enforced);
        return master;
    }

    /// <summary>Solves the whole LP with a choice of integers. False where it has no solution, and so teaches nothing.</summary>
    private bool Try(double[] choice)
    {
        var columns = flat.Model.Columns;
        List<BoundChange> held =
        [
            .. Enumerable
                .Range(0, columns.Count)
                .Where(column => columns[column].IsInteger)
                .Select(column => BoundChange.Exactly(column, choice[column] = Math.Round(choice[column]))),
            .. enforced
                .Select(pair => choice[pair.First] < choice[pair.Second] ? pair.First : pair.Second)
                .Distinct()
                .Where(column => !columns[column].IsInteger)
                .Select(column => BoundChange.Exactly(column, 0)),
        ];
        var closely = options with { Budget = options.Budget.WithGrace() };
        relaxation.SetBounds(held);
        var isSolved = relaxation.Solve(options.Accuracy, closely.Budget) == LpStatus.Optimal;
        if (isSolved)
        {
            var (values, decided) = (relaxation.Values, enforced.ToList());
            Condense();
            enforced.UnionWith(flat.Complementarities.Where(pair => pair.IsViolatedBy(values)));
            if (
                relaxation.Lp.Objective < cost
                && Dive.Run(relaxation, choice[..columns.Count], decided, closely).Values is { } found
                && flat.Model.Cost(found) < cost
            )
            {
                (best, cost) = (found, flat.Model.Cost(found));
            }
        }

        relaxation.ResetBounds(held.Select(each => each.Column));
        return isSolved;
    }

    /// <summary>
    /// Adds a sum for each set of rows that inner columns join. The duals make the inner columns cancel, or leave them at the bound that
    /// is worst for the sum, so the rest of it can be no lower in any solution than it is in this one.
    /// </summary>
    private void Condense()
    {
        var (duals, values, leaders) = (relaxation.Lp.Duals(), relaxation.Values, Enumerable.Range(0, flat.Model.Columns.Count).ToArray());
        int Leader(int column) => leaders[column] == column ? column : leaders[column] = Leader(leaders[column]);

        var priced = Rows.Select((row, i) => (Row: row, Dual: duals[i], Inner: Array.FindAll(row.Columns, inner.Contains)))
            .Where(each => each.Dual != 0 && each.Inner.Length > 0)
            .ToList();
        foreach (var (first, other) in priced.SelectMany(each => each.Inner.Select(column => (each.Inner[0], column))))
        {
            leaders[Leader(other)] = Leader(first);
        }

        foreach (var joined in priced.GroupBy(each => Leader(each.Inner[0])))
        {
            var sum = Row.Of(
                new(new("condensed")),
                [
                    .. joined
                        .SelectMany(each => each.Row.Columns.Zip(each.Row.Factors, (column, factor) => (column, each.Dual * factor)))
                        .Where(term => !inner.Contains(term.column)),
                ],
                0,
                0
            );
            if (sum.Factors.Select(Math.Abs).DefaultIfEmpty().Max() is > Tolerance.Zero and var largest)
            {
                var scaled = Row.Of(
                    sum.Label,
                    [
                        .. sum
                            .Columns.Zip(sum.Factors, (column, factor) => (column, factor / largest))
                            .Where(term => Math.Abs(term.Item2) > Noise),
                    ],
                    0,
                    double.PositiveInfinity
                );
                sums.Add(scaled with { Lower = scaled.Activity(values) - Tolerance.Zero });
            }
        }
    }
}
