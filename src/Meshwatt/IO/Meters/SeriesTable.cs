using System.Globalization;
using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters;

/// <summary>The series in a table: it picks the rows and the column, and notes what the table says of them.</summary>
internal sealed partial class SeriesTable : ISeriesFile
{
    private readonly Table table;
    private readonly Preamble preamble;
    private readonly TimeColumns times;
    private readonly DayRows? dayRows;
    private readonly int[] all;
    private readonly int[] quantities;

    public SeriesTable(Table table, ReadingKeys keys)
    {
        this.table = table;
        preamble = new(table);
        times = new(table, keys);
        dayRows = times.Stamps is null ? null : DayRows.Of(table, times.Stamps);
        all = [.. Enumerable.Range(0, table.Width).Except(times.Used).Except(dayRows?.Columns ?? [])];
        int[] numeric = [.. all.Where(IsQuantity)];
        quantities = Array.FindAll(numeric, column => !Headings.IsLabel(Heading(column))) is { Length: > 0 } measured ? measured : numeric;
    }

    public IReadOnlyList<(string Key, string Heading)> Columns =>
        dayRows is null
            ?
            [
                .. quantities
                    .Where(column => !Headings.IsEnergyPlusTotal(Heading(column)))
                    .Select(column => (Invariant($"{column + 1}"), Heading(column))),
            ]
            : [];

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        var rows = Rows(keys);
        var wanted = keys.Column is { } name && table.Find(name) is null ? TwoWay.SideCalled(name) : null;
        var column = wanted is null ? keys.Column : null;
        if (ExportRows(rows) is { } isExport)
        {
            int? index = dayRows is null ? Choose(column, purpose) : null;
            Readings? Side(bool export) =>
                Kept(rows, row => isExport(row) == export) is { Count: > 0 } some ? Read(index, some, keys) : null;
            return TwoWay.Join(Side(false), Side(true), wanted, purpose);
        }

        if (
            dayRows is null
            && column is null
            && (wanted is not null || purpose is Purpose.Electricity or Purpose.Any)
            && TwoWayColumns() is var (import, export)
        )
        {
            return TwoWay.Join(Read(import, rows, keys), Read(export, rows, keys), wanted, purpose);
        }

