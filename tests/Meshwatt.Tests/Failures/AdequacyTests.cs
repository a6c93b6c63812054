using CsCheck;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Adequacy;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Reliability;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.Failures;

/// <summary>The bounds that stand in for a contingency's subproblem, held against that subproblem on random sites and designs.</summary>
public sealed class AdequacyTests
{
    private const int Steps = 12;
    private const int UnitKw = 40;
    private const double Rounding = 1e-5;

    [Fact]
    public void The_greedy_dispatch_never_sheds_less_than_the_subproblem()
    {
        var passed = 0;
        Seeded.Sample(Gen.Int, 40, seed =>
        {
            var site = new Drawn(new(seed), isOneStore: false);
            foreach (var (state, point, start) in site.Outages())
            {
                var most = site.Screen(state, point).MostShed(start, site.Hours, Drawn.Remaining(state, point));
                var exact = site.Shed(state, point, start);
                Assert.True(most >= exact - Rounding, Invariant($"{most} < {exact} for {state.Key} from {start}\n{site.Yaml}"));
                passed += most < Rounding ? 1 : 0;
            }
        });

        Assert.True(passed > 100, Invariant($"It passed only {passed} outages."));
    }

    [Fact]
    public void An_outage_that_a_power_flow_passes_sheds_no_more_than_is_allowed()
    {
        var passed = 0;
        Seeded.Sample(Gen.Int, 70, seed =>
        {
            var site = new Drawn(new(seed), isOneStore: false);
            foreach (var (state, point, start) in site.Outages())
            {
                var (screen, initial) = (site.Screen(state, point), Drawn.Remaining(state, point));
                var allowed = Rounding + (start % 2 * 10.0 * site.Hours);
                if (screen.MostShed(start, site.Hours, initial) > allowed && screen.Passes(allowed, start, site.Hours, initial))
                {
                    Assert.True(site.Shed(state, point, start) <= allowed + Rounding, Invariant($"{state.Key} from {start}\n{site.Yaml}"));
                    passed++;
                }
            }
        });

        Assert.True(passed > 25, Invariant($"It passed only {passed} outages that the greedy dispatch had not."));
    }

    [Fact]
    public void An_outage_that_fails_for_its_losses_or_kva_sheds_load()
    {
        var failed = 0;
        Seeded.Sample(Gen.Int, 60, seed =>
        {
            var site = new Drawn(new(seed), isOneStore: false, offersTie: false);
            var point = site.Point();
            var state = site.Contingencies[0].StateAt(point)!;

            // The design is shrunk until it first fails, which is where a bound that is too high would show.
            foreach (var share in Enumerable.Range(0, 150).Select(i => Math.Pow(0.98, i)))
            {
                bool IsWhole(Linear size) => size.Terms.Any(term => site.Model.Problem.Shared.Columns[~term.Column(0)].IsInteger);
                double Value(Linear size) => IsWhole(size) ? 0 : 3 * share * point.Value(size);
                var shrunk = new OperatingPoint(site.Model.Design, Value, (key, _) => key.Kind == StateKind.RunningKw ? 0 : null);
                var screen = site.Screen(state, shrunk);
                if (screen.ShedsMoreThan(Rounding, 0, site.Hours, shrunk.Initial))
                {
                    var deficits = screen.PowerDeficits(0, site.Hours).Concat(screen.EnergyDeficits(0, site.Hours, shrunk.Initial));
                    Assert.True(site.Shed(state, shrunk, 0) > Rounding, site.Yaml);
                    failed += deficits.Any() ? 0 : 1;
                    break;
                }
            }
        });

        Assert.True(failed > 5, Invariant($"Only {failed} outages failed for their network."));
    }

    /// <summary>Behind 24 lines without impedance, the load is 30 kW in hour 2, else 10. The battery holds 25 kWh.</summary>
    [Fact]
    public void A_large_network_s_worst_start_is_found_one_start_at_a_time()
    {
        var buses = Enumerable.Range(1, 24).ToList();
        var yaml = $$"""
            format: 1
            time: {hours: 4}
            grid: {node: n0}
            technologies: {battery: {type: battery, c_rate: 2} }
            nodes: {n0: {existing: {battery: 25} }, {{string.Concat(
                buses.SkipLast(1).Select(bus => $"n{bus}: {{}}, ")
            )}}n24: {loads: {electricity: [10, 10, 30, 10]} } }
            network: {kv: 11, lines: [{{string.Join(", ", buses.Select(bus => $"{{from: n{bus - 1}, to: n{bus}, kva: 100}}"))}}]}
            """;

        var result = ReliabilityStudy.Run(CaseReader.Parse(yaml, "case.yaml", Places.Root, []), null, 10, new());

        var test = result.Reliability!.Contingencies.Single(each => each.Failure.Kind == Domain.FailureKind.Grid).Test!;
        Assert.Equal((2, 5), (test.WorstStep, Math.Round(test.ShortKwh, 3)));
        Assert.Equal([2, 1, 0, 2], result.Survival!.Starts.Select(start => start.Hours));
    }

