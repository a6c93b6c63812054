using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>
/// Makes a solution exact on its curves without new tangents: those that a column has are all raised by what it lacks. The basis stays optimal,
/// so a few passes do, where new tangents would have the LP search its nearly flat optimum again and again. Raised tangents prove nothing.
/// </summary>
internal sealed class TangentShift(Relaxation relaxation)
{
    private const int MostPasses = 16;

    private readonly Dictionary<int, double> shifts = [];
    private int passes;

    public bool IsActive => passes <= MostPasses;

    /// <summary>Lifts the tangents to the curves at the last solution, and tells whether that changed the LP. Where it does not settle, it gives up.</summary>
    public bool ShiftToCurves(double accuracy)
    {
        var errors = relaxation
            .Flat.Parts.Zip(relaxation.Points)
            .SelectMany(each =>
                each.First.Block.LazyConstraints.SelectMany(lazy => lazy.CurveErrors(each.Second, accuracy))
                    .Select(error => (Column: each.First.Map[error.Column], error.By))
            )
            .Where(error => error.By > 0 || shifts.GetValueOrDefault(error.Column) > 0)
            .ToList();
        if (errors.Count == 0)
        {
            return false;
        }

        if (++passes > MostPasses)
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
        passes = MostPasses + 1;
    }

    private void Apply(double share)
    {
        var model = relaxation.Flat.Model;
        foreach (var (index, row) in relaxation.Added.Index())
        {
            if (row.EpigraphIndex >= 0 && shifts.TryGetValue(row.Columns[row.EpigraphIndex], out var shift))
            {
                relaxation.Lp.SetRowBounds(
                    model.Rows.Count + index,
                    row.Lower + (share * shift * row.Factors[row.EpigraphIndex]),
                    row.Upper
                );
            }
        }

        BoundChange Shifted(int column, Column own, double shift) =>
            new(column, Math.Min(own.Lower + (share * shift), own.Upper), own.Upper);
        relaxation.SetBounds(shifts.Select(each => Shifted(each.Key, model.Columns[each.Key], each.Value)));
    }
}
