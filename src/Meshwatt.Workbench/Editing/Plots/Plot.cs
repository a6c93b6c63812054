using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Meters;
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

    internal static Plot Of(SeriesFacts file)
    {
        var (isTimed, isDated) = (file.Readings.Stamps is not null, file.Readings.Stamps is { HasYear: true });
        var unit = file.Unit?.Kind switch
        {
            null => "as written",
            UnitKind.Power or UnitKind.Energy when isTimed || Unstamped.DaysOf(file.Readings.Values.Length) > 0 => "kW",
            UnitKind.Rate => "per kWh",
            _ => file.Unit.Name,
        };
        Trace Line(string name, Intervals rows) =>
            Trace.Of(name, rows.Count, row => isTimed ? rows.Rules.ClockAt(rows.Edges[row]) * 1000.0 : row + 1, row => rows.Values[row]);
        return new(
            isTimed ? "The file as it is read" : "The file as it is read, row by row",
            unit,
            isDated ? Dated
                : isTimed ? Undated
                : null,
            file.Export is null ? [Line(file.Readings.Heading, file.Rows)] : [Line("Import", file.Rows), Line("Export", file.Export.Rows)]
        );
    }

    /// <summary>A typical year's months come from several years, so they are put into one.</summary>
    internal static Plot[] Of(WeatherYear year)
    {
        var rows = year.Rows;
        var isInOrder = rows.Zip(rows.Skip(1))
            .All(pair => pair.First.Slot.PlusDays(2) > pair.Second.Slot && pair.First.Slot < pair.Second.Slot);
        var common = rows.Any(row => row.Slot is { Month: 2, Day: 29 }) ? 2016 : 2017;
        Plot One(string caption, string unit, Func<WeatherRow, double> value) =>
            new(
                caption,
                unit,
                Undated,
                [
                    Trace.Of(
                        caption,
                        rows.Count,
                        row => Time(isInOrder ? rows[row].Slot : rows[row].Slot.PlusYears(common - rows[row].Slot.Year)),
                        row => value(rows[row])
                    ),
                ]
            );
        return [One("Outdoor temperature", "°C", row => row.AirC), One("Sunshine on level ground", "W/m²", row => row.Global)];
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
                step => prices.RuleAt(timeline, first + step) is >= 0 and var rule ? prices.Rules[rule].Blocks[0].Rate : double.NaN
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
