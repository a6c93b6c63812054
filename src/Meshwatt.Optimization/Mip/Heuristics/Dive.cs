using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>
/// The diving heuristic: fixes the integers of a relaxed solution, then each complementarity that is violated, and solves again until the
/// exact checks pass. It proves nothing when it fails.
/// </summary>
internal sealed class Dive
{
    private readonly Relaxation relaxation;
    private readonly LinearModel model;
    private readonly Dictionary<int, double> fixedAt = [];

    /// <summary>Extra costs on variables that lie above their curves. They steer the dive, and are no part of the cost.</summary>
    private readonly Dictionary<int, double> penalties = [];
    private readonly TangentShift? tangentShift;
    private readonly BackOffRows backOffs;
    private int refactorisations;
    private bool hasNewCuts;
    private DualValues? duals;

    private Dive(Relaxation relaxation, TangentShift? tangentShift)
    {
        (this.relaxation, this.tangentShift) = (relaxation, tangentShift);
        model = relaxation.Flat.Model;
        backOffs = new(relaxation);
    }

    /// <summary>A <see cref="PrimalHeuristic"/>. It rounds fractions up, since more equipment seldom makes a model infeasible.</summary>
    public static HeuristicResult Run(Relaxation relaxation, double[] start, IEnumerable<Complementarity> decided, SolveOptions options) =>
        new Dive(relaxation, null).Run(start, decided, options);

    /// <summary>
    /// The same, for an LP whose tangents are near enough for its cost, so that a <see cref="TangentShift"/> may do the rest.
    /// </summary>
    public static HeuristicResult RunShiftingTangents(
        Relaxation relaxation,
        double[] start,
        IEnumerable<Complementarity> decided,
        SolveOptions options
    ) => new Dive(relaxation, new(relaxation)).Run(start, decided, options);

    private HeuristicResult Run(double[] start, IEnumerable<Complementarity> decided, SolveOptions options)
    {
        double[]? values = null;
        List<Row> usedBackOffs;
        try
        {
            FixIntegers(start);
            foreach (var pair in decided)
            {
                Fix(pair.SmallerIn(start), 0);
            }

            Interruptible.Try(options.Budget.UntilOverdue(), () => values = FixAndResolve(options));
        }
        finally
        {
            tangentShift?.Undo();
            backOffs.Release();
            usedBackOffs = relaxation.DropBackOffs();
            relaxation.ResetBounds(fixedAt.Keys);
            relaxation.ResetCosts(penalties.Keys);
        }

        return new(values, hasNewCuts, usedBackOffs, duals);
    }

    private void FixIntegers(double[] start)
    {
        var flat = relaxation.Flat;
        var amounts = flat.Indicators.ToLookup(indicator => indicator.Binary, indicator => start[indicator.Amount]);
        double RoundedUp(int column) =>
            !amounts.Contains(column) ? Math.Ceiling(start[column] - Tolerance.Zero)
            : amounts[column].Any(amount => amount > Tolerance.Zero) ? 1
            : 0;
        for (var column = 0; column < model.Columns.Count; column++)
        {
            if (model.Columns[column].IsInteger && !flat.IntegerTotals.Contains(column))
            {
                Fix(column, RoundedUp(column));
            }
        }

        foreach (var threshold in flat.Thresholds)
        {
            Fix(threshold.IsAbove, threshold.SideAt(start));
            Fix(threshold.IsBelow, 1 - fixedAt[threshold.IsAbove]);
        }

        foreach (var indicator in flat.Indicators.Where(indicator => fixedAt[indicator.Binary] == 0))
        {
            Fix(indicator.Amount, 0);
        }
    }

