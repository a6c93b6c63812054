namespace Meshwatt.Domain;

/// <summary>A tariff's charges in a few words each.</summary>
internal static class TariffWords
{
    public static IEnumerable<(string Key, string Label, string Text)> Of(Tariff tariff) =>
        new (string Key, string Label, string? Text)[]
        {
            ("energy", "Energy", $"{Span(tariff.Energy)} per kWh{Tiers(tariff.Energy.Rules)}"),
            ("demand", "Demand", Demand(tariff)),
            ("fixed", "Fixed", Periodic("", tariff.FixedPerMonth, tariff.FixedPerDay, 0)),
            ("minimum", "Minimum", Periodic("at least ", tariff.MinimumPerMonth, tariff.MinimumPerDay, tariff.MinimumPerYear)),
            (
                "standby",
                "Standby",
                tariff.StandbyPerKw > 0 ? $"standby {Number(tariff.StandbyPerKw)} per kW of generators and month" : null
            ),
            ("tax", "Tax", tariff.TaxShare > 0 ? $"{Number(100 * tariff.TaxShare)}% tax" : null),
            ("read_dates", "Periods", tariff.ReadDates.Count > 0 ? "billed by read dates" : null),
            ("export", "Export", Export(tariff) + (tariff.ExportsStoredRenewables ? ", for renewables only" : "")),
        }
            .Where(part => part.Text is not null)
            .Select(part => (part.Key, part.Label, part.Text!));

    public static string Line(Tariff tariff) =>
        (tariff.Source is { } source ? source + ": " : "") + string.Join("; ", Of(tariff).Select(part => part.Text));

    private static string Tiers(IReadOnlyList<EnergyRule> rules) =>
        rules.FirstOrDefault(rule => rule.IsTiered)?.TiersPer switch
        {
            null => "",
            TierBasis.Month => ", in monthly tiers",
            TierBasis.Day => ", in daily tiers",
            _ => ", in tiers per kW of demand",
        };

    private static string? Demand(Tariff tariff) =>
        tariff.Demand.Count == 0
            ? null
            : $"demand {Prose.List([.. tariff.Demand.Select(rule => string.Join(" then ", rule.Blocks.Select(block => Number(block.Rate))))])} per kW and month"
                + (tariff.DemandWindowMinutes is { } minutes ? $", over {Number(minutes)} minutes" : "")
                + (tariff.Demand.Max(rule => rule.Ratchet?.Share) is { } share ? $", with a ratchet of {Number(100 * share)}%" : "");

    private static string? Periodic(string lead, double month, double day, double year) =>
        new[] { (month, "month"), (day, "day"), (year, "year") }
            .Where(each => each.Item1 > 0)
            .Select(each => $"{Number(each.Item1)} a {each.Item2}")
            .ToList()
            is { Count: > 0 } parts
            ? lead + Prose.List(parts)
            : null;

    private static string Export(Tariff tariff) =>
        tariff switch
        {
            { NetMetering: { } rule } => (rule.Carry == Carried.Kwh ? "net metering with kWh carried forward" : "net metering")
                + (rule.NonBypassable > 0 ? $", {Number(rule.NonBypassable)} non-bypassable" : "")
                + (rule.SurplusRate > 0 ? $", surplus earns {Number(rule.SurplusRate)}" : ""),
            { Export: { } prices } =>
                $"{(tariff.SellAll ? "all PV and wind output" : "export")} earns {Span(prices)}{(tariff.CarryForward is null ? "" : ", carried forward")}",
            _ => "no export",
        };

    private static string Span(Prices prices) =>
        string.Join(" to ", new[] { Number(prices.Range.Min), Number(prices.Range.Max) }.Distinct());

    private static string Number(double value) => Invariant($"{Math.Round(value, Math.Abs(value) < 1 ? 5 : 3) + 0.0:#,0.#####}");
}
