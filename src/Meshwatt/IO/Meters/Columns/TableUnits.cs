using System.Text.RegularExpressions;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters.Columns;

/// <summary>Where a table states a unit other than in a heading: in a column, in a row of units, or in its title.</summary>
internal sealed partial class TableUnits(Table table, ValueColumns columns, Preamble preamble)
{
    /// <summary>What stands beside or below a column's heading, which need not be a known unit.</summary>
    /// <param name="column">Null in a table with a row a day.</param>
    public string? InTable(int? column, string heading, CompactList<int> rows)
    {
        var inRows = IsOpen(heading) ? UnitColumn(column, rows) ?? UnitInType(rows) : null;
        return inRows ?? (column is null ? null : table.Units?[column.Value]);
    }

    public string? Above(string heading) => IsOpen(heading) ? UnitAbove(heading) : null;

    private static bool IsOpen(string heading) => Unit.In(heading) is null && !Headings.IsBesideLoad(heading);

    private static string? Only(IEnumerable<string?> names) => names.Distinct().ToArray() is [var only] ? only : null;

    private string? UnitColumn(int? quantity, CompactList<int> rows)
    {
        const string Names = "UNIT UNITS UOM UNITOFMEASURE EENHEID EINHEIT UNITÉ";
        if (
            columns.Beside(quantity, Array.FindAll(columns.All, other => Headings.Is(Headings.Stem(columns.Heading(other)), Names)), Names)
            is not [var column, ..]
        )
        {
            return null;
        }

        var units = columns.Labels(column, rows, 10);
        units.RemoveWhere(unit => Numerals.IsMissing(unit));
        return units.DistinctBy(unit => Unit.Named(unit)?.Name ?? unit).Count() <= 1
            ? units.FirstOrDefault()
            : throw new BadInputException(
                $"the rows of {table.File} have several units, {Wording.List(units)}; "
                    + $"keep those of one, as in where: {{{Wording.Quote(columns.Heading(column))}: "
                    + $"{Wording.Quote(units.MaxBy(unit => Unit.Named(unit)?.Kind is UnitKind.Energy or UnitKind.Power)!)}}}"
            );
    }

    /// <summary>Where the title explains the columns one by one, the unit of one says nothing of the others.</summary>
    private string? UnitAbove(string heading) =>
        columns.Quantities.Any(column => preamble.UnitOf(columns.Heading(column)) is not null)
            ? Unit.Named(preamble.UnitOf(heading) ?? "")?.Name
            : UnitInTitle() ?? UnitBelowLabel();

    /// <summary>A label of every row, such as <c>Active Import Interval (kW)</c>.</summary>
    private string? UnitInType(CompactList<int> rows)
    {
        var types = columns.Descriptive.Where(column => Headings.Has(columns.Heading(column), "TYPE"));
        var labels = types.SelectMany(column => columns.Labels(column, rows, 10));
        return Only(labels.Select(label => Unit.Named(Unit.Bracketed(label) ?? "")?.Name));
    }

    /// <summary>A line such as <c>UOM,kWh</c> or <c>Load in MW</c>. Others may speak of a rate's name or a plant's size.</summary>
    private string? UnitInTitle()
    {
        static bool MayState(string line) => Headings.Has(line, "UNIT UNITS UOM IN EINHEIT") || line.AsSpan().ContainsAny('(', '[');
        var lines = table.Title.Split('\n').Where(MayState);
        return Only(lines.Select(line => Unit.In(Amount().Replace(line, ""))?.Name).OfType<string>());
    }

    /// <summary>A title of two lines, with names above their values.</summary>
    private string? UnitBelowLabel()
    {
        var lines = table.Title.Split('\n');
        var below = lines.Skip(1).Where((_, above) => Headings.Has(lines[above], "UNIT UNITE UNITÉ UOM EINHEIT"));
        var words = below.SelectMany(line => Amount().Replace(line, "").Split(' '));
        return Only(words.Select(word => Unit.Named(word)?.Name).OfType<string>());
    }

    [GeneratedRegex(@"[0-9] ?\p{L}+|(?:/|per )day", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Amount();
}
