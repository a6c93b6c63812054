using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>
/// Solves a flat model with HiGHS's branch and cut. Either-ors get binaries only in the steps that break them, and a choice
/// for which no limit can be derived is branched on here.
/// </summary>
internal sealed class LazyBranchAndCut
{
    /// <summary>After this many solves, a broken either-or is enforced in all of its steps, since it is only moving between them.</summary>
    private const int PatientSolves = 3;

    /// <summary>Guides replace one another, and so might never end.</summary>
    private const int MostGuidings = 12;

    /// <summary>Capping takes six solves for each inflated column, so it is for small models: this limits those columns times the rows.</summary>
    private const long MostCappingWork = 5_000_000;
    private const int MostCappings = 30;

    /// <summary>Designs beside those whose plans cost more than their bound are searched in at most this many parts.</summary>
    private const int MostOtherParts = 200;

    private readonly SolveOptions options;
    private readonly HashSet<Complementarity> enforced = [];
    private FlatModel flat;
    private double limitedAt = double.PositiveInfinity;
    private double cappedAt = double.PositiveInfinity;

    /// <summary>The lowest bound of any design that the search has moved on from.</summary>
    private double floor = double.PositiveInfinity;
    private bool stopped;
    private int cappings;
    private int otherParts;

    private LazyBranchAndCut(FlatModel flat, SolveOptions options, double[]? start)
    {
        this.flat = flat;
        this.options = options;
        Offer(start, null);
    }

    public Termination Termination { get; private set; }

    public double[]? Incumbent { get; private set; }

    /// <summary>The prices of all rows and columns at <see cref="Incumbent"/>, with its choices held, where they are known.</summary>
    public DualValues? Duals { get; private set; }

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The model with the rows that its rules asked for.</summary>
    public FlatModel Flat => flat;

    /// <param name="flat">The model.</param>
    /// <param name="options">The gap and the time.</param>
    /// <param name="start">A solution that is known to keep every rule.</param>
    public static LazyBranchAndCut Run(FlatModel flat, SolveOptions options, double[]? start = null)
    {
        var search = new LazyBranchAndCut(flat, options, start);
        var bound = search.Bound = Math.Min(search.Explore([], double.NegativeInfinity), search.floor);
        search.Termination =
            search.Incumbent is not null && search.Bound >= options.Cutoff(search.Cost) ? Termination.GapReached
            : search.stopped ? Termination.Stopped
            : double.IsNegativeInfinity(bound) ? Termination.Unbounded
            : double.IsPositiveInfinity(bound) ? Termination.Infeasible
            : Termination.Exhausted;
        return search;
    }

    /// <summary>Searches the part of the model inside the restrictions, and gives a lower bound for it.</summary>
    private double Explore(BoundChange[] changes, double bound)
    {
        var model = flat.Model.Copy();
        Array.ForEach(changes, model.Narrow);
        if (model.Columns.Exists(column => column.Lower > column.Upper))
        {
            return double.PositiveInfinity;
        }

        var relaxation = new Relaxation(flat with { Model = model }) { KeepsDuals = flat.SharedCount > 0 };
        var parts = Close(relaxation, changes.Length == 0, ref bound);
        flat = flat with { LazyRows = [.. relaxation.Added] };
        return parts is not [_, ..]
            ? bound
            : parts.Min(part => stopped || bound >= options.Cutoff(Cost) ? bound : Explore([.. changes, .. part], bound));
    }

    /// <summary>Takes a bound for the model as it has been narrowed. The solutions outside that cost at least what it was narrowed at.</summary>
    private double Raised(double bound, double proved) => Math.Max(bound, Math.Min(proved, Math.Min(limitedAt, cappedAt)));

    /// <summary>Raises the bound as far as binaries can, and gives the parts to branch into if that is not enough.</summary>
    private List<BoundChange[]>? Close(Relaxation relaxation, bool isRoot, ref double bound)
    {
        var status = relaxation.Solve(options.Accuracy, options.Budget);
        if (status != LpStatus.Optimal)
        {
            stopped |= status == LpStatus.Stopped;
            bound = status == LpStatus.Infeasible ? Raised(bound, double.PositiveInfinity) : bound;
            return null;
        }

        var (guide, objective) = (relaxation.Values, relaxation.Lp.Objective);
        bound = Raised(bound, objective);
        var version = relaxation.Version;
        for (var solves = 0; ; solves++)
        {
            var dived = Dive.Run(relaxation, guide, enforced, options with { Budget = options.Budget.WithGrace() });
            Offer(dived.Values, relaxation.HeuristicDuals);
            options.Report?.Invoke(Cost, isRoot ? bound : double.NegativeInfinity);
            stopped |= options.Budget.IsSpent;
            if (bound >= options.Cutoff(Cost) || stopped || (options.StopsAtFirstSolution && Incumbent is not null))
            {
                return null;
            }

            var changed = Enforce(guide, everywhere: solves >= PatientSolves) | dived.HasNewCuts;
            if (!Interruptible.Try(options.Budget.UntilOverdue(), () => changed |= relaxation.Separate(guide, options.Accuracy)))
            {
                stopped = true;
                return null;
            }

            relaxation.Add(
                options.SeeksBound ? [] : [.. dived.BackOffs.Where(row => solves < MostGuidings || row.Role == RowRole.Ordinary)]
            );
            CapInflation(relaxation, guide, isRoot);
            if (solves > 0 && !changed && relaxation.Version == version)
            {
                return Split(guide) ?? MoveOn(relaxation, guide, dived, bound);
            }

            version = relaxation.Version;
            var (solved, values, proved) = SolveMip(relaxation, isRoot ? bound : null);
            bound = Raised(bound, solved == LpStatus.Infeasible ? double.PositiveInfinity : proved);
            stopped |= solved == LpStatus.Stopped;
            if (values is null)
            {
                return null;
            }

            guide = values;
        }
    }

