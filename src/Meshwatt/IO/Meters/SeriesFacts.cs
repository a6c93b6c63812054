using Meshwatt.Results;

namespace Meshwatt.IO.Meters;

/// <summary>A series file by itself, without a case: what it is, and its period, step, unit, total and peak.</summary>
internal sealed class SeriesFacts
{
    private readonly List<string> doubts = [];

    /// <summary>Reads the column that the keys name, or the one that the file is mainly about.</summary>
    public SeriesFacts(SeriesFiles files, ReadingKeys keys, Purpose purpose = Purpose.Any)
        : this(files.Read(keys, purpose), keys, keys.Column is not null && TwoWay.SideCalled(keys.Column) == TwoWay.Side.Export) =>
        Export = Readings.Export is null ? null : new(Readings.Export, keys, isExport: true);

    private SeriesFacts(Readings readings, ReadingKeys keys, bool isExport)
    {
        Readings = readings;
        var days = Unstamped.DaysOf(readings.Values.Length);
        HasStep = readings.Stamps is not null || days > 0;
        var written = readings.Stamps is not null
            ? Cadence.Of(readings, keys with { Zone = null }, keys.Zone, null)
            : Unstamped.Rows(readings, days > 0 ? days * Clock.Day / readings.Values.Length : Clock.Hour);
        Unit = keys.Unit is null
            ? null
            : Unit.Named(keys.Unit)
                ?? throw new BadInputException($"there is no unit {Wording.Quote(keys.Unit)}; use one such as {Unit.Examples}");
        try
        {
            var conversion = Conversion.Of(readings, written, Unit, Purpose.Any, 1);
            Unit = conversion.Unit;
            doubts.AddRange(conversion.Doubt is null ? [] : [conversion.Doubt]);
        }
        catch (BadInputException question)
        {
            doubts.Add(question.Message);
        }

        Written = HoldsEnergy ? null : written;
        Rows = Gaps.Fill(new Conversion(HasStep ? Unit : null).Apply(written), readings, keys.MaxGapHours);
        doubts.InsertRange(0, Rows.Doubts);
        if (Enumerable.Range(0, Rows.Count).Where(row => double.IsNaN(Rows.Values[row])).ToList() is [_, ..] gaps)
        {
            doubts.Add(
                Gaps.Explain(Rows, gaps.MaxBy(Rows.Length), readings.Stamps is not null)
                    + (gaps.Count > 1 ? $"; it is the longest of {gaps.Count} such gaps" : "")
            );
        }

        if (readings is { IsMeter: true, IsGas: false, Stamps: not null } && !isExport)
        {
            doubts.AddRange(MeterFaults.In(Rows, isMeter: true));
        }
    }

    public Readings Readings { get; }

    /// <summary>In kW, or per kWh, with short gaps filled.</summary>
    public Intervals Rows { get; }

    /// <summary>Null where neither the file nor the keys state one.</summary>
    public Unit? Unit { get; }

    public SeriesFacts? Export { get; }

    /// <summary>The clock changes within the file's period.</summary>
    public int ClockChanges =>
        Rows.Step > Clock.Day
            ? 0
            : Rows.Rules.Changes.Count(change =>
                change.From > Rows.Rules.ClockAt(Rows.Start) && change.From < Rows.Rules.ClockAt(Rows.End)
            );

    /// <summary>The rows in the file's own unit, where that is no power or energy.</summary>
    private Intervals? Written { get; }

    private bool HoldsEnergy => HasStep && Unit is { Kind: UnitKind.Power or UnitKind.Energy };

    private bool HasStep { get; }

    /// <summary>How a series of a case was read, in one line.</summary>
    public static string Line(LaidSeries laid, bool isNet) =>
        string.Join(
            "; ",
            new[]
            {
                laid.Readings.Kind
                    + (laid.Readings.Heading.Length > 0 ? $", {Wording.Quote(laid.Readings.Heading)}" : "")
                    + (isNet ? " less export" : ""),
                $"rows of {Clock.Span(laid.Rows.Step)}"
                    + (laid.Conversion.Unit is { } unit ? $" in {unit.Name}" : ", taken as written")
                    + (laid.Rows.IsEndStamped ? ", stamped at their ends" : ""),
                laid.Readings.Stamps is { } stamps ? Period(laid.Rows, stamps) : "no timestamps",
            }
        );

