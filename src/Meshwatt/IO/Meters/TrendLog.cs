using NodaTime;

namespace Meshwatt.IO.Meters;

/// <summary>
/// A zone's record: rows in the order of time, each lasting <paramref name="StepMinutes"/>, with gaps where the file has none to use.
/// </summary>
/// <param name="File">The file as messages name it.</param>
/// <param name="StepMinutes">The length of a row.</param>
/// <param name="Rows">The rows.</param>
/// <param name="Neighbours">The names of the neighbouring zones.</param>
/// <param name="HasGains">Whether it holds the zone's gains.</param>
internal sealed record TrendLog(string File, int StepMinutes, IReadOnlyList<TrendRow> Rows, IReadOnlyList<string> Neighbours, bool HasGains)
{
    /// <summary>What each column was read as.</summary>
    public IReadOnlyList<(string Role, string Source)> Columns { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public bool Follows(TrendRow row, TrendRow earlier, int steps = 1) => earlier.Start.PlusMinutes(steps * StepMinutes) == row.Start;

    /// <summary>
    /// The same on longer steps, each with its mean powers and its last temperatures. Steps with a row missing are left out.
    /// </summary>
    public TrendLog Every(int minutes) =>
        this with
        {
            StepMinutes = minutes,
            Rows =
            [
                .. from row in Rows
                group row by row
                    .Start.Date.AtMidnight()
                    .PlusMinutes(((row.Start.Hour * 60) + row.Start.Minute) / minutes * minutes) into step
                where step.Count() == minutes / StepMinutes
                select step.Last() with
                {
                    Start = step.Key,
                    OutdoorC = step.Average(row => row.OutdoorC),
                    CoolingKw = step.Average(row => row.CoolingKw),
                    GainsKw = step.Average(row => row.GainsKw),
                },
            ],
        };
}

/// <summary>One interval of a zone's record.</summary>
/// <param name="Start">When it begins.</param>
/// <param name="Celsius">The zone's temperature at its end.</param>
/// <param name="OutdoorC">The outdoor temperature.</param>
/// <param name="CoolingKw">The cooling less the heat that the zone was given.</param>
/// <param name="GainsKw">Its gains; 0 where they are not known.</param>
/// <param name="NeighboursC">The temperatures of its neighbours.</param>
internal sealed record TrendRow(
    LocalDateTime Start,
    double Celsius,
    double OutdoorC,
    double CoolingKw,
    double GainsKw,
    double[] NeighboursC
);
