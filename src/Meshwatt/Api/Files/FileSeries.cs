using Meshwatt.IO;
using Meshwatt.IO.Meters;
using NodaTime;

namespace Meshwatt;

/// <summary>One column of a file, row by row as it was understood, before a case lays it on its steps.</summary>
public sealed class FileSeries
{
    internal FileSeries(SeriesFacts read)
    {
        var (readings, rows, unit) = (read.Readings, read.Rows, read.Unit);
        var hasStep = readings.Stamps is not null || Unstamped.DaysOf(readings.Values.Length) > 0;
        (Heading, Values) = (readings.Heading, rows.Values.AsReadOnly());
        LocalDateTime StartOf(int row) => Clock.Local(rows.Rules.ClockAt(rows.Edges[row]));
        Times = readings.Stamps is null ? null : new ComputedList<LocalDateTime>(rows.Count, StartOf);
        (HasYear, ClockChanges) = (readings.Stamps is { HasYear: true }, read.ClockChanges);
        (Step, Length) = (TimeSpan.FromSeconds(rows.Step), TimeSpan.FromSeconds(rows.End - rows.Start));
        IsPower = unit?.Kind is UnitKind.Power or UnitKind.Energy;
        IsFuel = readings.IsGas;
        IsRate = unit?.Kind == UnitKind.Rate || Headings.IsPrice(readings.Heading);
        IsEmissionFactor = IsRate && unit?.Name.Split('/')[0] is "g" or "kg" or "lb" or "t";
        Unit =
            IsPower && hasStep ? "kW"
            : unit?.Kind == UnitKind.Rate ? "per kWh"
            : unit?.Name;
        Export = read.Export is null ? null : new(read.Export);
    }

    /// <summary>Empty where the column has none.</summary>
    public string Heading { get; }

    /// <summary>In <see cref="Unit"/>. Short gaps are filled, and a longer one is a single NaN.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>That of <see cref="Values"/>: <c>kW</c>, <c>per kWh</c> or else the file's own; null where none is stated.</summary>
    public string? Unit { get; }

    /// <summary>When each row begins, on the site's clock; null for a file without timestamps.</summary>
    public IReadOnlyList<LocalDateTime>? Times { get; }

    /// <summary>Whether the file states the year of its <see cref="Times"/>.</summary>
    public bool HasYear { get; }

    /// <summary>The usual length of a row; an hour where the file does not tell.</summary>
    public TimeSpan Step { get; }

    /// <summary>From the start of the first row to the end of the last.</summary>
    public TimeSpan Length { get; }

    /// <summary>How often its clock changes for summer or winter. If it does, a case needs <c>time.zone</c>.</summary>
    public int ClockChanges { get; }

    /// <summary>Whether the file's unit is one of power or of energy.</summary>
    public bool IsPower { get; }

    /// <summary>Whether it is a gas meter's.</summary>
    public bool IsFuel { get; }

    /// <summary>Whether its unit or its heading says that it is a price or an emission factor.</summary>
    public bool IsRate { get; }

    /// <summary>Whether it is a rate whose unit is a mass.</summary>
    public bool IsEmissionFactor { get; }

    /// <summary>What a two-way meter sent to the grid; null for any other.</summary>
    public FileSeries? Export { get; }
}
