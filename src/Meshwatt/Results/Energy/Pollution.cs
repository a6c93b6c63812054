using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>What fuels and imports emit besides CO₂, over the weighted steps of a dispatch.</summary>
public sealed record Pollution
{
    internal Pollution(double so2Kg, double noxKg) => (So2Kg, NoxKg) = (so2Kg, noxKg);

    public double So2Kg { get; internal init; }

    public double NoxKg { get; internal init; }

    public static Pollution Of(Site site, Dispatch dispatch)
    {
        var (schedule, so2, nox) = (dispatch.Schedule, 0.0, 0.0);
        double Total(Func<int, double> perHour) =>
            schedule.Timeline.StepHours * Enumerable.Range(0, schedule.Steps.Count).Sum(step => schedule.Weights[step] * perHour(step));
        foreach (var (key, kw) in dispatch.Traces)
        {
            if (
                key is { Element: Element.Device, Quantity: Quantity.Fuel }
                && site.Technologies.GetValueOrDefault(key.Name)?.Burner is { Fuel: { } name } burner
            )
            {
                var (fuel, kwh) = (site.Fuels[name], Total(step => kw[step]));
                (so2, nox) = (so2 + (fuel.So2KgPerKwh * kwh), nox + ((burner.NoxKgPerKwh ?? fuel.NoxKgPerKwh) * kwh));
            }
            else if (
                key is { Element: Element.Grid, Quantity: Quantity.Injection }
                && site.Grid.FirstOrDefault(grid => grid.Name == key.Name) is { } grid
            )
            {
                double Imported(double[] factors) => Total(step => factors[step] * Math.Max(0, kw[step]));
                (so2, nox) = (so2 + Imported(schedule.Values(grid.So2KgPerKwh)), nox + Imported(schedule.Values(grid.NoxKgPerKwh)));
            }
        }

        return new(so2, nox);
    }

    /// <summary>The weighted mean over futures; null where none has a factor.</summary>
    internal static Pollution? Mean(IReadOnlyList<(double Weight, Pollution? Kg)> futures) =>
        futures.All(future => future.Kg is null)
            ? null
            : new(
                futures.Sum(future => future.Weight * future.Kg?.So2Kg ?? 0),
                futures.Sum(future => future.Weight * future.Kg?.NoxKg ?? 0)
            );

    /// <summary>Null where the case gives no factor, or there is no dispatch.</summary>
    internal static Pollution? In(Site site, Dispatch? dispatch) => dispatch is not null && HasFactors(site) ? Of(site, dispatch) : null;

    private static bool HasFactors(Site site) =>
        site.Fuels.Values.Any(fuel => fuel.So2KgPerKwh + fuel.NoxKgPerKwh > 0)
        || site.Grid.Any(grid => grid.So2KgPerKwh.Max + grid.NoxKgPerKwh.Max > 0)
        || site.Technologies.Values.Any(technology => technology.Burner is { NoxKgPerKwh: > 0 });
}
