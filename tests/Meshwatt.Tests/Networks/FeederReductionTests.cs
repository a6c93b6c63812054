using System.Numerics;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Feeders;
using Meshwatt.PowerFlow;
using Meshwatt.Results;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Studies.Solving;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Networks;

/// <summary>Buses without decisions leave the AC model. It is held against the exact flow, and against the model of every bus.</summary>
public sealed class FeederReductionTests
{
    private const double Gap = 1e-4;

    private static readonly Gen<int> Seeds = Gen.Int[0, 1_000_000];

    [Fact]
    public void The_bounds_hold_every_exact_flow_that_keeps_the_band()
    {
        var (sections, laterals) = (0, 0);
        Seeded.Sample(Seeds, 40, seed =>
        {
            var site = Read(new RandomFeeder(seed).Yaml, "network.voltage=[0.9, 1.1]");
            var period = new SiteModel(site, Schedule.Year(site.Timeline), SolveMethod.Whole, new()).Periods[0];
            if (period.Feeders?.Reduction is not { } reduction || site.Network.HasControls)
            {
                return;
            }

            var (nominal, random) = (new NominalFlow(period, reduction), new Random(seed));
            for (var trial = 0; trial < 40; trial++)
            {
                var step = trial % period.Steps;
                if (ExactFlow(period.Design, nominal, step, random) is not { } flow)
                {
                    continue;
                }

                foreach (var subfeeder in reduction.Subfeeders)
                {
                    var exact = new ExactSubfeeder(subfeeder, period.Design.Circuit, flow);
                    if (subfeeder.FarEnd > 0)
                    {
                        AssertHolds(new SectionBounds(subfeeder, reduction.Band, nominal, period.Steps), exact, step);
                        sections++;
                    }
                    else
                    {
                        var bounds = new LateralBounds(subfeeder, reduction.Band);
                        bounds.Enclose(nominal, step, reduction.Band);
                        AssertHolds(bounds, exact);
                        laterals++;
                    }
                }
            }
        });
        Assert.True(sections > 500 && laterals > 500);
    }

