using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Workbench.Editing.Plots;

/// <summary>Lines over time, as <c>plots.js</c> draws them.</summary>
/// <param name="Caption">What it shows.</param>
/// <param name="Unit">Of its values.</param>
/// <param name="Times">How the times are written, as a d3 format; null where they are row numbers.</param>
/// <param name="Traces">Its lines.</param>
public sealed record Plot(string Caption, string Unit, string? Times, IReadOnlyList<Trace> Traces)
{
    private const string Dated = "%d %b %Y %H:%M";
    private const string Undated = "%d %b %H:%M";

    internal static Plot Of(FileSeries file)
    {
        static Trace Line(string name, FileSeries series) =>
            Trace.Of(name, series.Values.Count, row => series.Times is { } times ? Time(times[row]) : row + 1, row => series.Values[row]);

        Trace[] lines = file.Export is null ? [Line(file.Heading, file)] : [Line("Import", file), Line("Export", file.Export)];
        var unit = file.Unit ?? "as written";
        return file.Times is null
            ? new("The file as it is read, row by row", unit, null, lines)
            : new("The file as it is read", unit, file.HasYear ? Dated : Undated, lines);
    }

    /// <summary>A typical year's months come from several years, so they are put into one.</summary>
    internal static Plot[] Of(IReadOnlyList<WeatherReading> rows)
    {
        var isInOrder = rows.Zip(rows.Skip(1), (row, next) => row.Time < next.Time && next.Time < row.Time.PlusDays(2)).All(holds => holds);
        var common = rows.Any(row => row.Time is { Month: 2, Day: 29 }) ? 2016 : 2017;
        double When(int row) => Time(isInOrder ? rows[row].Time : rows[row].Time.PlusYears(common - rows[row].Time.Year));
        Plot One(string caption, string unit, Func<WeatherReading, double> value) =>
            new(caption, unit, Undated, [Trace.Of(caption, rows.Count, When, row => value(rows[row]))]);

        return [One("Outdoor temperature", "°C", row => row.AirC), One("Sunshine on level ground", "W/m²", row => row.GlobalWPerM2)];
    }

    internal static Plot Loads(Node node, Timeline timeline) =>
        new(
            node.Loads.Count == 1 ? $"Its {node.Loads.Keys.First()} load" : "Its loads",
            "kW",
            Dated,
            [.. node.Loads.Select(load => Trace.Of(load.Key, timeline.Steps, step => Time(timeline[step]), step => load.Value[step]))]
        );

    /// <summary>A year of prices is a blur, so rules are shown for the first week, and for the week half a year later.</summary>
    internal static Plot Prices(Tariff tariff, Timeline timeline)
    {
        var (prices, week) = (tariff.Energy, 7 * 24 * 60 / timeline.StepMinutes);
        if (prices.Rules.Count == 0)
        {
            return new(
                "The price of energy",
                "per kWh",
                Dated,
                [Trace.Of("Price", timeline.Steps, step => Time(timeline[step]), step => prices.PerKwh[step])]
            );
        }

        Trace Week(int later)
        {
            var first = later * week;
            return Trace.Of(
                Invariant($"From {timeline[first]:d MMMM}"),
                Math.Min(week, timeline.Steps),
                step => Time(timeline[first + step].PlusWeeks(-later)),
                step => prices.FirstTierAt(timeline, first + step) ?? double.NaN
            );
        }

        return new(
            $"The price of energy by day and hour{(prices.HasTiers ? ", in the first tier" : "")}",
            "per kWh",
            "%a %H:%M",
            timeline.Steps >= 27 * week ? [Week(0), Week(26)] : [Week(0)]
        );
    }

    private static double Time(LocalDateTime clock) => clock.InUtc().ToInstant().ToUnixTimeMilliseconds();
}

/// <param name="Name">In the legend.</param>
/// <param name="X">Milliseconds since 1970 on the site's clock, or row numbers.</param>
/// <param name="Y">Null in a gap.</param>
public sealed record Trace(string Name, IReadOnlyList<double> X, IReadOnlyList<double?> Y)
{
    /// <summary>A year of quarter hours is drawn whole.</summary>
    private const int MostPoints = 36_000;

    /// <summary>A longer series keeps the lowest and the highest of each run of rows, so no peak is lost.</summary>
    internal static Trace Of(string name, int count, Func<int, double> x, Func<int, double> y)
    {
        var all = Enumerable.Range(0, count);
        List<int> rows =
        [
            .. count <= MostPoints
                ? all
                : all.Chunk((2 * count / MostPoints) + 1).SelectMany(run => new[] { run.MinBy(y), run.MaxBy(y) }.Distinct().Order()),
        ];
        return new(name, [.. rows.Select(x)], [.. rows.Select(y).Select(value => double.IsFinite(value) ? value : (double?)null)]);
    }
}
