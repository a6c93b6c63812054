namespace Meshwatt.Optimization.Exact;

/// <summary>
/// Holds relaxed quantities where an exact check has found them. A pin is true only near the point that it was found at,
/// so pins wait until no other back-off is wanted, and all give way when one is.
/// </summary>
internal sealed class Pins(Relaxation relaxation)
{
    /// <summary>The places among the added rows of the guides whose bounds a pin has eased.</summary>
    private readonly HashSet<int> eased = [];

    /// <summary>Takes the back-offs of one round.</summary>
    public void BackOff(IReadOnlyList<Row> rows)
    {
        if (rows.Where(row => row.Role is RowRole.Plain or RowRole.Guide).ToList() is [_, ..] moves)
        {
            Release();
            relaxation.BackOff(moves);
            return;
        }

        var latest = rows.ToLookup(row => row.Subject);
        foreach (var (i, guide) in relaxation.Added.Index().Where(each => each.Item.Role == RowRole.Guide))
        {
            if (latest[guide.Subject].FirstOrDefault() is { } pin)
            {
                var keeps = pin.Role == RowRole.Easing;
                var lower = keeps && double.IsFinite(guide.Lower) ? pin.Lower : double.NegativeInfinity;
                SetBounds(i, lower, keeps && double.IsFinite(guide.Upper) ? pin.Upper : double.PositiveInfinity);
                eased.Add(i);
            }
        }

        relaxation.BackOff([.. rows.Where(row => row.Role == RowRole.Pin)]);
    }

    /// <summary>Frees every pin, and gives the guides their own bounds again.</summary>
    public void Release()
    {
        foreach (var i in eased)
        {
            SetBounds(i, relaxation.Added[i].Lower, relaxation.Added[i].Upper);
        }

        eased.Clear();
        relaxation.Free(row => row.Role == RowRole.Pin);
    }

    private void SetBounds(int added, double lower, double upper) =>
        relaxation.Lp.SetRowBounds(relaxation.Flat.Model.Rows.Count + added, lower, upper);
}
