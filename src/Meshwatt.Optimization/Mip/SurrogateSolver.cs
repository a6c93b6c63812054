using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip;

/// <summary>
/// Solves a problem with few integers and a large continuous part that costs nothing, such as a network, by surrogate constraints.
/// The rows of that part, weighted by their duals, add up to one valid row without it. A small master with those rows chooses the integers
/// and gives the bound; the full LP costs that choice and gives the next rows. A gap that is left goes to <see cref="MonolithicSolver"/>.
/// </summary>
public sealed class SurrogateSolver
{
    private readonly FlatModel flat;
    private readonly Relaxation relaxation;
    private readonly SolveOptions options;

    /// <summary>The columns that the master does without.</summary>
    private readonly HashSet<int> eliminated;
    private readonly List<Row> surrogates = [];
    private readonly HashSet<Complementarity> enforced = [];
    private double[]? incumbent;
    private double cost = double.PositiveInfinity;
    private double bound = double.NegativeInfinity;

    private SurrogateSolver(FlatModel flat, HashSet<int> eliminated, SolveOptions options)
    {
        (this.flat, this.eliminated, this.options) = (flat, eliminated, options);
        relaxation = new(flat);
    }

    private bool IsProved => incumbent is not null && bound >= options.Cutoff(cost);

    private IEnumerable<Row> Rows => flat.Model.Rows.Concat(relaxation.Added);

    /// <param name="problem">The problem.</param>
    /// <param name="parts">For each block, expressions in the variables to eliminate.</param>
    /// <param name="options">The gap and the time.</param>
    public static Outcome Solve(Problem problem, IEnumerable<IEnumerable<Linear>> parts, SolveOptions options)
    {
        var flat = FlatModel.Of(problem, problem.Blocks);
        static IEnumerable<int> ColumnsOf(BlockMap block, IEnumerable<Linear> expressions) =>
            expressions.SelectMany(expression => expression.OwnColumns).Select(column => block.Map[column]);
        var eliminated = flat
            .Parts.Zip(parts, ColumnsOf)
            .SelectMany(columns => columns)
            .Where(column => flat.Model.Columns[column] is { Cost: 0, IsInteger: false })
            .Except(flat.Complementarities.SelectMany(pair => new[] { pair.First, pair.Second }))
            .ToHashSet();
        var hasIndicators = flat.Indicators.Count + flat.Thresholds.Count > 0;
        var isSuited = eliminated.Count > 0 && !hasIndicators && flat.Model.Columns.Exists(column => column.IsInteger);
        return isSuited ? new SurrogateSolver(flat, eliminated, options).Solve(problem) : MonolithicSolver.Solve(problem, options);
    }

    private Outcome Solve(Problem problem)
    {
        Search();
        var found = incumbent is null ? null : SharedCompletion.Complete(problem, flat.Points(incumbent), incumbent[..flat.SharedCount]);
        var isProved = found is not null && bound >= options.Cutoff(found.Cost);
        if (isProved || (found is not null && options.Budget.IsSpent))
        {
            return new(isProved ? Termination.GapReached : Termination.Stopped, found, bound) { LazyRows = [.. relaxation.Added] };
        }

        return MonolithicSolver.Solve(problem, flat with { LazyRows = [.. relaxation.Added] }, options, found).WithBound(bound, options);
    }

    private void Search()
    {
        var coarse = Math.Max(options.Accuracy, SurrogateTuning.FirstAccuracy);
        if (relaxation.Solve(coarse, options.Budget, SurrogateTuning.FirstPasses) != LpStatus.Optimal)
        {
            return;
        }

        bound = relaxation.Lp.Objective;
        AddSurrogates();
        for (var round = 0; round < SurrogateTuning.MostRounds && !IsProved && !options.Budget.IsSpent; round++)
        {
            var (choice, proved) = SolveMaster(round);
            if (choice is null)
            {
                return;
            }

            bound = Math.Max(bound, proved);
            if (!IsProved && !Evaluate(choice))
            {
                return;
            }

            options.Report?.Invoke(cost, bound);
        }
    }