    [Fact]
    public void A_cut_from_one_design_holds_in_another()
    {
        var cuts = 0;
        Seeded.Sample(Gen.Int, 40, seed =>
        {
            var site = new Drawn(new(seed), isOneStore: false);
            foreach (var (state, point, start) in site.Outages())
            {
                // Fractions of units are where the search finds its cuts.
                var screen = new AdequacyScreen(state.Adequacy, size => 0.4 * point.Value(size), 0, Steps + site.Hours);
                var deficits = screen.PowerDeficits(start, site.Hours).Concat(screen.EnergyDeficits(start, site.Hours, point.Initial));
                var other = site.Point();
                var exact = site.Shed(state, other, start);
                foreach (var (_, prices, fromStart) in deficits)
                {
                    Linear Initial(Source store) =>
                        fromStart ? store.PerState * other.Initial(store.State, start)!.Value : store.FullPerKwh * store.Kwh;
                    var least = prices.Demand() - other.Value(prices.Supply(Initial, (a, b) => point.Value(a) < point.Value(b)));
                    Assert.True(least <= exact + Rounding, Invariant($"{least} > {exact} for {state.Key} from {start}\n{site.Yaml}"));
                    cuts += least > 0 ? 1 : 0;
                }
            }
        });

        Assert.True(cuts > 50, Invariant($"Only {cuts} cuts were violated."));
    }

    [Fact]
    public void With_one_store_on_one_bus_no_outage_is_left_in_doubt() => Seeded.Sample(Gen.Int, 150, seed =>
        {
            var site = new Drawn(new(seed), isOneStore: true);
            foreach (var (state, point, start) in site.Outages())
            {
                var (screen, initial) = (site.Screen(state, point), Drawn.Remaining(state, point));
                var fails = site.Shed(state, point, start) > Rounding;

                Assert.True(fails == screen.MostShed(start, site.Hours, initial) > Rounding, $"From above\n{site.Yaml}");
                Assert.True(fails == screen.ShedsMoreThan(Rounding, start, site.Hours, initial), $"From below\n{site.Yaml}");
            }
        });

    [Fact]
    public void No_row_on_the_design_asks_for_more_than_its_worst_outage_sheds()
    {
        var violated = 0;
        Seeded.Sample(Gen.Int, 25, seed =>
        {
            var site = new Drawn(new(seed), isOneStore: seed % 2 == 0);
            var (problem, known) = (site.Model.Problem, site.Model.Problem.Shared.Rows.Count);
            AdequacyRows.Require(site.Model.Design, site.Model.Periods, new("goal", site.Hours, site.Contingencies, 0, []));
            for (var trial = 0; trial < 3; trial++)
            {
                var point = site.Point(isFull: true);
                double[] values = [.. Enumerable.Range(0, problem.Shared.Columns.Count).Select(i => point.Value(Linear.Of([~i])))];
                var asked = problem.Shared.Rows.Skip(known).Max(row => (double?)(row.Activity(values) - row.Upper)) ?? 0;
                var sheds = site.States(point)
                    .SelectMany(state => Enumerable.Range(0, Steps).Select(start => site.Shed(state, point, start)));

                Assert.True(asked <= 0 || sheds.Any(kwh => kwh >= asked - Rounding), Invariant($"{asked}\n{site.Yaml}"));
                violated += asked > 0 ? 1 : 0;
            }
        });

        Assert.True(violated > 15, Invariant($"Only {violated} designs violated a row."));
    }

    /// <summary>A site with candidates, and random designs of it.</summary>
    private sealed class Drawn
    {
        private readonly Random random;

