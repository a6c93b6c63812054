using Meshwatt.Climate;
using Meshwatt.Domain;

namespace Meshwatt.Technologies;

[TechnologyType(
    "pv",
    "Photovoltaic panels. Where the yield comes from the weather, their size is the panels' DC rating. Output may be curtailed."
)]
internal sealed record Photovoltaic : SolarCollector
{
    [Key("The panels' DC rating over the inverter's AC rating, at which output is clipped; by default 1.2.", Allow = Allowed.Ratio)]
    public double? DcAcRatio { get; init; }

    [Key("The inverter's nominal efficiency; by default 0.96.", Allow = Allowed.PositiveShare)]
    public double? InverterEfficiency { get; init; }

    [Key("The change in output for each °C that the cells are above 25; by default -0.0037.", Allow = Allowed.Rate)]
    public double? TemperatureCoefficient { get; init; }

    [Key("`rack` (the default) lets air pass behind the panels; `flush` lies close on a roof and runs hotter.")]
    public Mounting? Mounting { get; init; }

    [Key("The inverter's kVA per kW, which lets it supply or absorb reactive power.", Allow = Allowed.Positive)]
    public double? KvaPerKw { get; init; }

    internal override double? RatedKvaPerKw => KvaPerKw;

    protected override string UsualOutput => Carrier.Electricity;

    protected override IEnumerable<(string Key, object? Value)> ModelKeys =>
        [
            .. base.ModelKeys,
            ("dc_ac_ratio", DcAcRatio),
            ("inverter_efficiency", InverterEfficiency),
            ("temperature_coefficient", TemperatureCoefficient),
            ("mounting", Mounting),
        ];

    protected override string Basis =>
        Invariant($"losses {Lost * 100:0.##}%, DC/AC {Ratio}, inverter {Inverter * 100:0.##}%, {PerDegree * 100:0.###}% per °C, ")
        + Invariant($"{(IsFlush ? "flush on a roof" : "on an open rack")}");

    private double Lost => Losses ?? 0.14;

    private double Ratio => DcAcRatio ?? 1.2;

    private double Inverter => InverterEfficiency ?? 0.96;

    private double PerDegree => TemperatureCoefficient ?? -0.0037;

    private bool IsFlush => Mounting == Technologies.Mounting.Flush;

    /// <summary>Sandia's cell temperature, then the module and the inverter of PVWatts version 5.</summary>
    protected override double OutputIn(Light light, WeatherRow weather)
    {
        var (calm, perWind, inside) = IsFlush ? (-2.98, -0.0471, 1) : (-3.56, -0.075, 3);
        var cellC = weather.AirC + (light.Total * (Math.Exp(calm + (perWind * weather.Wind)) + (inside / 1000.0)));
        var dc = light.BehindGlass / 1000 * (1 + (PerDegree * (cellC - 25))) * (1 - Lost);
        var load = dc * Inverter * Ratio;
        return dc <= 0 ? 0
            : load >= 1 ? 1 / Ratio
            : Math.Clamp(dc * Math.Min(Inverter / 0.9637 * (0.9858 - (0.0162 * load) - (0.0059 / load)), 1), 0, 1 / Ratio);
    }

    protected override void CheckModel(Site site, IFindings findings)
    {
        base.CheckModel(site, findings);
        if (TemperatureCoefficient is < -0.01 or > 0)
        {
            findings.Error(
                "temperature_coefficient",
                "temperature_coefficient is a loss of less than 1% for each °C; write it as -0.0037 or -0.37%"
            );
        }

        if (DcAcRatio is < 0.5 or > 3)
        {
            findings.Warning(
                "dc_ac_ratio",
                Invariant($"dc_ac_ratio is {DcAcRatio}, and is seldom outside 1 to 1.5; it is the panels' kW over the inverter's")
            );
        }
    }
}

internal enum Mounting
{
    Rack,
    Flush,
}
