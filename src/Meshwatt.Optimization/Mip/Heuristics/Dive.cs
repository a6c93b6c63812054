using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>Turns a relaxed solution into one that keeps every rule, by fixing its choices and solving again. It proves nothing when it fails.</summary>
internal sealed class Dive
{
    private const int MostRounds = 200;
    private const int MostSurcharges = 12;

    /// <summary>Many updates of one factorisation can leave a row this far out, and more, while the solver still takes it for kept.</summary>
    private const double Drift = 2e-5;

    private readonly Relaxation relaxation;
    private readonly LinearModel model;
    private readonly Dictionary<int, double> fixedAt = [];
    private readonly Dictionary<int, double> surcharges = [];
    private readonly TangentShift? lifts;
    private readonly BackOffRows pins;
    private int refreshes;
    private bool hasNewCuts;

    private Dive(Relaxation relaxation, TangentShift? lifts)
    {
        (this.relaxation, this.lifts) = (relaxation, lifts);
        (model, pins) = (relaxation.Flat.Model, new(relaxation));
    }

    /// <summary>Looks for values that keep every rule. The relaxation is left with the bounds and costs that it had, and with no back-off.</summary>
    /// <param name="relaxation">The LP to work in.</param>
    /// <param name="guide">The solution to follow. Fractions in it are rounded up, since more equipment seldom makes a model infeasible.</param>
    /// <param name="decided">Either-ors whose side the guide has chosen.</param>
    /// <param name="options">The accuracy and the time.</param>
    /// <param name="lifts">Whether the tangents that the LP has are near enough for its cost, so that <see cref="TangentShift"/> may do the rest.</param>
    public static HeuristicResult Run(
        Relaxation relaxation,
        double[] guide,
        IEnumerable<Complementarity> decided,
        SolveOptions options,
        bool lifts = false
    )
    {
        var dive = new Dive(relaxation, lifts ? new(relaxation) : null);
        double[]? values = null;
        List<Row> backOffs;
        try
        {
            dive.FixChoices(guide, decided);
            Interruptible.Try(options.Budget.UntilOverdue(), () => values = dive.Descend(options));
        }
        finally
        {
            dive.lifts?.Undo();
            dive.pins.Release();
            backOffs = relaxation.DropBackOffs();
            relaxation.ResetBounds(dive.fixedAt.Keys);
            relaxation.ResetCosts(dive.surcharges.Keys);
        }

        return new(values, dive.hasNewCuts, backOffs);
    }

    private void FixChoices(double[] guide, IEnumerable<Complementarity> decided)
    {
        var flat = relaxation.Flat;
        var used = flat
            .Indicators.Where(indicator => guide[indicator.Amount] > Tolerance.Zero)
            .Select(indicator => indicator.Binary)
            .ToHashSet();
        var switches = flat.Indicators.Select(indicator => indicator.Binary).ToHashSet();
        for (var column = 0; column < model.Columns.Count; column++)
        {
            if (model.Columns[column].IsInteger && !flat.IntegerTotals.Contains(column))
            {
                Fix(
                    column,
                    switches.Contains(column)
                        ? used.Contains(column)
                            ? 1
                            : 0
                        : Math.Ceiling(guide[column] - Tolerance.Zero)
                );
            }
        }

        foreach (var threshold in flat.Thresholds)
        {
            Fix(threshold.IsAbove, threshold.SideAt(guide));
            Fix(threshold.IsBelow, 1 - fixedAt[threshold.IsAbove]);
        }

        foreach (var indicator in flat.Indicators.Where(indicator => fixedAt[indicator.Binary] == 0))
        {
            Fix(indicator.Amount, 0);
        }

        foreach (var pair in decided)
        {
            CloseSmallerSide(pair, guide);
        }
    }

