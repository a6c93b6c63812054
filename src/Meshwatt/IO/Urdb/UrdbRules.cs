using Meshwatt.Domain;

namespace Meshwatt.IO.Urdb;

/// <summary>What the energy and the demand structures of a record share.</summary>
internal static class UrdbRules
{
    private const double KwPerHorsepower = 0.7457;

    public static T Priced<T>(T rule, IEnumerable<Tier> tiers)
        where T : PricedRule =>
        tiers.ToArray() is var all && all is [var only] ? rule with { Rate = only.Rate } : rule with { Tiers = all };

    /// <summary>Null for all twelve.</summary>
    public static int[]? Some(int[] months) => months.Length == 12 ? null : months;

    /// <summary>A unit in lower case, without the word "daily", and whether it had that.</summary>
    public static (string Unit, bool IsDaily) Daily(string unit) =>
        unit.ToLowerInvariant() is var lower && lower.EndsWith("daily", StringComparison.Ordinal)
            ? (lower[..^5].Trim(), true)
            : (lower, false);

    /// <summary>The kW in a unit of power; null for any other word.</summary>
    public static double? KwOf(string unit, string field, Action<string> warn)
    {
        if (unit == "kva")
        {
            warn($"{field} counts kVA, which is billed as kW; at a power factor below 1 the real bill differs");
        }

        return unit switch
        {
            "kw" or "kva" => 1,
            "hp" => KwPerHorsepower,
            _ => null,
        };
    }
}