    private (double[]? Choice, double Bound) SolveMaster(int round)
    {
        var (master, share) = (Master(), SurrogateTuning.MasterShareOfGap / (1 + round));
        var narrower = options with { Gap = share * options.Gap, AbsoluteGap = share * options.AbsoluteGap };
        if (options.DivesFirst && DivingSearch.Run(master, narrower, null) is { IsWithinGap: true } dives)
        {
            return (dives.Best, dives.Bound);
        }

        using var mip = new HighsSolver(master, integers: true);
        mip.Set("mip_rel_gap", narrower.Gap);
        mip.Set("mip_abs_gap", Math.Max(Tolerance.MipGap, narrower.AbsoluteGap));
        foreach (var option in SurrogateTuning.OptionsTurnedOff)
        {
            mip.Set(option, "false");
        }

        mip.Solve(options.Budget.Part(SurrogateTuning.MasterShareOfTime));
        return (mip.MipSolution, mip.MipBound);
    }

    private LinearModel Master()
    {
        Column InMaster(Column column, int index) => eliminated.Contains(index) ? column with { Lower = 0, Upper = 0 } : column;
        var master = new LinearModel
        {
            Columns = [.. flat.Model.Columns.Select(InMaster)],
            Rows = [.. Rows.Where(row => !Array.Exists(row.Columns, eliminated.Contains)), .. surrogates],
            Offset = flat.Model.Offset,
        };
        BigM.Write(master, [], enforced);
        return master;
    }

    /// <summary>Solves the full LP with the master's integers fixed. False where it has no optimum, and so gives no surrogate.</summary>
    private bool Evaluate(double[] choice)
    {
        var columns = flat.Model.Columns;
        List<BoundChange> fixings = [];
        foreach (var column in Enumerable.Range(0, columns.Count).Where(column => columns[column].IsInteger))
        {
            choice[column] = Math.Round(choice[column]);
            fixings.Add(BoundChange.Exactly(column, choice[column]));
        }

        var zeros = enforced.Select(pair => pair.SmallerIn(choice)).Distinct().Where(column => !columns[column].IsInteger);
        fixings.AddRange(zeros.Select(column => BoundChange.Exactly(column, 0)));
        var withGrace = options with { Budget = options.Budget.WithGrace() };
        relaxation.SetBounds(fixings);
        var isSolved = relaxation.Solve(options.Accuracy, withGrace.Budget) == LpStatus.Optimal;
        if (isSolved)
        {
            var (values, decided) = (relaxation.Values, enforced.ToList());
            AddSurrogates();
            enforced.UnionWith(flat.Complementarities.Where(pair => pair.IsViolatedBy(values)));
            var found = relaxation.Lp.Objective < cost ? Dive.Run(relaxation, choice[..columns.Count], decided, withGrace).Values : null;
            if (found is not null && flat.Model.Cost(found) < cost)
            {
                (incumbent, cost) = (found, flat.Model.Cost(found));
            }
        }

        relaxation.ResetBounds(fixings.Select(each => each.Column));
        return isSolved;
    }

    /// <summary>Adds a surrogate for each set of rows with a dual value that eliminated columns connect.</summary>
    private void AddSurrogates()
    {
        var duals = relaxation.Lp.Duals();
        var components = new DisjointSets(flat.Model.Columns.Count);
        var binding = Rows.Select((row, i) => (Row: row, Dual: duals[i], Eliminated: Array.FindAll(row.Columns, eliminated.Contains)))
            .Where(each => each.Dual != 0 && each.Eliminated.Length > 0)
            .ToList();
        binding.ForEach(each => components.Unite(each.Eliminated));
        foreach (var component in binding.GroupBy(each => components.Find(each.Eliminated[0])))
        {
            var weighted = component.SelectMany(each =>
                each.Row.Columns.Zip(each.Row.Factors, (column, factor) => (column, each.Dual * factor))
            );
            AddSurrogate(Row.Of(new(new("surrogate")), [.. weighted.Where(term => !eliminated.Contains(term.column))], 0, 0));
        }
    }

    /// <summary>
    /// The duals make the eliminated columns cancel, or leave them at the bound that is worst for the sum,
    /// so the rest of it can be no lower in any solution than it is in this one.
    /// </summary>
    private void AddSurrogate(Row sum)
    {
        var largest = sum.Factors.Select(Math.Abs).DefaultIfEmpty().Max();
        if (largest > Tolerance.Zero)
        {
            var terms = sum
                .Columns.Zip(sum.Factors, (column, factor) => (Column: column, Factor: factor / largest))
                .Where(term => Math.Abs(term.Factor) > Tolerance.SurrogateCoefficient);
            var scaled = Row.Of(sum.Label, [.. terms], 0, double.PositiveInfinity);
            surrogates.Add(scaled with { Lower = scaled.Activity(relaxation.Values) - Tolerance.Zero });
        }
    }
}
