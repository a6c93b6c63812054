using Meshwatt.Optimization.Decomposition;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>The whole numbers that cost nothing and only follow from a design, such as whether its branches reach a node. They must move when the design does.</summary>
internal sealed class Followers
{
    private readonly Choices choices;
    private readonly ILookup<int, Row> rows;

    public Followers(Problem problem, Choices choices, IReadOnlyList<Offer> offers)
    {
        this.choices = choices;
        var (offered, amounts) = (
            offers.SelectMany(offer => offer.Columns).ToHashSet(),
            problem.Purchases.ToLookup(purchase => purchase.Switch, purchase => purchase.Amount)
        );
        bool IsFree(int column) => problem.Shared.Columns[column].Cost == 0 && !offered.Contains(column);
        var columns = choices
            .Columns.Where(column =>
                choices.IsSwitch(column) ? choices.IsPurchase(column) : problem.Details[column].Role == SharedRole.Capacity
            )
            .Where(column => amounts[column].Append(column).All(IsFree))
            .ToHashSet();
        rows = problem
            .Shared.Rows.SelectMany(row => row.Columns.Where(columns.Contains).Select(column => (column, row)))
            .ToLookup(each => each.column, each => each.row);
        Columns = [.. columns.Order()];
    }

    public IReadOnlyList<int> Columns { get; }

    /// <summary>The design with its followers whole. A switch is on wherever the rows allow, since off would forbid what a new purchase may need.</summary>
    public double[] Settle(double[] shared)
    {
        var settled = shared.ToArray();
        foreach (var column in Columns)
        {
            settled[column] = choices.IsSwitch(column) ? Math.Floor(shared[column] + 1e-4) : Math.Round(shared[column]);
        }

        foreach (var column in Columns.Where(column => choices.IsSwitch(column) && settled[column] == 0))
        {
            settled[column] = 1;
            settled[column] = rows[column]
                .All(row => row.Activity(settled) is var level && level >= row.Lower - 1e-4 && level <= row.Upper + 1e-4)
                ? 1
                : 0;
        }

        return settled;
    }
}
