using Meshwatt.Climate;
using Meshwatt.Domain;

namespace Meshwatt.Technologies;

/// <summary>Panels on a roof, whose output follows the sun.</summary>
internal abstract record SolarCollector : Renewable
{
    [Key("Degrees from level, up to 90; by default 20.", Allow = Allowed.NotNegative)]
    public double? Tilt { get; init; }

    [Key("The compass bearing that the panels face: 90 is east and 180 south. By default they face the equator.")]
    public double? Azimuth { get; init; }

    [Key(
        "The share of output lost to dirt, shade, snow, wiring or pipes, and faults; by default 0.14 for PV and 0.1 for solar thermal.",
        Allow = Allowed.Share
    )]
    public double? Losses { get; init; }

    [Key("The share of light that the ground reflects; by default 0.2.", Allow = Allowed.Share)]
    public double? Albedo { get; init; }

    [Key("The kW that a m² of roof holds; needed at a node with `roof_m2`.", Allow = Allowed.Positive, Name = "kw_per_m2")]
    public double? KwPerM2 { get; init; }

    internal override double? RoofDensity => KwPerM2;

    public override bool TakesRoof => true;

    protected override ResourceKind Kind => ResourceKind.Sun;

    protected override IEnumerable<(string Key, object? Value)> ModelKeys =>
        [("tilt", Tilt), ("azimuth", Azimuth), ("losses", Losses), ("albedo", Albedo)];

    /// <summary>The keys of <see cref="OutputIn"/> in words, defaults included.</summary>
    protected abstract string Basis { get; }

    protected override (Series Yield, string Basis)? Model(Site site)
    {
        if (site.Weather is not { } weather)
        {
            return null;
        }

        var plane = new Plane(Tilt ?? 20, Azimuth ?? Equator(weather), Albedo ?? 0.2);
        return (
            weather.Lay(row => OutputIn(plane.LightIn(weather.Year, row), row)),
            Invariant($"tilt {plane.Tilt}°, azimuth {plane.Azimuth}°, albedo {plane.Albedo}, {Basis}")
        );
    }

    /// <summary>The kW per kW of size.</summary>
    protected abstract double OutputIn(Light light, WeatherRow weather);

    protected override void CheckModel(Site site, IFindings findings)
    {
        if (site.Weather is null)
        {
            findings.Error(
                "",
                "these panels need a yield, or weather to work it out from; add yield to them, or weather: site.epw at the top of the case"
            );
        }

        if (Tilt > 90)
        {
            findings.Error("tilt", "tilt runs from 0 (level) to 90 degrees (upright); to turn the panels, use azimuth");
        }

        if (Azimuth is < 0 or > 360)
        {
            findings.Error(
                "azimuth",
                "azimuth is a compass bearing from 0 to 360, with east at 90 and south at 180; if yours counts from south, add 180"
            );
        }
        else if (
            Azimuth is { } bearing
            && Tilt is not < 5
            && site.Weather is { Year.Latitude: < -15 or > 15 } weather
            && Math.Abs(Math.IEEERemainder(bearing - Equator(weather), 360)) > 135
        )
        {
            findings.Warning(
                "azimuth",
                Invariant($"azimuth {bearing} faces away from the midday sun; ")
                    + Invariant($"it is a compass bearing, so to face the equator here write {Equator(weather)}")
            );
        }
    }

    private static double Equator(Weather weather) => weather.Year.Latitude < 0 ? 0 : 180;
}
