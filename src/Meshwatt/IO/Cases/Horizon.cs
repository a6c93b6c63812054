using Meshwatt.Domain;
using Meshwatt.IO.Cases.Profiles;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.IO.Meters;
using NodaTime;

namespace Meshwatt.IO.Cases;

/// <summary>Makes the timeline, which every series needs, ahead of the rest of the case.</summary>
internal static class Horizon
{
    public const int MaxHours = 87_840;
    public const int ShortestStep = 5;
    public const int MaxNodes = 20_000;

    /// <summary>The most values in all loads together, and in all that aliases repeat.</summary>
    public const long MaxLoadValues = 500_000_000;

    /// <summary>Null where <c>time</c> has a mistake.</summary>
    public static Timeline? Read(Spot root, Binding binding)
    {
        var nodes = root.Find("nodes");
        if (nodes.Children.Count() > MaxNodes)
        {
            throw new CaseException([
                nodes.Place.Says(
                    Invariant(
                        $"the case has more than the limit of {MaxNodes:N0} nodes; join neighbouring ones, or plan one part at a time"
                    )
                ),
            ]);
        }

        var errors = binding.Problems.ErrorCount;
        var spot = root.Find("time");
        var time =
            binding.Read(RecordShape.Of(typeof(TimeSettings)), spot.Node is YamlMap map ? spot.Holding(map.Without("days")) : spot)
                as TimeSettings
            ?? new();
        var minutes = time.StepMinutes ?? 60;
        var findings = binding.Problems.At(spot);
        if (minutes is < ShortestStep or > 60 || 1440 % minutes != 0)
        {
            findings.Error(
                "step_minutes",
                $"step_minutes is {minutes}, but a step lasts from 5 to 60 minutes and divides a day; use 5, 10, 15, 20, 30 or 60"
            );
        }
        else if (time.Hours > MaxHours)
        {
            findings.Error("hours", $"hours is above the limit of {MaxHours}, ten years; a plan needs one year at most");
        }
        else if (time.Hours * 60 / minutes is { } steps && (steps < 0.5 || Math.Abs(steps - Math.Round(steps)) > 1e-3))
        {
            findings.Error(
                "hours",
                Invariant($"hours is not a whole number of steps of {minutes} minutes; ")
                    + Invariant($"use {Math.Ceiling(steps) * minutes / 60:G8}, or change step_minutes")
            );
        }

        var isMisspelt =
            root.Node["time"] is null && Wording.Nearest("time", root.Children.Select(key => key.Key).Except(["name"])) is not null;
        if (binding.Problems.ErrorCount > errors || isMisspelt || (time.Start ?? StartOfLoads(root, time.Zone, binding)) is not { } start)
        {
            return null;
        }

        // A year from 29 February runs to 1 March.
        var hours = time.Hours ?? 24 * (start is { Month: 2, Day: 29 } ? 366 : Period.DaysBetween(start.Date, start.Date.PlusYears(1)));
        var stepCount = hours * 60 / minutes;
        var loadSeries = nodes.Children.Sum(node =>
            node.Find("loads").Children.Count(load => load.Node is not YamlScalar { IsFileName: false })
        );
        if (stepCount * loadSeries > MaxLoadValues)
        {
            throw new CaseException([
                spot.Place.Says(
                    Invariant($"the loads times the steps pass the limit of {MaxLoadValues:N0} values; ")
                        + "use fewer hours, longer steps or fewer nodes"
                ),
            ]);
        }

        var repeated = RepeatedSeries.In(root.Node);
        if (stepCount * repeated > MaxLoadValues)
        {
            throw new CaseException([
                root.Place.Says(
                    Invariant($"aliases repeat {repeated:N0} files, parts of sums, zones or vehicles, ")
                        + Invariant($"which times the steps passes the limit of {MaxLoadValues:N0} values; ")
                        + "multiply a series with scale in place of repeating it, and join like zones or vehicles into one"
                ),
            ]);
        }

        return new(start, (int)Math.Round(stepCount) * binding.Split, minutes / binding.Split, time.Zone, time.Holidays);
    }

    /// <summary>
    /// The start of the load files' timestamps. Where they differ, it is the first time that those of the electric loads cover, and files
    /// of less than a year count before those that can lend their days to another. Null where one cannot be read, which its own series
    /// reports.
    /// </summary>
    private static LocalDateTime? StartOfLoads(Spot root, DateTimeZone? zone, Binding binding)
    {
        var starts = new List<(int Rank, long Clock)>();
        var isKnown = true;
        var loads = root.Find("nodes").Children.SelectMany(node => node.Find("loads").Children);
        var loadShape = root.Find("network").Find("load_shape");
        foreach (var spot in loads.Append(loadShape).SelectMany(FilesIn))
        {
            // The keys are read again with their series, which reports their mistakes.
            var aside = new Binding((YamlMap)root.Node, "", new(""));
            var keys = spot.Node is YamlScalar name
                ? new ReadingKeys { File = name.Text }
                : (ReadingKeys)RecordShape.Of(typeof(SeriesSource)).Read(spot, aside);
            var purpose = new SeriesUse(spot).Purpose;
            try
            {
                if (aside.Problems.ErrorCount > 0 || keys.File is null)
                {
                    isKnown = false;
                }
                else if (binding.Files.Read(keys, purpose) is { Stamps: { } stamps } readings)
                {
                    var rows = Cadence.Of(readings, keys, zone, null);
                    var rank =
                        rows.End - rows.Start < Alignment.NearlyYear ? 3
                        : !stamps.HasYear ? 0
                        : purpose == Purpose.Electricity ? 2
                        : 1;
                    var clock = stamps.FormatOffset is null
                        ? rows.Rules.ClockAt(rows.Start)
                        : stamps.Clocks.Min() - (rows.IsEndStamped ? rows.Step : 0);
                    starts.Add((rank, clock));
                }
            }
            catch (BadInputException error)
            {
                isKnown = false;
                if (error.Diagnostic is { } problem)
                {
                    binding.Problems.Error(problem);
                }
            }
        }

        return starts.Count > 0 ? Clock.Local(starts.Max().Clock)
            : isKnown ? new(2017, 1, 1, 0, 0)
            : null;
    }

    private static IEnumerable<Spot> FilesIn(Spot series) =>
        series.Node switch
        {
            YamlScalar scalar => scalar.IsFileName ? [series] : [],
            var node when node["file"] is YamlScalar { IsBlank: false } => [series],
            _ => series.Find("sum").Children.SelectMany(FilesIn),
        };
}
