using Meshwatt.Optimization.Benders.Core;
using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// Solves a problem's relaxation again and again near a plan, with other bounds and costs on the shared columns. A small problem is one LP.
/// In a large one each block stands for itself by cuts, and its limits have the prices of its cuts, mixed as the cuts' own duals say.
/// </summary>
internal sealed class Reoptimiser
{
    private const double NarrowestBox = 0.002;
    private const int MostRises = 6;

    private readonly Problem problem;
    private readonly SolveOptions options;
    private readonly SensitivityLp master;
    private readonly SensitivitySubproblem?[] blocks;
    private readonly int[] places;
    private readonly int firstCost;
    private readonly HashSet<int> copied;
    private readonly double[] penalties;
    private readonly int[] rises;
    private readonly Dictionary<int, Sum> sumOf;
    private readonly Dictionary<Row, SubproblemSensitivity> cuts = new(ReferenceEqualityComparer.Instance);

    /// <param name="problem">The problem.</param>
    /// <param name="totals">Expressions in the shared columns. Each gets a column of its own, numbered after those.</param>
    /// <param name="isJoint">Whether to solve it as one LP.</param>
    /// <param name="options">The accuracy, the threads and the time.</param>
    public Reoptimiser(Problem problem, IReadOnlyList<Linear> totals, bool isJoint, SolveOptions options)
    {
        (this.problem, this.options) = (problem, options);
        var flat = FlatModel.Of(problem, isJoint ? problem.Blocks : []);
        var model = flat.Model;
        places = [.. Enumerable.Range(0, flat.SharedCount), .. Enumerable.Range(model.Columns.Count, totals.Count)];
        foreach (var total in totals)
        {
            model.Rows.Add(
                Row.Of(default, [(model.Add(default), -1), .. total.Terms.Select(term => (~term.Column(0), term.Factor(0)))], 0, 0)
            );
        }

        (blocks, firstCost) = (new SensitivitySubproblem?[isJoint ? 0 : problem.Blocks.Count], model.Columns.Count);
        model.Columns.AddRange(blocks.Select(_ => new Column(default, double.NegativeInfinity, double.PositiveInfinity, 1)));
        master = new(flat);
        copied = [.. problem.Blocks.Take(blocks.Length).SelectMany(block => block.Copies).Select(copy => copy.Shared)];
        penalties = isJoint ? [] : [.. new Penalties(problem).Values.Select(penalty => 2 * penalty)];
        rises = new int[penalties.Length];
        sumOf = problem.Sums.SelectMany(sum => sum.Parts.Select(part => (part, sum))).ToDictionary();
    }

    /// <summary>The effort so far of a problem that is one LP.</summary>
    public long Work => master.Relaxation.Lp.Work;

    /// <summary>How blocks run in the plan.</summary>
    public IReadOnlyList<Point> Near { get; init; } = [];

    /// <summary>Null where the question has no answer, or the time ran out before there was any.</summary>
    public Reoptimum? Solve(Perturbation perturbation)
    {
        master.Relaxation.Lp.SetCosts(places, [.. perturbation.Columns.Select(column => column.Cost)]);
        if (blocks.Length == 0)
        {
            return Within(perturbation, perturbation.Start, double.PositiveInfinity) is { } values
                ? Read(perturbation, master.Relaxation.Lp.Objective, values, isSettled: true)
                : null;
        }

        var centre = Run(perturbation, perturbation.Start);
        while (perturbation.IsStartFeasible && centre is not null && Raise(centre))
        {
            centre = Run(perturbation, perturbation.Start);
        }

        var (radius, isFeasible, isSettled, answer) = (perturbation.Radius, perturbation.IsStartFeasible, false, (Reoptimum?)null);
        for (var round = 0; centre is not null; round++)
        {
            var step = Within(perturbation, centre.Shared, radius);
            for (; step is null && radius < 1e3 && !options.Budget.IsSpent; step = Within(perturbation, centre.Shared, radius))
            {
                radius *= 4;
            }

            if (step is null)
            {
                break;
            }

            answer = isFeasible ? Read(perturbation, centre.Cost, centre.Shared, isSettled) : null;
            var predicted = perturbation.CostOf(step) + master.Relaxation.Values[firstCost..].Sum();
            if (master.Relaxation.Added.Count > 60 * blocks.Length)
            {
                master.Relaxation.Prune(keepNewest: 20 * blocks.Length);
            }

            if (isSettled || round == perturbation.Rounds || Run(perturbation, step) is not { } iterate)
            {
                break;
            }

            var (gain, isExact) = (
                isFeasible ? centre.Cost - iterate.Cost : double.PositiveInfinity,
                iterate.Cost - predicted <= perturbation.Tolerance
            );
            radius =
                isExact || (isFeasible && gain > 0.5 * (centre.Cost - predicted)) ? 2 * radius
                : gain < 0 ? Math.Max(NarrowestBox, 0.6 * radius)
                : radius;
            (centre, isFeasible) = (gain > 0 ? iterate : centre, true);
            if (isExact && gain <= perturbation.Tolerance)
            {
                isSettled = !Raise(centre);
                centre = isSettled ? centre : Run(perturbation, centre.Shared);
            }
        }

        return answer;
    }