        public Drawn(Random random, bool isOneStore, bool offersTie = true)
        {
            (this.random, Hours) = (random, random.Next(1, 20));
            string Any(params string[] choices) => isOneStore ? choices[0] : random.GetItems(choices, 1)[0];
            string Series(int most, double scale) =>
                Plans.List(Enumerable.Range(0, Steps).Select(_ => scale * Math.Max(0, random.Next(-most / 3, most))));
            string Node(string name, string offers) =>
                $"  {name}: {{loads: {{electricity: {Series(isOneStore ? 130 : 60, 1)}}}, "
                + $"power_factor: {Any("1", "0.9", "0.7")}, candidates: {offers}}}";
            string Offers() => Any("{}", "{pv: {max_kw: 150}, battery: {}}", "{set: {}, cell: {}}", "{set: {}, engine: {}, battery: {}}");
            string Line(string from, string to) =>
                $"    - {{from: {from}, to: {to}, kva: {Any("60", "150", "900")}, "
                + $"r_ohm: {Any("0.002", "0.06")}, x_ohm: {Any("0.002", "0.04")}, switch: closed}}";
            var nodes = isOneStore
                ? Node("a", random.Next(3) == 0 ? "[pv, battery, set, engine]" : "[pv, battery, set]")
                : $$"""
                    {{Node("a", Offers())}}
                    {{Node("b", Offers())}}
                    {{Node("c", "[pv, battery, set]")}}
                    network:
                      kv: 0.4
                      model: {{Any("ac", "ac", "transport")}}
                      lines:
                    {{Line("a", "b")}}
                    {{Line(Any("a", "b"), "c")}}
                        - {from: c, to: a, kva: 120, r_ohm: 0.02, x_ohm: 0.01, switch: open, cost: {{(offersTie ? "10" : "null")}} }
                    """;
            Yaml = Invariant(
                $$"""
                format: 1
                time: {hours: {{Steps}}}
                fuels: {diesel: {price: 0.1, on_site_kwh: {{random.Next(20, 900)}}} }
                grid: {node: a{{Any("", ", import_limit_kw: 70")}}}
                technologies:
                  pv: {type: pv, yield: {{Series(100, 0.01)}}, cost_per_kw: 1}
                  battery: {type: battery, charge_efficiency: 0.8, discharge_efficiency: 0.9, min_soc: 0.1, self_discharge: {{Any(
                    "0",
                    "0.02"
                )}}, cost_per_kw: 1, cost_per_kwh: 1}
                  cell: {type: battery, charge_rate: 0.9, discharge_rate: 0.4, cost_per_kwh: 1, {{Any(
                    "kva_per_kw: 0.9",
                    "grid_forming: false",
                    "charge_from: any"
                )}}}
                  set: {type: generator, fuel: diesel, efficiency: 0.3, unit_kw: {{UnitKw}}, cost_per_kw: 1, start_minutes: {{Any(
                    "0",
                    "0",
                    "20",
                    "90"
                )}}, min_load: {{Any("0", "0", "0", "0.3")}}}
                  engine: {type: generator, om_per_kwh: 1, cost_per_kw: 1, available: {{Any("1", Series(100, 0.01))}}, kva_per_kw: {{Any(
                    "1.25",
                    "1"
                )}}}
                nodes:
                {{nodes}}
                """
            );
            var site = CaseReader.Parse(Yaml, "case.yaml", Places.Root, []);
            Model = new(site, Domain.Schedule.Horizon(site.Timeline), SolveMethod.Whole, new());
            Contingencies =
            [
                new GridOutage(Model.Design),
                .. isOneStore ? [] : ComponentOutage.Of(Model.Design, _ => true, countsRates: false),
            ];
        }

        public string Yaml { get; }

        public int Hours { get; }

        public SiteModel Model { get; }

        public List<Contingency> Contingencies { get; }

        /// <summary>A design with whole units, and a state within its sizes.</summary>
        public OperatingPoint Point(bool isFull = false)
        {
            double Value(Column column) =>
                column.IsInteger ? random.Next((int)Math.Min(column.Upper, 3) + 1)
                : column.Label.Group.Name.EndsWith("firm_kw", StringComparison.Ordinal) ? UnitKw * random.Next(3)
                : Math.Min(column.Upper, Math.Max(0, random.Next(-30, column.Label.Group.Name.EndsWith('h') ? 400 : 150)));
            double[] values = [.. Model.Problem.Shared.Columns.Select(Value)];
            double[] shares = [.. Enumerable.Range(0, 2 * Steps).Select(_ => isFull ? 1 : random.Next(5) / 4.0)];
            double? Initial(StateKey key, int step)
            {
                var (place, asset) = Model
                    .Design.Assets.Index()
                    .FirstOrDefault(each => (each.Item.Node, each.Item.Name) == (key.Node, key.Name));
                var most = asset?.Technology.Store is { } store ? (store.MaxSoc - store.MinSoc) * asset.Kwh : asset?.Kw;
                return most is null ? null : shares[(step + place) % shares.Length] * Problem.ValueOf(most, values);
            }

            return new(Model.Design, size => Problem.ValueOf(size, values), Initial);
        }

        public IEnumerable<PostContingencyState> States(OperatingPoint point) =>
            Contingencies
                .Select(each => each.StateAt(point))
                .OfType<PostContingencyState>()
                .Where(state => state.SystemFor(LoadScope.Critical).NeedsDispatch);

        public IEnumerable<(PostContingencyState State, OperatingPoint Point, int Start)> Outages() =>
            from point in new[] { Point(), Point() }
            from state in States(point)
            select (state, point, random.Next(Steps));

        public AdequacyScreen Screen(PostContingencyState state, OperatingPoint point) =>
            new(state.Adequacy, point.Value, 0, Steps + Hours);

        public static InitialState Remaining(PostContingencyState state, OperatingPoint point) =>
            state.Remaining(point, new([0], Steps, 0, 0), relaxesLostUnit: false);

        public double Shed(PostContingencyState state, OperatingPoint point, int start) =>
            new ContingencyEvaluator(state, new([start], 1, start, 0), null, Hours).Solve(point);
    }
}
