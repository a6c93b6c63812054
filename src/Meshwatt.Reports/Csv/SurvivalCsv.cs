using System.Globalization;

namespace Meshwatt.Reports.Csv;

/// <summary>Gives <c>survival.csv</c>: a row for each start of an outage.</summary>
internal static class SurvivalCsv
{
    public static void Write(ReliabilityResult result, TextWriter writer)
    {
        writer.Write("start,survives_hours\n");
        foreach (var (step, hours) in result.Survival.Starts)
        {
            writer.Write(string.Create(CultureInfo.InvariantCulture, $"{result.Survival.Timeline.Label(step)},{hours:0.####}\n"));
        }
    }
}