    public FileFacts Describe()
    {
        var (rows, stamps) = (Rows, Readings.Stamps);
        var peak = Enumerable.Range(0, rows.Count).Where(row => !double.IsNaN(rows.Values[row])).MaxBy(row => rows.Values[row]);
        var peakAt = stamps is null ? $"line {rows.Lines[peak]}" : Show(rows, rows.Edges[peak], stamps);
        FileFact?[] facts =
        [
            Readings.Heading.Length > 0 ? new("column", "Column", Readings.Heading) : null,
            stamps is null
                ? new(
                    "period",
                    "Period",
                    HasStep ? "a year from 1 January, without timestamps" : "no timestamps, so a row for each step of a case's horizon"
                )
                : new("start", "From", Show(rows, rows.Start, stamps)),
            stamps is null ? null : new("end", "To", End(rows, stamps)),
            Number("rows", "Rows", Readings.Values.Count(value => !double.IsNaN(value)), ""),
            HasStep
                ? new(
                    "step_minutes",
                    "Step",
                    Clock.Span(rows.Step)
                        + (
                            rows.Step > Clock.Day && Enumerable.Range(0, rows.Count).Any(row => rows.Length(row) != rows.Step)
                                ? ", uneven"
                                : ""
                        ),
                    rows.Step / 60.0
                )
                : null,
            stamps is null ? null : new("stamps", "Stamps", rows.IsEndStamped ? "ends of intervals" : "starts of intervals"),
            ClockChanges > 0
                ? new(
                    "clock_changes",
                    "Clocks",
                    $"{Wording.Count(ClockChanges, "change")} in this period; give the case time.zone",
                    ClockChanges
                )
                : null,
            new("unit", "Unit", Unit?.Name ?? "not stated"),
            Readings.IsGas ? new("holds", "Holds", "fuel; as a heat load it needs metered: true") : null,
            .. Written is null ? Energy(peak) : Levels(Written, peak),
            new("peak_at", "Peak at", peakAt),
        ];
        return new(Readings.Kind, [.. facts.OfType<FileFact>()], [.. doubts.Union(Export?.doubts ?? [])]);
    }

    /// <summary>Its main figures in one line.</summary>
    public string Summary() =>
        string.Join(
            ", ",
            Describe()
                .Facts.Where(fact => fact.Key is "total_kwh" or "peak_kw" or "mean" or "peak" && fact.Label != "As a load")
                .Select(fact => $"{fact.Label.ToLowerInvariant()} {fact.Text}")
        );

    private FileFact?[] Energy(int peak) =>
        [
            Number("total_kwh", Export is null ? "Total" : "Import", Rows.Integral(), " kWh"),
            Unit!.Name is "kWh" or "Wh" or "J" || Unit.Kind == UnitKind.Power
                ? null
                : Number("total", $"In {Unit.Name}", Rows.Integral() / Unit.Factor, ""),
            Export is null ? null : Number("export_kwh", "Export", Export.Rows.Integral(), " kWh"),
            Number("peak_kw", "Peak", Rows.Values[peak], " kW"),
        ];

    /// <summary>Figures in the file's own unit.</summary>
    private FileFact?[] Levels(Intervals written, int peak)
    {
        var values = written.Values.Where(value => !double.IsNaN(value));
        var unit = Unit is null ? "" : " " + Unit.Name;
        return
        [
            Unit is { Kind: UnitKind.Rate } ? null : Number("total", "Sum of rows", values.Sum(), unit),
            Unit is null && HasStep && Rows.Step == Clock.Hour && !Headings.IsPrice(Readings.Heading)
                ? Number("total_kwh", "As a load", Rows.Integral(), " kWh")
                : null,
            Number("mean", "Mean", values.Average(), unit),
            Number("lowest", "Lowest", values.Min(), unit),
            Number(
                "peak",
                "Peak",
                written.Values[written.RowAt(Rows.Edges[peak])] is var own && !double.IsNaN(own) ? own : values.Max(),
                unit
            ),
        ];
    }

    private static FileFact Number(string key, string label, double value, string unit) =>
        new(key, label, (Math.Abs(value) is > 0 and < 1 ? Invariant($"{value:G4}") : Invariant($"{value:#,0.###}")) + unit, value);

    private static string Show(Intervals rows, long instant, Stamps stamps) => rows.Show(instant)[(stamps.HasYear ? 0 : 5)..];

    private static string End(Intervals rows, Stamps stamps) =>
        Show(rows, rows.End, stamps) is var end && end == "01-01 00:00" ? "12-31 24:00" : end;

    private static string Period(Intervals rows, Stamps stamps) =>
        $"{Show(rows, rows.Start, stamps)} to {End(rows, stamps)}{(stamps.HasYear ? "" : ", without a year")}";
}