    [Fact]
    public void It_plans_as_the_model_of_every_bus_does()
    {
        var met = new HashSet<string>();
        Seeded.Sample(Seeds, 24, seed =>
        {
            var yaml = new RandomFeeder(seed).Yaml;
            var site = Read(yaml);
            var (reduced, whole) = (Solve(site, new()), Solve(site, new() { KeptNodes = [.. site.Nodes.Keys] }));
            Assert.Null(whole.Model.Design.Reduction);
            if (whole.Readout is not { Cost.Total: var cost } || reduced.Model.Design.Reduction is not { } reduction)
            {
                return;
            }

            // A plan's tangents leave its losses a little low. Costs and earnings may nearly cancel.
            var turnover = Enum.GetValues<CostCategory>().Sum(category => Math.Abs(whole.Readout.Cost[category]));
            Assert.InRange(reduced.Outcome.Bound, whole.Outcome.Bound - (1e-3 * turnover), cost + (1e-5 * turnover));
            var plan = Run($"format: 1\n{yaml}", new PlanOptions { Gap = Gap });
            Assert.True(plan.AcFlow.Passed, string.Join('\n', plan.AcFlow.Findings) + '\n' + yaml);
            Assert.InRange(plan.Cost.Total, whole.Outcome.Bound - (1e-3 * turnover), cost + (2e-3 * turnover));
            Assert.Equal(NetworkTraces(whole.Readout.Dispatch), NetworkTraces(plan.Operation!));
            Assert.InRange(plan.AcFlow.MaxVoltageError, 0, 2e-4);
            met.UnionWith(Situations(plan, reduction));
        });
        Assert.Equal(
            [
                "a low lateral",
                "a low section",
                "a rating",
                "a regulator",
                "a removed injection",
                "a removed shunt",
                "lost load",
                "reverse flow",
            ],
            met.Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void A_dispatch_prices_removed_buses_as_the_model_of_every_bus_does()
    {
        const string equipment = "existing: {pv: {kw: 2000}, engine: {kw: 3000}}";
        string[] narrow = ["network.voltage=[0.993, 1.05]", "grid.voltage=1", "technologies.engine.efficiency=0.2"];
        var (compared, spread) = (0, 0.0);
        Seeded.Sample(Seeds, 12, seed =>
        {
            var (yaml, everyBus) = (new RandomFeeder(seed, equipment).Yaml, new RandomFeeder(seed, equipment, lostLoad: 10).Yaml);
            var site = Read(yaml, narrow);
            if (site.Network.HasControls || Solve(site, new()) is not { Readout: not null, Model.Design.Reduction: not null })
            {
                return;
            }

            var (reduced, whole) = (Dispatching.Schedules.Run(yaml, narrow), Dispatching.Schedules.Run(everyBus, narrow));
            Assert.True(reduced.AcFlow.Passed, yaml);
            Assert.Equal(whole.Prices.Keys.ToHashSet(), reduced.Prices.Keys.ToHashSet());
            foreach (var (key, prices) in whole.Prices)
            {
                Assert.All(prices.Zip(reduced.Prices[key]), price => Assert.Equal(price.First, price.Second, 5e-3 * Math.Abs(price.First)));
                spread = Math.Max(spread, prices.Zip(whole.Prices[("n0", Carrier.Electricity)], (own, atGrid) => own / atGrid).Max());
            }

            compared++;
        });

        // Losses alone move a price by a few per cent, so a limit has bound.
        Assert.True(compared >= 4 && spread > 1.2, $"{compared} feeders, with prices up to {spread} times the grid's");
    }

    [Fact]
    public void A_network_without_decisions_is_its_power_flow()
    {
        var regulated = 0;
        Seeded.Sample(Seeds, 12, seed =>
        {
            var yaml = $"format: 1\n{new RandomFeeder(seed, "roof_m2: 0", shedding: 0).Yaml}";
            string[] roomy = ["network.voltage=[0.9, 1.1]", "network.ratings=ignored"];
            var plan = Run(yaml, new PlanOptions { Gap = 1e-7 }, roomy);
            var flow = PowerFlowStudy.Run(plan.Site);
            foreach (var key in NetworkTraces(flow.Operation))
            {
                Assert.All(flow.Operation[key].Zip(plan.Operation![key]), each => Assert.Equal(each.First, each.Second, 1e-6));
            }

            Assert.True(plan.Proof!.IsOptimal, yaml);
            Assert.Equal(8760.0 / RandomFeeder.Hours * flow.Energy.ImportKwh, plan.Energy.ImportKwh, 0.01);
            regulated += plan.Site.Network.HasControls ? 1 : 0;
        });
        Assert.True(regulated > 0);
    }

    private static Site Read(string yaml, params string[] overrides) =>
        CaseReader.Parse($"format: 1\n{yaml}", "case.yaml", Places.Root, overrides);

    private static Solved Solve(Site site, ModelSettings settings) =>
        new Solver(new() { Gap = Gap }, null, TestContext.Current.CancellationToken).Solve(
            "plan",
            site,
            Schedule.Year(site.Timeline),
            1,
            settings
        );

    private static HashSet<TraceKey> NetworkTraces(Dispatch dispatch) =>
        [
            .. dispatch.Traces.Keys.Where(key =>
                key.Element is Element.Node or Element.Branch or Element.Load or Element.Shunt or Element.Injection
            ),
        ];

    /// <summary>What the samples must include between them.</summary>
    private static IEnumerable<string> Situations(PlanResult plan, NetworkReduction reduction)
    {
        var (network, circuit) = (plan.Site.Network, new Circuit(plan.Site));
        var lowest = plan.AcFlow.Buses.MinBy(bus => bus.MinVoltage)!;
        var place = lowest.MinVoltage < network.Voltage.Min + 2e-4 ? reduction.PlaceOf(circuit.BusOf(lowest.Name)) : null;
        (string Name, bool IsMet)[] situations =
        [
            ("a low lateral", place is { } a && reduction.Subfeeders[a.Subfeeder].FarEnd == 0),
            ("a low section", place is { } b && reduction.Subfeeders[b.Subfeeder].FarEnd > 0),
            ("a rating", plan.AcFlow.Branches.Any(branch => branch.MaxLoading > 0.999 && reduction.SectionOf(branch.Name) is not null)),
            ("a regulator", network.HasControls),
            ("a removed injection", network.Injections.Any(each => reduction.Removes(circuit.BusOf(each.Node)))),
            ("a removed shunt", circuit.Shunts.Any(shunt => reduction.Removes(shunt.Bus))),
            ("lost load", plan.Energy.UnservedKwh > 0),
            ("reverse flow", plan.Energy.ExportKwh > 0),
        ];
        return situations.Where(each => each.IsMet).Select(each => each.Name);
    }

    /// <summary>With any power, large or small and of any angle, at the kept buses; null where that leaves the band.</summary>
    private static FlowSolution? ExactFlow(Design design, NominalFlow nominal, int step, Random random)
    {
        Complex Any() => Complex.FromPolarCoordinates(4000 * Math.Pow(random.NextDouble(), 3), 2 * Math.PI * random.NextDouble());
        Complex[] power = [.. nominal.Draws.Select((draw, bus) => (design.Reduction!.Removes(bus) ? 0 : Any()) - draw[step])];
        var held = new double[power.Length];
        held[0] = 0.92 + (0.16 * random.NextDouble());
        var flow = new NewtonRaphson(Island.Split(design.Circuit)[0]).Solve(power, held);
        return flow?.Voltages.All(voltage => voltage.Magnitude is >= 0.9 and <= 1.1) == true ? flow : null;
    }

    private static void AssertHolds(SectionBounds bounds, ExactSubfeeder exact, int step)
    {
        var (subfeeder, far) = (exact.Subfeeder, exact.Subfeeder.FarEnd);
        var voltage = exact.Voltage(far);
        var flow = -exact.Entering(far, far) + (subfeeder.Admittances[far] * voltage) + bounds.MeanFlow[step];
        double At(SectionEstimate estimate) => estimate.At(flow.Real, flow.Imaginary, voltage, flow.Magnitude * flow.Magnitude / voltage);
        void Within(SectionEstimate estimate, double value, double rounding) =>
            Assert.InRange(value, At(estimate) - rounding, At(estimate.Upper) + rounding);
        var entering = exact.Entering(1, 0) - (subfeeder.Admittances[0] * exact.Voltage(0));
        Within(bounds.Kw[step], entering.Real, 1e-6);
        Within(bounds.Kvar[step], entering.Imaginary, 1e-6);
        for (var bus = 0; bus < far; bus++)
        {
            Within(bounds.Voltage(bus, step), exact.Voltage(bus), 1e-10);
            Assert.InRange(exact.Voltage(bus), bounds.Limits(bus, step).Floor, bounds.Limits(bus, step).Ceiling);
        }
    }

    private static void AssertHolds(LateralBounds bounds, ExactSubfeeder exact)
    {
        var heads = Enumerable.Range(1, exact.Subfeeder.Count - 1).Where(i => exact.Subfeeder.Spans[i].Parent == 0);
        var (taken, shift) = (heads.Select(i => exact.Entering(i, 0)).Aggregate(Complex.Add), exact.Voltage(0) - bounds.Centre(0));
        var (kw, kvar) = (bounds.Draw(0).Kw.Range(new(shift, shift)), bounds.Draw(0).Kvar.Range(new(shift, shift)));
        Assert.InRange(taken.Real, kw.Low - 1e-6, kw.High + 1e-6);
        Assert.InRange(taken.Imaginary, kvar.Low - 1e-6, kvar.High + 1e-6);
        Assert.InRange(exact.Voltage(0), bounds.Limits(0).Floor, bounds.Limits(0).Ceiling);
    }

    /// <summary>An exact flow by a subfeeder's numbers.</summary>
    private sealed record ExactSubfeeder(Subfeeder Subfeeder, Circuit Circuit, FlowSolution Flow)
    {
        public double Voltage(int bus) => Math.Pow(Flow.Voltages[Subfeeder.Buses[bus]].Magnitude, 2);

        public Complex Entering(int branch, int bus)
        {
            var own = Subfeeder.Spans[branch].Branch;
            return Flow.Branches[Circuit.Branches.ToList().IndexOf(own)]
                .At(own.From == Subfeeder.Buses[bus] ? BranchEnd.From : BranchEnd.To);
        }
    }
}
