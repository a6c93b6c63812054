using Meshwatt.Domain;

namespace Meshwatt.IO.Urdb;

/// <summary>
/// A period whose tiers are blocks in kWh per kW and steps in kWh, read as NREL's System Advisor Model does. Steps lie inside the block
/// above them and replace its price. Those at the head of the list lie inside the first block, whose own price covers the rest of it.
/// </summary>
internal static class UrdbSteps
{
    public static bool AreIn(IReadOnlyList<UrdbValue> period) =>
        period.Any(IsBlock) && period.SkipLast(1).Any(tier => tier["unit"] is not null && !IsBlock(tier));

    public static bool IsBlock(UrdbValue tier) => tier["unit"]?.Text.Contains('/', StringComparison.Ordinal) == true;

    /// <summary>The tiers end to end, with the blocks' edges in the record's own unit.</summary>
    public static IReadOnlyList<Tier> Tiers(IReadOnlyList<UrdbValue> period, int number, Action<string> warn)
    {
        var (tiers, block) = (new List<Tier>(), period.First(IsBlock));
        foreach (var (i, given) in period.Index())
        {
            var (isLast, rate) = (i == period.Count - 1, UrdbStructure.Price(given));
            if (!IsBlock(given) && !isLast && given["unit"] is { } unit && !unit.Text.Equals("kWh", StringComparison.OrdinalIgnoreCase))
            {
                throw given.Bad($"has steps in {Wording.Quote(unit.Text)} inside blocks per kW, and only steps in kWh can be billed there");
            }

            block = IsBlock(given) ? given : block;
            if (isLast && !IsBlock(given) && End(block) is not null && tiers[^1].UpToKwh is not null)
            {
                throw given.Bad($"ends period {number} with a step inside a block per kW, so the kWh beyond that block have no price");
            }

            if (IsBlock(given) && !isLast && IsStep(i + 1))
            {
                if (given["rate"] is { IsNothing: false })
                {
                    warn($"the rate of tier {i + 1} of period {number} is not billed, since the kWh steps below it price that block");
                }

                continue;
            }

            var tier = isLast
                ? new() { Rate = rate }
                : new Tier
                {
                    UpTo = End(block),
                    UpToKwh = IsBlock(given) ? null : End(given),
                    Rate = rate,
                };
            if (tier.Limits.CompareTo(tiers.LastOrDefault()?.Limits ?? (0, double.PositiveInfinity)) <= 0 || tier.UpToKwh <= 0)
            {
                throw given.Bad(
                    $"needs a max in tier {i + 1} of period {number} that is above the one before, since max is where a tier ends"
                );
            }

            tiers.Add(tier);
            if (tier.IsEndless)
            {
                break;
            }
        }

        return tiers;

        // The last tier has no edge, so its unit says nothing, and records often leave it at kWh.
        bool IsStep(int index) => index < period.Count - 1 && !IsBlock(period[index]);
    }

    private static double? End(UrdbValue tier) => tier["max"]?.Number is < Tier.Endless and var max ? max : null;
}
