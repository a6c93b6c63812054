using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Meters;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>A series that comes from a file or a sum, and how it is scaled.</summary>
internal sealed record SeriesSource : ReadingKeys
{
    [Key("Series to add up, in place of a file.")]
    public IReadOnlyList<Series>? Sum { get; init; }

    [Key("Scales the shape to this total in a year.", Allow = Allowed.NotNegative)]
    public double? AnnualKwh { get; init; }

    [Key("Scales the shape to this peak.", Allow = Allowed.NotNegative)]
    public double? PeakKw { get; init; }

    [Key("Multiplies every value, after any other scaling.")]
    public double Scale { get; init; } = 1;

    [Key(
        "Marks a load as what a meter saw: electricity that includes the node's existing chillers and is net of "
            + "its existing PV and wind, the fuel of its boilers for heat, or its chillers' electricity for cooling."
    )]
    public bool? Metered { get; init; }

    [Key("Marks values that were generated and not measured, so that outputs say so.")]
    public bool Synthetic { get; init; }

    private bool IsShape => (AnnualKwh ?? PeakKw) is not null;

    /// <summary>The series on the timeline; null where there is no timeline to lay it on.</summary>
    public Series? Load(NumberShape allowed, Spot spot, Binding binding)
    {
        var use = new SeriesUse(spot);
        if (MistakeIn(spot, use) is { } problem)
        {
            throw new BadInputException(problem);
        }

        // A meter's net power may be negative until the generation behind it is added back.
        allowed = Metered == true && use.Purpose == Purpose.Electricity ? new(Allowed.Any) : allowed;
        var readings = File is null ? null : binding.Files.Read(this, use.Purpose);
        return binding.Timeline is not { } timeline ? null
            : readings is null ? FromSum(allowed, spot, timeline)
            : FromFile(readings, allowed, spot, use, timeline, binding);
    }

    private string? MistakeIn(Spot spot, SeriesUse use)
    {
        if ((File is null) == (Sum is null or []))
        {
            return $"{spot.Label} needs either a file or a sum; write {{file: load.csv}} or {{sum: [a.csv, b.csv]}}";
        }

        var fileKeys = RecordShape.Of(typeof(ReadingKeys)).Keys;
        if (File is null && fileKeys.FirstOrDefault(key => key.Property.GetValue(this) is not null) is { } stray)
        {
            return $"{stray.Name} describes a file; move it into the part of the sum that names it";
        }

        if (AnnualKwh is not null && PeakKw is not null)
        {
            return "annual_kwh and peak_kw each fix the scale; keep one";
        }

        if (Unit is not null && IO.Unit.Named(Unit) is null)
        {
            return $"there is no unit {Wording.Quote(Unit)}; use one such as {IO.Unit.Examples}, or convert with scale";
        }

        if (Metered is not null && (!use.IsLoad || use.Whole != spot))
        {
            return "metered describes a whole load; " + (use.IsLoad ? "move it beside sum" : "remove it");
        }

        return null;
    }

    private Series FromSum(NumberShape allowed, Spot spot, Timeline timeline)
    {
        var values = new double[timeline.Steps];
        foreach (var part in Sum!)
        {
            for (var step = 0; step < values.Length; step++)
            {
                values[step] += part[step];
            }
        }

        Multiply(values, Factor(() => YearlyTotal(values, timeline), values.Max), allowed, step =>
            new($"{spot.Label} must be {allowed.Expects}, but {Value(values, step, timeline)}; mend the parts of the sum")
        );
        return new(values)
        {
            RowSeconds = Series.CommonRow(Sum!),
            IsSynthetic = Synthetic || Sum!.Any(part => part.IsSynthetic),
            IsMetered = Metered,
            IsFromMeter = Sum!.Any(part => part.IsFromMeter),
        };
    }

