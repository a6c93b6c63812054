using Microsoft.OpenApi;
using static System.Net.HttpStatusCode;

namespace Meshwatt.Workbench.Tests;

public sealed class ApiTests
{
    [Fact]
    public async Task A_script_uploads_submits_follows_fetches_and_deletes()
    {
        await using var server = await Served.StartAsync();
        await server.CallAsync(NoContent, "PUT", "api/files?path=north/-shop.yaml", Calls.Shop);
        await server.CallAsync(Conflict, "PUT", "api/files?path=north/-shop.yaml", "format: 1");
        Assert.Equal("""["north/-shop.yaml"]""", (await server.GetAsync("api/cases")).ToString());

        var id = await server.SubmitAsync(
            """{"case": "north/-shop.yaml", "options": {"gap": 0, "scenario": "dear", "single-node": false}}"""
        );
        var events = await server.FollowAsync(id);
        var last = events.Last(each => each.Kind == "progress" && each.Data.Text("stage") == "plan").Data;
        Assert.Equal(13140, last.GetProperty("cost").GetDouble(), 0.01);
        Assert.Equal(13140, events[^1].Data.GetProperty("headline").GetProperty("cost").GetDouble(), 0.01);
        Assert.Equal(13140, (await server.ResultAsync(id)).Cost(), 0.01);

        // The planned plant meets the whole load, so a day buys nothing.
        var day = await server.ResultAsync(
            await server.SubmitAsync($$$"""{"case": "north/-shop.yaml", "study": "dispatch", "options": {"design": {{{id}}}}}""")
        );
        Assert.Equal(0, day.GetProperty("energy").GetProperty("import_kwh").GetDouble(), 1e-6);
        Assert.Contains("planned with --scenario dear", day.GetProperty("warnings").ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain("is not the one", day.GetProperty("warnings").ToString(), StringComparison.Ordinal);

        using var report = await server.Http.GetAsync($"api/runs/{id}/files/report.html", Calls.Cancellation);
        Assert.StartsWith("sandbox ", report.Headers.GetValues("Content-Security-Policy").Single(), StringComparison.Ordinal);
        await server.CallAsync(NoContent, "DELETE", $"api/runs/{id}");
        await server.CallAsync(NotFound, "GET", $"api/runs/{id}/files/result.json");
        Assert.False(Path.Exists(server.PathOf($".meshwatt/runs/{id}")));
    }

    [Fact]
    public async Task A_batch_that_is_run_again_reuses_its_plans()
    {
        await using var server = await Calls.ServeShopAsync();
        const string Order = """{"case": "shop.yaml", "study": "compare"}""";
        var (first, second) = (await server.SubmitAsync(Order), await server.SubmitAsync(Order));
        Assert.Equal(
            [8760, 13140],
            (await server.ResultAsync(first)).GetProperty("runs").EnumerateArray().Select(run => Math.Round(run.Cost()))
        );
        Assert.Contains("2 of the runs had been kept", (await server.EndAsync(second)).Text("messages"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_bad_order_is_refused_with_a_remedy_and_leaves_no_run()
    {
        await using var server = await Calls.ServeShopAsync();
        server.Write("slip.yaml", Calls.Shop.Replace("lifetime", "lifetim", StringComparison.Ordinal));
        (string Order, string Answer)[] refusals =
        [
            ("""{"case": "slip.yaml"}""", "slip.yaml:9: "),
            ("""{"case": "none.yaml"}""", "there is no file 'none.yaml'"),
            ("""{"case": "shop.yaml", "study": "plam"}""", "did you mean 'plan'?"),
            ("""{"case": "shop.yaml", "study": "serve"}""", "there is no study 'serve'"),
            ("""{"case": "shop.yaml", "study": "sweep"}""", "--vary"),
            ("""{"case": "shop.yaml", "options": {"gap": "wide"}}""", "--gap cannot be 'wide'"),
            ("""{"case": "shop.yaml", "options": {"gap": [1, 2]}}""", "--gap takes a text or a number"),
            ("""{"case": "shop.yaml", "options": {"scenario": ""}}""", "--scenario takes a text or a number"),
            ("""{"case": "shop.yaml", "options": {"scenario": "daer"}}""", "there is no scenario 'daer'"),
            ("""{"case": "shop.yaml", "options": {"replay": "no"}}""", "--replay takes true or false"),
            ("""{"case": "shop.yaml", "options": {"set": ["name"]}}""", "KEY=VALUE"),
            ("""{"case": "shop.yaml", "study": "dispatch", "options": {"design": 7}}""", "give the number of a run that has a result.json"),
            ("""{"case": "shop.yaml", "option": {}}""", "not an order"),
            ("""{"case": null}""", "not an order"),
            ("{}", "not an order"),
            ("{", "not an order"),
            ("", "not an order"),
        ];
        foreach (var (order, answer) in refusals)
        {
            Assert.Contains(answer, await server.RefusalAsync(order), StringComparison.Ordinal);
        }

        Assert.Equal(0, (await server.GetAsync("api/runs")).GetArrayLength());
        Assert.Empty(Directory.EnumerateFileSystemEntries(server.PathOf(".meshwatt/runs")));
    }

    [Fact]
    public async Task The_description_is_valid_and_has_every_route_and_study()
    {
        await using var server = await Served.StartAsync();
        var text = await server.CallAsync(OK, "GET", "api/openapi.json");
        var read = OpenApiDocument.Parse(text, "json");
        Assert.Empty(read.Diagnostic!.Errors);
        var documented = File.ReadAllText(Path.Combine(Meshwatt.Tests.Places.Root, "docs", "workbench.md"));
        var routes = read.Document!.Paths.SelectMany(path => path.Value.Operations!.Keys.Select(method => $"`{method} {path.Key}"))
            .ToList();
        Assert.Equal(10, routes.Count);
        Assert.All(routes, route => Assert.Contains(route, documented, StringComparison.Ordinal));
        Assert.Equal("bearer", read.Document.Components!.SecuritySchemes!["token"].Scheme);

        // Each option of each command is offered, but for those about where the output goes.
        foreach (var study in (await server.GetAsync("api/studies")).EnumerateArray())
        {
            using var help = new StringWriter();
            Cli.App.Run([study.Text("name"), "--help"], new(help, help));
            var options = help.ToString()
                .Split('\n')
                .Where(line => line.StartsWith("  --", StringComparison.Ordinal))
                .Select(line => line.Trim().Split(' ')[0][2..]);
            Assert.Equal(
                options.Except(["out", "json", "quiet", "mps"]).Order(),
                study.GetProperty("options").EnumerateArray().Select(option => option.Text("name")).Order()
            );
        }
    }
}
