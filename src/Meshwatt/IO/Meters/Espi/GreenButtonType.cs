namespace Meshwatt.IO.Meters.Espi;

/// <summary>What the readings of a Green Button channel measure. The codes are those of the ESPI schema.</summary>
internal sealed record GreenButtonType
{
    /// <param name="type">The ReadingType; null where there is none.</param>
    /// <param name="block">Some utilities give the unit and the step here instead.</param>
    /// <param name="service">The kind of the usage point's ServiceCategory.</param>
    public GreenButtonType(GreenButtonFeed.Resource? type, GreenButtonFeed.Resource block, double? service)
    {
        double? Code(string field) => type?.Number(field);
        var (name, factor) = Code("uom") is { } uom and not 0 ? UnitOf(uom) : (block.Fields.GetValueOrDefault("unitOfMeasure"), 1);
        var power = Code("powerOfTenMultiplier") ?? block.Number("powerOfTenMultiplier") ?? 0;
        StatesUnit = name is not null;
        Unit = Unit.Named(name ?? "");
        UnitName = Unit?.Name ?? name ?? "no unit";
        Factor = power is >= -12 and <= 12 ? factor * Math.Pow(10, power) : null;
        Commodity = CommodityOf(Code("commodity"), service, Unit);
        Flow = Code("flowDirection") switch
        {
            10 or 19 => Flow.Export,
            4 => Flow.Net,
            20 or 21 => Flow.Total,
            _ => Flow.Import,
        };
        Seconds = (Code("intervalLength") ?? block.Number("secondsPerInterval")) is >= 1 and <= Clock.Day and var seconds
            ? (long)seconds
            : null;
        Quality = QualityOf(Code("defaultQuality"));
        IsPart =
            Code("phase") is 32 or 33 or 64 or 65 or 128 or 129 or 256 or 272 or 512 or 528
            || Code("tou") > 0
            || Code("consumptionTier") > 0;

        var isPower = Unit?.Kind == UnitKind.Power;
        IsRegister = !isPower && Code("accumulationBehaviour") is 1 or 2 or 3 or 9 or 13 or 14;
        IsExtreme = isPower && (Code("dataQualifier") is not (null or 0 or 2 or 12 or 26) || Code("accumulationBehaviour") is 2 or 3);
    }

    public bool StatesUnit { get; }

    /// <summary>Null where it is not stated, or is none of energy, power or volume.</summary>
    public Unit? Unit { get; }

    public string UnitName { get; }

    /// <summary>What turns a value into the unit; null where the multiplier is not valid.</summary>
    public double? Factor { get; }

    public Commodity Commodity { get; }

    public Flow Flow { get; }

    /// <summary>The length of a reading that does not give its own.</summary>
    public long? Seconds { get; }

    /// <summary>That of a reading that does not give its own.</summary>
    public Quality Quality { get; }

    /// <summary>Whether it covers one phase, one time of use or one tier.</summary>
    public bool IsPart { get; }

    /// <summary>Whether the values count up, as the dial of a meter does.</summary>
    public bool IsRegister { get; }

    /// <summary>Whether a power is a highest or lowest one, or a sum of those, and not the mean of its interval.</summary>
    public bool IsExtreme { get; }

    /// <summary>How directly it gives what was used, from 0 for the best.</summary>
    public int Rank =>
        Unit?.Kind switch
        {
            _ when Factor is null => 6,
            UnitKind.Energy when Flow != Flow.Total => IsRegister ? 2 : 0,
            UnitKind.Power when Flow != Flow.Total && !IsExtreme => 1,
            UnitKind.Volume => 3,
            UnitKind.Energy or UnitKind.Power => 4,
            _ => Unit is not null || !StatesUnit ? 5 : 6,
        };

    public string Heading =>
        $"{Commodity} {Flow}".ToLowerInvariant()
        + (
            IsRegister ? " register"
            : IsExtreme ? " peak"
            : ""
        )
        + $" in {UnitName}";

    public static Quality QualityOf(double? code) =>
        code switch
        {
            10 => Quality.Failed,
            8 or 9 or 12 or 15 => Quality.Estimated,
            _ => Quality.Measured,
        };

    private static (string? Name, double Factor) UnitOf(double uom) =>
        uom switch
        {
            31 => ("J", 1),
            38 => ("W", 1),
            72 => ("Wh", 1),
            132 => ("Btu", 1),
            133 => ("Btu/h", 1),
            169 => ("therm", 1),
            42 or 166 or 167 => ("m3", 1),
            119 or 120 => ("ft3", 1),
            128 => ("gal", 1),
            130 => ("litres", 4.54609),
            134 or 156 or 157 => ("litres", 1),
            61 => ("kVA", 1e-3),
            63 => ("kvar", 1e-3),
            71 => ("kVAh", 1e-3),
            73 => ("kvarh", 1e-3),
            5 => ("amperes", 1),
            29 => ("volts", 1),
            _ => (Invariant($"uom {uom}"), 1),
        };

    /// <summary>Feeds that leave the commodity out, or at electricity, still tell it by their service or their unit.</summary>
    private static Commodity CommodityOf(double? code, double? service, Unit? unit) =>
        (code, service) switch
        {
            (7 or 8 or 17, _) => Commodity.Gas,
            (10, _) => Commodity.Steam,
            (12, _) => Commodity.Heat,
            (13, _) => Commodity.Cooling,
            (9 or 11 or 14, _) => Commodity.Water,
            (not (null or 0 or 1 or 2 or 26), _) => Commodity.Other,
            (null or 0, 1) => Commodity.Gas,
            (null or 0, 2 or 6) => Commodity.Water,
            (null or 0, 4) => Commodity.Heat,
            _ => unit?.Name switch
            {
                "therm" or "m3" or "ft3" or "ccf" or "Mcf" => Commodity.Gas,
                "gal" or "litres" => Commodity.Water,
                "Btu" or "Btu/h" when code is null or 0 => Commodity.Heat,
                _ => Commodity.Electricity,
            },
        };
}

internal enum Commodity
{
    Electricity,
    Gas,
    Steam,
    Heat,
    Cooling,
    Water,
    Other,
}

internal enum Flow
{
    Import,
    Export,

    /// <summary>Import less export.</summary>
    Net,

    /// <summary>Import plus export.</summary>
    Total,
}

/// <summary>How far a reading can be trusted, from the best to the worst.</summary>
internal enum Quality
{
    Measured,
    Estimated,

    /// <summary>It failed the utility's checks, and nobody confirmed it.</summary>
    Failed,
}
