using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Mip.Core;

/// <summary>Looks in a model's recession cone for a direction in which its cost falls for ever.</summary>
internal static class UnboundedRay
{
    /// <summary>The columns that grow along such a direction, capacities first; none if there is no such direction.</summary>
    /// <param name="flat">The model.</param>
    /// <param name="capacities">Tries only this mix of the capacities, which is much faster on a large model.</param>
    /// <param name="budget">The time.</param>
    public static IReadOnlyList<NamedGroup> Variables(FlatModel flat, Func<int, double>? capacities, Budget budget)
    {
        // Far out, every finite bound looks like 0. Capping the columns only fixes the direction's length.
        var length = capacities is null ? 1 : MipTuning.RayLength;
        Column InCone(Column column) =>
            column with
            {
                Lower = Math.Max(Far(column.Lower), -length),
                Upper = Math.Min(Far(column.Upper), length),
            };
        var rows = flat.Model.Rows.Concat(flat.LazyRows).Select(row => row with { Lower = Far(row.Lower), Upper = Far(row.Upper) });
        var cone = new LinearModel { Columns = [.. flat.Model.Columns.Select(InCone)], Rows = [.. rows] };
        if (capacities is not null)
        {
            foreach (var column in flat.Capacities)
            {
                cone.Narrow(BoundChange.Exactly(column, Math.Min(capacities(column), cone.Columns[column].Upper)));
            }
        }

        using var lp = new HighsSolver(cone);
        if (lp.Solve(budget) != LpStatus.Optimal || lp.Objective > -Tolerance.Zero)
        {
            return [];
        }

        var direction = lp.Values();
        var growing = flat
            .Capacities.Where(column => direction[column] > Tolerance.Zero)
            .OrderByDescending(column => direction[column] * (1 + cone.Columns[column].Cost))
            .ToList();
        if (growing.Count == 0)
        {
            growing.AddRange(Enumerable.Range(0, direction.Length).Where(column => direction[column] * cone.Columns[column].Cost < 0));
        }

        return [.. growing.Select(column => cone.Columns[column].Label.Group).Distinct()];
    }

    private static double Far(double bound) => double.IsFinite(bound) ? 0 : bound;
}
