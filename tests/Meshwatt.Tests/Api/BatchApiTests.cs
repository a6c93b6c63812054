using System.Collections.Concurrent;
using System.Text.Json;
using Meshwatt.Results;
using Meshwatt.Tests.Cli;
using static Meshwatt.Tests.Api.StudyApiTests;

namespace Meshwatt.Tests.Api;

/// <summary>Each study that makes many plans, through public types only.</summary>
public sealed class BatchApiTests : IDisposable
{
    /// <summary>At 10,000 a kW costs 500 a year and saves 438, so the shop pays the grid 87,600 instead.</summary>
    private static readonly SweepOptions Prices = new("technologies.pv.cost_per_kw=1000,2000,10000");

    private readonly Case shop = Case.Parse(Shop);
    private readonly Scratch scratch = new();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Scenarios_cases_and_saved_plans_are_compared()
    {
        var saved = scratch.Write("result.json", Planner.Plan(shop, Exact, null, Token).ToJson());

        Assert.Equal([10_000, 20_000], Costs(Planner.Compare(shop, Exact, null, null, Token)));
        Assert.Equal([20_000, 10_000], Costs(Planner.CompareCases([shop.InScenario("dull"), new(saved)], Exact, null, null, Token)));
    }

    [Fact]
    public void A_sweep_keeps_its_runs_in_a_store()
    {
        var batch = new BatchOptions { Store = new Store() };

        var first = Planner.Sweep(shop, Prices, Exact, batch, null, Token);
        var again = Planner.Sweep(shop, Prices, Exact, batch, null, Token);

        Assert.Equal([10_000, 20_000, 87_600], Costs(first));
        Assert.Equal(Costs(first), Costs(again));
        Assert.Equal((0, 3), (first.ReusedRuns, again.ReusedRuns));
    }

    [Fact]
    public void A_front_runs_from_the_grid_to_pv_alone()
    {
        var front = Planner.Pareto(shop.With("technologies.pv.cost_per_kw=10000"), new() { Points = 3 }, Exact, null, null, Token);

        Assert.Equal([87_600, (87_600 + 100_000) / 2, 200 * 500], Costs(front));
    }

    [Fact]
    public void An_alternative_buys_the_slightly_dearer_technology()
    {
        var site = shop.With("technologies.film={type: pv, yield: 0.5, cost_per_kw: 1020}", "nodes.shop.candidates=[pv, film]");

        Assert.Equal([10_000, 200 * 51], Costs(Planner.Alternatives(site, new() { Count = 1 }, Exact, null, null, Token)));
    }

    [Fact]
    public void A_batch_without_any_plan_throws_the_first_failure()
    {
        var cutOff = shop.With("grid.import_limit_kw=1", "nodes.shop.candidates=[]");

        Assert.Equal(
            NoPlanReason.Infeasible,
            Assert.Throws<NoPlanException>(() => Planner.Compare(cutOff, Exact, null, null, Token)).Reason
        );
    }

    [Fact]
    public void Workers_need_nothing_but_the_packed_runs()
    {
        var file = new CaseFile(scratch.Write("shop.yaml", Shop));
        var workers = new Workers(() => File.Delete(file.Path));

        Assert.Equal([10_000, 20_000, 87_600], Costs(Planner.Sweep(file, Prices, Exact, new() { Workers = workers }, null, Token)));

        var run = workers.Sent.Values.First();
        var other = System.Text.Encoding.UTF8.GetBytes(Shop.Replace("100}", "101}", StringComparison.Ordinal));
        Assert.Throws<InvalidDataException>(() => PackedRun.Plan(run.Key, run.Order, _ => other, new Store(), 1, Token));
    }

    private static IEnumerable<double> Costs(BatchResult batch) => batch.Runs.Select(run => Math.Round(run.Plan!.Cost));

    private sealed class Store : IRunStore
    {
        private readonly ConcurrentDictionary<string, string> runs = [];

        public SavedPlan? Find(string key) => runs.TryGetValue(key, out var json) ? new(JsonElement.Parse(json)) : null;

        public void Keep(string key, string json) => runs[key] = json;
    }

    private sealed class Workers(Action beforePlanning) : IRunWorkers
    {
        public ConcurrentDictionary<string, PackedRun> Sent { get; } = [];

        public IRunStore Store { get; } = new Store();

        public void Send(PackedRun run) => Sent[run.Key] = run;

        public IReadOnlyDictionary<string, Exception> Plan(
            RunRequest request,
            IProgress<PlanProgress>? progress,
            CancellationToken cancellationToken
        )
        {
            beforePlanning();
            foreach (var run in request.Missing.Select(key => Sent[key]))
            {
                PackedRun.Plan(run.Key, run.Order, hash => run.Files[hash].ToArray(), Store, 1, cancellationToken);
            }

            return new Dictionary<string, Exception>();
        }
    }
}
