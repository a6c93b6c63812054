using System.Text.RegularExpressions;

namespace Meshwatt.IO.Meters;

/// <summary>Reads a zone's record from a building automation system's log, or from EnergyPlus's output.</summary>
internal sealed partial class TrendLogFile
{
    private readonly ReadingKeys keys;
    private readonly ZoneFitOptions asked;
    private readonly ISeriesFile file;
    private readonly List<(string, string)> read = [];
    private readonly List<string> warnings = [];

    private TrendLogFile(ReadingKeys keys, ZoneFitOptions asked) =>
        (this.keys, this.asked, file) = (keys, asked, new SeriesFiles("").Open(keys));

    /// <exception cref="BadInputException">The file cannot be read, or lacks a column.</exception>
    public static TrendLog Read(string path, ZoneFitOptions asked) => new TrendLogFile(asked.Keys(path), asked).Read();

    private static bool IsOutdoor(string heading) =>
        IsTemperature(heading)
        && Headings.Has(heading, "OUTDOOR OUTSIDE AMBIENT EXTERNAL OAT OA")
        && !Headings.Has(heading, "WETBULB DEWPOINT WET DEW");

    private static bool IsTemperature(string heading) =>
        (Headings.Has(heading, "TEMPERATURE TEMP OAT ZNT") || Degrees().IsMatch(heading))
        && !Headings.Has(heading, "SETPOINT SET SP SUPPLY RETURN DISCHARGE");

    private static bool IsIndoor(string heading) =>
        IsTemperature(heading) && !IsOutdoor(heading) && !Headings.Has(heading, "RADIANT OPERATIVE WETBULB DEWPOINT PLANT NODE SURFACE");

    private static bool IsPower(string heading, string words) =>
        Headings.Has(heading, words)
        && !IsTemperature(heading)
        && !Headings.Has(heading, "SETPOINT LATENT ELECTRICITY ELECTRIC GAS VALVE PLANT");

    private static bool IsGain(string heading) => IsPower(heading, "GAIN GAINS INTERNAL");

    /// <summary>EnergyPlus puts the name before a colon. Elsewhere it is some of the heading's words.</summary>
    private static bool Names(string heading, string zone) =>
        heading.Contains(':', StringComparison.Ordinal)
            ? heading.Split(':')[0].Trim().Equals(zone, StringComparison.OrdinalIgnoreCase)
                || heading.StartsWith(zone + " ", StringComparison.OrdinalIgnoreCase)
            : $" {string.Join(' ', Unit.WordsOf(heading))} ".Contains(
                $" {string.Join(' ', Unit.WordsOf(zone))} ",
                StringComparison.Ordinal
            );