        return Read(dayRows is null ? Choose(keys.Column, purpose) : null, rows, keys);
    }

    private static CompactList<int> Kept(CompactList<int> rows, Func<int, bool> test) => [.. rows.Where(test)];

    private string Heading(int column) => table.Header?[column] ?? "";

    /// <summary>Not an unnamed index or remarks. Badly written numbers count, so that another column is never taken in their place.</summary>
    private bool IsQuantity(int column)
    {
        static bool IsNumeric(ReadOnlySpan<char> cell) =>
            cell.TrimStart("-+−(=\"$€£ .,") is [>= '0' and <= '9', ..] && (Numerals.IsNumber(cell.ToString()) || !Serial().IsMatch(cell));
        return table.Header?[column] != "" && Enumerable.Range(0, table.Count).Any(row => IsNumeric(table[row, column]));
    }

    private CompactList<int> Rows(ReadingKeys keys)
    {
        CompactList<int> rows = [.. Enumerable.Range(0, table.Count)];
        foreach (var (name, value) in keys.Where ?? new Dictionary<string, string>())
        {
            var column = Named(table, name, [.. all.Select(Heading)]);
            rows = Kept(rows, row => table[row, column].Equals(value.Trim(), StringComparison.OrdinalIgnoreCase)) is { Count: > 0 } kept
                ? kept
                : throw new BadInputException(
                    $"no row of {table.File} has {Wording.Quote(value)} in {table.Describe(column)}; {Wording.Choose(value, Labels(column, rows, 100))}"
                );
        }

        return rows;
    }

    /// <summary>The different texts in a column, up to a limit.</summary>
    private HashSet<string> Labels(int column, CompactList<int> rows, int most)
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

    /// <summary>Tells the rows of a two-way meter apart, by a column that labels them or by the header above them; null for any other table.</summary>
    private Func<int, bool>? ExportRows(CompactList<int> rows)
    {
        foreach (var column in times.Stamps is null ? [] : all.Except(quantities))
        {
            if (
                Labels(column, rows, 20) is var labels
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

    private (int Import, int Export)? TwoWayColumns() =>
        Array
            .FindAll(quantities, column => !Headings.IsBesideLoad(Heading(column)) && !Headings.Has(Heading(column), "NET"))
            .OrderBy(column => Headings.IsExport(Heading(column)))
            .ToArray()
            is [var import, var export]
        && Headings.IsImport(Heading(import))
        && Headings.IsExport(Heading(export))
        && !Headings.IsPrice(Heading(import))
            ? (import, export)
            : null;

    private int Choose(string? column, Purpose purpose)
    {
        string[] headings = [.. quantities.Select(Heading)];
        int? Only(Func<string, bool> test) => Array.FindAll(quantities, other => test(Heading(other))) is [var only] ? only : null;
        return column is not null
            ? Named(table, column, headings)
            : quantities switch
            {
                [var only] => only,
                [] => throw new BadInputException(
                    table.File,
                    table.Line(0),
                    "no column holds numbers; write them as 1234.5, without a unit, and separate columns with commas, semicolons or tabs"
                ),
                [var import, var net]
                    when Headings.IsImport(Heading(import))
                        && Headings.Is(Heading(net), "NET")
                        && Enumerable.Range(0, table.Count).All(row => table[row, import].SequenceEqual(table[row, net])) => import,
                _ when table.Header is null => throw new BadInputException(
                    $"{table.File} has {table.Width} columns and no header; choose one by position, as in {{file: ..., column: {table.Width}}}, or, if its commas mark decimals, add decimal: comma"
                ),
                _ => (purpose is Purpose.Electricity or Purpose.Any ? Only(heading => Headings.IsTotalOf(heading, isGas: false)) : null)
                    ?? (purpose is Purpose.Heat ? Only(heading => Headings.IsTotalOf(heading, isGas: true)) : null)
                    ?? (purpose is Purpose.Rate or Purpose.Number ? null : Only(heading => !Headings.IsBesideLoad(heading)))
                    ?? (
                        purpose is Purpose.Rate or Purpose.Any
                        && headings.All(heading => Headings.IsPrice(heading) || Unit.In(heading)?.Kind == UnitKind.Rate)
                            ? Only(Headings.IsPrice)
                            : null
                    )
                    ?? throw Choice(table.File, [.. quantities.Select(other => (Invariant($"{other + 1}"), Heading(other)))]),
            };
    }

    /// <summary>Columns whose heading comes twice are offered by position.</summary>
    public static ChoiceException Choice(string file, IReadOnlyList<(string Key, string Heading)> columns) =>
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
        var unit = (
            Headings.IsBesideLoad(readings.Heading) || Unit.In(readings.Heading) is not null
                ? null
                : UnitColumn(column, rows) ?? UnitInType(rows)
        ) ?? (column is null ? null : table.Units?[column.Value]);
        var labels = string.Join(
            ' ',
            all.Except(quantities)
                .Where(other => Headings.Has(Heading(other), "TYPE COMMODITY SERVICE FUEL"))
                .Select(other => table[rows[0], other].ToString())
        );
        readings = readings with
        {
            UnitText =
                unit is not null && Unit.In(unit) is not null ? unit
                : Unit.In(readings.Heading) is null && !Headings.IsBesideLoad(readings.Heading) ? UnitAbove(readings.Heading)
                : null,
            IsGas = Headings.IsGas($"{readings.Heading} {unit} {labels}"),
            IsMeter =
                dayRows is not null
                || (times.Stamps is not null && (Headings.IsImport(readings.Heading) || times.Stamps.Lengths is not null))
                || Headings.IsTotalOf(readings.Heading, isGas: false),
            Difference = Difference,
            Doubts = [.. readings.Doubts, .. Doubts(readings)],
        };
        return InFormat(readings);
    }

    private IEnumerable<string> Doubts(Readings readings)
    {
        if (table.TotalLine is { } line)
        {
            yield return $"the row of totals on line {line} is left out";
        }

        if (Array.FindIndex(readings.Values, value => value is -999 or -9999 or -99_999 or -999_999) is >= 0 and var row)
        {
            yield return Invariant(
                $"{readings.Values[row]} on line {readings.Lines[row]} is taken as a reading; if it stands for a missing one, leave such cells empty"
            );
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
            Heading(column),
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
        int[] marks = [.. all.Except(quantities).Where(other => RowMarks.AreUnder(Heading(other)))];
        return Beside(column, marks, RowMarks.HeadingWords + " IS")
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
            _ when dayRows is not null && Headings.Is(Heading(0), "GIORNO") => readings with
            {
                Kind = "E-Distribuzione download, with a row a day",
                UnitText = readings.UnitText ?? "kWh",
            },
            _ when all.Any(column => Headings.Has(Heading(column), "DELIVERED RECEIVED"))
                    && times.Used.Any(column => Heading(column).Contains("time period", StringComparison.OrdinalIgnoreCase)) =>
                readings with
                {
                    Kind = "SCE download",
                    UnitText = readings.UnitText ?? (Unit.In(readings.Heading) is null ? "kWh" : null),
                },
            _ when Headings.IsPrice(readings.Heading) => readings with { Kind = "table of prices" },
            _ => readings.IsMeter && dayRows is null ? readings with { Kind = "meter download" } : readings,
        };

    /// <summary>
    /// Of the columns that describe readings, those that belong to one: by their names, or by their places where they are named
    /// alike.
    /// </summary>
    private int[] Beside(int? column, int[] candidates, string commonWords)
    {
        if (column is not { } own)
        {
            return candidates;
        }

        string[] Words(int of) => [.. Unit.WordsOf(Headings.Spaced(Heading(of))).Except(commonWords.Split(' '))];
        bool Names(int candidate, int quantity) => Words(candidate) is { Length: > 0 } words && !words.Except(Words(quantity)).Any();
        int Owner(int candidate) =>
            candidates[0] < quantities.FirstOrDefault()
                ? quantities.FirstOrDefault(quantity => quantity > candidate, -1)
                : quantities.LastOrDefault(quantity => quantity < candidate, -1);
        bool IsRepeated(int candidate) => candidates.Count(other => Headings.Stem(Heading(other)) == Headings.Stem(Heading(candidate))) > 1;
        return Array.FindAll(candidates, candidate =>
            candidate != own
            && (
                quantities.Any(quantity => Names(candidate, quantity))
                    ? Names(candidate, own)
                    : !IsRepeated(candidate) || Owner(candidate) == own
            )
        );
    }

    private string? UnitColumn(int? quantity, CompactList<int> rows)
    {
        const string Names = "UNIT UNITS UOM UNITOFMEASURE EENHEID EINHEIT UNITÉ";
        if (Beside(quantity, Array.FindAll(all, other => Headings.Is(Headings.Stem(Heading(other)), Names)), Names) is not [var column, ..])
        {
            return null;
        }

        var units = Labels(column, rows, 10);
        units.RemoveWhere(unit => Numerals.IsMissing(unit));
        return units.DistinctBy(unit => Unit.Named(unit)?.Name ?? unit).Count() <= 1
            ? units.FirstOrDefault()
            : throw new BadInputException(
                $"the rows of {table.File} have several units, {Wording.List(units)}; keep those of one, as in where: {{{Wording.Quote(Heading(column))}: {Wording.Quote(units.MaxBy(unit => Unit.Named(unit)?.Kind is UnitKind.Energy or UnitKind.Power)!)}}}"
            );
    }

    /// <summary>A label of every row, such as <c>Active Import Interval (kW)</c>.</summary>
    private string? UnitInType(CompactList<int> rows) =>
        all.Except(quantities)
            .Where(column => Headings.Has(Heading(column), "TYPE"))
            .SelectMany(column => Labels(column, rows, 10))
            .Select(label => Unit.Named(Unit.Bracketed(label) ?? "")?.Name)
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    /// <summary>Where the title explains the columns one by one, the unit of one says nothing of the others.</summary>
    private string? UnitAbove(string heading) =>
        quantities.Any(column => preamble.UnitOf(Heading(column)) is not null)
            ? Unit.Named(preamble.UnitOf(heading) ?? "")?.Name
            : UnitInTitle();

    /// <summary>A line such as <c>UOM,kWh</c> or <c>Load in MW</c>. Others may speak of a rate's name or a plant's size.</summary>
    private string? UnitInTitle() =>
        table
            .Title.Split('\n')
            .Where(line => Headings.Has(line, "UNIT UNITS UOM IN EINHEIT") || line.AsSpan().ContainsAny('(', '['))
            .Select(line => Unit.In(Amount().Replace(line, ""))?.Name)
            .OfType<string>()
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : UnitBelowLabel();

    /// <summary>A title of two lines, with names above their values.</summary>
    private string? UnitBelowLabel() =>
        table.Title.Split('\n') is var lines
        && lines
            .Zip(lines.Skip(1))
            .Where(pair => Headings.Has(pair.First, "UNIT UNITE UNITÉ UOM EINHEIT"))
            .SelectMany(pair => Amount().Replace(pair.Second, "").Split(' '))
            .Select(word => Unit.Named(word)?.Name)
            .OfType<string>()
            .Distinct()
            .ToArray()
            is [var only]
            ? only
            : null;

    private (string, string)? Difference(int line, int otherLine)
    {
        int RowOn(int wanted) => Enumerable.Range(0, table.Count).First(row => table.Line(row) == wanted);
        var (one, other) = (RowOn(line), RowOn(otherLine));
        return
            all.Except(quantities)
                .Where(column => Heading(column).Length > 0 && !table[one, column].SequenceEqual(table[other, column]))
                .OrderBy(IsQuantity)
                .ToArray()
                is [var column, ..]
            ? (Heading(column), table[one, column].ToString())
            : null;
    }

    [GeneratedRegex(@"[0-9] ?\p{L}+|(?:/|per )day", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Amount();

    [GeneratedRegex("[A-Za-z][0-9]{3}|^[0-9]+-[0-9]+[:.-]")]
    private static partial Regex Serial();
}
