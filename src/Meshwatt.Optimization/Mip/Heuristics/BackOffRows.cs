using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Mip.Heuristics;

/// <summary>
/// Applies a dive's back-offs by their <see cref="RowRole"/>. A fixing row is right only near the point that it was found at, so those wait
/// until no other back-off is wanted, and are all released when one is.
/// </summary>
internal sealed class BackOffRows(Relaxation relaxation)
{
    /// <summary>The places, among the added rows, of the limiting rows whose bounds have been relaxed.</summary>
    private readonly HashSet<int> relaxed = [];

    /// <summary>Takes the back-offs of one round.</summary>
    public void BackOff(IReadOnlyList<Row> rows)
    {
        if (rows.Where(row => row.Role is RowRole.Ordinary or RowRole.Limiting).ToList() is [_, ..] restricting)
        {
            Release();
            relaxation.BackOff(restricting);
            return;
        }

        var latest = rows.ToLookup(row => row.Subject);
        foreach (var (i, limiting) in relaxation.Added.Index().Where(each => each.Item.Role == RowRole.Limiting))
        {
            if (latest[limiting.Subject].FirstOrDefault() is { } replacement)
            {
                var isRelaxing = replacement.Role == RowRole.Relaxing;
                var lower = isRelaxing && double.IsFinite(limiting.Lower) ? replacement.Lower : double.NegativeInfinity;
                SetBounds(i, lower, isRelaxing && double.IsFinite(limiting.Upper) ? replacement.Upper : double.PositiveInfinity);
                relaxed.Add(i);
            }
        }

        relaxation.BackOff([.. rows.Where(row => row.Role == RowRole.Fixing)]);
    }

    /// <summary>Supersedes every fixing row, and gives the limiting rows their own bounds again.</summary>
    public void Release()
    {
        foreach (var i in relaxed)
        {
            SetBounds(i, relaxation.Added[i].Lower, relaxation.Added[i].Upper);
        }

        relaxed.Clear();
        relaxation.Supersede(row => row.Role == RowRole.Fixing);
    }

    private void SetBounds(int added, double lower, double upper) =>
        relaxation.Lp.SetRowBounds(relaxation.Flat.Model.Rows.Count + added, lower, upper);
}
