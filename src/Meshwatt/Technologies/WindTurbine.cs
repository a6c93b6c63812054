using Meshwatt.Domain;

namespace Meshwatt.Technologies;

[TechnologyType("wind", "Wind turbines. Output may be curtailed.")]
internal sealed record WindTurbine : Renewable
{
    [Key(
        "The wind speed at which output begins, in m/s; by default 3. It rises in a straight line to `rated`.",
        Allow = Allowed.NotNegative
    )]
    public double? CutIn { get; init; }

    [Key("The wind speed at which output reaches the size, in m/s; by default 12.", Allow = Allowed.Positive)]
    public double? Rated { get; init; }

    [Key("The wind speed above which it stops, in m/s; by default 25, or the last point of `power_curve`.", Allow = Allowed.Positive)]
    public double? CutOut { get; init; }

    [Key(
        "Output at wind speeds in m/s, in place of `cut_in` and `rated`. It may be in any unit: its highest point stands for the size.",
        Allow = Allowed.NotNegative
    )]
    public Curve? PowerCurve { get; init; }

    [Key(
        "The wind speed in m/s, in place of the weather's. It is taken to be at the hub unless `speed_height_m` is given.",
        Allow = Allowed.NotNegative
    )]
    public Series? Speed { get; init; }

    [Key("The height at which `speed` was measured.", Allow = Allowed.Positive)]
    public double? SpeedHeightM { get; init; }

    [Key("The height of the hub; by default 30.", Allow = Allowed.Positive)]
    public double? HubHeightM { get; init; }

    [Key("Wind speed grows with height to this power; by default 0.14, as over open land.", Allow = Allowed.Share)]
    public double? Shear { get; init; }

    [Key("The share of output lost to wakes, thin air, wiring and faults; by default 0.", Allow = Allowed.Share)]
    public double? Losses { get; init; }

    [Key("The converter's kVA per kW, which lets it supply or absorb reactive power.", Allow = Allowed.Positive)]
    public double? KvaPerKw { get; init; }

    [Key("The sound power of one turbine in dB(A), for a node's `noise`.", Allow = Allowed.Positive)]
    public double? SoundPowerDb { get; init; }

    [Key("The radius of its rotor in metres. With `rpm` it gives the sound power, where that is not stated.", Allow = Allowed.Positive)]
    public double? RotorRadiusM { get; init; }

    [Key("The turns of its rotor in a minute, at rated output.", Allow = Allowed.Positive)]
    public double? Rpm { get; init; }

    /// <summary>In dB(A): as stated, or from the speed of the blades' tips and their length.</summary>
    internal override double? SoundPower =>
        SoundPowerDb
        ?? (
            (Rpm, RotorRadiusM) is ({ } rpm, { } radius)
                ? (50 * Math.Log10(rpm * Math.PI / 30 * radius)) + (10 * Math.Log10(radius)) - 1
                : null
        );

    internal override bool MakesNoise => true;

    internal override double? RatedKvaPerKw => KvaPerKw;

    protected override ResourceKind Kind => ResourceKind.Wind;

    protected override string UsualOutput => Carrier.Electricity;

    protected override IEnumerable<(string Key, object? Value)> ModelKeys =>
        [
            ("cut_in", CutIn),
            ("rated", Rated),
            ("cut_out", CutOut),
            ("power_curve", PowerCurve),
            ("speed", Speed),
            ("speed_height_m", SpeedHeightM),
            ("hub_height_m", HubHeightM),
            ("shear", Shear),
            ("losses", Losses),
        ];

    private Curve Characteristic => PowerCurve ?? new([(CutIn ?? 3, 0), (Rated ?? 12, 1)]);

    private double Stop => CutOut ?? PowerCurve?.Points[^1].X ?? 25;

    protected override (Series Yield, string Basis)? Model(Site site)
    {
        var (curve, stop, losses, hub, shear) = (Characteristic, Stop, Losses ?? 0, HubHeightM ?? 30, Shear ?? 0.14);
        var (start, top) = (curve.Points[0].X, curve.Points.Max(point => point.Y));
        var height = Speed is null ? site.Weather?.Year.WindHeightM : SpeedHeightM;
        if ((Speed is null && height is null) || top == 0)
        {
            return null;
        }

        var gain = Math.Pow(hub / height ?? 1, shear);
        double Share(double speed) => speed * gain < start || speed * gain > stop ? 0 : curve.At(speed * gain) / top * (1 - losses);
        var yield = Speed is null
            ? site.Weather!.Lay(row => Share(row.Wind))
            : new Series([.. Enumerable.Range(0, site.Timeline.Steps).Select(step => Share(Speed[step]))])
            {
                IsSynthetic = Speed.IsSynthetic,
            };
        var wind = height is null
            ? "the given speed at the hub"
            : Invariant($"wind at {height} m raised to a hub of {hub} m with a shear of {shear}");
        var shape = PowerCurve is null ? Invariant($"cut-in {start}, rated {curve.Points[1].X}") : "the given power curve";
        return (yield, Invariant($"{wind}, {shape}, cut-out {stop} m/s, losses {losses * 100:0.##}%"));
    }

    protected override void CheckModel(Site site, IFindings findings)
    {
        if (Speed is null && site.Weather?.Year.WindHeightM is null)
        {
            findings.Error(
                "",
                "this turbine needs a yield, a speed, or weather with wind speeds; "
                    + "add yield or speed to it, or weather: site.epw at the top of the case"
            );
        }

        if (Speed is null && SpeedHeightM is not null)
        {
            findings.Error(
                "speed_height_m",
                "speed_height_m describes speed, which is not given; for the height of the weather's wind, use its wind_height_m"
            );
        }
        else if (Speed is not null && SpeedHeightM is null && (HubHeightM ?? Shear) is not null)
        {
            findings.Error(
                "speed",
                "hub_height_m and shear need the height at which speed was measured; "
                    + "add speed_height_m, or remove them if speed is at the hub"
            );
        }

        if (PowerCurve is not null && (CutIn ?? Rated) is not null)
        {
            findings.Error("power_curve", "power_curve takes the place of cut_in and rated; keep one or the other");
        }
        else if (PowerCurve?.Points.All(point => point.Y == 0) ?? false)
        {
            findings.Error("power_curve", "power_curve has no output at any speed; write it as {3: 0, 8: 45, 12: 100, 25: 100}");
        }
        else if (PowerCurve is null && !(Characteristic.Points is [var (cutIn, _), var (rated, _)] && cutIn < rated && rated <= Stop))
        {
            findings.Error(
                "rated",
                Invariant($"cut_in, rated and cut_out are {Characteristic.Points[0].X}, {Characteristic.Points[1].X} and {Stop}, ")
                    + "but must rise in that order; all three are wind speeds in m/s"
            );
        }
        else if (PowerCurve is not null && CutOut is null && Stop < 18)
        {
            findings.Warning(
                "power_curve",
                Invariant($"power_curve ends at {Stop} m/s, so the turbine stops in any stronger wind; if it runs on, add cut_out")
            );
        }
    }
}
