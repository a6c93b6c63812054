using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>The columns of a table apart from its times: those that hold quantities, and those that describe them.</summary>
internal sealed partial class ValueColumns
{
    private readonly Table table;

    public ValueColumns(Table table, IEnumerable<int> times)
    {
        this.table = table;
        All = [.. Enumerable.Range(0, table.Width).Except(times)];
        var numeric = Array.FindAll(All, IsQuantity);
        Quantities = Array.FindAll(numeric, column => !Headings.IsLabel(Heading(column))) is { Length: > 0 } measured ? measured : numeric;
    }

    public int[] All { get; }

    public int[] Quantities { get; }

    public IEnumerable<int> Descriptive => All.Except(Quantities);

    public string Heading(int column) => table.Header?[column] ?? "";

    /// <summary>
    /// Not an unnamed index or remarks. Badly written numbers count, so that another column is never taken in their place.
    /// </summary>
    public bool IsQuantity(int column)
    {
        static bool IsNumeric(ReadOnlySpan<char> cell) =>
            cell.TrimStart("-+−(=\"$€£ .,") is [>= '0' and <= '9', ..] && (Numerals.IsNumber(cell.ToString()) || !Serial().IsMatch(cell));
        return table.Header?[column] != "" && Enumerable.Range(0, table.Count).Any(row => IsNumeric(table[row, column]));
    }

    /// <summary>The different texts in a column, up to a limit.</summary>
    public HashSet<string> Labels(int column, CompactList<int> rows, int most)
    {
        var labels = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var lookup = labels.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var i = 0; i < rows.Count && labels.Count < most; i++)
        {
            lookup.Add(table[rows[i], column]);
        }

        labels.Remove("");
        return labels;
    }

    /// <summary>
    /// Of the columns that describe readings, those that belong to one: by their names, or by their places where they are named
    /// alike.
    /// </summary>
    public int[] Beside(int? column, int[] candidates, string commonWords)
    {
        if (column is not { } own)
        {
            return candidates;
        }

        string[] Words(int of) => [.. Unit.WordsOf(Headings.Spaced(Heading(of))).Except(commonWords.Split(' '))];
        bool Names(int candidate, int quantity) => Words(candidate) is { Length: > 0 } words && !words.Except(Words(quantity)).Any();
        int Owner(int candidate) =>
            candidates[0] < Quantities.FirstOrDefault()
                ? Quantities.FirstOrDefault(quantity => quantity > candidate, -1)
                : Quantities.LastOrDefault(quantity => quantity < candidate, -1);
        bool IsRepeated(int candidate) => candidates.Count(other => Headings.Stem(Heading(other)) == Headings.Stem(Heading(candidate))) > 1;
        bool IsOwn(int candidate) =>
            Quantities.Any(quantity => Names(candidate, quantity))
                ? Names(candidate, own)
                : !IsRepeated(candidate) || Owner(candidate) == own;
        return Array.FindAll(candidates, candidate => candidate != own && IsOwn(candidate));
    }

    [GeneratedRegex("[A-Za-z][0-9]{3}|^[0-9]+-[0-9]+[:.-]")]
    private static partial Regex Serial();
}
