using System.Text.RegularExpressions;

namespace Meshwatt.IO;

/// <summary>A unit that files use.</summary>
/// <param name="Name">How messages and the key <c>unit</c> spell it.</param>
/// <param name="Kind">What it measures.</param>
/// <param name="Factor">How many kW, kWh, or money or kg per kWh, one of it is.</param>
internal sealed partial record Unit(string Name, UnitKind Kind, double Factor)
{
    private const double Btu = 1055.05585262 / 3.6e6;
    private const double Pound = 0.45359237;

    /// <summary>Each with its other spellings, in capitals.</summary>
    private static readonly (Unit Unit, string Spellings)[] Known =
    [
        (new("W", UnitKind.Power, 1e-3), "WATT WATTS ВТ"),
        (new("kW", UnitKind.Power, 1), "KILOWATT KILOWATTS КВТ KWE KWTH"),
        (new("MW", UnitKind.Power, 1e3), "MEGAWATT MEGAWATTS МВТ MWE MWTH"),
        (new("GW", UnitKind.Power, 1e6), ""),
        (new("Btuh", UnitKind.Power, Btu), ""),
        (new("MBH", UnitKind.Power, 1e3 * Btu), "KBTUH"),
        (new("MMBH", UnitKind.Power, 1e6 * Btu), "MMBTUH"),
        (new("tons", UnitKind.Power, 12_000 * Btu), ""),
        (new("Wh", UnitKind.Energy, 1e-3), "WATTHOUR WATTHOURS"),
        (new("kWh", UnitKind.Energy, 1), "KWHR KWHS KILOWATTHOUR KILOWATTHOURS КВТЧ"),
        (new("MWh", UnitKind.Energy, 1e3), "MWHR MEGAWATTHOUR MEGAWATTHOURS МВТЧ"),
        (new("GWh", UnitKind.Energy, 1e6), ""),
        (new("J", UnitKind.Energy, 1 / 3.6e6), "JOULE JOULES"),
        (new("kJ", UnitKind.Energy, 1 / 3.6e3), ""),
        (new("MJ", UnitKind.Energy, 1 / 3.6), ""),
        (new("GJ", UnitKind.Energy, 1e3 / 3.6), ""),
        (new("kcal", UnitKind.Energy, 1.163e-3), ""),
        (new("Mcal", UnitKind.Energy, 1.163), ""),
        (new("Gcal", UnitKind.Energy, 1163), "ГКАЛ"),
        (new("Btu", UnitKind.Energy, Btu), "BTUS"),
        (new("kBtu", UnitKind.Energy, 1e3 * Btu), ""),
        (new("therm", UnitKind.Energy, 1e5 * Btu), "THERMS THM"),
        (new("MMBtu", UnitKind.Energy, 1e6 * Btu), "DTH DEKATHERM DEKATHERMS"),
        (new("ton-hours", UnitKind.Energy, 12_000 * Btu), "TONHOUR TONHOURS TONHR TONHRS"),
        (new("m3", UnitKind.Volume, 1), "M³ SM3 SMC NM3"),
        (new("ft3", UnitKind.Volume, 1), "FT³ SCF"),
        (new("ccf", UnitKind.Volume, 1), "HCF"),
        (new("Mcf", UnitKind.Volume, 1), ""),
        (new("gal", UnitKind.Volume, 1), "GALLON GALLONS"),
        (new("litres", UnitKind.Volume, 1), "LITRE LITER LITERS"),
        (new("kVA", UnitKind.Other, 1), ""),
        (new("kVAh", UnitKind.Other, 1), ""),
        (new("kvar", UnitKind.Other, 1), ""),
        (new("kvarh", UnitKind.Other, 1), "VARH"),
        // A thousand Btu to some, and a million to others.
        (new("MBtu", UnitKind.Other, 1), ""),
    ];

