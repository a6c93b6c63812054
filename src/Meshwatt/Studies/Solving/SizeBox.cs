using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Solving;

/// <summary>A node of the branching on sizes: the designs within some ranges, and what their relaxation has found.</summary>
/// <param name="Ranges">The limits that set it apart from the root.</param>
/// <param name="Bound">No plan within it is cheaper.</param>
internal sealed record SizeBox(IReadOnlyList<BoundChange> Ranges, double Bound)
{
    /// <summary>A range is cut at least a quarter of its width from either end. That width is at most this share of the size.</summary>
    private const double OpenWidthShare = 0.6;

    /// <summary>A size counts as at least this share of its typical value.</summary>
    private const double LeastSizeShare = 0.1;

    /// <summary>A range that is this share of the size is as good as a point.</summary>
    private const double NarrowestShare = 0.01;

    /// <summary>Cuts that would add less than this share of a unit on average are not worth two solves.</summary>
    private const double LeastViolation = 1e-3;

    /// <summary>The relaxation's design; null where it has none.</summary>
    public (Site Built, IReadOnlyList<PlannedSize> Sizes)? Design { get; private init; }

    /// <summary>Two ranges of one size that together make up the box; none where no narrower range would tighten the relaxation.</summary>
    public IReadOnlyList<BoundChange> Halves { get; private init; } = [];

    /// <param name="relaxed">The relaxation within the box.</param>
    /// <param name="parentBound">The bound of a box that holds it.</param>
    public static SizeBox Of(Solved relaxed, double parentBound)
    {
        var design = relaxed.Model.Design;
        var box = new SizeBox(design.Settings.Commitment!.SizeRanges, Math.Max(parentBound, relaxed.Outcome.Bound));
        return relaxed is { Readout: { } readout, Outcome.Best: { } best }
            ? box with
            {
                Design = (readout.AsBuilt(design.Site), readout.Sizes),
                Halves = Split(relaxed.Model, best),
            }
            : box;
    }

    /// <summary>Halves the range whose width alone hides most of what the cuts for this very design would find.</summary>
    private static BoundChange[] Split(SiteModel model, Solution best)
    {
        var problem = model.Problem;
        var covers = model.Periods.Zip(best.Points, (period, point) => period.Operation.Covers.Select(cover => (cover, point)));
        var all = covers.SelectMany(each => each).ToList();
        double ViolationWithOpen(int open) =>
            all.Sum(each =>
                each.cover.Violation(each.point, column =>
                    column == open ? SizeRange.Of(problem, column) : SizeRange.At(best.Shared[column])
                )
            );

        var atDesign = ViolationWithOpen(-1);
        var least = LeastViolation * model.Periods.Sum(period => period.Steps * period.WeightedHours);
        var choices =
            from column in all.SelectMany(each => each.cover.SizeColumns).Distinct()
            let halves = HalvesOf(problem, column, best.Shared[column])
            where halves.Length > 0
            let hidden = atDesign - ViolationWithOpen(column)
            where hidden > least
            orderby hidden descending
            select halves;
        return choices.FirstOrDefault() ?? [];
    }

    private static BoundChange[] HalvesOf(Problem problem, int column, double value)
    {
        var range = problem.Shared.Columns[column];
        var size = Math.Max(value, LeastSizeShare * problem.Details[column].Scale);
        var width = Math.Min(range.Upper - range.Lower, OpenWidthShare * size);
        if (range.Upper - range.Lower <= (range.IsInteger ? 0 : NarrowestShare * size))
        {
            return [];
        }

        var at = Math.Clamp(value, range.Lower + (width / 4), range.Upper - (width / 4));
        var whole = Math.Min(Math.Floor(at + Tolerance.Zero), range.Upper - 1);
        return range.IsInteger
            ? [BoundChange.AtMost(column, whole), BoundChange.AtLeast(column, whole + 1)]
            : [BoundChange.AtMost(column, at), BoundChange.AtLeast(column, at)];
    }
}
