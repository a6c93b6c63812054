namespace Meshwatt.Optimization;

/// <summary>
/// The rows that hold a <see cref="SharedRole.Cover"/> variable. They tighten the relaxation and cut off no solution, so only a bound needs
/// them. A solution leaves their variables idle, and so does an analysis that prices a fraction of a purchase.
/// </summary>
internal static class ValidInequalities
{
    /// <summary>Shared values with each such variable at its <see cref="SharedColumn.Idle"/> value.</summary>
    public static double[] Idle(Problem problem, double[] shared) =>
        [.. shared.Select((value, column) => IsCover(problem, column) ? problem.Details[column].Idle : value)];

    /// <summary>Takes them out of a model that starts with the shared columns and rows. Every column and row keeps its place.</summary>
    public static LinearModel Lift(Problem problem, LinearModel model)
    {
        foreach (var column in Enumerable.Range(0, problem.Details.Count).Where(column => IsCover(problem, column)))
        {
            var idle = problem.Details[column].Idle;
            model.Columns[column] = model.Columns[column] with { Lower = idle, Upper = idle };
        }

        for (var index = 0; index < problem.Shared.Rows.Count; index++)
        {
            if (model.Rows[index] is var row && Array.Exists(row.Columns, column => IsCover(problem, column)))
            {
                model.Rows[index] = row with { Lower = double.NegativeInfinity, Upper = double.PositiveInfinity };
            }
        }

        return model;
    }

    private static bool IsCover(Problem problem, int column) => problem.RoleOf(column) == SharedRole.Cover;
}
