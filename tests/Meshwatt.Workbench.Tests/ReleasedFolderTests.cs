using System.Net;
using System.Text.Json.Nodes;
using Meshwatt.Tests;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests;

/// <summary>A folder that a release wrote opens whole, and stays as it was.</summary>
public sealed class ReleasedFolderTests(Chromium chromium)
{
    public static TheoryData<string> Commits => [.. Released.Commits];

    [Theory]
    [MemberData(nameof(Commits))]
    public async Task Its_runs_are_served_as_saved_and_can_be_built_on(string commit)
    {
        Dictionary<string, string> saved = [];
        await using var server = await Served.StartAsync(served =>
        {
            Released.Unpack(commit, served.Folder);
            saved = Directory.GetFiles(served.Folder, "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllText);
        });

        var runs = Released.Runs(server.Folder);
        foreach (var id in runs)
        {
            var served = JsonNode.Parse(await server.CallAsync(HttpStatusCode.OK, "GET", $"api/runs/{id}"));
            Assert.Empty(Values(Released.Json(server.Folder, id, "run.json")).Except(Values(served)));
            foreach (var path in saved.Keys.Where(path => Path.GetDirectoryName(path) == Released.PathOf(server.Folder, id, "out")))
            {
                var file = await server.CallAsync(HttpStatusCode.OK, "GET", $"api/runs/{id}/files/{Path.GetFileName(path)}");
                Assert.Equal(saved[path], file);
            }
        }

        // Run 3 goes on from run 2's state with run 1's design.
        var again = await server.SubmitAsync(Released.Json(server.Folder, 3, "run.json")["order"]!.ToJsonString());
        var cost = (double)Released.Json(server.Folder, 3, "out/result.json")["cost"]!["total"]!;
        Assert.Equal(runs.Count + 1, again);
        Assert.Equal(cost, (await server.ResultAsync(again)).Cost(), 1e-4 * cost);
        Assert.All(saved.Where(file => Path.GetFileName(file.Key) != "workbench.json"), file =>
            Assert.Equal(file.Value, File.ReadAllText(file.Key))
        );
    }

    [Theory]
    [MemberData(nameof(Commits))]
    public async Task Each_run_s_page_shows_its_saved_tables_and_its_search(string commit)
    {
        await using var server = await Served.StartAsync(served => Released.Unpack(commit, served.Folder));
        var page = await chromium.OpenAsync(server);

        foreach (var id in Released.Runs(server.Folder).Where(id => File.Exists(Released.PathOf(server.Folder, id, "out/result.json"))))
        {
            await page.GotoAsync(new Uri(server.Address, $"runs/{id}").ToString());
            await Expect(page.Locator(".answer")).ToBeVisibleAsync();
            var cells = Released
                .Leaves(Released.Json(server.Folder, id, "summary.json"))
                .Where(leaf => leaf.GetPath().Contains(".rows[", StringComparison.Ordinal))
                .Select(leaf => leaf.ToString());
            Assert.Empty(cells.Except([.. await page.Locator("td").AllTextContentsAsync(), ""]));
        }

        await page.GotoAsync(new Uri(server.Address, "runs/1").ToString());
        await Expect(page.Locator("search-chart")).ToBeVisibleAsync();
        await page.GotoAsync(new Uri(server.Address, "compare?a=1&b=10").ToString());
        await Expect(page.Locator("main")).ToContainTextAsync("151,293");
    }

    private static IEnumerable<string> Values(JsonNode? json) => Released.Leaves(json).Select(leaf => $"{leaf.GetPath()}={leaf}");
}
