namespace Meshwatt.Optimization.Benders.Core;

/// <summary>
/// Carries a basis from one block's LP to another's, by the names and steps of their rows and columns. It only gives a warm start, so it
/// need not fit.
/// </summary>
internal static class BasisTransfer
{
    /// <summary>
    /// A basis for <paramref name="to"/>, and the rows that its lazy constraints offer in place of the added ones that bind in
    /// <paramref name="from"/>.
    /// </summary>
    public static (Basis? Basis, List<Row> Added) Carry(ElasticLp from, ElasticLp to)
    {
        if (from.Basis() is not { } basis)
        {
            return (null, []);
        }

        var shift = to.Block.FirstStep - from.Block.FirstStep;
        var columns = Match(
            from.Full.Columns.ConvertAll(column => column.Label),
            to.Full.Columns.ConvertAll(column => column.Label),
            shift
        );
        var rows = Match(from.Full.Rows.ConvertAll(row => row.Label), to.Full.Rows.ConvertAll(row => row.Label), shift);

        // Without a counterpart a row is slack, and a copy sits at its target.
        int[] columnStatus = [.. Enumerable.Repeat(Basis.Nonbasic, to.Full.Columns.Count)];
        List<int> rowStatus =
        [
            .. Enumerable.Repeat(Basis.Basic, to.Block.Model.Rows.Count),
            .. to.Block.Copies.Select(_ => Basis.Nonbasic),
        ];
        foreach (var copy in to.Block.Copies)
        {
            columnStatus[copy.Local] = Basis.Basic;
        }

        Spread(columns, basis.Columns, columnStatus);
        Spread(rows, basis.Rows, rowStatus);
        var added = new List<Row>();
        foreach (var (i, row) in from.Added.Index().Where(each => basis.Rows[rows.Length + each.Index] != Basis.Basic))
        {
            var moved = row.Mapped(columns) with { Label = Shifted(row.Label, shift) };
            var analogues = to.Block.LazyConstraints.Select(lazy => lazy.AnalogousRow(to.Block, moved)).OfType<Row>();
            if (!moved.Columns.Contains(-1) && analogues.FirstOrDefault() is { } own)
            {
                added.Add(own);
                rowStatus.Add(basis.Rows[rows.Length + i]);
            }
        }

        return (new(columnStatus, [.. rowStatus]), added);
    }

    private static Label Shifted(Label label, int shift) => label.Step < 0 ? label : label with { Step = label.Step + shift };

    /// <summary>For each of the first labels, where it is among the second, or −1.</summary>
    private static int[] Match(List<Label> from, List<Label> to, int shift)
    {
        var places = new Dictionary<(string, int), int>(to.Count);
        for (var i = 0; i < to.Count; i++)
        {
            places.TryAdd((to[i].Group.Name, to[i].Step), i);
        }

        return [.. from.Select(label => places.Remove((label.Group.Name, Shifted(label, shift).Step), out var place) ? place : -1)];
    }

    private static void Spread(int[] places, int[] from, IList<int> to)
    {
        for (var i = 0; i < places.Length; i++)
        {
            if (places[i] >= 0)
            {
                to[places[i]] = from[i];
            }
        }
    }
}
