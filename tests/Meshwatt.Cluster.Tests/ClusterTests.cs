using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Meshwatt.Commands;
using Meshwatt.Commands.Terminals;
using Meshwatt.Tests.Cli;
using Temporalio.Activities;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Worker;

namespace Meshwatt.Cluster.Tests;

public sealed class ClusterTests(TemporalServer server) : IClassFixture<TemporalServer>, IAsyncLifetime
{
    /// <summary>Under a load of 100 kW, 100 kW of PV cost 10,000 a year and leave 18 hours a day, or 657,000 kWh, to buy.</summary>
    private const string Site = """
        format: 1
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs: {t: {energy: 0.2}}
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0], cost_per_kw: 1000, lifetime: 10}
        nodes: {site: {loads: {electricity: load.csv}, candidates: [pv]}}
        """;

    private const string Heartbeat = "8";

    private readonly Scratch scratch = new();

    public async ValueTask InitializeAsync()
    {
        await server.StartAsync();
        Directory.CreateDirectory(scratch["shared"]);
        scratch.Write("site.yaml", Site);
        scratch.Write("load.csv", string.Join('\n', Enumerable.Repeat(100, 24)));
    }

    [Fact]
    public async Task A_batch_survives_a_killed_worker_and_a_restart_of_the_server()
    {
        const string Prices = "tariffs.t.energy=0.1..0.8/8";
        using var batch = Sweep(Prices);
        var silent = new Terminal(TextWriter.Null, TextWriter.Null);
        Assert.Equal(
            0,
            Tool.Run(
                Tool.Root("meshwatt", "", StudyCommand.All.Select(study => study.ToCommand(silent))),
                ["sweep", scratch["site.yaml"], "--vary", Prices, "--gap", "0", "--threads", "1", "--out", scratch["local"]],
                silent
            )
        );
        await batch.SaysAsync("sent 8 runs");

        // The workers get by on the shared folder, and each is caught in the middle of a run.
        File.Delete(scratch["load.csv"]);
        File.Delete(scratch["site.yaml"]);
        using Gate third = new(OrderOf(3)),
            sixth = new(OrderOf(6));
        using Running doomed = Worker(),
            survivor = Worker();
        var lost = await doomed.SaysAsync("run 3: started", "run 6: started");
        await survivor.SaysAsync("run 3: started", "run 6: started");

        doomed.Kill();
        server.Kill();
        third.Open();
        sixth.Open();
        await server.StartAsync();

        Assert.Equal(0, await batch.EndsAsync());
        Assert.Matches(lost + ", attempt [2-5]", survivor.Log);
        Assert.Equal(Enumerable.Range(1, 8).Select(tenths => (double?)10_000 + (65_700 * tenths)), Costs());
        Assert.Equal(Timeless("local"), Timeless("out"));
        Assert.Equal(8, scratch.Names("shared/runs").Count());
        Assert.Equal(scratch.Names("local/runs"), scratch.Names("shared/runs"));
    }

    [Fact]
    public async Task Only_a_failure_of_the_machine_is_tried_again()
    {
        // The first import limit is no number, and the second leaves the night without power.
        using var batch = Sweep("grid.import_limit_kw=plenty, 1, 200, 300, 400");
        await batch.SaysAsync("sent 4 runs");
        File.WriteAllText(OrderOf(2), File.ReadAllText(OrderOf(2)).Replace("=200", "=201", StringComparison.Ordinal));
        File.Move(OrderOf(3), scratch["unmounted"]);
        using var worker = Worker();
        await worker.SaysAsync("run 3: failed for now");
        File.Move(scratch["unmounted"], OrderOf(3));

        Assert.Equal(0, await batch.EndsAsync());
        Assert.Equal([null, null, null, 141_400, 141_400], Costs());
        Assert.All(Runs("out").Zip(["plenty", "electricity", "damaged"]), run =>
            Assert.Contains(run.Second, (string)run.First["error"]!, StringComparison.Ordinal)
        );
        var failures = (await HistoriesAsync(IdOf(batch)))
            .SelectMany(events => events)
            .Where(each => each.EventType == EventType.ActivityTaskFailed);
        Assert.Equal(
            [RetryState.NonRetryableFailure, RetryState.NonRetryableFailure],
            failures.Select(each => each.ActivityTaskFailedEventAttributes.RetryState)
        );
    }

