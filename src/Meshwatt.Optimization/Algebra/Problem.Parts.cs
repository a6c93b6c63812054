namespace Meshwatt.Optimization;

/// <summary>What it takes to make a problem from a part of another, or to solve one again.</summary>
public sealed partial class Problem
{
    /// <summary>Gives the capacities these start values.</summary>
    internal void StartFrom(Func<int, double?> valueOf)
    {
        foreach (var column in Enumerable.Range(0, details.Count).Where(column => RoleOf(column) == SharedRole.Capacity))
        {
            details[column] = details[column] with { Start = valueOf(column) };
        }
    }

    /// <summary>Takes the indicators, thresholds, definitions, sums and slacks of those columns of another problem that it has.</summary>
    /// <param name="other">The problem that it is a part of. None of those may lie partly outside it.</param>
    /// <param name="columns">Its own number of each shared column that it has.</param>
    /// <param name="rows">Its own number of each shared row that it has.</param>
    internal void TakeStructureOf(Problem other, IReadOnlyDictionary<int, int> columns, IReadOnlyDictionary<int, int> rows)
    {
        Linear Own(Linear expression) => expression.Rewritten(column => ~columns[~column], _ => 0);
        indicators.AddRange(
            from each in other.indicators
            where columns.ContainsKey(each.Amount)
            select new IndicatorConstraint(columns[each.Amount], columns[each.Binary])
        );
        thresholds.AddRange(
            from each in other.thresholds
            where columns.ContainsKey(each.Above)
            select new Threshold(Own(each.Excess), columns[each.Above], columns[each.Below], columns[each.IsAbove], columns[each.IsBelow])
        );
        definitions.AddRange(
            from each in other.definitions
            where columns.ContainsKey(each.Column)
            select new Definition(columns[each.Column], valueOf => each.Value(expression => valueOf(Own(expression))))
        );
        sums.AddRange(
            from each in other.sums
            where rows.ContainsKey(each.Row)
            select new Sum(this, each, rows[each.Row], column => columns[column])
        );
        backOffSlacks.AddRange(from each in other.backOffSlacks where columns.ContainsKey(each) select columns[each]);
    }
}
