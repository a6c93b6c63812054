using System.Text;
using static System.FormattableString;

namespace Meshwatt.Tests.Networks;

/// <summary>
/// A radial feeder of long paths with short laterals, and a few hours on it. It has equipment at three buses, and may have charging,
/// capacitors, injections, fixed and controlled taps, ratings and priced lost load.
/// </summary>
internal sealed class RandomFeeder
{
    public const int Buses = 26;
    public const int Hours = 4;

    private readonly Random random;
    private readonly int[] parents;
    private readonly int[] equipped;
    private readonly string equipment;
    private readonly double? lostLoad;
    private readonly double shedding;

    /// <param name="seed">Draws it.</param>
    /// <param name="equipment">What those three buses have.</param>
    /// <param name="lostLoad">A price for the loads that draw none, which keeps their buses in the model.</param>
    /// <param name="shedding">The share of the loads that draw one.</param>
    public RandomFeeder(
        int seed,
        string equipment = "candidates: {pv: {max_kw: 4000}, engine: {}}",
        double? lostLoad = null,
        double shedding = 0.05
    )
    {
        (random, this.equipment, this.lostLoad, this.shedding) = (new(seed), equipment, lostLoad, shedding);
        parents = [-1, .. Enumerable.Range(1, Buses - 1).Select(bus => Chance(0.7) ? bus - 1 : random.Next(Math.Min(1, bus - 1), bus))];
        equipped = [random.Next(4, 10), random.Next(10, 18), random.Next(18, Buses)];
        var text = new StringBuilder(
            Invariant(
                $$$"""
                time: {hours: {{{Hours}}}}
                finance: {discount_rate: 0}
                fuels: {gas: {price: {{{Between(0.04, 0.08)}}}}}
                tariffs: {t: {energy: [0.1, 0.12, 0.08, 0.15], export: {{{Between(0.04, 0.07)}}}}}
                grid: {node: n0, tariff: t, voltage: {{{Between(0.995, 1.015)}}}}
                technologies:
                  pv: {type: pv, cost_per_kw: {{{Between(1500, 6000)}}}, lifetime: 25, yield: [0, 0.4, 1, 0]}
                  engine: {type: generator, fuel: gas, efficiency: 0.35, cost_per_kw: 800, lifetime: 20, kva_per_kw: 1.1}
                nodes:

                """
            )
        );
        text.AppendJoin('\n', Enumerable.Range(0, Buses).Select(Node));
        text.Append(Invariant($"\nnetwork:\n  kv: 11\n  voltage: [{Between(0.955, 0.985)}, {Between(1.018, 1.05)}]\n"));
        AddBranches(text);
        var others = Enumerable.Range(1, Buses - 1);
        var shunts = others.Where(_ => Chance(0.05)).Select(bus => Invariant($"{{node: n{bus}, kvar: {Between(10, 150)}}}"));
        var injections = others.Where(_ => Chance(0.05)).Select(bus => Invariant($"{{node: n{bus}, kw: {Profile(Between(50, 300))}}}"));
        Yaml = text.Append(Invariant($"  shunts: [{string.Join(", ", shunts)}]\n  injections: [{string.Join(", ", injections)}]\n"))
            .ToString();
    }

    public string Yaml { get; }

    private bool Chance(double share) => random.NextDouble() < share;

    private double Between(double least, double most) => Math.Round(least + ((most - least) * random.NextDouble()), 4);

    private string Profile(double peak) => Planning.Plans.List(Enumerable.Range(0, Hours).Select(_ => peak * Between(0.3, 1)));

    private string Node(int bus)
    {
        List<string> keys = [];
        if (bus > 0 && Chance(0.8))
        {
            keys.Add(Invariant($"loads: {{electricity: {Profile(Between(20, 250))}}}, power_factor: {Between(0.85, 1)}"));
            var price = Chance(shedding) ? Between(0.13, 0.4) : lostLoad;
            keys.AddRange(price is null ? [] : [Invariant($"lost_load_per_kwh: {{electricity: {price}}}")]);
        }

        keys.AddRange(equipped.Contains(bus) ? [equipment] : []);
        return Invariant($"  n{bus}: {{{string.Join(", ", keys)}}}");
    }

    private void AddBranches(StringBuilder text)
    {
        var (lines, transformers) = (new List<string>(), new List<string>());
        var (rating, charging, regulated) = (
            Chance(0.5) ? Between(1200, 2500) : 0,
            Chance(0.5) ? 2 : 0,
            Chance(0.25) ? random.Next(2, 8) : 0
        );
        for (var bus = 1; bus < Buses; bus++)
        {
            var ends = Chance(0.8) || bus == regulated ? $"from: n{parents[bus]}, to: n{bus}" : $"from: n{bus}, to: n{parents[bus]}";
            if (bus == regulated)
            {
                transformers.Add($"{{{ends}, kva: 8000, r_percent: 0.1, x_percent: 0.5, tap_control: {{voltage: 1.003, band: 0.012}}}}");
            }
            else if (Chance(0.08))
            {
                var tap = Chance(0.5) ? 1 : Between(0.996, 1.004);
                transformers.Add(
                    Invariant($"{{{ends}, kva: 6000, r_percent: 0.5, x_percent: 2, tap: {tap}, no_load_kw: {Between(0, 2)}}}")
                );
            }
            else
            {
                var impedance = Invariant($"r_ohm: {Between(0.02, 0.4)}, x_ohm: {Between(0.02, 0.4)}");
                var rated = rating > 0 && bus > 3 ? Invariant($", kva: {(Chance(0.85) ? rating : 2 * rating)}") : "";
                lines.Add(Invariant($"{{{ends}, {impedance}, charging_kvar: {Between(0, charging)}{rated}}}"));
            }
        }

        text.Append(Invariant($"  lines: [{string.Join(", ", lines)}]\n  transformers: [{string.Join(", ", transformers)}]\n"));
    }
}
