using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Finds the columns of a table that say when each row is, and reads them.</summary>
internal sealed class TimeColumns
{
    private readonly Table table;
    private readonly TimeCells cells;

    public TimeColumns(Table table, Preamble preamble, ReadingKeys keys)
    {
        (this.table, cells) = (table, new(table));
        var found = new WrittenStamps(table, cells, preamble, keys).Read() ?? FromNumbers(preamble, keys);
        Stamps = found is null ? null : WithZones(found with { Marks = found.Marks ?? preamble.Marks });
    }

    /// <summary>Null where the table has no dates.</summary>
    public Stamps? Stamps { get; }

    public IReadOnlySet<int> Used => cells.Used;

    private Stamps? FromNumbers(Preamble preamble, ReadingKeys keys)
    {
        var stamps = new SplitDates(table, cells, new(table, cells, keys.Stamps), keys.Year).Read() ?? new SerialTimes(table, cells).Read();
        return stamps is null ? null : cells.OnStatedClock(stamps, preamble);
    }

    /// <summary>Adds what a column of zones, such as EDT and EST, says.</summary>
    private Stamps WithZones(Stamps stamps)
    {
        if (
            stamps.Offsets is not null
            || cells.Named("TIMEZONE TZ") is not { } column
            || WrittenTime.OffsetCalled(table[0, column]) is null
        )
        {
            return stamps;
        }

        return stamps with
        {
            Offsets =
            [
                .. Enumerable
                    .Range(0, table.Count)
                    .Select(row =>
                        WrittenTime.OffsetCalled(table[row, column])
                        ?? throw new BadInputException(
                            table.File,
                            table.Line(row),
                            $"{table.Describe(column)} has no time zone that is known in this row; mend it, or remove the column"
                        )
                    ),
            ],
        };
    }
}