    /// <summary>The cheapest design that the master sees in a box, whose radius is a share of each column's scale.</summary>
    private double[]? Within(Perturbation perturbation, double[] centre, double radius)
    {
        master.Relaxation.SetBounds(
            perturbation.Columns.Select(
                (column, i) =>
                {
                    var reach = copied.Contains(i)
                        ? radius * Math.Max(problem.Details[i].Scale, Math.Abs(centre[i]))
                        : double.PositiveInfinity;
                    return new BoundChange(
                        places[i],
                        Math.Clamp(centre[i] - reach, column.Lower, column.Upper),
                        Math.Clamp(centre[i] + reach, column.Lower, column.Upper)
                    );
                }
            )
        );
        return master.Solve(options.Accuracy, options.Budget) == LpStatus.Optimal
            ? Array.ConvertAll(places, place => master.Relaxation.Values[place])
            : null;
    }

    /// <summary>Runs every block for a design, and adds their cuts.</summary>
    private Visit? Run(Perturbation perturbation, double[] shared)
    {
        (double, double) Prices(int column) =>
            !sumOf.TryGetValue(column, out var sum) ? (penalties[column], penalties[column])
            : perturbation.SumPrices.TryGetValue(sum, out var price) ? (price, -price)
            : (penalties[column], sum.Price is null ? 0 : penalties[column]);
        var runs = Workers.Map(blocks.Length, options.Threads, index =>
            (blocks[index] ??= new(problem.Blocks[index], Near.FirstOrDefault(point => point.Block == problem.Blocks[index]))).Run(
                shared,
                Prices,
                options
            )
        );
        if (runs.Contains(null))
        {
            return null;
        }

        List<Row> rows = [];
        foreach (var (index, run) in runs.OfType<SubproblemSensitivity>().Index())
        {
            var floor = run.Cost - run.Slopes.Sum(each => each.Slope * shared[each.Column]);
            rows.Add(
                Row.Of(
                    default,
                    [(firstCost + index, 1), .. run.Slopes.Select(each => (each.Column, -each.Slope))],
                    floor,
                    double.PositiveInfinity
                )
            );
            cuts[rows[^1]] = run;
        }

        master.Relaxation.Add(rows);
        return new(
            shared,
            perturbation.CostOf(shared) + runs.Sum(run => run!.Cost),
            [.. runs.SelectMany(run => run!.Missed).Distinct().Where(column => !sumOf.ContainsKey(column))]
        );
    }

    /// <summary>Makes it dearer to leave the columns that blocks left, and tells whether any price could still rise.</summary>
    private bool Raise(Visit visit)
    {
        var columns = visit.Missed.Where(column => rises[column]++ < MostRises).ToList();
        columns.ForEach(column => penalties[column] *= 5);
        return columns.Count > 0;
    }

    private Reoptimum Read(Perturbation perturbation, double cost, double[] shared, bool isSettled)
    {
        var (relaxation, limits) = (master.Relaxation, master.Limits());
        var (duals, reduced) = (relaxation.Lp.Duals(), relaxation.Lp.ReducedCosts());
        foreach (
            var (row, weight) in relaxation
                .Added.Zip(duals.Skip(relaxation.Flat.Model.Rows.Count))
                .Where(each => each.Second > 1e-9 && cuts.ContainsKey(each.First))
        )
        {
            foreach (var (limit, price) in cuts[row].Limits)
            {
                limits[limit] = limits.GetValueOrDefault(limit) + (weight * price);
            }
        }

        // A price that a column has at the edge of the box belongs to none of its own bounds.
        double PriceOf(Column column, int i) =>
            Math.Min(relaxation.Values[places[i]] - column.Lower, column.Upper - relaxation.Values[places[i]]) <= Tolerance.Zero
                ? reduced[places[i]]
                : 0;
        return new(
            blocks.Length == 0 ? cost - problem.Shared.Offset : cost,
            shared,
            new(duals[..problem.Shared.Rows.Count], [.. perturbation.Columns.Select(PriceOf)]),
            limits,
            isSettled
        );
    }

    private sealed record Visit(double[] Shared, double Cost, int[] Missed);
}

/// <summary>A problem with other bounds and costs on its shared columns and totals.</summary>
/// <param name="Columns">Those columns.</param>
/// <param name="Start">A design near the answer.</param>
/// <param name="Rounds">The most times that blocks are run, after the start.</param>
/// <param name="Tolerance">A difference in cost that does not matter.</param>
internal sealed record Perturbation(Column[] Columns, double[] Start, int Rounds, double Tolerance)
{
    public bool IsStartFeasible { get; init; }

    /// <summary>The first box round the start, as a share of each column's scale.</summary>
    public double Radius { get; init; } = 0.01;

    /// <summary>Sums whose price is known. Blocks then pay that, and need not keep to their parts.</summary>
    public IReadOnlyDictionary<Sum, double> SumPrices { get; init; } = new Dictionary<Sum, double>();

    /// <summary>Columns whose cost only pushes them to a bound, and says nothing of which design is better.</summary>
    public IReadOnlySet<int> Pushed { get; init; } = new HashSet<int>();

    public double CostOf(double[] shared) => Columns.Select((column, i) => Pushed.Contains(i) ? 0 : column.Cost * shared[i]).Sum();
}

/// <summary>The best design that was found for a question.</summary>
/// <param name="Cost">Its cost, less the problem's constant.</param>
/// <param name="Shared">Its shared columns and totals.</param>
/// <param name="Duals">The prices of the shared rows, and of the shared columns and totals.</param>
/// <param name="Limits">The prices of the blocks' limits.</param>
/// <param name="IsConverged">False where the rounds or the time ran out first.</param>
internal sealed record Reoptimum(
    double Cost,
    double[] Shared,
    DualValues Duals,
    IReadOnlyDictionary<LimitSide, double> Limits,
    bool IsConverged
);
