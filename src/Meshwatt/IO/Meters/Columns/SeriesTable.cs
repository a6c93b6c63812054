using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>The series in a table: it picks the rows and the column, and notes what the table says of them.</summary>
internal sealed class SeriesTable : ISeriesFile
{
    private readonly Table table;
    private readonly Preamble preamble;
    private readonly TimeColumns times;
    private readonly DayRows? dayRows;
    private readonly ValueColumns columns;
    private readonly ColumnChoice choice;
    private readonly TableUnits units;

    public SeriesTable(Table table, ReadingKeys keys)
    {
        this.table = table;
        preamble = new(table);
        times = new(table, preamble, keys);
        dayRows = times.Stamps is null ? null : DayRows.Of(table, times.Stamps);
        columns = new(table, times.Used.Concat(dayRows?.Columns ?? []));
        (choice, units) = (new(table, columns), new(table, columns, preamble));
    }

    public IReadOnlyList<(string Key, string Heading)> Columns =>
        dayRows is null
            ?
            [
                .. columns
                    .Quantities.Where(column => !Headings.IsEnergyPlusTotal(columns.Heading(column)))
                    .Select(column => (Invariant($"{column + 1}"), columns.Heading(column))),
            ]
            : [];

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var rows = Rows(keys);
        var wanted = keys.Column is { } name && table.Find(name) is null ? TwoWay.SideCalled(name) : null;
        var column = wanted is null ? keys.Column : null;
        if (ExportRows(rows) is { } isExport)
        {
            int? index = dayRows is null ? choice.Of(column, purpose) : null;
            Readings? Side(bool export) =>
                Kept(rows, row => isExport(row) == export) is { Count: > 0 } some ? Read(index, some, keys) : null;
            return TwoWay.Join(Side(false), Side(true), wanted, purpose);
        }

        if (
            dayRows is null
            && column is null
            && (wanted is not null || purpose is Purpose.Electricity or Purpose.Any)
            && choice.TwoWay() is var (import, export)
        )
        {
            return TwoWay.Join(Read(import, rows, keys), Read(export, rows, keys), wanted, purpose);
        }