    private Series FromFile(Readings readings, NumberShape allowed, Spot spot, SeriesUse use, Timeline timeline, Binding binding)
    {
        LaidSeries Lay(Readings column, Purpose purpose) =>
            new(column, this, purpose, use.FollowsWeek, IsShape ? null : Scale, timeline, binding.Split);
        var laid = Lay(readings, use.Purpose);
        var (values, rows) = (laid.Values, laid.Rows);
        var isNet =
            readings.Export is not null && (use.IsMetered == true || (Column is not null && TwoWay.SideCalled(Column) == TwoWay.Side.Net));
        var export = isNet ? Lay(readings.Export!, use.IsLoad ? Purpose.Load : use.Purpose) : null;
        for (var step = 0; export is not null && step < values.Length; step++)
        {
            values[step] -= export.Values[step];
        }

        foreach (var doubt in laid.Doubts.Union(export?.Doubts ?? []).Concat(MeterDoubts(readings, use, isNet)))
        {
            binding.Problems.Warning(new(readings.File, readings.Lines[0], doubt));
        }

        // A part of a year keeps its place in the year's shape: a week in July is not scaled up to the year's peak.
        var isPartOfYear = rows.IsYear && timeline.Hours < 8760 && !isNet;
        double Total() => isPartOfYear ? rows.Integral() : YearlyTotal(values, timeline);
        double Peak() => isPartOfYear ? rows.Values.Max() : laid.Peak;
        var perUnit = laid.Conversion.Unit is { Kind: UnitKind.Rate } ? use.Per ?? 1 : 1;
        var factor = Factor(Total, Peak) * perUnit;
        BadInputException Refusal(int step)
        {
            var mayBeNet = use.Purpose == Purpose.Electricity && values[step] < 0;
            var hint = mayBeNet ? ", or add metered: true if the meter is net of the node's existing generation" : "";
            var mistake = $"{spot.Label} must be {allowed.Expects}, but {Value(values, step, timeline)}";
            return new(readings.File, laid.LineOf(step), $"{mistake}; mend the row, or the series' scale{hint}");
        }

        Multiply(values, factor, allowed, Refusal);
        var series = new Series(values)
        {
            RowSeconds = rows.Step,
            IsSynthetic = Synthetic,
            IsMetered = Metered,
            IsFromMeter = readings.IsMeter,
        };
        var isAveragedLoad = use.IsLoad && !isNet && rows.Step < timeline.StepMinutes * 60;
        if (isAveragedLoad && laid.Peak * factor > 1.01 * series.Max)
        {
            var peaks = Invariant($"from {laid.Peak * factor:G5} to {series.Max:G5} kW");
            var charges = use.Purpose == Purpose.Electricity ? ", and demand charges with it" : "";
            var doubt = Invariant($"averaging {readings.File} over {timeline.StepMinutes} minutes lowers its peak {peaks}{charges}");
            binding.Problems.Warning(spot.Place.Says($"{doubt}; to keep the peak, lower time.step_minutes"));
        }

        binding.FilesRead.Add(new(string.Join('.', spot.Path), readings.File, SeriesFacts.Line(laid, isNet)));
        return series;
    }

    private IEnumerable<string> MeterDoubts(Readings readings, SeriesUse use, bool isNet)
    {
        if (use.Purpose == Purpose.Electricity && readings.IsGas && Column is null && !IsShape)
        {
            throw new BadInputException($"{readings.File} holds gas, not electricity; give it as heat: {{file: ..., metered: true}}");
        }

        if (use.Purpose is Purpose.Heat or Purpose.Load && readings.IsGas && use.IsMetered is null && !IsShape && Scale == 1)
        {
            yield return "it holds fuel, but is taken as the heat itself; "
                + "add metered: true beside the file to apply the existing boiler's efficiency, or metered: false if it is heat";
        }

        if (use.IsLoad && !isNet && use.IsMetered is null && readings.Export?.Values.Any(value => value > 0) == true)
        {
            yield return "only its import is read, but the meter also exports, so the site's own generation hides part of the load; "
                + "list that under existing and add metered: true beside the file, or add column: import";
        }
    }

    private double Factor(Func<double> yearlyTotal, Func<double> peak)
    {
        if ((AnnualKwh ?? PeakKw) is not { } target)
        {
            return Scale;
        }

        var (now, key) = AnnualKwh is null ? (peak(), "peak_kw") : (yearlyTotal(), "annual_kwh");
        if (target == 0)
        {
            return 0;
        }

        return now > 0
            ? Scale * target / now
            : throw new BadInputException($"the series has nothing above 0 to scale; check its column, or remove {key}");
    }

    private static void Multiply(double[] values, double factor, NumberShape allowed, Func<int, BadInputException> refuse)
    {
        for (var step = 0; step < values.Length; step++)
        {
            // Scaling a share to a peak of 1 may overshoot by a rounding error.
            var scaled = values[step] * factor;
            values[step] = Math.Abs(scaled - 1) < 1e-15 ? 1 : scaled;
            if (!allowed.Allows(values[step]))
            {
                throw refuse(step);
            }
        }
    }

    private static string Value(double[] values, int step, Timeline timeline) =>
        Invariant($"is {values[step]:G6} at {timeline.Label(step)}");

    private static double YearlyTotal(double[] values, Timeline timeline) => values.Sum() * timeline.StepHours * timeline.TimesPerYear;
}
