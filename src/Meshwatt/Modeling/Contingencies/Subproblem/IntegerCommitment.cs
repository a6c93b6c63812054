using Meshwatt.Optimization;
using Meshwatt.Optimization.Sensitivity;

namespace Meshwatt.Modeling.Contingencies.Subproblem;

/// <summary>
/// Relax-and-fix for the generator sets of an outage. Steps are decided in turn, each for the least load shed and then the least fuel,
/// with fractions of units in those that follow. The result is a real dispatch, so it never sheds less than the best one does.
/// </summary>
internal sealed class IntegerCommitment
{
    /// <summary>Once a step has a choice, the search for a better one ends after this many solves.</summary>
    private const int MostSolves = 24;

    private const int MostNodes = 50;

    private readonly ParametricLp lp;
    private readonly double accuracy;
    private readonly List<(GeneratorSets Sets, Linear Running)> parts;
    private readonly Linear fuelCost;

    /// <summary>For each step that has been decided, the units that run in each part.</summary>
    private readonly double[]?[] decided;
    private (double Unit, double All)[] sizes = [];
    private int solves;

    /// <param name="period">The outage.</param>
    /// <param name="lp">Its programme.</param>
    /// <param name="fuelWeight">What a kWh from a tank weighs, which must be too little to drop any load for.</param>
    /// <param name="accuracy">Of each solve.</param>
    public IntegerCommitment(OutagePeriod period, ParametricLp lp, double fuelWeight, double accuracy)
    {
        (this.lp, this.accuracy, decided) = (lp, accuracy, new double[period.Steps][]);
        parts = [.. period.Sets.SelectMany(sets => sets.Running.Select(running => (sets, running)))];
        var fromTanks = Linear.Sum(period.Burnt.Where(fuel => period.Site.Fuels[fuel.Key].OnSiteKwh > 0).Select(fuel => fuel.Value));
        fuelCost = fuelWeight * (Linear)period.Lengths * fromTanks;
    }

    public bool HasDecided => Array.Exists(decided, step => step is not null);

    /// <summary>Takes the design's sizes. Comes before any decision.</summary>
    public void Size(Func<Linear, double> value) =>
        sizes = [
            .. parts.Select(part => value(part.Sets.Device.Asset.WorkingKw)).Zip(parts, (all, part) => (part.Sets.UnitKw ?? all, all)),
        ];

    /// <summary>Lets fractions run again, and fuel weigh nothing.</summary>
    public void Relax()
    {
        lp.SetExtraCost(null);
        Free();
    }

    /// <summary>
    /// What is dropped with the units that were last decided on, and new decisions for other steps. It stops once that is too much.
    /// </summary>
    public double AsBefore(IReadOnlyList<int> steps, double enough)
    {
        if (!HasDecided)
        {
            return Afresh(steps, enough, enough);
        }

        Free();
        foreach (var step in steps.Where(step => decided[step] is not null))
        {
            Hold(step, decided[step]!);
        }

        return Solve() is { } first ? Decide([.. steps.Where(step => decided[step] is null)], first, enough, 1) : double.PositiveInfinity;
    }

    /// <summary>What is dropped with new decisions for all steps.</summary>
    /// <param name="steps">The outage's.</param>
    /// <param name="enough">An amount that need not be bettered.</param>
    /// <param name="cutoff">An amount beyond which it may stop, and give any that is larger.</param>
    /// <param name="ahead">How many steps, from the one that is decided, have whole units meanwhile.</param>
    public double Afresh(IReadOnlyList<int> steps, double enough, double cutoff, int ahead = 1)
    {
        Free();
        if (Solve() is not { } fractions || fractions.Dropped > cutoff)
        {
            return Math.BitIncrement(cutoff);
        }

        // With fuel to spare, one more unit wherever a fraction runs will do.
        foreach (var step in steps)
        {
            Hold(step, Array.ConvertAll(UnitsIn(fractions.Point, step), units => Math.Ceiling(units - Tolerance.Zero)));
        }

        if (Solve() is { } ample && ample.Dropped <= Math.Max(enough, fractions.Dropped + Tolerance.Zero))
        {
            return ample.Dropped;
        }

        Free();
        Array.Clear(decided);
        return Decide(steps, fractions, cutoff, ahead);
    }

