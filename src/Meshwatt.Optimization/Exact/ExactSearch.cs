using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Exact;

/// <summary>
/// Solves a flat model with HiGHS's branch and cut. Either-ors get binaries only in the steps that break them, and a choice
/// for which no limit can be derived is branched on here.
/// </summary>
internal sealed class ExactSearch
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
    private readonly HashSet<EitherOr> enforced = [];
    private FlatModel flat;
    private double limitedAt = double.PositiveInfinity;
    private double cappedAt = double.PositiveInfinity;

    /// <summary>The lowest bound of any design that the search has moved on from.</summary>
    private double floor = double.PositiveInfinity;
    private bool stopped;
    private int cappings;
    private int otherParts;

    private ExactSearch(FlatModel flat, SolveOptions options, double[]? start)
    {
        this.flat = flat;
        this.options = options;
        Offer(start, null);
    }

    public Ending Ending { get; private set; }

    public double[]? Best { get; private set; }

    /// <summary>The prices of all rows and columns at <see cref="Best"/>, with its choices held, where they are known.</summary>
    public Margins? Margins { get; private set; }

    public double Cost { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The model with the rows that its rules asked for.</summary>
    public FlatModel Flat => flat;

    /// <param name="flat">The model.</param>
    /// <param name="options">The gap and the time.</param>
    /// <param name="start">A solution that is known to keep every rule.</param>
    public static ExactSearch Run(FlatModel flat, SolveOptions options, double[]? start = null)
    {
        var search = new ExactSearch(flat, options, start);
        var bound = search.Bound = Math.Min(search.Explore([], double.NegativeInfinity), search.floor);
        search.Ending =
            search.Best is not null && search.Bound >= options.Cutoff(search.Cost) ? Ending.GapReached
            : search.stopped ? Ending.Stopped
            : double.IsNegativeInfinity(bound) ? Ending.Unbounded
            : double.IsPositiveInfinity(bound) ? Ending.Infeasible
            : Ending.Exhausted;
        return search;
    }

    /// <summary>Searches the part of the model inside the restrictions, and gives a lower bound for it.</summary>
    private double Explore(Restriction[] restrictions, double bound)
    {
        var model = flat.Model.Copy();
        Array.ForEach(restrictions, model.Narrow);
        if (model.Columns.Exists(column => column.Lower > column.Upper))
        {
            return double.PositiveInfinity;
        }

        var relaxation = new Relaxation(flat with { Model = model }) { KeepsMargins = flat.SharedCount > 0 };
        var parts = Close(relaxation, restrictions.Length == 0, ref bound);
        flat = flat with { Seeds = [.. relaxation.Added] };
        return parts is not [_, ..]
            ? bound
            : parts.Min(part => stopped || bound >= options.Cutoff(Cost) ? bound : Explore([.. restrictions, .. part], bound));
    }

    /// <summary>Takes a bound for the model as it has been narrowed. The solutions outside that cost at least what it was narrowed at.</summary>
    private double Raised(double bound, double proved) => Math.Max(bound, Math.Min(proved, Math.Min(limitedAt, cappedAt)));

    /// <summary>Raises the bound as far as binaries can, and gives the parts to branch into if that is not enough.</summary>
    private List<Restriction[]>? Close(Relaxation relaxation, bool isRoot, ref double bound)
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
            Offer(dived.Values, relaxation.Dived);
            options.Report?.Invoke(Cost, isRoot ? bound : double.NegativeInfinity);
            stopped |= options.Budget.IsSpent;
            if (bound >= options.Cutoff(Cost) || stopped || (options.IsContentWithAny && Best is not null))
            {
                return null;
            }

            var changed = Enforce(guide, everywhere: solves >= PatientSolves) | dived.HasNewCuts;
            if (!Interruptible.Try(options.Budget.UntilOverdue(), () => changed |= relaxation.Separate(guide, options.Accuracy)))
            {
                stopped = true;
                return null;
            }

            relaxation.Add(options.SeeksBound ? [] : [.. dived.BackOffs.Where(row => solves < MostGuidings || row.Role == RowRole.Plain)]);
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
    private List<Restriction[]>? MoveOn(Relaxation relaxation, double[] guide, Dived dived, double bound)
    {
        if (!options.SeeksBound)
        {
            return null;
        }

        if (dived.BackOffs.Count > 0)
        {
            var backedOff = relaxation.Flat with { Seeds = [.. relaxation.Added, .. dived.BackOffs] };
            var search = Run(backedOff, options with { SeeksBound = false, Report = null, Budget = options.Budget.Part(0.5) }, Best);
            Offer(search.Best, search.Margins);
        }

        floor = Math.Min(floor, bound);
        var columns = relaxation.Flat.Model.Columns;
        var integers = Enumerable
            .Range(0, flat.SharedCount)
            .Where(column => columns[column].IsInteger)
            .Except(flat.Totals)
            .Except(flat.Thresholds.SelectMany(each => new[] { each.Switch, each.Opposite }))
            .Select(column => (new Restriction(column, columns[column].Lower, columns[column].Upper), Math.Round(guide[column])));
        var parts = OtherDesigns.Than(integers, flat.Purchases).Take(MostOtherParts - otherParts).ToList();
        otherParts += parts.Count;
        return parts;
    }

    private (LpStatus Status, double[]? Values, double Bound) SolveMip(Relaxation relaxation, double? rootBound)
    {
        if (
            Cost < limitedAt
            && (flat.Purchases.Count > 0 || enforced.Count > 0)
            && (double.IsInfinity(limitedAt) || limitedAt - Cost > 0.05 * Math.Abs(Cost))
        )
        {
            flat = flat with { Model = flat.Model.Copy() };
            BigM.CapacityLimits(flat with { Seeds = relaxation.Added }, limitedAt = Cost, options.Budget.Part(0.5))
                .ForEach(flat.Model.Narrow);
        }

        var model = relaxation.Flat.Model.Copy();
        foreach (var column in flat.Capacities.Union(flat.Purchases.Select(purchase => purchase.Amount)))
        {
            model.Narrow(Restriction.AtMost(column, Math.Max(flat.Model.Columns[column].Upper, model.Columns[column].Lower)));
        }

        model.Rows.AddRange(relaxation.Added);
        BigM.Write(model, flat.Purchases, enforced);
        var (status, values, bound) = MipRun.Solve(model, options, (cost, proved) =>
            options.Report?.Invoke(Cost, rootBound is { } known ? Raised(known, proved) : double.NegativeInfinity)
        );
        return (status, values?[..flat.Model.Columns.Count], bound);
    }

    /// <summary>Holds down columns that sit above their curve, by the range that their arguments have in solutions cheaper than the best.</summary>
    private void CapInflation(Relaxation relaxation, double[] guide, bool isRoot)
    {
        var points = flat.Points(guide);
        var inflated = points.Sum(point => point.Block.Rules.Sum(rule => rule.Inflated(point).Count()));
        if (
            isRoot
            && options.SeeksBound
            && inflated > 0
            && (long)inflated * flat.Model.Rows.Count <= MostCappingWork
            && cappings++ < MostCappings
        )
        {
            using var cheaper = new CheaperSolutions(flat with { Seeds = relaxation.Added }, cappedAt = Cost, options.Budget.Part(0.5));
            relaxation.Add([.. flat.Parts.Zip(points).SelectMany(each => cheaper.Caps(each.First, each.Second))]);
        }
    }

    private bool Enforce(double[] values, bool everywhere)
    {
        var count = enforced.Count;
        var broken = flat.Pairs.Where(pair => pair.IsBrokenBy(values)).ToList();
        var families = broken.Select(pair => pair.Label.Family).ToHashSet();
        enforced.UnionWith(everywhere ? flat.Pairs.Where(pair => families.Contains(pair.Label.Family)) : broken);
        return enforced.Count > count;
    }

    /// <summary>A choice that the values still dodge, because it has no binary or slips through the solver's tolerance.</summary>
    private List<Restriction[]>? Split(double[] values)
    {
        foreach (
            var (amount, bought) in flat.Purchases.Where(purchase =>
                values[purchase.Amount] > Tolerance.Zero && values[purchase.Switch] < 0.5
            )
        )
        {
            return
            [
                [Restriction.AtLeast(bought, 1)],
                [Restriction.AtMost(bought, 0), Restriction.AtMost(amount, 0)],
            ];
        }

        foreach (var pair in flat.Pairs.Where(pair => pair.IsBrokenBy(values)))
        {
            return
            [
                [Restriction.AtMost(pair.First, 0)],
                [Restriction.AtMost(pair.Second, 0)],
            ];
        }

        return null;
    }

    private void Offer(double[]? values, Margins? margins)
    {
        if (values is not null && flat.Model.Cost(values) is var cost && cost < Cost)
        {
            (Best, Cost, Margins) = (values, cost, margins);
        }
    }
}
