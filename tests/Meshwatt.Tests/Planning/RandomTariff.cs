using static System.FormattableString;

namespace Meshwatt.Tests.Planning;

/// <summary>
/// A few days of a building with PV on offer, under a tariff drawn from the whole language. Every edge and minimum is near enough to
/// matter.
/// </summary>
internal sealed class RandomTariff(int seed)
{
    private readonly Random random = new(seed);

    /// <summary>Whether every energy rule has blocks per kW with steps inside, under a ratchet.</summary>
    public bool HasSteps { get; init; }

    /// <summary>The case. Where <paramref name="hasStorage"/>, a battery is on offer too.</summary>
    public string Write(bool hasStorage)
    {
        var (hours, minutes) = (24 * random.Next(3, 6), Chance(0.15) ? 30 : 60);
        var steps = Enumerable.Range(0, hours * 60 / minutes).Select(step => step * minutes / 60).ToList();
        var cloud = Enumerable.Range(0, hours / 24).Select(_ => Between(0.2, 1)).ToList();
        var (tariff, isOnNode) = (Tariff(minutes), Chance(0.3));
        return Invariant(
            $$$"""
            format: 1
            time: {start: 2017-01-29, hours: {{{hours}}}, step_minutes: {{{minutes}}}}
            finance: {discount_rate: 0}
            tariffs:
              t: { {{{tariff}}} }
            grid: {{{(isOnNode ? "{}" : "{tariff: t}")}}}
            technologies:
              pv: {type: pv, cost_per_kw: {{{Between(600, 3500)}}}, lifetime: 10, yield: {{{Plans.List(
                steps.Select(hour => cloud[hour / 24] * Math.Max(0, 1 - (Math.Abs((hour % 24) - 12) / 5.0)))
            )}}}}
              battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.9, cost_per_kwh: {{{Between(
                150,
                700
            )}}}, lifetime: 10, charge_from: {{{(Chance(0.4) ? "renewables" : "any")}}}}
            nodes:
              site:
                loads: {electricity: {{{Plans.List(
                steps.Select(hour => Between(4, 10) + (hour % 24 is >= 16 and < 21 ? Between(0, 10) : 0))
            )}}}}
                candidates: {pv: {max_kw: {{{random.Next(20, 150)}}}}, battery: {max_kwh: {{{(hasStorage ? 60 : 0)}}}}}
                {{{(isOnNode ? "tariff: t" : "")}}}
            """
        );
    }

    private string Tariff(int minutes)
    {
        var shared = Chance(0.15) ? ", shared_tiers: true" : "";
        List<string> keys =
        [
            $"energy: [{{hours: [14, 20], {Energy(shared)}}}, {{{Energy(shared)}}}]",
            $"demand: [{string.Join(", ", Enumerable.Range(0, HasSteps ? 1 : random.Next(3)).Select(Demand))}]",
        ];
        Maybe(0.3, Invariant($"fixed_per_month: {Between(0, 20)}"));
        Maybe(0.3, Invariant($"minimum_per_month: {Between(10, 500)}"));
        Maybe(0.15, Invariant($"minimum_per_year: {Between(500, 12000)}"));
        Maybe(0.3, "tax_share: 0.1");
        Maybe(0.3, "read_dates: [2017-01-30, 2017-01-31]");
        Maybe(minutes < 60 ? 0.7 : 0, "demand_window_minutes: 60");
        var netting = Invariant($"non_bypassable: {(Chance(0.7) ? 0.02 : 0)}, surplus_rate: {(Chance(0.5) ? 0.03 : 0)}");
        Maybe(
            0.9,
            random.Next(8) switch
            {
                0 => "export: 0.04",
                1 => "export: [{hours: [12, 13], days: weekends, rate: 0.45}, {rate: 0.02}]",
                2 => Invariant($"export: 0.05, carry_forward: {{payout_share: {random.Next(3) / 2.0}}}"),
                3 => Invariant($"export: {Between(0.05, 0.3)}, sell_all: true"),
                4 => $"net_metering: {{{netting}, carry: kwh}}",
                _ => $"net_metering: {{{netting}}}",
            }
        );
        Maybe(keys[^1].Contains("sell_all", StringComparison.Ordinal) ? 0 : 0.5, $"export_from: {(Chance(0.75) ? "renewables" : "any")}");
        return string.Join(", ", keys);

        void Maybe(double chance, string key) => keys.AddRange(Chance(chance) ? [key] : []);
    }

    private string Energy(string shared) =>
        random.Next(6) switch
        {
            _ when HasSteps => $"tiers_per: kw, {Steps()}{shared}",
            0 or 1 => Invariant($"rate: {Between(0.06, 0.4)}"),
            2 => $"tiers_per: day, {Tiers(10, 80, 0.06, 0.4)}{shared}",
            3 => $"tiers_per: kw, {(Chance(0.5) ? Tiers(1, 10, 0.06, 0.4, falling: true) : Steps())}",
            _ => $"{Tiers(20, 200, 0.06, 0.4)}{shared}",
        };

    /// <summary>Two blocks per kW, each with a step that may lie inside it or on either side.</summary>
    private string Steps()
    {
        var (first, second) = (Between(1, 6), Between(7, 14));
        string[] ends = [Step(first), Invariant($"up_to: {first}, "), Step(second), Invariant($"up_to: {second}, "), ""];
        var rates = ends.Select(_ => Between(0.06, 0.4)).OrderDescending();
        return $"tiers: [{string.Join(", ", ends.Zip(rates, (end, rate) => Invariant($"{{{end}rate: {rate}}}")))}]";

        string Step(double block) => Invariant($"up_to: {block}, up_to_kwh: {Between(10, 25 * block)}, ");
    }

    private string Demand(int index) =>
        "{"
        + (index > 0 ? "hours: [16, 21], " : "")
        + (Chance(0.5) ? Invariant($"rate: {Between(2, 20)}") : Tiers(3, 9, 0, 25))
        + (Chance(0.4) || HasSteps ? Invariant($", ratchet: {{share: {Between(0.7, 1)}, previous_months: 11}}") : "")
        + "}";

    private string Tiers(double leastWidth, double mostWidth, double leastRate, double mostRate, bool falling = false)
    {
        var (edge, rates) = (0.0, Enumerable.Range(0, random.Next(2, 4)).Select(_ => Between(leastRate, mostRate)).ToList());
        rates = falling ? [.. rates.OrderDescending()] : rates;
        var tiers = rates.Select(
            (rate, i) =>
                i == rates.Count - 1
                    ? Invariant($"{{rate: {rate}}}")
                    : Invariant($"{{up_to: {edge += Between(leastWidth, mostWidth):0.###}, rate: {rate}}}")
        );
        return $"tiers: [{string.Join(", ", tiers)}]";
    }

    private bool Chance(double share) => random.NextDouble() < share;

    private double Between(double least, double most) => Math.Round(least + ((most - least) * random.NextDouble()), 3);
}