    private double[]? FixAndResolve(SolveOptions options)
    {
        for (var round = 0; round < DiveTuning.MostRounds; round++)
        {
            relaxation.SetBounds(fixedAt.Select(entry => BoundChange.Exactly(entry.Key, entry.Value)));
            if (Solve(options) != LpStatus.Optimal)
            {
                return null;
            }

            var (values, points) = (relaxation.Values, relaxation.Points);
            var violated = relaxation.Flat.Complementarities.Where(pair => pair.IsViolatedBy(values)).ToList();
            violated.ForEach(pair => Fix(pair.SmallerIn(values), 0));
            var aboveCurve = relaxation.Flat.Parts.Zip(points, AboveCurve).SelectMany(columns => columns).ToList();
            if (aboveCurve.Count > 0 && !Penalise(aboveCurve))
            {
                return null;
            }

            if (violated.Count + aboveCurve.Count > 0)
            {
                continue;
            }

            if (refactorisations < 2 && model.Rows.Exists(row => HasDrifted(row, values)))
            {
                // First from the same basis, and then from none.
                relaxation.Lp.SetBasis(refactorisations++ == 0 ? relaxation.Lp.GetBasis() : null);
                continue;
            }

            var verification = Verify(points);
            if (verification == Verification.Rejected)
            {
                return null;
            }

            if (verification == Verification.Passed)
            {
                duals = relaxation.KeepsDuals && penalties.Count == 0 ? new(relaxation.Lp.Duals(), relaxation.Lp.ReducedCosts()) : null;
                return values;
            }
        }

        return null;
    }

    private static IEnumerable<int> AboveCurve(BlockMap part, Point point) =>
        part.Block.LazyConstraints.SelectMany(lazy => lazy.AboveCurve(point)).Select(column => part.Map[column]);

    private static bool HasDrifted(Row row, double[] values)
    {
        var activity = row.Activity(values);
        return Math.Max(row.Lower - activity, activity - row.Upper) > Tolerance.RowDrift(activity);
    }

    /// <summary>
    /// The worst result of any exact check. Back-offs are taken only where no valid cut is known that would move the point anyway.
    /// </summary>
    private Verification Verify(Point[] points)
    {
        List<Verification> results = [Verification.Passed];
        List<Row> rows = [];
        foreach (var (part, point) in relaxation.Flat.Parts.Zip(points))
        {
            var own = new List<Row>();
            results.AddRange(part.Block.LazyConstraints.Select(lazy => lazy.Verify(point, own)));
            rows.AddRange(own.Select(row => row.Mapped(part.Map)));
        }

        hasNewCuts |= results.Contains(Verification.CutOff);
        var worst = results.Max();
        backOffs.BackOff(worst == Verification.BackedOff ? rows : []);
        return worst;
    }

    private LpStatus Solve(SolveOptions options)
    {
        for (var pass = 0; tangentShift is { IsActive: true }; pass++)
        {
            var status = relaxation.Solve(options.Accuracy, options.Budget, passes: 1);
            if (status != LpStatus.Optimal || pass == DiveTuning.MostRounds)
            {
                tangentShift.Undo();
            }
            else if (!tangentShift.ShiftToCurves(options.Accuracy) && !relaxation.Separate(relaxation.Values, options.Accuracy))
            {
                return status;
            }
        }

        return relaxation.Solve(options.Accuracy, options.Budget);
    }

    /// <summary>Makes it dearer for these variables to lie above their curves, and tells whether that may still help.</summary>
    private bool Penalise(List<int> columns)
    {
        var typical = Column.TypicalCost(model.Columns.Where(column => column.Label.Step >= 0), DiveTuning.CostPercentile);
        var first = DiveTuning.FirstPenaltyShare * typical;
        foreach (var column in columns)
        {
            penalties[column] = penalties.TryGetValue(column, out var last) ? DiveTuning.PenaltyRise * last : first;
        }

        relaxation.SetCosts(columns, column => model.Columns[column].Cost + penalties[column]);
        return penalties.Values.Max() <= first * Math.Pow(DiveTuning.PenaltyRise, DiveTuning.MostPenaltyRises);
    }

    private void Fix(int column, double value) =>
        fixedAt[column] = Math.Clamp(value, model.Columns[column].Lower, model.Columns[column].Upper);
}
