using System.Text;
using static System.FormattableString;

namespace Meshwatt.Tests.Planning;

/// <summary>A small feasible case with a random choice of networks, tariffs, equipment and limits.</summary>
internal sealed class RandomCase(int seed, int? days = null)
{
    private readonly Random random = new(seed);

    public string Write()
    {
        var (hours, nodes) = (24 * (days ?? random.Next(1, 4)), random.Next(1, 4));
        var yaml = new StringBuilder(
            Invariant(
                $$"""
                format: 1
                time: {start: 2017-01-30, hours: {{hours}} }
                finance: {discount_rate: 0.05, co2_price_per_kg: {{Maybe(0.1)}} }
                fuels: {gas: {price: {{Between(0.02, 0.06)}}, co2_kg_per_kwh: 0.2} }
                tariffs:
                  t: {energy: [{rate: {{Between(0.15, 0.4)}}, hours: [14, 20]}, {rate: {{Between(0.05, 0.15)}} }], demand: [{rate: {{Maybe(
                    25
                )}} }], export: {{Maybe(0.04)}} }
                grid: {tariff: t, co2_kg_per_kwh: 0.5}
                technologies:
                  pv: {type: pv, yield: {{Series(hours, hour => hour % 24 is > 7 and < 17 ? Between(0.1, 0.9) : 0)}}, cost_fixed: {{Maybe(
                    30000
                )}}, cost_per_kw: {{Between(900, 2500)}} }
                  battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.9, min_soc: {{Maybe(0.2)}}, self_discharge: {{Maybe(
                    0.01
                )}}, min_kwh: {{Maybe(200)}}, cost_per_kwh: {{Between(150, 700)}}, lifetime: 12}
                  chp: {type: generator, fuel: gas, efficiency: 0.33, heat_per_kwh: 1.2, unit_kw: 60, cost_per_kw: {{Between(
                    1500,
                    5000
                )}}, om_per_kwh: 0.02}
                  boiler: {type: boiler, fuel: gas, efficiency: 0.85, cost_fixed: {{Maybe(8000)}}, cost_per_kw: 60}
                  pump: {type: heat-pump, cop: 3, cost_fixed: {{Maybe(8000)}}, cost_per_kw: {{Between(200, 900)}} }
                  tank: {type: heat-storage, c_rate: 0.3, discharge_efficiency: 0.95, cost_per_kwh: {{Between(10, 80)}} }
                nodes:

                """
            )
        );
        string[] options = ["pv: {max_kw: 400}", "battery: {}", "chp: {}", "pump: {}", "tank: {}"];
        for (var node = 0; node < nodes; node++)
        {
            var candidates = string.Join(", ", options.Where(_ => random.Next(2) == 0).Append("boiler: {}"));
            var loads = $"electricity: {Series(hours, _ => Between(30, 150))}, heat: {Series(hours, _ => Between(0, 120))}";
            yaml.AppendLine(Invariant($"  n{node}: {{loads: {{{loads}}}, power_factor: {1 - Maybe(0.1)}, candidates: {{{candidates}}}}}"));
        }

        if (nodes > 1)
        {
            var ends = Enumerable
                .Range(1, nodes - 1)
                .Select(node => (From: node - 1, To: node))
                .Concat(nodes == 3 && random.Next(2) == 0 ? [(2, 0)] : []);
            var lines = ends.Select(line =>
                Invariant($"{{from: n{line.From}, to: n{line.To}, r_ohm: {Between(0.2, 1)}, x_ohm: {Between(0.1, 0.6)}, kva: 400}}")
            );
            var pipes = random.Next(2) == 0 ? "{name: pipe, from: n0, to: n1, kw: 80, loss: 0.05}" : "";
            yaml.AppendLine(
                Invariant(
                    $"network: {{model: {(random.Next(3) == 0 ? "transport" : "ac")}, kv: 4, lines: [{string.Join(", ", lines)}], pipes: [{pipes}]}}"
                )
            );
        }

        return yaml.ToString();
    }

    private static string Series(int hours, Func<int, double> value) => Plans.List(Enumerable.Range(0, hours).Select(value));

    private double Between(double least, double most) => Math.Round(least + (random.NextDouble() * (most - least)), 3);

    private double Maybe(double most) => random.Next(2) == 0 ? 0 : Between(0, most);
}
