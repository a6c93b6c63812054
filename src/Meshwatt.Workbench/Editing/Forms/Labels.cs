using System.Text.RegularExpressions;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Forms;

/// <summary>The words of the forms. A key's name holds its unit, so both come from it.</summary>
internal static partial class Labels
{
    private const int LongestSummary = 140;

    private static readonly Dictionary<string, string> Units = new()
    {
        ["kw"] = "kW",
        ["kwh"] = "kWh",
        ["kva"] = "kVA",
        ["kvar"] = "kvar",
        ["kv"] = "kV",
        ["kg"] = "kg",
        ["m"] = "m",
        ["m2"] = "m²",
        ["c"] = "°C",
        ["db"] = "dB",
        ["ohm"] = "Ω",
        ["percent"] = "%",
    };

    private static readonly Dictionary<string, string> Words = new()
    {
        ["om"] = "O&M",
        ["co2"] = "CO₂",
        ["so2"] = "SO₂",
        ["nox"] = "NOx",
        ["soc"] = "state of charge",
        ["cop"] = "COP",
        ["pv"] = "PV",
        ["urdb"] = "published rate (URDB)",
        ["hvac"] = "thermostats",
        ["utc"] = "UTC",
        ["saidi"] = "SAIDI",
        ["saifi"] = "SAIFI",
    };

    private static readonly Dictionary<string, string> Whole = new()
    {
        ["c_rate"] = "C-rate (kW per kWh)",
        ["n_minus_1_hours"] = "N-1 hours",
        ["om_per_kw_year"] = "O&M per kW and year",
        ["om_per_kwh_year"] = "O&M per kWh and year",
        ["cost_fixed"] = "Fixed cost",
        ["lifetime"] = "Lifetime (years)",
        ["kva"] = "Rating (kVA)",
        ["kv"] = "Voltage (kV)",
        ["set"] = "Changes",
        ["r_ohm"] = "Resistance (Ω)",
        ["x_ohm"] = "Reactance (Ω)",
        ["r_ohm_per_km"] = "Resistance (Ω per km)",
        ["x_ohm_per_km"] = "Reactance (Ω per km)",
        ["r_percent"] = "Resistance (%)",
        ["x_percent"] = "Reactance (%)",
        ["zone"] = "Time zone",
        ["kw"] = "Power (kW)",
        ["kwh"] = "Capacity (kWh)",
        ["x"] = "x",
        ["y"] = "y",
    };

    /// <summary>The units that a key's name does not give, by its record and name. The currency is ¤.</summary>
    private static readonly Dictionary<(string Record, string Key), string> Unspoken = new()
    {
        [("node", "loads")] = "kW",
        [("tariff", "energy")] = "¤ per kWh",
        [("tariff", "export")] = "¤ per kWh",
        [("energy-rule", "rate")] = "¤ per kWh",
        [("demand-rule", "rate")] = "¤ per kW and month",
        [("fuel", "price")] = "¤ per unit",
        [("technology", "yield")] = "kW per kW",
        [("network", "voltage")] = "per unit",
        [("grid-connection", "voltage")] = "per unit",
    };

    /// <summary>
    /// The keys that most users of a record want, where it has too many to show at once. Required keys and written ones are shown too.
    /// </summary>
    private static readonly Dictionary<string, string[]> Usual = new()
    {
        ["node"] = ["loads", "existing", "candidates", "roof_m2"],
        ["technology"] = ["type", "cost_fixed", "cost_per_kw", "cost_per_kwh", "om_per_kw_year", "lifetime", "efficiency", "cop", "yield"],
        ["tariff"] = ["energy", "demand", "fixed_per_month", "export", "export_from"],
        ["energy-rule"] = ["rate", "months", "days", "hours"],
        ["demand-rule"] = ["rate", "months", "days", "hours"],
        ["fuel"] = ["price", "unit", "co2_kg_per_kwh"],
        ["grid-connection"] = ["node", "tariff", "import_limit_kw", "co2_kg_per_kwh"],
        ["series-source"] = ["file", "column", "unit"],
        ["sum"] = ["sum"],
        ["reading-keys"] = ["column", "unit"],
        ["weather-source"] = ["file", "latitude"],
        ["network"] = ["kv", "model", "voltage"],
        ["line"] = ["from", "to", "kva", "length_m", "r_ohm_per_km", "x_ohm_per_km"],
        ["transformer"] = ["from", "to", "kva", "r_percent", "x_percent"],
        ["pipe"] = ["from", "to", "carries", "kw", "loss"],
    };

    /// <summary><c>max_kw</c> is "Max (kW)", and <c>cost_per_kw</c> "Cost per kW (USD)".</summary>
    public static string Of(string record, FormKey key, string currency)
    {
        var parts = key.Name.Split('_');
        var at =
            Array.FindIndex(parts, Units.ContainsKey) is > 0 and var first && !parts.Take(first).Contains("per") ? first : parts.Length;
        var name = Whole.GetValueOrDefault(key.Name) ?? (Units.ContainsKey(parts[0]) ? Spell(parts) : Capital(Spell(parts[..at])));
        var unit =
            Whole.ContainsKey(key.Name) || at == parts.Length
                ? Unspoken.GetValueOrDefault((record, key.Name))?.Replace("¤", currency, StringComparison.Ordinal)
                    ?? (Money().IsMatch(key.Name) ? currency : null)
                : Spell(parts[at..]);
        return unit is null ? name : $"{name} ({unit})";
    }

    public static string Currency(YamlText text) => Values.TextOf(text.Root["currency"]) ?? "USD";

    public static string Capital(string words) => words.Length == 0 ? words : char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>The keys to show before the others are asked for, in their order.</summary>
    public static IEnumerable<string> Leading(KeysForm form) =>
        Usual.TryGetValue(form.Name, out var usual) ? usual : form.Keys.Select(key => key.Name);

    /// <summary>What is written at a place, on one line.</summary>
    public static string Summary(Slot slot)
    {
        var text =
            slot.Shown is KeysForm
                ? string.Join(
                    " · ",
                    KeyPath.Children(slot.Node).Select(entry => slot[entry.Step]).Select(part => $"{part.Label}: {Brief(part)}")
                )
                : Brief(slot);
        return text.Length > LongestSummary ? text[..LongestSummary] + "…" : text;
    }

    private static string Brief(Slot slot) =>
        (slot.Shown, slot.Node) switch
        {
            (Entry, _) => slot.Typed,
            (ListForm, YamlList list) => Invariant($"{list.Items.Count} listed"),
            (KeysForm { Short: { } key }, _) when slot[key].Node is not null => slot[key].Typed,
            _ => string.Join(", ", KeyPath.Children(slot.Node).Select(entry => entry.Step)),
        };

    private static string Spell(string[] parts) =>
        string.Join(' ', parts.Select(part => Units.GetValueOrDefault(part) ?? Words.GetValueOrDefault(part) ?? part));

    [GeneratedRegex("(?:^|_)(?:cost|price|capital)(?:_|$)|^(?:om|rebate|fixed|minimum|standby|payment|wages|lost_load)_per_")]
    private static partial Regex Money();
}
