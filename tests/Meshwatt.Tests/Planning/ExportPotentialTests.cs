using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using static System.FormattableString;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Planning;

/// <summary>The limit that a meter's sizes put on its yearly surplus.</summary>
public sealed class ExportPotentialTests
{
    /// <summary>The surplus pays for more PV, so the limit is met, also by a battery that runs down.</summary>
    [Fact]
    public void It_cuts_off_no_plan() => Seeded.Sample(Gen.Int[0, 1_000_000], 8, seed =>
        {
            var random = new Random(seed);
            var load = List(Enumerable.Range(0, 24).Select(_ => 5 + (5 * random.NextDouble())));
            var existing = random.Next(2) == 0 ? "{}" : "{battery: {kwh: 40, initial_soc: 1, final_soc: 0}}";
            var yaml = Invariant(
                $$$"""
                {{{OneDay}}}
                tariffs:
                  t: {energy: [{rate: 0.4, hours: [16, 21]}, {rate: 0.2}], net_metering: {non_bypassable: 0.02, surplus_rate: 0.1}}
                grid: {tariff: t}
                technologies:
                  pv: {type: pv, yield: {{{Sun}}}, cost_per_kw: {{{random.Next(1000, 3000)}}}, lifetime: 10}
                  battery: {type: battery, c_rate: 0.5, charge_efficiency: 0.95, cost_per_kwh: {{{random.Next(50, 400)}}}, lifetime: 10}
                nodes:
                  site: {loads: {electricity: {{{load}}} }, existing: {{{existing}}}, candidates: {pv: {max_kw: 80}, battery: {max_kwh: 90}} }
                """
            );
            var site = CaseReader.Parse(yaml, "case.yaml", Places.Root, []);
            SiteModel Model() => new(site, Schedule.Year(site.Timeline), SolveMethod.Whole, new ModelSettings());
            var (limited, free) = (Model(), Model());
            var rows = free.Problem.Shared.Rows;
            var place = rows.FindIndex(row => row.Label.Group.Name.EndsWith(".potential", StringComparison.Ordinal));
            rows[place] = rows[place] with { Upper = double.PositiveInfinity };

            var exact = new SolveOptions(1e-7, Budget.Unlimited);
            Assert.Equal(free.Solve(exact).Best!.Cost, limited.Solve(exact).Best!.Cost, 0.05);
        });
}
