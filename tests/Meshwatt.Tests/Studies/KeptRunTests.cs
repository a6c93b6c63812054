using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Meshwatt.IO.Cases;
using Meshwatt.Results;
using Meshwatt.Studies.Batches;
using Meshwatt.Tests.Cli;
using Meshwatt.Tests.Planning;

namespace Meshwatt.Tests.Studies;

public sealed class KeptRunTests : IDisposable
{
    /// <summary>100 kW of PV cost 10,000 a year and leave 657,000 kWh to buy.</summary>
    private const string Site =
        Plans.OneDay
        + $$$"""
            tariffs: {t: {energy: 0.2}}
            grid: {tariff: t}
            technologies:
              pv: {type: pv, yield: {{{Plans.Sun}}}, cost_per_kw: 1000, lifetime: 10}
            nodes: {site: {loads: {electricity: 100}, candidates: [pv]}}

            """;

    private static readonly PlanOptions Exact = new() { Gap = 1e-6, Threads = 1 };

    private readonly Scratch scratch = new();
    private readonly Store store = new();

    [Fact]
    public void The_hash_covers_a_file_named_with_a_backslash()
    {
        Directory.CreateDirectory(scratch["data"]);
        string With(int kw)
        {
            scratch.Write("data/load.csv", string.Join('\n', Enumerable.Repeat(kw, 24)));
            return HashOf(Site.Replace("electricity: 100", @"electricity: data\load.csv", StringComparison.Ordinal));
        }

        Assert.NotEqual(With(100), With(50));
        Assert.Equal(With(100), With(100));
    }

    [Fact]
    public void The_hash_covers_a_script_that_a_network_file_reads_from_another_folder()
    {
        Directory.CreateDirectory(scratch["feeder"]);
        scratch.Write(
            "feeder/master.dss",
            "new circuit.c basekv=12.47 bus1=a\nnew line.l bus1=a bus2=b r1=0.1 x1=0.1 length=1\nredirect ../loads.txt\n"
        );
        string With(int kw)
        {
            scratch.Write("loads.txt", FormattableString.Invariant($"new load.x bus1=b kv=12.47 kw={kw}\n"));
            return HashOf(Plans.OneDay + "network: {file: feeder/master.dss}\n");
        }

        Assert.NotEqual(With(100), With(50));
    }

    [Fact]
    public void The_hash_covers_the_options_but_not_comments_other_scenarios_or_cores()
    {
        PlanOptions[] others =
        [
            Exact,
            Exact with
            {
                Gap = 0.1,
            },
            Exact with
            {
                Method = SolveMethod.Decomposed,
            },
            Exact with
            {
                SingleNode = true,
            },
            Exact with
            {
                Replay = true,
            },
            Exact with
            {
                SampleOnly = true,
            },
        ];

        Assert.Distinct(others.Select(options => HashOf(Site, options)));
        Assert.Equal(HashOf(Site), HashOf("# A note.\n" + Site + "scenarios: {a: {}}\n", Exact with { Threads = 7 }));
    }

    [Theory]
    [InlineData("optimal", 1, true)]
    [InlineData("optimal", 50, false)]
    [InlineData("feasible", 1, false)]
    public void A_run_that_the_clock_may_have_shaped_serves_only_the_same_time_limit(string status, double seconds, bool servesOthers)
    {
        var json = CommandRun.Of("plan", scratch.Write("site.yaml", Site), "--json").Json;
        (json["status"], json["seconds"]) = (status, seconds);
        var keys = new RunKeys("hash", TimeSpan.FromSeconds(60));

        store.Keep(keys.For(new(JsonElement.Parse(json.ToJsonString()))), json.ToJsonString());

        Assert.NotNull(keys.FindIn(store));
        Assert.Equal(servesOthers, (keys with { TimeLimit = TimeSpan.FromSeconds(600) }).FindIn(store) is not null);
    }