    /// <summary>The relaxation's best design has no plan near its bound. Looks for one with its back-offs kept, and gives the parts that hold the other designs.</summary>
    private List<BoundChange[]>? MoveOn(Relaxation relaxation, double[] guide, HeuristicResult dived, double bound)
    {
        if (!options.SeeksBound)
        {
            return null;
        }

        if (dived.BackOffs.Count > 0)
        {
            var backedOff = relaxation.Flat with { LazyRows = [.. relaxation.Added, .. dived.BackOffs] };
            var search = Run(backedOff, options with { SeeksBound = false, Report = null, Budget = options.Budget.Part(0.5) }, Incumbent);
            Offer(search.Incumbent, search.Duals);
        }

        floor = Math.Min(floor, bound);
        var columns = relaxation.Flat.Model.Columns;
        var integers = Enumerable
            .Range(0, flat.SharedCount)
            .Where(column => columns[column].IsInteger)
            .Except(flat.IntegerTotals)
            .Except(flat.Thresholds.SelectMany(each => new[] { each.IsAbove, each.IsBelow }))
            .Select(column => (new BoundChange(column, columns[column].Lower, columns[column].Upper), Math.Round(guide[column])));
        var parts = NoGoodBranching.Excluding(integers, flat.Indicators).Take(MostOtherParts - otherParts).ToList();
        otherParts += parts.Count;
        return parts;
    }

    private (LpStatus Status, double[]? Values, double Bound) SolveMip(Relaxation relaxation, double? rootBound)
    {
        if (
            Cost < limitedAt
            && (flat.Indicators.Count > 0 || enforced.Count > 0)
            && (double.IsInfinity(limitedAt) || limitedAt - Cost > 0.05 * Math.Abs(Cost))
        )
        {
            flat = flat with { Model = flat.Model.Copy() };
            BigM.CapacityLimits(flat with { LazyRows = relaxation.Added }, limitedAt = Cost, options.Budget.Part(0.5))
                .ForEach(flat.Model.Narrow);
        }

        var model = relaxation.Flat.Model.Copy();
        foreach (var column in flat.Capacities.Union(flat.Indicators.Select(indicator => indicator.Amount)))
        {
            model.Narrow(BoundChange.AtMost(column, Math.Max(flat.Model.Columns[column].Upper, model.Columns[column].Lower)));
        }

        model.Rows.AddRange(relaxation.Added);
        BigM.Write(model, flat.Indicators, enforced);
        var (status, values, bound) = MipRun.Solve(model, options, (cost, proved) =>
            options.Report?.Invoke(Cost, rootBound is { } known ? Raised(known, proved) : double.NegativeInfinity)
        );
        return (status, values?[..flat.Model.Columns.Count], bound);
    }

    /// <summary>Holds down columns that sit above their curve, by the range that their arguments have in solutions cheaper than the best.</summary>
    private void CapInflation(Relaxation relaxation, double[] guide, bool isRoot)
    {
        var points = flat.Points(guide);
        var inflated = points.Sum(point => point.Block.LazyConstraints.Sum(lazy => lazy.AboveCurve(point).Count()));
        if (
            isRoot
            && options.SeeksBound
            && inflated > 0
            && (long)inflated * flat.Model.Rows.Count <= MostCappingWork
            && cappings++ < MostCappings
        )
        {
            using var cheaper = new ObjectiveCutoffLp(flat with { LazyRows = relaxation.Added }, cappedAt = Cost, options.Budget.Part(0.5));
            relaxation.Add([.. flat.Parts.Zip(points).SelectMany(each => cheaper.Secants(each.First, each.Second))]);
        }
    }

    private bool Enforce(double[] values, bool everywhere)
    {
        var count = enforced.Count;
        var broken = flat.Complementarities.Where(pair => pair.IsViolatedBy(values)).ToList();
        var families = broken.Select(pair => pair.Label.Group).ToHashSet();
        enforced.UnionWith(everywhere ? flat.Complementarities.Where(pair => families.Contains(pair.Label.Group)) : broken);
        return enforced.Count > count;
    }

    /// <summary>A choice that the values still dodge, because it has no binary or slips through the solver's tolerance.</summary>
    private List<BoundChange[]>? Split(double[] values)
    {
        foreach (
            var (amount, bought) in flat.Indicators.Where(indicator =>
                values[indicator.Amount] > Tolerance.Zero && values[indicator.Binary] < 0.5
            )
        )
        {
            return
            [
                [BoundChange.AtLeast(bought, 1)],
                [BoundChange.AtMost(bought, 0), BoundChange.AtMost(amount, 0)],
            ];
        }

        foreach (var pair in flat.Complementarities.Where(pair => pair.IsViolatedBy(values)))
        {
            return
            [
                [BoundChange.AtMost(pair.First, 0)],
                [BoundChange.AtMost(pair.Second, 0)],
            ];
        }

        return null;
    }

    private void Offer(double[]? values, DualValues? duals)
    {
        if (values is not null && flat.Model.Cost(values) is var cost && cost < Cost)
        {
            (Incumbent, Cost, Duals) = (values, cost, duals);
        }
    }
}
