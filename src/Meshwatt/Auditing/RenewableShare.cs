using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>The year's electricity, from a dispatch.</summary>
/// <param name="UsedKwh">What served loads, chillers, heat pumps and electric boilers take.</param>
/// <param name="OtherKwh">What is imported, or made by generators.</param>
internal sealed record RenewableShare(double UsedKwh, double OtherKwh)
{
    /// <summary>Exports earn nothing, and losses count against it.</summary>
    public double Share => UsedKwh > 0 ? Math.Max(0, 1 - (OtherKwh / UsedKwh)) : 1;

    public static RenewableShare Of(Site site, Dispatch dispatch)
    {
        var (used, other) = (0.0, 0.0);
        foreach (
            var (key, kw) in dispatch.Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Carrier: Carrier.Electricity })
        )
        {
            double Total(Func<double, double> part) =>
                kw.Select((value, step) => part(value) * dispatch.Schedule.Weights[step]).Sum() * dispatch.Schedule.Timeline.StepHours;
            var technology = key.Element == Element.Device ? site.Technologies.GetValueOrDefault(key.Name) : null;
            if (key.Element == Element.Grid || technology is { GivesOtherElectricity: true })
            {
                other += Total(value => Math.Max(0, value));
            }
            else if (key.Element is not (Element.Branch or Element.Node) && technology is not { GivesElectricity: true })
            {
                used -= Total(value => value);
            }
        }

        return new(used, other);
    }
}
