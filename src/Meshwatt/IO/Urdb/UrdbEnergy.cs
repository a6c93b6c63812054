using Meshwatt.Domain;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Urdb;

/// <summary>A record's prices per kWh, bought and sold.</summary>
internal sealed class UrdbEnergy(UrdbValue record, Action<string> warn)
{
    private readonly UrdbStructure? structure = UrdbStructure.Of(record, "energyratestructure");

    public IReadOnlyList<EnergyRule> Buying()
    {
        if (structure is null)
        {
            return [];
        }

        var periods = Periods(structure);
        double[] fuel = record["fueladjustmentsmonthly"] is { IsNothing: false } list
            ? [.. UrdbStructure.Twelve(list).Select(month => month.Number)]
            : new double[12];
        var rules = new List<EnergyRule>();
        foreach (var (period, months, table) in periods)
        {
            var (given, hasSteps) = (structure.Periods[period], UrdbSteps.AreIn(structure.Periods[period]));
            var tiers = hasSteps ? UrdbSteps.Tiers(given, period + 1, warn) : structure.Tiers(period);
            var (basis, scale) = tiers.Count > 1 ? Basis(hasSteps ? [.. given.Where(UrdbSteps.IsBlock)] : given) : (TierBasis.Month, 1);
            rules.AddRange(
                months
                    .GroupBy(month => fuel[month - 1])
                    .Select(same =>
                        UrdbRules.Priced(
                            new EnergyRule
                            {
                                Name = periods.Count > 1 ? $"period {period + 1}" : "",
                                Months = UrdbRules.Some([.. same]),
                                Table = table,
                                TiersPer = basis,
                                SharedTiers = tiers.Count > 1 && table is not null,
                            },
                            tiers.Select(tier => tier with { UpTo = tier.UpTo * scale, Rate = tier.Rate + same.Key })
                        )
                    )
            );
        }

        return rules;
    }

    /// <summary>Empty where no <c>sell</c> is above or below zero.</summary>
    public IReadOnlyList<EnergyRule> Selling()
    {
        if (structure is null || structure.Periods.SelectMany(tiers => tiers).All(tier => tier["sell"]?.IsNothing ?? true))
        {
            return [];
        }

        var rules = new List<EnergyRule>();
        foreach (var (period, months, table) in Periods(structure))
        {
            double[] prices = [.. structure.Periods[period].Select(tier => tier["sell"]?.Number).OfType<double>().Distinct()];
            if (prices.Length > 1)
            {
                warn($"sell differs between the tiers of period {period + 1}, which is not modelled; all its exports earn the first");
            }

            rules.Add(
                new()
                {
                    Name = $"period {period + 1}",
                    Months = UrdbRules.Some(months),
                    Table = table,
                    Rate = prices.FirstOrDefault(),
                }
            );
        }

        return rules;
    }

    /// <summary>What the year's surplus earns under net metering: the lowest <c>sell</c> of the periods in use, or else 0.</summary>
    public double SurplusRate()
    {
        var tiers = structure is null ? [] : Periods(structure).SelectMany(each => structure.Periods[each.Period]);
        double[] prices = [.. tiers.Select(tier => tier["sell"]?.Number).OfType<double>().Where(price => price != 0).Distinct()];
        var rate = Math.Max(0, prices.DefaultIfEmpty().Min());
        if (prices.Any(price => price != rate))
        {
            warn(
                Invariant($"under net metering sell prices only the year's surplus, which has one rate, {rate}; ")
                    + "if each exported kWh earns its period's sell, change dgrules to Net Billing Instantaneous"
            );
        }

        return rate;
    }

    private static List<(int Period, int[] Months, HourTable? Table)> Periods(UrdbStructure structure) =>
        [
            .. from each in structure.Hours("energyweekdayschedule", "energyweekendschedule")
            let simple = UrdbStructure.Simplify(each.Table)
            select (each.Period, simple.Months, simple.Table),
        ];

    /// <summary>What a period's edges are counted per, and what turns them into kWh per kW.</summary>
    private (TierBasis Basis, double Scale) Basis(IReadOnlyList<UrdbValue> tiers)
    {
        // The last tier has no edge, so its unit says nothing, and records often leave it at kWh.
        string[] units =
        [
            .. tiers
                .SkipLast(1)
                .Select(tier => tier["unit"]?.Text ?? "")
                .Where(unit => unit != "")
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        if (units.Length > 1)
        {
            throw tiers[0].Bad($"has a period whose tiers end in different units ({Wording.List(units)}), which cannot be billed");
        }

        var unit = units.FirstOrDefault() ?? tiers[^1]["unit"]?.Text ?? "kWh";
        var (amount, isDaily) = UrdbRules.Daily(unit);
        return amount.Split('/') switch
        {
            ["kwh"] => (isDaily ? TierBasis.Day : TierBasis.Month, 1),
            ["kwh", var power] when UrdbRules.KwOf(power, "energyratestructure", warn) is { } kw => (
                isDaily ? TierBasis.KwDay : TierBasis.Kw,
                1 / kw
            ),
            _ => throw tiers[0].Bad($"has tiers in {Wording.Quote(unit)}, and only kWh and kWh/kW, monthly or daily, can be billed"),
        };
    }
}