    [Fact]
    public async Task Stopping_a_batch_reaches_its_worker_and_the_same_command_resumes_it()
    {
        const string Prices = "tariffs.t.energy=0.1,0.2,0.3";
        using var first = Sweep(Prices);
        await first.SaysAsync("sent 3 runs");
        using var gate = new Gate(OrderOf(2));
        using var worker = Worker(atOnce: 2);
        await worker.SaysAsync("run 1: finished");
        await worker.SaysAsync("run 2: started");
        await worker.SaysAsync("run 3: finished");

        // The batch goes on without the command that sent it.
        first.Kill();
        using var second = Sweep(Prices);
        await second.SaysAsync("joined workflow " + IdOf(first));
        second.AskToStop();
        await worker.SaysAsync("run 2: stopping");
        gate.Open();

        Assert.Equal(0, await second.EndsAsync());
        Assert.Equal([75_700, null, 207_100], Costs());
        Assert.Equal(EventType.WorkflowExecutionCanceled, (await HistoriesAsync(IdOf(first)))[0][^1].EventType);

        using var third = Sweep(Prices);
        Assert.Equal(0, await third.EndsAsync());
        Assert.Contains("sent 1 run ", third.Log, StringComparison.Ordinal);
        Assert.Equal([75_700, 141_400, 207_100], Costs());

        worker.AskToStop();
        Assert.Equal(0, await worker.EndsAsync());

        // What only the sender has kept needs no worker, and is shared.
        Directory.Delete(scratch["shared/runs"], recursive: true);
        using var fourth = Sweep(Prices);
        Assert.Equal(0, await fourth.EndsAsync());
        Assert.Equal(scratch.Names("out/runs"), scratch.Names("shared/runs"));
    }

    [Fact]
    public async Task A_batch_beyond_the_limits_of_one_workflow_hands_out_every_run_once()
    {
        const int Count = (2 * TemporalServer.MostPending) + 3;
        var (client, seen) = (await server.ConnectAsync(), new ConcurrentBag<int>());
        var run = ActivityDefinition.Create(RunActivity.Name, typeof(void), [typeof(Guid), typeof(int)], 2, arguments =>
        {
            seen.Add((int)arguments[1]!);
            return null;
        });
        using var worker = new TemporalWorker(client, WorkerCommand.Options("limits", 4).AddActivity(run));
        var batch = new Stretch(Guid.NewGuid(), 0, Count, TimeSpan.FromMinutes(1), Running.Patience) { RunsPerPart = 2 };

        await worker.ExecuteAsync(
            () =>
                client.ExecuteWorkflowAsync(
                    (BatchWorkflow workflow) => workflow.RunAsync(batch),
                    new("limits", "limits") { ExecutionTimeout = Running.Patience }
                ),
            TestContext.Current.CancellationToken
        );

        Assert.Equal(Enumerable.Range(0, Count), seen.Order());
        Assert.NotEmpty((await HistoriesAsync("limits"))[0][0].WorkflowExecutionStartedEventAttributes.ContinuedExecutionRunId);
    }

    public ValueTask DisposeAsync()
    {
        scratch.Dispose();
        return ValueTask.CompletedTask;
    }

    private static string IdOf(Running batch) => Regex.Match(batch.Log, "workflow (meshwatt-[0-9a-f]+)").Groups[1].Value;

    private Running Sweep(string vary) =>
        Running.Cluster(
            scratch.Folder,
            "sweep",
            "site.yaml",
            "--vary",
            vary,
            "--gap",
            "0",
            "--out",
            "out",
            "--storage",
            "shared",
            "--address",
            server.Address,
            "--heartbeat",
            Heartbeat
        );

    /// <summary>It sees the shared folder at another path than the batch does.</summary>
    private Running Worker(int atOnce = 1) =>
        Running.Cluster(
            scratch["shared"],
            "worker",
            "--storage",
            ".",
            "--address",
            server.Address,
            "--threads",
            "1",
            "--at-once",
            Invariant($"{atOnce}")
        );

    private string OrderOf(int run) =>
        scratch[
            $"shared/orders/{File.ReadLines(Directory.GetFiles(scratch["shared/batches"], "runs.txt", SearchOption.AllDirectories).Single()).ElementAt(run - 1)}.json"
        ];

    private List<JsonObject> Runs(string folder) =>
        [.. JsonNode.Parse(File.ReadAllText(scratch[$"{folder}/result.json"]))!["runs"]!.AsArray().Cast<JsonObject>()];

    private IEnumerable<double?> Costs() =>
        Runs("out").Select(run => run["cost"] is { } cost ? Math.Round((double)cost["total"]!) : (double?)null);

    private IEnumerable<string> Timeless(string folder) =>
        Runs(folder)
            .Select(run =>
            {
                run.Remove("seconds");
                return run.ToJsonString();
            });

    /// <summary>The events of a workflow's last execution, and then those of each of its children.</summary>
    private async Task<List<List<Temporalio.Api.History.V1.HistoryEvent>>> HistoriesAsync(string id)
    {
        var events = (await (await server.ConnectAsync()).GetWorkflowHandle(id).FetchHistoryAsync()).Events.ToList();
        var children = events
            .Select(each => each.ChildWorkflowExecutionStartedEventAttributes?.WorkflowExecution.WorkflowId)
            .OfType<string>();
        return [events, .. (await Task.WhenAll(children.Select(HistoriesAsync))).SelectMany(histories => histories)];
    }
}
