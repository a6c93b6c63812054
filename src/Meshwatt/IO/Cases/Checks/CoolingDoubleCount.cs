using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Checks;

/// <summary>
/// Finds electric loads that seem to hold the power of the chillers, which the plan will add once more for the cooling load.
/// </summary>
internal static class CoolingDoubleCount
{
    public static void Warn(Site site, IFindings findings)
    {
        foreach (var (name, node) in site.Nodes)
        {
            if (
                node.Loads.GetValueOrDefault(Carrier.Electricity) is not { IsMetered: null } power
                || node.Loads.GetValueOrDefault(Carrier.Cooling) is not { Max: > 0 } cooling
            )
            {
                continue;
            }

            var cop = node
                .Existing.Keys.Concat(node.Candidates.Keys)
                .SelectMany(technology => site.Technologies[technology].Modes)
                .FirstOrDefault(mode => mode.Input == Carrier.Electricity && site.CarrierOf(mode.Output).RemovesHeat)
                ?.Efficiency;
            if (cop is null)
            {
                continue;
            }

            var cause = power switch
            {
                { IsFromMeter: true } => "is a whole building's",
                { IsSynthetic: false } when Follows(site.Timeline, power, cooling, cop) =>
                    "rises with its cooling load as a chiller's power would",
                _ => null,
            };
            if (cause is not null)
            {
                findings.Warning(
                    $"nodes.{name}.loads.electricity",
                    $"cooling looks counted twice: the electric load of '{name}' {cause}, "
                        + "and the plan adds the chillers' power for the cooling load on top; "
                        + "add metered: true to the electric load to take the existing chillers out, "
                        + "or metered: false if it is without them"
                );
            }
        }
    }

    /// <summary>
    /// Regresses the electric load on the chillers' power, each less its mean at that hour of like days, so that the daily routine which
    /// drives both drops out. A load that holds the chillers has a slope near 1; fans and pumps alone give much less.
    /// </summary>
    private static bool Follows(Timeline timeline, Series power, Series cooling, Series cop)
    {
        var (xy, xx, yy) = (0.0, 0.0, 0.0);
        double Chiller(int step) => cooling[step] / cop[step];
        foreach (var steps in Enumerable.Range(0, timeline.Steps).GroupBy(step => (timeline[step].DayOfWeek, timeline[step].Hour)))
        {
            var (meanX, meanY) = (steps.Average(Chiller), steps.Average(step => power[step]));
            foreach (var step in steps)
            {
                var (x, y) = (Chiller(step) - meanX, power[step] - meanY);
                (xy, xx, yy) = (xy + (x * y), xx + (x * x), yy + (y * y));
            }
        }

        return timeline.Days.Count >= 28
            && xx > 0
            && xy > 0.6 * xx
            && 3 * xy * xy > xx * yy
            && Enumerable.Range(0, timeline.Steps).Count(step => Chiller(step) > power[step]) < 0.01 * timeline.Steps;
    }
}
