namespace Meshwatt.Optimization.Interior;

/// <summary>
/// Finds the rows that only bound or fix columns, as those of equipment that is not bought do. Such rows leave an LP no interior, so they
/// are taken out, and get their dual values afterwards.
/// </summary>
/// <param name="lower">The columns' bounds, which it narrows.</param>
/// <param name="upper">Likewise.</param>
/// <param name="isCopy">The columns that belong to another model, whose bounds it must leave as they are.</param>
internal sealed class Presolve(double[] lower, double[] upper, bool[] isCopy)
{
    private readonly List<Row> rows = [];
    private readonly List<bool> isKept = [];

    /// <summary>In order, each bound that a row gave: the row, the place of the column in it, and whether it was the upper one.</summary>
    private readonly List<(int Row, int At, bool IsUpper)> derived = [];

    public IReadOnlyList<Row> Rows => rows;

    public double[] Lower => lower;

    public double[] Upper => upper;

    /// <summary>Whether a row cannot be kept within the bounds.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>An LP with the same columns and solutions, but fewer rows; null where it has none.</summary>
    public static LinearModel? Reduce(IReadOnlyList<Column> columns, IEnumerable<Row> rows)
    {
        var presolve = new Presolve(
            [.. columns.Select(each => each.Lower)],
            [.. columns.Select(each => each.Upper)],
            new bool[columns.Count]
        );
        presolve.Add(rows);
        return presolve.IsInfeasible
            ? null
            : new()
            {
                Columns = [.. columns.Select((column, i) => column with { Lower = presolve.Lower[i], Upper = presolve.Upper[i] })],
                Rows = [.. presolve.Rows.Where((_, row) => presolve.IsKept(row))],
            };
    }

    public bool IsKept(int row) => isKept[row];

    public bool IsFixed(int column) => lower[column] == upper[column];

    /// <summary>What the fixed columns put into a row, and how many others it has.</summary>
    public (double Activity, int Open) FixedPartOf(Row row)
    {
        var (activity, open) = (0.0, 0);
        for (var at = 0; at < row.Columns.Length; at++)
        {
            var isFixed = IsFixed(row.Columns[at]);
            activity += isFixed ? row.Factors[at] * lower[row.Columns[at]] : 0;
            open += isFixed ? 0 : 1;
        }

        return (activity, open);
    }

    /// <summary>Takes more rows, and takes out all that it can.</summary>
    public void Add(IEnumerable<Row> more)
    {
        rows.AddRange(more);
        isKept.AddRange(Enumerable.Repeat(true, rows.Count - isKept.Count));
        for (var known = -1; known < derived.Count; )
        {
            known = derived.Count;
            for (var row = 0; row < rows.Count; row++)
            {
                isKept[row] = isKept[row] && !TakeOut(row);
            }
        }
    }

    /// <summary>Gives each row that was taken out the dual value that its bounds earned, and takes that off the reduced costs.</summary>
    public void RestoreDuals(double[] duals, double[] reducedCosts)
    {
        for (var i = derived.Count - 1; i >= 0; i--)
        {
            var (index, at, isUpper) = derived[i];
            var (row, column) = (rows[index], rows[index].Columns[at]);
            if (isUpper ? reducedCosts[column] < 0 : reducedCosts[column] > 0)
            {
                var dual = reducedCosts[column] / row.Factors[at];
                duals[index] += dual;
                row.Subtract(dual, reducedCosts);
                reducedCosts[column] = 0;
            }
        }
    }

    private bool TakeOut(int index)
    {
        var (row, least, most) = (rows[index], 0.0, 0.0);
        var (open, last, hasCopy) = (0, 0, false);
        for (var at = 0; at < row.Columns.Length; at++)
        {
            var (column, factor) = (row.Columns[at], row.Factors[at]);
            least += factor * (factor > 0 ? lower[column] : upper[column]);
            most += factor * (factor > 0 ? upper[column] : lower[column]);
            if (!IsFixed(column))
            {
                (open, last, hasCopy) = (open + 1, at, hasCopy || isCopy[column]);
            }
        }

        IsInfeasible |= least > row.Upper + Tolerance.Zero || most < row.Lower - Tolerance.Zero;
        if (open == 0 || (least >= row.Lower - Tolerance.PrimalFeasibility && most <= row.Upper + Tolerance.PrimalFeasibility))
        {
            return true;
        }

        var (isForcedDown, isForcedUp) = (least >= row.Upper - Tolerance.Coefficient, most <= row.Lower + Tolerance.Coefficient);
        if (hasCopy || !(open == 1 || isForcedDown || isForcedUp))
        {
            return false;
        }

        if (open == 1)
        {
            var rest = FixedPartOf(row).Activity;
            var (a, b) = ((row.Lower - rest) / row.Factors[last], (row.Upper - rest) / row.Factors[last]);
            Narrow(index, last, Math.Min(a, b), Math.Max(a, b));
            return true;
        }

        for (var at = 0; at < row.Columns.Length; at++)
        {
            var value = row.Factors[at] > 0 == isForcedDown ? lower[row.Columns[at]] : upper[row.Columns[at]];
            Narrow(index, at, value, value);
        }

        return true;
    }

    private void Narrow(int row, int at, double least, double most)
    {
        var column = rows[row].Columns[at];
        if (most < upper[column])
        {
            upper[column] = most < lower[column] + Tolerance.Coefficient ? lower[column] : most;
            derived.Add((row, at, IsUpper: true));
        }

        if (least > lower[column])
        {
            lower[column] = least > upper[column] - Tolerance.Coefficient ? upper[column] : least;
            derived.Add((row, at, IsUpper: false));
        }
    }
}
