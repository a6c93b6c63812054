using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>Finds the step of a case's electric load files.</summary>
internal static class MeterSteps
{
    /// <summary>Null where no electric load has detail that the case's steps lose.</summary>
    /// <param name="site">The case on its own steps.</param>
    /// <param name="read">Reads it with each step split into this many.</param>
    public static MeterStep? Of(Site site, Func<int, Site> read)
    {
        var step = site.Timeline.StepMinutes;
        var row = Series.CommonRow(site.Nodes.Values.Select(node => node.Loads.GetValueOrDefault(Carrier.Electricity)).OfType<Series>());
        if (row == 0 || row >= step * 60)
        {
            return null;
        }

        var unit = Series.CommonDivisor(row, step * 60);
        var minutes = Enumerable
            .Range(Horizon.ShortestStep, step - Horizon.ShortestStep + 1)
            .First(minutes => step % minutes == 0 && minutes * 60 % unit == 0);
        return minutes < step ? new(minutes, () => read(step / minutes)) : null;
    }
}
