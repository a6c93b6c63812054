using System.Text.RegularExpressions;

namespace Meshwatt.IO.Tables;

/// <summary>
/// Tells a table's header and body from the titles above it and the totals below it, by comparing rows with the last row of data.
/// </summary>
internal sealed partial class Layout
{
    private const int LongestTitle = 500;

    private readonly Cells cells;
    private readonly Kind[] model;

    public Layout(Cells cells)
    {
        this.cells = cells;
        var end = cells.Count;
        while (end > 0 && IsFooter(end - 1))
        {
            end--;
        }

        // Details of an account above a header that has nothing below it are no table.
        if (
            end == 0
            || (
                end < Math.Min(cells.Count, 20)
                && IsWords(cells.Count - 1)
                && !IsTotal(cells.Count - 1)
                && cells.Width(cells.Count - 1) > Math.Max(3, cells.Width(end - 1))
            )
        )
        {
            throw cells.Count == 0
                ? new BadInputException(cells.File, 1, "the file is empty; put one value on each line")
                : new BadInputException(
                    cells.File,
                    cells.Line(0),
                    "there are no rows of numbers; put one value on each line below the header, as 1234.5 without a unit, "
                        + "and separate columns with commas, semicolons or tabs"
                );
        }

        model = Enumerable
            .Range(Math.Max(0, end - 3), Math.Min(3, end))
            .Reverse()
            .Select(Kinds)
            .MaxBy(kinds => (kinds.Contains(Kind.Date), kinds.Contains(Kind.Number)))!;
        if (model.Length == 1 && end < cells.Count && !IsTotal(end))
        {
            // In a single column, nothing tells a remark from a value that is badly written.
            end = cells.Count;
        }

        var first = Enumerable.Range(0, Math.Min(end, LongestTitle)).FirstOrDefault(IsLikeModel, Math.Min(end, LongestTitle) - 1);
        var above = HeaderAbove(first);
        var body = above + 1;
        if (
            above > 0
            && cells.Width(above) == 1
            && model.Length > 1
            && IsWords(above - 1)
            && cells.Width(above - 1) >= model.Length
            && !IsUnits(above)
        )
        {
            // A subtitle between the header and the rows.
            above--;
        }

        if (above > 0 && IsUnits(above) && IsWords(above - 1) && cells.Width(above - 1) >= cells.Width(above))
        {
            (Header, Units) = (above - 1, above);
        }
        else if (above >= 0 && (cells.Width(above) > 1 || model.Length == 1))
        {
            Header = above;
        }

        Title = string.Join('\n', Enumerable.Range(0, Header ?? above + 1).Select(row => string.Join(' ', cells.Texts(row))));
        Total = Enumerable.Range(end, cells.Count - end).Where(IsTotal).Cast<int?>().FirstOrDefault();
        ReadBody(body, end);
    }

    private enum Kind
    {
        Blank,
        Text,
        Number,
        Date,
        Time,
    }

    public int? Header { get; }

    /// <summary>A row of units below the header.</summary>
    public int? Units { get; }

    /// <summary>A row of totals below the body.</summary>
    public int? Total { get; }

    public string Title { get; }

    public CompactList<int> Body { get; } = [];

    /// <summary>Headers that come again inside the body, each with the place in <see cref="Body"/> of the row below it.</summary>
    public List<(int From, int Header)> Sections { get; } = [];

    private int HeaderAbove(int first)
    {
        var words = first - 1;
        while (words >= 0 && !IsWords(words))
        {
            words--;
        }

        // Headings may be numbers or times, as in a row a day; such a header lies right above the data, and is as wide.
        var isMixed =
            first > 0
            && words < first - 1
            && cells.Width(first - 1) >= model.Length
            && Kinds(first - 1) is var kinds
            && kinds.Contains(Kind.Text)
            && !kinds.Contains(Kind.Date)
            && (words < 0 || cells.Width(words) < model.Length);
        return isMixed ? first - 1 : words;
    }

    private void ReadBody(int from, int end)
    {
        var isDated = Array.IndexOf(model, Kind.Date) is var date && date >= 0 && Header is not null;

        for (var row = from; row < end; row++)
        {
            if (!isDated || cells[row, date] is [>= '0' and <= '9', ..])
            {
                Body.Add(row);
            }
            else if (IsHeaderAgain(row))
            {
                while (Body.Count > 0 && cells.Width(Body[^1]) == 1 && IsWords(Body[^1]))
                {
                    Body.RemoveLast();
                }

                Sections.Add((Body.Count, row));
            }
            else if (!IsTotal(row))
            {
                Body.Add(row);
            }
        }
    }

    private bool IsHeaderAgain(int row) =>
        cells.Width(row) == cells.Width(Header!.Value)
        && cells
            .Texts(row)
            .Zip(cells.Texts(Header.Value))
            .All(pair =>
                Direction().Replace(pair.First, "").Equals(Direction().Replace(pair.Second, ""), StringComparison.OrdinalIgnoreCase)
            );

    private bool IsLikeModel(int row)
    {
        var kinds = Kinds(row);
        return (kinds.Contains(Kind.Number) || !model.Contains(Kind.Number))
            && model
                .Select((kind, column) => (kind, column < kinds.Length ? kinds[column] : Kind.Blank))
                .All(pair =>
                    pair switch
                    {
                        (Kind.Date or Kind.Time, var found) => found == pair.kind,
                        (Kind.Number, var found) => found is Kind.Number or Kind.Blank,
                        _ => true,
                    }
                );
    }

    private bool IsWords(int row) =>
        Kinds(row) is var kinds
        && kinds.All(kind => kind is Kind.Text or Kind.Blank)
        && (kinds.Contains(Kind.Text) || cells.Texts(row).Contains("-"));

    private bool IsUnits(int row) => cells.Texts(row).All(cell => UnitLike().IsMatch(cell) || Unit.Named(cell) is not null);

    private bool IsFooter(int row) =>
        IsTotal(row) || (Kinds(row) is var kinds && kinds.Contains(Kind.Text) && kinds.All(kind => kind is Kind.Text or Kind.Blank));

    private bool IsTotal(int row) => cells.Texts(row).Any(TotalWord().IsMatch) && !Kinds(row).Contains(Kind.Date);

    private Kind[] Kinds(int row) =>
        [
            .. cells
                .Texts(row)
                .Select(cell =>
                    Numerals.IsMissing(cell) ? Kind.Blank
                    : Numerals.IsNumber(cell) ? Kind.Number
                    : WrittenTime.Scan(cell) is { } time ? (time.HasDate ? Kind.Date : Kind.Time)
                    : Kind.Text
                ),
        ];

    [GeneratedRegex(
        @"^(?:(?:grand |sub)?totals?|sum|summe|gesamt|totaal|totale|somme|average|mean|max(?:imum)?|min(?:imum)?)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex TotalWord();

    [GeneratedRegex(@"^(?:-*|%|°?[CF]|[\[(].*[\])]|units?|(?:yy|dd|mm|hh).*)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitLike();

    [GeneratedRegex("delivered|received", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Direction();
}