    private static readonly Dictionary<string, Unit> Spelt = Known
        .SelectMany(entry =>
            $"{entry.Unit.Name.ToUpperInvariant()} {entry.Spellings}"
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => (word, entry.Unit))
        )
        .ToDictionary();

    public static string Examples => "W, kW, MW, Btu/h, tons, Wh, kWh, MWh, J, MJ, GJ, therm, kBtu, MMBtu, $/MWh, cents/kWh, lb/kWh, g/kWh";

    /// <summary>The unit that the whole text names; null if there is none.</summary>
    public static Unit? Named(string text)
    {
        var parts = Per().Split(text.Trim(), 2);
        Unit? Simple(string part) => Spelt.GetValueOrDefault(string.Concat(part.Where(char.IsLetterOrDigit)).ToUpperInvariant());
        return parts is not [var above, var below] ? Simple(text)
            : Simple(above) is { Kind: UnitKind.Energy } energy && PerTime(energy, below.ToUpperInvariant()) is { } power ? power
            : Simple(above) is null && above.Length <= 8 && Simple(below) is { Kind: UnitKind.Energy } per ? Rate(WordsOf(above), per)
            : null;
    }

    /// <summary>The unit that a heading states, as in <c>Usage (kWh)</c>, <c>load_mw</c> or <c>LBMP ($/MWHr)</c>.</summary>
    /// <param name="text">The heading.</param>
    /// <param name="isRate">Whether it is known to be a price or an emission factor, so that an energy in it must be the
    /// denominator.</param>
    public static Unit? In(string text, bool isRate = false)
    {
        if (
            Brackets()
                .Matches(text)
                .Select(match => match.Groups[1].Value)
                .Append(text)
                .Select(Named)
                .FirstOrDefault(unit => unit is not null)
                is { } whole
            && !(isRate && whole.Kind == UnitKind.Energy)
        )
        {
            return whole;
        }

        var words = WordsOf(Size().Replace(text, ""));
        for (var i = 0; i < words.Length; i++)
        {
            var (before, after) = (i > 0 ? words[i - 1] : "", words.Skip(i + 1).Take(2).ToArray());
            if (
                (Spelt.GetValueOrDefault(words[i] + after.FirstOrDefault()) ?? Spelt.GetValueOrDefault(words[i])) is not { } unit
                || IsSomethingElse(words[i], before, after)
            )
            {
                continue;
            }

            unit =
                unit.Kind == UnitKind.Energy && before is "1000" or "X1000" or "000" or "THOUSAND" or "THOUSANDS"
                    ? new($"1000 {unit.Name}", unit.Kind, 1000 * unit.Factor)
                    : unit;
            return (unit.Kind, after) switch
            {
                (UnitKind.Energy, _) when isRate || before == "PER" => Rate(words[..i], unit),
                (UnitKind.Energy, ["PER", var time]) when PerTime(unit, time) is { } power => power,
                (UnitKind.Energy or UnitKind.Power, ["PER", var size])
                    when Spelt.GetValueOrDefault(size.TrimEnd('P')) is { Kind: UnitKind.Power } per => unit with
                {
                    Factor = unit.Factor / per.Factor,
                },
                _ => unit,
            };
        }

        return null;
    }

    /// <summary>The unit of speed in a heading's brackets, with the m/s in one of it; null if there is none.</summary>
    public static Unit? Speed(string heading) =>
        Bracketed(heading)?.ToUpperInvariant() switch
        {
            "M/S" or "MS" => new("m/s", UnitKind.Other, 1),
            "KM/H" or "KMH" or "KPH" => new("km/h", UnitKind.Other, 1 / 3.6),
            "MPH" or "MP/H" => new("mph", UnitKind.Other, 0.44704),
            "KN" or "KT" or "KTS" => new("knots", UnitKind.Other, 1852 / 3600.0),
            _ => null,
        };

    /// <summary>What stands in a heading's last brackets, if it is short enough to be a unit.</summary>
    public static string? Bracketed(string text) =>
        Brackets()
            .Matches(text)
            .Select(match => match.Groups[1].Value.Trim())
            .LastOrDefault(inside =>
                inside.Length <= 8
                && inside.Any(char.IsLetter)
                && !char.IsAsciiDigit(inside[0])
                && !inside.Contains(' ', StringComparison.Ordinal)
                && (inside.Length <= 4 || inside.Contains('/', StringComparison.Ordinal))
            );

    /// <summary>The words of a heading in capitals, with a slash as PER.</summary>
    public static string[] WordsOf(string text) =>
        [.. Word().Matches(text).Select(match => match.Value == "/" ? "PER" : match.Value.ToUpperInvariant())];

    private static Unit? PerTime(Unit energy, string time) =>
        time switch
        {
            "H" or "HR" or "HOUR" or "Ч" => new(energy.Name + "/h", UnitKind.Power, energy.Factor),
            "D" or "DAY" => new(energy.Name + "/day", UnitKind.Power, energy.Factor / 24),
            _ => null,
        };

    /// <summary>A size, as in <c>PV 5 MW</c>, or a name, as in <c>wing_w</c>.</summary>
    private static bool IsSomethingElse(string word, string before, string[] after) =>
        (before is [>= '0' and <= '9', ..] && before.All(char.IsAsciiDigit) && word is "W" or "KW" or "MW" && after.Length > 0)
        || (
            word is "W" or "J"
            && after is not ["PER", ..]
            && before
                is not (
                    "LOAD"
                    or "POWER"
                    or "DEMAND"
                    or "ENERGY"
                    or "IN"
                    or "P"
                    or "AC"
                    or "OUTPUT"
                    or "ELECTRICITY"
                    or "HEAT"
                    or "COOLING"
                )
        );

    private static Unit Rate(string[] above, Unit per)
    {
        var (name, factor) = above
            .Select(word =>
                word switch
                {
                    "C"
                    or "CT"
                    or "¢"
                    or "CENT"
                    or "CENTS"
                    or "P"
                    or "PENCE"
                    or "RP"
                    or "ÖRE"
                    or "ØRE"
                        when word.Length > 1
                            || word == "¢"
                            || word == above.LastOrDefault(other => other is not ("PER" or "CO2" or "CO2E" or "CO2EQ" or "CO₂")) => (
                        "cents",
                        0.01
                    ),
                    "LB" or "LBS" => ("lb", Pound),
                    "G" or "GCO2" or "GCO2E" or "GCO2EQ" or "GRAMS" => ("g", 1e-3),
                    "KG" or "KGCO2" or "KGCO2E" => ("kg", 1),
                    "T" or "TCO2" or "TCO2E" or "TONNE" or "TONNES" => ("t", 1e3),
                    _ => ("", 1.0),
                }
            )
            .LastOrDefault(found => found.Item1.Length > 0, ("", 1));
        return new(name.Length > 0 ? $"{name}/{per.Name}" : $"per {per.Name}", UnitKind.Rate, factor / per.Factor);
    }

    [GeneratedRegex(@"\s*/\s*|(?:^|[ _])per[ _]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Per();

    [GeneratedRegex(@"[(\[（]([^()\[\]（）]*)[)\]）]")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"[(\[][0-9.,]+ ?[kM]?W[)\]]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Size();

    [GeneratedRegex(@"[\p{L}\p{N}]+|[/¢]")]
    private static partial Regex Word();
}

internal enum UnitKind
{
    Power,

    /// <summary>The energy of each row.</summary>
    Energy,

    /// <summary>Money or mass per energy.</summary>
    Rate,

    /// <summary>Fuel whose energy needs its heating value.</summary>
    Volume,

    /// <summary>Known, and not to be taken for any of the others.</summary>
    Other,
}
