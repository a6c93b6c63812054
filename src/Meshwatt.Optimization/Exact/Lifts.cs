namespace Meshwatt.Optimization.Exact;

/// <summary>
/// Makes a solution exact on its curves without new tangents: those that a column has are all raised by what it lacks. The basis stays optimal,
/// so a few passes do, where new tangents would have the LP search its nearly flat optimum again and again. Raised tangents prove nothing.
/// </summary>
internal sealed class Lifts(Relaxation relaxation)
{
    private const int MostPasses = 16;

    private readonly Dictionary<int, double> heights = [];
    private int passes;

    public bool IsActive => passes <= MostPasses;

    /// <summary>Lifts the tangents to the curves at the last solution, and tells whether that changed the LP. Where it does not settle, it gives up.</summary>
    public bool Follow(double accuracy)
    {
        var misses = relaxation
            .Flat.Parts.Zip(relaxation.Points)
            .SelectMany(each =>
                each.First.Block.Rules.SelectMany(rule => rule.Misses(each.Second, accuracy))
                    .Select(miss => (Column: each.First.Map[miss.Column], miss.By))
            )
            .Where(miss => miss.By > 0 || heights.GetValueOrDefault(miss.Column) > 0)
            .ToList();
        if (misses.Count == 0)
        {
            return false;
        }

        if (++passes > MostPasses)
        {
            GiveUp();
            return true;
        }

        misses.ForEach(miss => heights[miss.Column] = Math.Max(0, heights.GetValueOrDefault(miss.Column) + miss.By));
        Apply(1);
        return true;
    }

    /// <summary>Puts every tangent back for good.</summary>
    public void GiveUp()
    {
        if (heights.Count > 0)
        {
            Apply(0);
        }

        heights.Clear();
        passes = MostPasses + 1;
    }

    private void Apply(double share)
    {
        var model = relaxation.Flat.Model;
        foreach (var (index, row) in relaxation.Added.Index())
        {
            if (row.Height >= 0 && heights.TryGetValue(row.Columns[row.Height], out var height))
            {
                relaxation.Lp.SetRowBounds(model.Rows.Count + index, row.Lower + (share * height * row.Factors[row.Height]), row.Upper);
            }
        }

        Restriction Lifted(int column, Column own, double height) =>
            new(column, Math.Min(own.Lower + (share * height), own.Upper), own.Upper);
        relaxation.SetBounds(heights.Select(each => Lifted(each.Key, model.Columns[each.Key], each.Value)));
    }
}
