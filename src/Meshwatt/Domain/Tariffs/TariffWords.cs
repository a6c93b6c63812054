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

    private static string? Demand(Tariff tariff)
    {
        if (tariff.Demand.Count == 0)
        {
            return null;
        }

        var rates = tariff.Demand.Select(rule => string.Join(" then ", rule.Blocks.Select(block => Number(block.Rate))));
        var window = tariff.DemandWindowMinutes is { } minutes ? $", over {Number(minutes)} minutes" : "";
        var ratchet = tariff.Demand.Max(rule => rule.Ratchet?.Share) is { } share ? $", with a ratchet of {Number(100 * share)}%" : "";
        return $"demand {Prose.List([.. rates])} per kW and month{window}{ratchet}";
    }

    private static string? Periodic(string lead, double month, double day, double year)
    {
        (double Amount, string Period)[] charges = [(month, "month"), (day, "day"), (year, "year")];
        var parts = charges.Where(each => each.Amount > 0).Select(each => $"{Number(each.Amount)} a {each.Period}").ToList();
        return parts.Count > 0 ? lead + Prose.List(parts) : null;
    }

    private static string Export(Tariff tariff)
    {
        if (tariff.NetMetering is { } rule)
        {
            var kind = rule.Carry == Carried.Kwh ? "net metering with kWh carried forward" : "net metering";
            var nonBypassable = rule.NonBypassable > 0 ? $", {Number(rule.NonBypassable)} non-bypassable" : "";
            var surplus = rule.SurplusRate > 0 ? $", surplus earns {Number(rule.SurplusRate)}" : "";
            return kind + nonBypassable + surplus;
        }

        if (tariff.Export is not { } prices)
        {
            return "no export";
        }

        var sold = tariff.SellAll ? "all PV and wind output" : "export";
        var carried = tariff.CarryForward is null ? "" : ", carried forward";
        return $"{sold} earns {Span(prices)}{carried}";
    }

    private static string Span(Prices prices) =>
        string.Join(" to ", new[] { Number(prices.Range.Min), Number(prices.Range.Max) }.Distinct());

    private static string Number(double value) => Invariant($"{Math.Round(value, Math.Abs(value) < 1 ? 5 : 3) + 0.0:#,0.#####}");
}