    /// <summary>
    /// What is dropped with all steps decided together, which is slow; null where fractions drop too much, or nothing is found.
    /// </summary>
    public double? Together(IReadOnlyList<int> steps, double enough)
    {
        Free();
        var multiples =
            from step in steps
            from part in parts.Zip(sizes)
            where part.Second.Unit > Tolerance.Zero
            select (part.First.Running, step, part.Second.Unit);
        if (!(Solve()?.Dropped <= enough) || lp.SolveInteger(multiples, MostNodes) is not { } found)
        {
            return null;
        }

        foreach (var step in steps)
        {
            Hold(step, decided[step] = Array.ConvertAll(UnitsIn(found, step), Math.Round));
        }

        return Solve()?.Dropped;
    }

    private double Decide(IReadOnlyList<int> steps, Solved last, double cutoff, int ahead)
    {
        foreach (var (i, step) in steps.Index())
        {
            solves = 0;
            int[] near = [.. steps.Skip(i).Take(ahead)];
            var open = Enumerable.Repeat((0.0, double.PositiveInfinity), near.Length * parts.Count);
            if (last.Dropped > cutoff || Branch(near, [.. open], last, null) is not { } next || next.Dropped > cutoff)
            {
                return Math.BitIncrement(cutoff);
            }

            Hold(step, decided[step] = Array.ConvertAll(UnitsIn(next.Point, step), Math.Round));
            Array.ForEach(near[1..], later => Bound(later, _ => (0, double.PositiveInfinity)));
            last = near.Length > 1 ? Solve() ?? next : next;
        }

        return steps.Count == 0 ? last.Dropped : Solve()?.Dropped ?? double.PositiveInfinity;
    }

    /// <summary>
    /// The best solution with whole units in some steps, within ranges whose best with fractions is <paramref name="relaxed"/>.
    /// </summary>
    private Solved? Branch(int[] steps, (double Least, double Most)[] ranges, Solved relaxed, Solved? best)
    {
        double[] units = [.. steps.SelectMany(step => UnitsIn(relaxed.Point, step))];
        var split = Array.FindIndex(units, each => Math.Abs(each - Math.Round(each)) > 10 * Tolerance.Zero);
        if (split < 0)
        {
            return relaxed;
        }

        foreach (var range in new[] { (Math.Ceiling(units[split]), ranges[split].Most), (ranges[split].Least, Math.Floor(units[split])) })
        {
            if (best is not null && solves++ >= MostSolves * steps.Length)
            {
                break;
            }

            (double Least, double Most)[] narrowed = [.. ranges];
            narrowed[split] = range;
            foreach (var (i, step) in steps.Index())
            {
                Bound(step, part => narrowed[(i * parts.Count) + part]);
            }

            if (Solve() is { } inside && !(inside.Cost >= best?.Cost))
            {
                best = Branch(steps, narrowed, inside, best);
            }
        }

        return best;
    }

    /// <summary>What is left over of a size that is no whole number of units counts as one more.</summary>
    private double[] UnitsIn(Point point, int step)
    {
        static double Units(double kw, (double Unit, double All) size) =>
            size.Unit < Tolerance.Zero ? 0
            : kw > size.All - Tolerance.Zero ? Math.Ceiling((size.All / size.Unit) - Tolerance.Zero)
            : kw / size.Unit;
        return [.. parts.Zip(sizes, (part, size) => Units(point[part.Running, step], size))];
    }

    private void Hold(int step, double[] units) => Bound(step, part => (units[part], units[part]));

    private void Bound(int step, Func<int, (double Least, double Most)> units)
    {
        foreach (var (i, (unit, all)) in sizes.Index())
        {
            double Kw(double count) => double.IsInfinity(count) ? count : Math.Min(count * unit, all);
            lp.SetBounds(parts[i].Running, step, Kw(units(i).Least), Kw(units(i).Most));
        }
    }

    private void Free()
    {
        for (var step = 0; step < decided.Length; step++)
        {
            Bound(step, _ => (0, double.PositiveInfinity));
        }
    }

    /// <summary>Null where there is no solution.</summary>
    private Solved? Solve()
    {
        lp.SetExtraCost(fuelCost);
        return lp.Solve(accuracy) is var cost && double.IsFinite(cost) && lp.Point is var point
            ? new(cost, cost - point[fuelCost].Sum(), point)
            : null;
    }

    private sealed record Solved(double Cost, double Dropped, Point Point);
}
