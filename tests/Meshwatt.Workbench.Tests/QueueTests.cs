using Meshwatt.Workbench.Runs;
using static System.Net.HttpStatusCode;

namespace Meshwatt.Workbench.Tests;

public sealed class QueueTests
{
    [Fact]
    public async Task Runs_wait_up_to_the_limit_and_read_their_case_as_it_was_submitted()
    {
        await using var server = await Calls.ServeShopAsync();
        var first = await server.SubmitAsync(Calls.Endless);
        await server.FollowAsync(first, (kind, run) => kind == "run" && run.Text("state") == "running");
        var plan = await server.SubmitAsync("""{"case": "shop.yaml"}""");
        server.Write("shop.yaml", Calls.Shop.Replace("electricity: 10", "electricity: 20", StringComparison.Ordinal));
        List<int> others = [];
        while (others.Count < RunQueue.MostWaiting - 1)
        {
            others.Add(await server.SubmitAsync(Calls.Bill));
        }

        Assert.Contains("20 runs are waiting", await server.RefusalAsync(Calls.Bill, TooManyRequests), StringComparison.Ordinal);
        await server.CallAsync(Conflict, "DELETE", $"api/runs/{first}");
        foreach (var id in others)
        {
            Assert.Equal("cancelled", await server.StopAsync(id));
        }

        await server.StopAsync(first);
        await server.StopAsync(first);
        await server.EndAsync(first, "cancelled");
        Assert.Equal(8760, (await server.ResultAsync(plan)).Cost(), 0.01);
    }

    [Fact]
    public async Task A_case_that_takes_a_deleted_one_s_name_does_not_get_its_runs()
    {
        var workspace = new Workspace(Directory.CreateTempSubdirectory("meshwatt-").FullName);
        workspace.Save("new.yaml", "name: kept", null);
        using (var store = new RunStore(workspace))
        {
            foreach (var (id, file) in new[] { (1, "old.yaml"), (2, "new.yaml"), (3, "old (deleted).yaml") })
            {
                store.Save(new(id, new(file), RunState.Finished, DateTimeOffset.UnixEpoch));
                var inputs = Directory.CreateDirectory(workspace.Own(RunStore.Inputs(id)));
                File.WriteAllText(Path.Combine(inputs.FullName, file), $"was {file}");
            }

            await using var queue = new RunQueue(store, null!, complaint => Assert.Fail(complaint));
            queue.RenameCase("new.yaml", "old.yaml", () => workspace.Move("new.yaml", "old.yaml"));

            Assert.Equal(2, Assert.Single(queue.Ended("old.yaml")).Id);
            Assert.Equal(
                [("old (deleted 2).yaml", "was old.yaml"), ("old.yaml", "was new.yaml"), ("old (deleted).yaml", "was old (deleted).yaml")],
                store.Load().OrderBy(run => run.Id).Select(run => (run.Order.Case, store.CaseText(run)))
            );

            queue.DeleteCase("old.yaml", () => File.Delete(Path.Combine(workspace.Folder, "old.yaml")));

            Assert.Empty(queue.Ended("old.yaml"));
            Assert.Equal("was new.yaml", store.CaseText(Assert.Single(queue.Ended("old (deleted 3).yaml"))));
        }

        Directory.Delete(workspace.Folder, recursive: true);
    }

    [Fact]
    public async Task A_stopped_batch_keeps_the_plans_that_it_has()
    {
        await using var server = await Calls.ServeShopAsync();
        var id = await server.SubmitAsync(Calls.Endless.Replace("10000", "2000", StringComparison.Ordinal));
        await server.FollowAsync(id, (kind, point) =>
            kind == "progress" && !point.Text("stage").StartsWith("1 of", StringComparison.Ordinal)
        );
        await server.StopAsync(id);
        await server.EndAsync(id, "stopped");
        var runs = (await server.GetAsync($"api/runs/{id}/files/result.json")).GetProperty("runs").EnumerateArray().ToList();
        Assert.Equal(876, runs[0].Cost(), 0.01);
        Assert.Equal("failed", runs[^1].Text("status"));
    }

    [Fact]
    public async Task A_killed_server_loses_nothing_and_says_what_it_interrupted()
    {
        await using var server = await Calls.ServeShopAsync();
        var (finished, cut, waiting) = (
            await server.SubmitAsync(Calls.Bill),
            await server.SubmitAsync(Calls.Endless),
            await server.SubmitAsync("""{"case": "shop.yaml"}""")
        );
        var bill = await server.ResultAsync(finished);
        await server.CallAsync(NoContent, "PUT", "api/files?path=saved.yaml", Calls.Shop);
        await server.FollowAsync(cut, (kind, _) => kind == "progress");
        var children = server.Children();
        await server.KillAsync();
        Assert.True(!OperatingSystem.IsLinux() || children.Count == 1);
        foreach (var child in children)
        {
            // An orphan that nobody reaps keeps its entry, but has no program.
            Assert.True(SpinWait.SpinUntil(() => !File.Exists($"/proc/{child}/cwd/shop.yaml"), Served.Patience));
        }

        Assert.False(File.Exists(server.PathOf($".meshwatt/runs/{cut}/out/result.json")));
        await server.RestartAsync();
        Assert.Equal(Calls.Shop, server.Read("saved.yaml"));
        Assert.Equal(bill.ToString(), (await server.ResultAsync(finished)).ToString());
        await server.EndAsync(cut, "interrupted");
        Assert.Equal(8760, (await server.ResultAsync(waiting)).Cost(), 0.01);
    }

    [Fact]
    public void A_folder_of_format_1_opens_and_a_later_one_is_left_alone()
    {
        var folder = Directory.CreateTempSubdirectory("meshwatt-");
        var workspace = new Workspace(folder.FullName);
        Write("workbench.json", """{"format": 1, "last_run": 9}""");
        Write(
            "runs/4/run.json",
            """
            {"id": 4, "order": {"case": "a.yaml", "study": "plan", "options": {"gap": "1%"}}, "state": "stopped", "submitted": "2026-03-01T10:00:00+00:00", "files": ["result.json"], "added_later": 1}
            """
        );
        Write("runs/5/run.json", """{"id": 5, "ord""");
        using (var store = new RunStore(workspace))
        {
            Assert.Equal(
                [(4, RunState.Stopped, "a.yaml"), (5, RunState.Failed, "")],
                store.Load().Select(run => (run.Id, run.State, run.Order.Case)).Order()
            );
            Assert.Equal(9, store.LastId);
            Assert.Contains(
                "another workbench",
                Assert.Throws<WorkspaceException>(() => new RunStore(workspace)).Message,
                StringComparison.Ordinal
            );
        }

        Write("workbench.json", """{"format": 2}""");
        Assert.Contains(
            "use a newer Meshwatt",
            Assert.Throws<WorkspaceException>(() => new RunStore(workspace)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal("""{"format": 2}""", File.ReadAllText(workspace.Own(".meshwatt/workbench.json")));
        folder.Delete(recursive: true);

        void Write(string name, string text) =>
            AtomicFile.Write(workspace.Own($".meshwatt/{name}"), System.Text.Encoding.UTF8.GetBytes(text));
    }

    [Fact]
    public void A_long_search_is_thinned_but_keeps_its_ends()
    {
        var log = new SearchLog();
        Enumerable.Range(0, 5000).ToList().ForEach(step => log.Add(new(step, "plan", 9000 - step, step, null)));
        Assert.InRange(log.Points.Count, SearchLog.MostPoints / 2, SearchLog.MostPoints);
        Assert.Equal((0, 4999), (log.Points[0].Seconds, log.Points[^1].Seconds));
    }
}
