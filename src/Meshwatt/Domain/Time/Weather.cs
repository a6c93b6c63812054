using NodaTime;

namespace Meshwatt.Domain;

/// <summary>The site's weather, laid on the timeline by date and by the sun's time.</summary>
public sealed class Weather
{
    private readonly List<(int Row, double Share)> parts = [];
    private readonly int[] firstParts;

    /// <param name="year">The rows.</param>
    /// <param name="timeline">The horizon.</param>
    /// <param name="standardOffset">The hours by which the clock of a timeline without a zone is ahead of UTC.</param>
    internal Weather(WeatherYear year, Timeline timeline, double standardOffset)
    {
        Year = year;
        StandardOffset = standardOffset;
        var (dated, undated) = (new Dictionary<LocalDateTime, int>(), new Dictionary<int, int>());
        foreach (var (i, row) in year.Rows.Index())
        {
            dated.TryAdd(row.Slot, i);
            undated.TryAdd(WeatherRow.MomentOf(row.Slot), i);
        }

        int? RowAt(LocalDateTime slot) =>
            dated.TryGetValue(slot, out var row) || undated.TryGetValue(WeatherRow.MomentOf(slot), out row) ? row
            : slot is { Month: 2, Day: 29 } ? RowAt(slot.PlusDays(-1))
            : null;

        var (rowSeconds, stepSeconds) = (year.StepMinutes * 60L, timeline.StepMinutes * 60L);
        var shift = (long)Math.Round(((year.UtcOffset - (timeline.Zone is null ? standardOffset : 0)) * 3600) - (year.DelayMinutes * 60));
        LocalDateTime SlotAt(long second) => Instant.FromUnixTimeSeconds(second).InUtc().LocalDateTime;

        // Rows in turn are counted from the middle of the first day, which has the horizon's date in any zone.
        var anchor = (timeline.Start.ToUnixTimeSeconds() + shift + (NodaConstants.SecondsPerDay / 2)) / rowSeconds * rowSeconds;
        var isOwnYear = timeline.Days.Count(day => dated.ContainsKey(day.Date.AtMidnight())) > timeline.Days.Count / 2;
        IsInTurn = year.Hours is 8760 or 8784 && year.Hours == timeline.Hours && !isOwnYear && RowAt(SlotAt(anchor)) is not null;
        var anchorRow = RowAt(SlotAt(anchor)) + year.Rows.Count;
        firstParts = new int[timeline.Steps + 1];
        for (var step = 0; step < timeline.Steps; step++)
        {
            var from = timeline.InstantAt(step).ToUnixTimeSeconds() + shift;
            for (var start = (long)Math.Floor((double)from / rowSeconds) * rowSeconds; start < from + stepSeconds; start += rowSeconds)
            {
                var row = IsInTurn ? (anchorRow + (int)((start - anchor) / rowSeconds)) % year.Rows.Count : RowAt(SlotAt(start));
                FirstUncovered ??= row is null ? step : null;
                var overlapSeconds = Math.Min(start + rowSeconds, from + stepSeconds) - Math.Max(start, from);
                parts.Add((row ?? 0, (double)overlapSeconds / stepSeconds));
            }

            firstParts[step + 1] = parts.Count;
        }

        OutdoorC = Lay(row => row.AirC);
    }

    internal WeatherYear Year { get; }

    internal double StandardOffset { get; }

    /// <summary>Whether each row is taken once, whatever the leap days: the file is another year, as long as the horizon.</summary>
    internal bool IsInTurn { get; }

    /// <summary>The first step whose date the rows lack, which makes the weather unusable.</summary>
    internal int? FirstUncovered { get; }

    /// <summary>The outdoor temperature in each step.</summary>
    public Series OutdoorC { get; }

    /// <summary>Works out a value for each row, and gives its mean over each step. So totals are the same at any length of step.</summary>
    internal Series Lay(Func<WeatherRow, double> value) => Lay([.. Year.Rows.Select(value)]);

    internal Series Lay(double[] byRow)
    {
        var means = new double[firstParts.Length - 1];
        for (var step = 0; step < means.Length; step++)
        {
            // Summing differences from the first row keeps equal rows exact, so that a share never passes 1.
            var first = means[step] = byRow[parts[firstParts[step]].Row];
            for (var part = firstParts[step] + 1; part < firstParts[step + 1]; part++)
            {
                means[step] += (byRow[parts[part].Row] - first) * parts[part].Share;
            }
        }

        return new(means) { IsSynthetic = Year.IsSynthetic };
    }
}