    [Fact]
    public void A_stopped_batch_resumes_with_the_runs_that_are_missing()
    {
        using var stop = new CancellationTokenSource();
        var started = 0;
        IProgress<PlanProgress>? StopAtTheThird(string name)
        {
            if (++started == 3)
            {
                stop.Cancel();
            }

            return null;
        }

        var first = new Batch(Exact, store, StopAtTheThird, stop.Token).RunAll(Prices(5));
        var again = new Batch(Exact, store, _ => null, TestContext.Current.CancellationToken);

        Assert.Equal([true, true], first.Skip(3).Select(run => run.Failure is NoPlanException { Reason: NoPlanReason.Stopped }));
        Assert.Equal(Costs(5), again.RunAll(Prices(5)).Select(run => Math.Round(run.Plan!.Cost)));
        Assert.Equal(2, again.Reused);
    }

    [Fact]
    public void A_run_that_breaks_down_does_not_stop_the_rest()
    {
        var runs = new Batch(
            Exact,
            null,
            name => name.EndsWith("price 2", StringComparison.Ordinal) ? throw new InvalidCastException() : null,
            TestContext.Current.CancellationToken
        ).RunAll(Prices(4));

        Assert.Equal([true, false, true, true], runs.Select(run => run.Plan is not null));
        Assert.IsType<InvalidCastException>(runs[1].Failure);
    }

    [Fact]
    public void Small_runs_give_the_same_results_on_any_number_of_cores()
    {
        List<JsonNode> On(int threads) =>
            [
                .. new Batch(Exact with { Threads = threads }, null, _ => null, TestContext.Current.CancellationToken)
                    .RunAll(Prices(7))
                    .Select(run =>
                    {
                        var json = JsonObject.Create(run.Plan!.Json)!;
                        json.Remove("seconds");
                        return json;
                    }),
            ];

        var many = On(3);

        Assert.Equal(Costs(7), many.Select(run => Math.Round((double)run["cost"]!["total"]!)));
        Assert.Equal(On(1).Select(run => run.ToJsonString()), many.Select(run => run.ToJsonString()));
    }

    [Fact]
    public void A_folder_of_cases_is_planned_and_a_broken_one_reported()
    {
        Directory.CreateDirectory(scratch["sites/north"]);
        scratch.Write("sites/a.yaml", Site);
        scratch.Write("sites/b.yaml", Site + "nmae: x\n");
        scratch.Write("sites/north/c.yaml", Site.Replace("electricity: 100", "electricity: 50", StringComparison.Ordinal));

        var runs = CommandRun.Of("compare", scratch["sites"], "--set", "tariffs.t.energy=0.1", "--gap", "0", "--json").Json[
            "runs"
        ]!.AsArray();

        Assert.Equal([75_700, 0, 37_850], runs.Select(run => Math.Round((double?)run!["cost"]?["total"] ?? 0)));
        Assert.Contains("b.yaml:9", (string)runs[1]!["error"]!, StringComparison.Ordinal);
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<double> Costs(int count) => Enumerable.Range(1, count).Select(tenths => 10_000 + (65_700.0 * tenths));

    private List<RunOrder> Prices(int count)
    {
        var file = new CaseFile(scratch.Write("site.yaml", Site), []);
        return
        [
            .. Enumerable.Range(1, count).Select(tenths => new RunOrder($"price {tenths}", file, [new("tariffs.t.energy", $"0.{tenths}")])),
        ];
    }

    private string HashOf(string text, PlanOptions? options = null) =>
        new PreparedRun(new(scratch.Write("site.yaml", text), []), options ?? Exact, new()).Keys.Hash;

    private sealed class Store : IRunStore
    {
        private readonly ConcurrentDictionary<string, string> runs = [];

        public SavedPlan? Find(string key) => runs.TryGetValue(key, out var json) ? new(JsonElement.Parse(json)) : null;

        public void Keep(string key, string json) => runs[key] = json;
    }
}