    private double[]? Descend(SolveOptions options)
    {
        for (var round = 0; round < MostRounds; round++)
        {
            relaxation.SetBounds(fixedAt.Select(entry => BoundChange.Exactly(entry.Key, entry.Value)));
            if (Solve(options) != LpStatus.Optimal)
            {
                return null;
            }

            var (values, points) = (relaxation.Values, relaxation.Points);
            var broken = relaxation.Flat.Complementarities.Where(pair => pair.IsViolatedBy(values)).ToList();
            broken.ForEach(pair => CloseSmallerSide(pair, values));
            var inflated = relaxation
                .Flat.Parts.Zip(points)
                .SelectMany(each =>
                    each.First.Block.LazyConstraints.SelectMany(lazy => lazy.AboveCurve(each.Second))
                        .Select(column => each.First.Map[column])
                )
                .ToList();
            if (inflated.Count > 0 && !Surcharge(inflated))
            {
                return null;
            }

            if (broken.Count + inflated.Count > 0)
            {
                continue;
            }

            if (
                refreshes < 2
                && model.Rows.Exists(row =>
                    row.Activity(values) is var sum && Math.Max(row.Lower - sum, sum - row.Upper) > Drift + (1e-9 * Math.Abs(sum))
                )
            )
            {
                relaxation.Lp.SetBasis(refreshes++ == 0 ? relaxation.Lp.GetBasis() : null);
                continue;
            }

            if (Confirm(points) is var verdict && verdict is Verification.Passed or Verification.Rejected)
            {
                relaxation.HeuristicDuals =
                    relaxation.KeepsDuals && surcharges.Count == 0 ? new(relaxation.Lp.Duals(), relaxation.Lp.ReducedCosts()) : null;
                return verdict == Verification.Passed ? values : null;
            }
        }

        return null;
    }

    /// <summary>The worst verdict of any rule. Back-offs are taken only where no cut is known that would move the point anyway.</summary>
    private Verification Confirm(Point[] points)
    {
        var (verdicts, backOffs) = (new List<Verification> { Verification.Passed }, new List<Row>());
        foreach (var (part, point) in relaxation.Flat.Parts.Zip(points))
        {
            var own = new List<Row>();
            verdicts.AddRange(part.Block.LazyConstraints.Select(lazy => lazy.Verify(point, own)));
            backOffs.AddRange(own.Select(row => row.Mapped(part.Map)));
        }

        hasNewCuts |= verdicts.Contains(Verification.CutOff);
        pins.BackOff(verdicts.Max() == Verification.BackedOff ? backOffs : []);
        return verdicts.Max();
    }

    private LpStatus Solve(SolveOptions options)
    {
        for (var pass = 0; lifts is { IsActive: true }; pass++)
        {
            var status = relaxation.Solve(options.Accuracy, options.Budget, passes: 1);
            if (status != LpStatus.Optimal || pass == MostRounds)
            {
                lifts.Undo();
            }
            else if (!lifts.ShiftToCurves(options.Accuracy) && !relaxation.Separate(relaxation.Values, options.Accuracy))
            {
                return status;
            }
        }

        return relaxation.Solve(options.Accuracy, options.Budget);
    }

    /// <summary>Makes waste dearer until it stops paying. The surcharge steers the search, and is no part of the cost.</summary>
    private bool Surcharge(List<int> inflated)
    {
        var typical = model
            .Columns.Where(column => column.Label.Step >= 0 && column.Cost != 0)
            .Select(column => Math.Abs(column.Cost))
            .Order()
            .ToList();
        var first = 0.02 * (typical.Count > 0 ? typical[typical.Count / 2] : 1);
        foreach (var column in inflated)
        {
            surcharges[column] = surcharges.TryGetValue(column, out var last) ? 4 * last : first;
        }

        relaxation.SetCosts(inflated, column => model.Columns[column].Cost + surcharges[column]);
        return surcharges.Values.Max() <= first * Math.Pow(4, MostSurcharges);
    }

    private void CloseSmallerSide(Complementarity pair, double[] values) =>
        Fix(values[pair.First] < values[pair.Second] ? pair.First : pair.Second, 0);

    private void Fix(int column, double value) =>
        fixedAt[column] = Math.Clamp(value, model.Columns[column].Lower, model.Columns[column].Upper);
}

/// <summary>What a <see cref="Dive"/> found.</summary>
/// <param name="Values">Values that keep every rule, if it found any.</param>
/// <param name="HasNewCuts">Whether a rule learnt rows that every solution keeps.</param>
/// <param name="BackOffs">The rows by which it moved away from points that failed an exact check.</param>
internal sealed record HeuristicResult(double[]? Values, bool HasNewCuts, IReadOnlyList<Row> BackOffs);
