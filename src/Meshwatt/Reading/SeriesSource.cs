using Meshwatt.Cases;
using Meshwatt.Importers;
using Meshwatt.Reading.Shapes;

namespace Meshwatt.Reading;

/// <summary>A series that comes from a file or a sum, and how it is scaled.</summary>
internal sealed record SeriesSource
{
    private static readonly string[] Units = ["W", "kW", "MW", "Wh", "kWh", "MWh"];

    [Key("A CSV file, relative to the case file.")]
    public string? File { get; init; }

    [Key("The file's column, by name or by position from 1; needed where it has several.")]
    public string? Column { get; init; }

    [Key("The file's unit: `W`, `kW` or `MW` for mean power, or `Wh`, `kWh` or `MWh` for the energy of each row. Without it numbers are taken as they are.")]
    public string? Unit { get; init; }

    [Key("Series to add up, in place of a file.")]
    public IReadOnlyList<Series>? Sum { get; init; }

    [Key("Scales the shape to this total in a year.", Allow = Allowed.NotNegative)]
    public double? AnnualKwh { get; init; }

    [Key("Scales the shape to this peak.", Allow = Allowed.NotNegative)]
    public double? PeakKw { get; init; }

    [Key("Multiplies every value, after any other scaling.")]
    public double Scale { get; init; } = 1;

    [Key("Marks values that were generated and not measured, so that outputs say so.")]
    public bool Synthetic { get; init; }

    private bool IsShape => (AnnualKwh ?? PeakKw) is not null;

    /// <summary>The series on the timeline; null where there is no timeline to lay it on.</summary>
    public Series? Load(NumberShape allowed, Spot spot, Binding binding)
    {
        var unit = UnitCalled(Unit);
        var problem = (File is null) == (Sum is null or []) ? $"{spot.Label} needs either a file or a sum; write {{file: load.csv}} or {{sum: [a.csv, b.csv]}}"
            : File is null && (Column ?? Unit) is not null ? "column and unit describe a file; move them into the part of the sum that names it"
            : AnnualKwh is not null && PeakKw is not null ? "annual_kwh and peak_kw each fix the scale; keep one"
            : Unit is not null && unit is null ? $"there is no unit {Wording.Quote(Unit)}; use one of {Wording.List(Units)}, or convert with scale"
            : null;
        if (problem is not null)
        {
            throw new BadInputException(problem);
        }

        var readings = File is null ? null : binding.Files.Read(File, Column);
        return binding.Timeline is not { } timeline ? null
            : readings is null ? FromSum(allowed, spot, timeline)
            : FromFile(readings, unit, allowed, spot, timeline, binding);
    }

    private Series FromSum(NumberShape allowed, Spot spot, Timeline timeline)
    {
        double[] values = [.. Enumerable.Range(0, timeline.Steps).Select(step => Sum!.Sum(part => part[step]))];
        var factor = Factor(1, () => YearlyTotal(values, timeline), values.Max);
        return Scaled(values, factor, Series.CommonRow(Sum!), allowed, step => new($"{spot.Label} must be {allowed.Expects}, but {Value(values, step, timeline)}; mend the parts of the sum"));
    }

    private Series FromFile(Readings readings, string? unit, NumberShape allowed, Spot spot, Timeline timeline, Binding binding)
    {
        var problems = binding.Problems;
        var alignment = Alignment.Of(readings, timeline, binding.Split);
        foreach (var doubt in alignment.Doubts)
        {
            problems.Warning(new(readings.File, readings.Lines[0], doubt));
        }

        var isLoad = spot.Path is ["nodes", _, "loads", ..];
        if (isLoad && unit is null && !IsShape && UnitIn(readings.Heading) is { } stated && ToKw(stated, alignment) is not 1 and var needed && Math.Abs((Scale / needed) - 1) > 1e-6)
        {
            throw new BadInputException($"the heading {Wording.Quote(readings.Heading)} of {readings.File} suggests {stated}, but loads are in kW; write {{file: ..., unit: {stated}}}, or unit: kW if that is what it holds");
        }

        // A part of a year keeps its place in the year's shape: a week in July is not scaled up to the year's peak.
        var values = alignment.Resample(readings.Values);
        var isPartOfYear = alignment.IsYear && timeline.Hours < 8760;
        var factor = Factor(
            unit is null ? 1 : ToKw(unit, alignment),
            () => isPartOfYear ? readings.Values.Sum() * alignment.RowHours : YearlyTotal(values, timeline),
            () => isPartOfYear ? readings.Values.Max() : alignment.Peak(readings.Values));
        var series = Scaled(values, factor, (long)Math.Round(alignment.RowHours * 3600), allowed, step => new(
            readings.File, readings.Lines[alignment.FirstRow(step)], $"{spot.Label} must be {allowed.Expects}, but {Value(values, step, timeline)}; mend the row, or the series' scale"));
        if (isLoad && alignment.RowHours < timeline.StepHours && alignment.Peak(readings.Values) * factor is var peak && peak > 1.01 * series.Max)
        {
            problems.Warning(spot.Place.Says(Invariant(
                $"averaging {readings.File} over {timeline.StepMinutes} minutes lowers its peak from {peak:G5} to {series.Max:G5} kW, and demand charges with it; to keep the peak, lower time.step_minutes")));
        }

        return series;
    }

    private double Factor(double toKw, Func<double> yearlyTotal, Func<double> peak)
    {
        if ((AnnualKwh ?? PeakKw) is not { } target)
        {
            return toKw * Scale;
        }

        var now = AnnualKwh is null ? peak() : yearlyTotal();
        return target == 0 ? 0
            : now > 0 ? Scale * target / now
            : throw new BadInputException($"the series has nothing above 0 to scale; check its column, or remove {(AnnualKwh is null ? "peak_kw" : "annual_kwh")}");
    }

    private Series Scaled(double[] values, double factor, long rowSeconds, NumberShape allowed, Func<int, BadInputException> refuse)
    {
        for (var step = 0; step < values.Length; step++)
        {
            // Scaling a share to a peak of 1 may overshoot by a rounding error.
            values[step] = values[step] * factor is var scaled && Math.Abs(scaled - 1) < 1e-15 ? 1 : scaled;
            if (!allowed.Allows(values[step]))
            {
                throw refuse(step);
            }
        }

        return new(values) { RowSeconds = rowSeconds, IsSynthetic = Synthetic || (Sum?.Any(part => part.IsSynthetic) ?? false) };
    }

    private static string Value(double[] values, int step, Timeline timeline) => Invariant($"is {values[step]:G6} at {timeline.Label(step)}");

    private static double YearlyTotal(double[] values, Timeline timeline) => values.Sum() * timeline.StepHours * timeline.TimesPerYear;

    private static double ToKw(string unit, Alignment alignment) => unit[0] switch { 'W' => 0.001, 'M' => 1000, _ => 1 } / (unit[^1] == 'h' ? alignment.RowHours : 1);

    private static string? UnitCalled(string? word) => Array.Find(Units, unit => unit.Equals(word, StringComparison.OrdinalIgnoreCase));

    /// <summary>The unit that a heading states, as in <c>Usage (kWh)</c> or <c>load_mw</c>, or implies by speaking of energy.</summary>
    private static string? UnitIn(string heading)
    {
        var words = heading.ToUpperInvariant().Split([' ', '_', '.', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        return words.Select(UnitCalled).LastOrDefault(unit => unit is not null) ?? (words.Any(word => word is "ENERGY" or "USAGE" or "CONSUMPTION") ? "kWh" : null);
    }
}
