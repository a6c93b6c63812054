using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>
/// Makes a solution exact on its curves without new tangents: those that a column has are all raised by what it lacks. The basis stays
/// optimal, so a few passes do, where new tangents would have the LP search its nearly flat optimum again and again. Shifted tangents are
/// not valid, so they prove nothing.
/// </summary>
internal sealed class TangentShift(Relaxation relaxation)
{
    private readonly Dictionary<int, double> shifts = [];
    private int passes;

    public bool IsActive => passes <= DiveTuning.MostTangentShifts;

    /// <summary>
    /// Shifts the tangents to the curves at the last solution, and tells whether that changed the LP. Where it does not converge, it undoes
    /// all.
    /// </summary>
    public bool ShiftToCurves(double accuracy)
    {
        IEnumerable<(int Column, double By)> ErrorsOf(BlockMap part, Point point) =>
            part
                .Block.LazyConstraints.SelectMany(lazy => lazy.CurveErrors(point, accuracy))
                .Select(error => (part.Map[error.Column], error.By));
        var errors = relaxation
            .Flat.Parts.Zip(relaxation.Points, ErrorsOf)
            .SelectMany(each => each)
            .Where(error => error.By > 0 || shifts.GetValueOrDefault(error.Column) > 0)
            .ToList();
        if (errors.Count == 0)
        {
            return false;
        }

        if (++passes > DiveTuning.MostTangentShifts)
        {
            Undo();
            return true;
        }

        errors.ForEach(error => shifts[error.Column] = Math.Max(0, shifts.GetValueOrDefault(error.Column) + error.By));
        Apply(1);
        return true;
    }

    /// <summary>Puts every tangent back for good.</summary>
    public void Undo()
    {
        if (shifts.Count > 0)
        {
            Apply(0);
        }

        shifts.Clear();
        passes = DiveTuning.MostTangentShifts + 1;
    }

    private void Apply(double share)
    {
        var model = relaxation.Flat.Model;
        foreach (var (index, row) in relaxation.Added.Index())
        {
            if (row.EpigraphIndex >= 0 && shifts.TryGetValue(row.Columns[row.EpigraphIndex], out var shift))
            {
                var lower = row.Lower + (share * shift * row.Factors[row.EpigraphIndex]);
                relaxation.Lp.SetRowBounds(model.Rows.Count + index, lower, row.Upper);
            }
        }

        BoundChange Shifted(int column, Column own, double shift) =>
            new(column, Math.Min(own.Lower + (share * shift), own.Upper), own.Upper);
        relaxation.SetBounds(shifts.Select(each => Shifted(each.Key, model.Columns[each.Key], each.Value)));
    }
}
