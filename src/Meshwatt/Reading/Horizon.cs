using Meshwatt.Cases;
using Meshwatt.Importers;
using Meshwatt.Reading.Shapes;
using Meshwatt.Reading.Yaml;
using NodaTime;

namespace Meshwatt.Reading;

/// <summary>Makes the timeline, which every series needs, ahead of the rest of the case.</summary>
internal static class Horizon
{
    public const int MaxHours = 87_840;
    public const int ShortestStep = 5;

    /// <summary>Null where <c>time</c> has a mistake.</summary>
    public static Timeline? Read(Spot root, Binding binding)
    {
        var errors = binding.Problems.ErrorCount;
        var spot = root.Find("time");
        var time = binding.Read(RecordShape.Of(typeof(TimeSettings)), spot.Node is YamlMap map ? spot.Holding(map.Without("days")) : spot) as TimeSettings ?? new();
        var minutes = time.StepMinutes ?? 60;
        var findings = binding.Problems.At(spot);
        if (minutes is < ShortestStep or > 60 || 1440 % minutes != 0)
        {
            findings.Error("step_minutes", $"step_minutes is {minutes}, but a step lasts from 5 to 60 minutes and divides a day; use 5, 10, 15, 20, 30 or 60");
        }
        else if (time.Hours > MaxHours)
        {
            findings.Error("hours", $"hours is above the limit of {MaxHours}, ten years; a plan needs one year at most");
        }
        else if (time.Hours * 60 / minutes is { } steps && (steps < 0.5 || Math.Abs(steps - Math.Round(steps)) > 1e-3))
        {
            findings.Error("hours", Invariant($"hours is not a whole number of steps of {minutes} minutes; use {Math.Ceiling(steps) * minutes / 60:G8}, or change step_minutes"));
        }

        var isMisspelt = root.Node["time"] is null && Wording.Nearest("time", root.Children.Select(key => key.Key).Except(["name"])) is not null;
        if (binding.Problems.ErrorCount > errors || isMisspelt || (time.Start ?? StartOfLoads(root, time.Zone, binding)) is not { } start)
        {
            return null;
        }

        // A year from 29 February runs to 1 March.
        var hours = time.Hours ?? 24 * (start is { Month: 2, Day: 29 } ? 366 : Period.DaysBetween(start.Date, start.Date.PlusYears(1)));
        return new(start, (int)Math.Round(hours * 60 / minutes) * binding.Split, minutes / binding.Split, time.Zone, time.Holidays);
    }

    /// <summary>The first time that all load files with timestamps cover. Null where one cannot be read, which its own series reports.</summary>
    private static LocalDateTime? StartOfLoads(Spot root, DateTimeZone? zone, Binding binding)
    {
        var starts = new List<LocalDateTime>();
        var isKnown = true;
        foreach (var (file, column) in root.Find("nodes").Children.SelectMany(node => node.Find("loads").Children).SelectMany(load => SeriesShape.FilesIn(load.Node)))
        {
            try
            {
                if (binding.Files.Read(file, column) is { Stamps: not null } readings)
                {
                    starts.Add(Cadence.Of(readings, zone).Start);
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

        return starts.Count > 0 ? starts.Max() : isKnown ? new(2017, 1, 1, 0, 0) : null;
    }
}