        return Read(dayRows is null ? choice.Of(keys.Column, purpose) : null, rows, keys);
    }

    private static CompactList<int> Kept(CompactList<int> rows, Func<int, bool> test) => [.. rows.Where(test)];

    private CompactList<int> Rows(ReadingKeys keys)
    {
        CompactList<int> rows = [.. Enumerable.Range(0, table.Count)];
        foreach (var (name, value) in keys.Where ?? new Dictionary<string, string>())
        {
            var column = ColumnChoice.Named(table, name, [.. columns.All.Select(columns.Heading)]);
            rows = Kept(rows, row => table[row, column].Equals(value.Trim(), StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } kept
                ? kept
                : throw new BadInputException(
                    $"no row of {table.File} has {Wording.Quote(value)} in {table.Describe(column)}; "
                        + $"{Wording.Choose(value, columns.Labels(column, rows, 100))}"
                );
        }

        return rows;
    }

    /// <summary>
    /// Tells the rows of a two-way meter apart, by a column that labels them or by the header above them; null for any other table.
    /// </summary>
    private Func<int, bool>? ExportRows(CompactList<int> rows)
    {
        foreach (var column in times.Stamps is null ? [] : columns.Descriptive)
        {
            if (
                columns.Labels(column, rows, 20) is var labels
                && labels.Any(Headings.IsExport)
                && labels.All(label => Headings.IsImport(label) || Headings.IsExport(label))
            )
            {
                labels.RemoveWhere(Headings.IsImport);
                return row => labels.GetAlternateLookup<ReadOnlySpan<char>>().Contains(table[row, column]);
            }
        }

        var sections = table
            .Sections.Prepend((From: 0, Header: table.Header!))
            .Where(section => section.Header is not null)
            .Select(section => (section.From, IsExport: section.Header.Cells.Any(Headings.IsExport)))
            .ToList();
        int[] starts = [.. sections.Select(section => section.From)];
        return sections.DistinctBy(section => section.IsExport).Count() < 2
            ? null
            : row => sections[Array.BinarySearch(starts, row) is var found && found >= 0 ? found : ~found - 1].IsExport;
    }

    /// <param name="column">Null in a table with a row a day.</param>
    private Readings Read(int? column, CompactList<int> rows, ReadingKeys keys)
    {
        var mark = keys.Decimal switch
        {
            DecimalMark.Point => '.',
            DecimalMark.Comma => ',',
            _ => table.DecimalMark(column is null ? dayRows!.Columns : [column.Value]),
        };
        var readings = column is null ? InDays(mark, rows) : InColumn(column.Value, mark, rows);
        var unit = units.InTable(column, readings.Heading, rows);
        var kinds = columns.Descriptive.Where(other => Headings.Has(columns.Heading(other), "TYPE COMMODITY SERVICE FUEL"));
        var labels = string.Join(' ', kinds.Select(other => table[rows[0], other].ToString()));
        var isDownload = times.Stamps is { } stamps && (Headings.IsImport(readings.Heading) || stamps.Lengths is not null);
        return InFormat(
            readings with
            {
                UnitText = unit is not null && Unit.In(unit) is not null ? unit : units.Above(readings.Heading),
                IsGas = Headings.IsGas($"{readings.Heading} {unit} {labels}"),
                IsMeter = dayRows is not null || isDownload || Headings.IsTotalOf(readings.Heading, isGas: false),
                Difference = Difference,
                Doubts = [.. readings.Doubts, .. Doubts(readings)],
            }
        );
    }

    private IEnumerable<string> Doubts(Readings readings)
    {
        if (table.TotalLine is { } line)
        {
            yield return $"the row of totals on line {line} is left out";
        }

        if (Array.FindIndex(readings.Values, value => value is -999 or -9999 or -99_999 or -999_999) is >= 0 and var row)
        {
            yield return Invariant($"{readings.Values[row]} on line {readings.Lines[row]} is taken as a reading; ")
                + "if it stands for a missing one, leave such cells empty";
        }
    }

    private Readings InColumn(int column, char mark, CompactList<int> rows)
    {
        var values = table.Numbers(column, mark);
        if (preamble.FillValue is { } fill)
        {
            values.AsSpan().Replace(fill, double.NaN);
        }

        var readings = new Readings(
            table.File,
            "table",
            columns.Heading(column),
            values,
            [.. Enumerable.Range(0, table.Count).Select(table.Line)],
            times.Stamps
        );
        return WithoutMarked(readings.Only(rows), column, rows);
    }

    private Readings InDays(char mark, CompactList<int> rows) =>
        WithoutMarked(
            dayRows!.Unfold(table, times.Stamps!, mark, rows),
            null,
            [.. rows.SelectMany(row => Enumerable.Repeat(row, dayRows.Columns.Count))]
        );

    /// <param name="rows">The table's row for each reading.</param>
    private Readings WithoutMarked(Readings readings, int? column, CompactList<int> rows)
    {
        int[] marks = [.. columns.Descriptive.Where(other => RowMarks.AreUnder(columns.Heading(other)))];
        return columns
            .Beside(column, marks, RowMarks.HeadingWords + " IS")
            .Aggregate(readings, (kept, other) => RowMarks.Apply(kept, table, other, rows));
    }

    /// <summary>Adds what is known of the formats that do not state it.</summary>
    private Readings InFormat(Readings readings) =>
        readings.Stamps switch
        {
            null => readings,
            _ when Headings.IsEnergyPlus(readings.Heading) => EnergyPlusOutput.Of(readings),
            var stamps
                when preamble.IsOpenMeteo
                    && Headings.Has(readings.Heading, "RADIATION IRRADIANCE")
                    && !Headings.Has(readings.Heading, "INSTANT") => readings with
            {
                Stamps = stamps with { Marks = StampMarks.End },
            },
            var stamps when Headings.IsComStock(readings.Heading) => readings with
            {
                Kind = "ComStock or ResStock output",
                UnitText = Unit.In(readings.Heading) is null ? "kWh" : null,
                Stamps = stamps with
                {
                    Marks = stamps.Clocks[0] % Clock.Day == 0 ? StampMarks.Start : StampMarks.End,
                    FormatOffset = -5 * 3600,
                },
            },
            _ when dayRows is not null && Headings.Is(columns.Heading(0), "GIORNO") => readings with
            {
                Kind = "E-Distribuzione download, with a row a day",
                UnitText = readings.UnitText ?? "kWh",
            },
            _ when columns.All.Any(column => Headings.Has(columns.Heading(column), "DELIVERED RECEIVED"))
                    && times.Used.Any(column => columns.Heading(column).Contains("time period", StringComparison.OrdinalIgnoreCase)) =>
                readings with
                {
                    Kind = "SCE download",
                    UnitText = readings.UnitText ?? (Unit.In(readings.Heading) is null ? "kWh" : null),
                },
            _ when Headings.IsPrice(readings.Heading) => readings with { Kind = "table of prices" },
            _ => readings.IsMeter && dayRows is null ? readings with { Kind = "meter download" } : readings,
        };

    private (string, string)? Difference(int line, int otherLine)
    {
        int RowOn(int wanted) => Enumerable.Range(0, table.Count).First(row => table.Line(row) == wanted);
        var (one, other) = (RowOn(line), RowOn(otherLine));
        return
            columns
                .Descriptive.Where(column => columns.Heading(column).Length > 0 && !table[one, column].SequenceEqual(table[other, column]))
                .OrderBy(columns.IsQuantity)
                .ToArray()
                is [var column, ..]
            ? (columns.Heading(column), table[one, column].ToString())
            : null;
    }
}