    [GeneratedRegex(@"(?:°|º|[\[(_]|deg ?)([CF])(?:$|[\])\s])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Degrees();

    private TrendLog Read()
    {
        var indoor = Column(
            "temperature",
            asked.Temperature,
            heading => IsIndoor(heading) && !asked.Neighbours.Any(other => other.Column == heading || Names(heading, other.Name)),
            asked.Zone
        ) ?? throw Missing("the zone's temperature", "--temperature");
        var outdoor = Column("outdoor", asked.Outdoor, IsOutdoor, null) ?? throw Missing("the outdoor temperature", "--outdoor");
        var cooling = Column("cooling", asked.Cooling, heading => IsPower(heading, "COOLING COOL") && !IsGain(heading), asked.Zone);
        var heat = Column("heat", asked.Heat, heading => IsPower(heading, "HEAT HEATING") && !IsGain(heading), asked.Zone);
        var gains = Column("gains", asked.Gains, IsGain, asked.Zone);
        if ((cooling ?? heat) is null)
        {
            throw Missing("the cooling or the heat that the zone was given", "--cooling or --heat");
        }

        var stamps = indoor.Stamps
            ?? throw new BadInputException(
                indoor.File,
                indoor.Lines[0],
                "the log has no times; give it a first column of them, written as 2024-07-01 13:00"
            );
        List<double[]> values = [Celsius("temperature", indoor), Celsius("outdoor", outdoor)];
        var others = asked
            .Neighbours.Select(other =>
                Celsius(
                    $"neighbour {other.Name}",
                    Column("neighbour", other.Column, IsIndoor, other.Name)
                        ?? throw Missing($"the temperature of {other.Name}", $"--neighbour {other.Name}=COLUMN")
                )
            )
            .ToList();
        var times = stamps.Clocks.Select(Clock.ToMinute).ToArray();
        bool IsWhole(int row) => values.Concat(others).All(column => !double.IsNaN(column[row]));
        var rows = RowOrder.Sorted([.. Enumerable.Range(0, times.Length).Where(IsWhole)], row => times[row]);
        var step = RowOrder.Usual(Math.Max(0, rows.Count - 1), i => times[rows[i + 1]] - times[rows[i]]);
        if (step is 0 or > Clock.Hour || Clock.Day % step != 0)
        {
            throw new BadInputException(
                indoor.File,
                indoor.Lines[0],
                $"the rows {(step == 0 ? "have no two times with all their values" : $"are {Clock.Span(step)} apart")}; "
                    + "a zone needs even steps of an hour or less, with a value in each column"
            );
        }

        var marksEnd =
            (stamps.Marks ?? keys.Stamps ?? (times[rows[0]] % Clock.Day == 0 ? StampMarks.Start : StampMarks.End)) == StampMarks.End;
        values.AddRange([Kw("cooling", cooling, step), Kw("heat", heat, step), Kw("gains", gains, step)]);
        var whole = rows.Where(IsWhole)
            .GroupBy(row => times[row])
            .Where(time => time.All(row => values.All(column => column[row] == column[time.First()])))
            .Select(time => time.First())
            .ToList();
        if (times.Length - whole.Count is > 0 and var left)
        {
            warnings.Add(
                $"{Wording.Count(left, "row")} with a value missing or a time that comes twice {(left == 1 ? "is" : "are")} left out."
            );
        }

        TrendRow Row(int row) =>
            new(
                Clock.Local(times[row] - (marksEnd ? step : 0)),
                values[0][row],
                values[1][row],
                values[2][row] - values[3][row],
                values[4][row],
                [.. others.Select(other => other[row])]
            );
        return new(
            indoor.File,
            (int)(step / 60),
            [.. whole.Select(Row)],
            [.. asked.Neighbours.Select(other => other.Name)],
            gains is not null
        )
        {
            Columns = read,
            Warnings = warnings,
        };

        double[] Kw(string role, Readings? column, long seconds) =>
            column is null ? new double[times.Length] : Power(role, column, seconds);
    }

    private BadInputException Missing(string what, string option) =>
        new(
            $"no column is headed as {what}; name it with {option}, "
                + $"choosing from {Wording.List([.. file.Columns.Select(column => column.Heading)])}"
        );

    private Readings? Column(string role, string? given, Func<string, bool> fits, string? zone)
    {
        var found = file.Columns.Where(column => fits(column.Heading)).ToList();

        // Headings without a zone's name belong to the file's only zone.
        if (zone is not null && (role == "neighbour" || file.Columns.Any(column => Names(column.Heading, zone))))
        {
            found = found.FindAll(column => Names(column.Heading, zone));
        }

        if (
            role == "temperature"
            && given is null
            && zone is not null
            && found.Count > 1
            && !found.Exists(column => Names(column.Heading, zone))
        )
        {
            throw new BadInputException(
                $"no heading names the zone {Wording.Quote(zone)}; "
                    + "write it as the file does, or choose with --temperature from "
                    + $"{Wording.List([.. found.Select(column => column.Heading)])}"
            );
        }

        var key = given
            ?? (
                found.Count <= 1
                    ? found.Select(column => column.Key).FirstOrDefault()
                    : throw new BadInputException(
                        $"several columns could be the {role}: {Wording.List([.. found.Select(column => column.Heading)])}; "
                            + $"choose one with --{role}{(role is "neighbour" or "outdoor" ? "" : ", or a zone with --zone")}"
                    )
            );
        return key is null || key == "none" ? null : file.Read(keys with { Column = key }, Purpose.Number);
    }

    private double[] Celsius(string role, Readings column)
    {
        var stated = Degrees().Match($"{column.Heading} ({column.UnitText})").Groups[1].Value.ToUpperInvariant();
        var isFahrenheit = stated == "F" || (asked.Fahrenheit && stated != "C");
        var celsius = Array.ConvertAll(column.Values, value => isFahrenheit ? (value - 32) / 1.8 : value);
        if (Array.FindIndex(celsius, value => value is < -70 or > 58) is >= 0 and var row)
        {
            throw column.At(
                row,
                Invariant(
                    $"{column.Values[row]:G6} in {Wording.Quote(column.Heading)} is no air temperature in {(isFahrenheit ? "°F" : "°C")}; "
                )
                    + (isFahrenheit ? "" : "add --fahrenheit if it is in °F, or ")
                    + "empty the cell if the sensor failed"
            );
        }

        read.Add((role, $"{column.Heading}, in {(isFahrenheit ? "°F" : "°C")}"));
        return celsius;
    }

    private double[] Power(string role, Readings column, long seconds)
    {
        var unit = asked.Unit is null ? Conversion.Stated(column, Purpose.Load) : Unit.Named(asked.Unit);
        if (unit is not { Kind: UnitKind.Power or UnitKind.Energy })
        {
            throw new BadInputException(
                asked.Unit is null
                    ? $"{Wording.Quote(column.Heading)} states no unit of power or energy; "
                        + "add --unit kW, or another such as W, kWh, J, Btu/h or tons"
                    : $"--unit {asked.Unit} is no unit of power or energy; use one such as kW, W, kWh, J, Btu/h or tons"
            );
        }

        if (role != "gains" && column.Values.Where(double.IsFinite).Sum() < 0)
        {
            throw column.At(
                Array.FindIndex(column.Values, value => value < 0),
                $"{Wording.Quote(column.Heading)} is mostly below 0, but {role} counts as positive; change its sign"
            );
        }

        read.Add((role, $"{column.Heading}, in {unit.Name}"));
        return Array.ConvertAll(column.Values, value =>
            value * unit.Factor * (unit.Kind == UnitKind.Energy ? (double)Clock.Hour / seconds : 1)
        );
    }
}
