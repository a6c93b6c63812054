using System.Globalization;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Picks the column that a series means: the one that it names, or else the only one that fits its purpose.</summary>
internal sealed class ColumnChoice(Table table, ValueColumns columns)
{
    /// <summary>Columns whose heading comes twice are offered by position.</summary>
    public static ChoiceException Among(string file, IReadOnlyList<(string Key, string Heading)> columns) =>
        new(
            file,
            "column",
            [
                .. columns.Select(column =>
                    columns.Count(other => other.Heading == column.Heading) > 1 ? $"{column.Key} ({column.Heading})" : column.Heading
                ),
            ]
        );

    public static int Named(Table table, string column, string[] headings)
    {
        if (table.Find(column) is { } index)
        {
            return index;
        }

        if (
            int.TryParse(column, NumberStyles.None, CultureInfo.InvariantCulture, out var position)
            && position >= 1
            && position <= table.Width
        )
        {
            return position - 1;
        }

        throw new BadInputException(
            $"{table.File} has no column {Wording.Quote(column)}; "
                + (
                    table.Header is null
                        ? $"it has no header, so give a position from 1 to {table.Width}"
                        : Wording.Choose(column, headings)
                )
        );
    }

    /// <summary>The two columns of a two-way meter; null for any other table.</summary>
    public (int Import, int Export)? TwoWay()
    {
        bool IsFlow(string heading) => !Headings.IsBesideLoad(heading) && !Headings.Has(heading, "NET");
        var flows = columns.Quantities.Where(column => IsFlow(columns.Heading(column)));
        if (flows.OrderBy(column => Headings.IsExport(columns.Heading(column))).ToArray() is not [var import, var export])
        {
            return null;
        }

        var (bought, sold) = (columns.Heading(import), columns.Heading(export));
        return Headings.IsImport(bought) && Headings.IsExport(sold) && !Headings.IsPrice(bought) ? (import, export) : null;
    }

    public int Of(string? column, Purpose purpose) =>
        column is not null
            ? Named(table, column, [.. columns.Quantities.Select(columns.Heading)])
            : columns.Quantities switch
            {
                [var only] => only,
                [] => throw new BadInputException(
                    table.File,
                    table.Line(0),
                    "no column holds numbers; write them as 1234.5, without a unit, and separate columns with commas, semicolons or tabs"
                ),
                [var import, var net] when IsOwnNet(import, net) => import,
                _ when table.Header is null => throw new BadInputException(
                    $"{table.File} has {table.Width} columns and no header; "
                        + $"choose one by position, as in {{file: ..., column: {table.Width}}}, or, if its commas mark decimals, "
                        + "add decimal: comma"
                ),
                var several => Fitting(purpose)
                    ?? throw Among(table.File, [.. several.Select(other => (Invariant($"{other + 1}"), columns.Heading(other)))]),
            };

    /// <summary>A meter that exports nothing may repeat its import as the net.</summary>
    private bool IsOwnNet(int import, int net) =>
        Headings.IsImport(columns.Heading(import))
        && Headings.Is(columns.Heading(net), "NET")
        && Enumerable.Range(0, table.Count).All(row => table[row, import].SequenceEqual(table[row, net]));

    private int? Fitting(Purpose purpose)
    {
        int? Only(Func<string, bool> test) =>
            Array.FindAll(columns.Quantities, column => test(columns.Heading(column))) is [var only] ? only : null;
        static bool IsRate(string heading) => Headings.IsPrice(heading) || Unit.In(heading)?.Kind == UnitKind.Rate;

        var total = purpose is Purpose.Electricity or Purpose.Any or Purpose.Heat
            ? Only(heading => Headings.IsTotalOf(heading, isGas: purpose == Purpose.Heat))
            : null;
        var reading = purpose is Purpose.Rate or Purpose.Number ? null : Only(heading => !Headings.IsBesideLoad(heading));
        var isOfPrices = purpose is Purpose.Rate or Purpose.Any && columns.Quantities.Select(columns.Heading).All(IsRate);
        return total ?? reading ?? (isOfPrices ? Only(Headings.IsPrice) : null);
    }
}
