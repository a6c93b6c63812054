using System.Net;
using System.Net.NetworkInformation;
using static System.Net.HttpStatusCode;

namespace Meshwatt.Workbench.Tests;

public sealed class GuardTests
{
    private static readonly string Day = "kw\n" + string.Concat(Enumerable.Repeat("10\n", 24));

    [Fact]
    public async Task Only_its_own_name_its_own_pages_and_its_token_get_in()
    {
        await using var server = await Calls.ServeShopAsync();
        var port = server.Address.Port;
        Assert.Equal(
            [IPAddress.Loopback],
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(listener => listener.Port == port)
                .Select(listener => listener.Address)
        );

        using var http = new HttpClient(
            new SocketsHttpHandler
            {
                UseProxy = false,
                UseCookies = false,
                AllowAutoRedirect = false,
            }
        )
        {
            BaseAddress = server.Http.BaseAddress,
        };
        var (bearer, cookie) = (("Authorization", $"Bearer {server.Token}"), ("Cookie", $"meshwatt-{port}={server.Token}"));
        foreach (var path in (string[])["", "api/runs", "api/openapi.json", "assets/workbench.css", "_blazor", "api/runs?token=wrong"])
        {
            Assert.Equal(Unauthorized, await StatusAsync("GET", path));
        }

        Assert.Equal(Unauthorized, await StatusAsync("GET", "api/runs", ("Authorization", $"Bearer {server.Token[1..]}")));
        Assert.Equal(Redirect, await StatusAsync("GET", $"?token={server.Token}"));
        Assert.Equal(OK, await StatusAsync("GET", "api/runs", cookie));
        Assert.Equal(OK, await StatusAsync("GET", "api/runs", bearer, ("Host", $"localhost:{port}")));
        Assert.Equal(Forbidden, await StatusAsync("GET", "api/runs", bearer, ("Host", $"other.invalid:{port}")));
        Assert.Equal(Forbidden, await StatusAsync("GET", "api/runs", bearer, ("Origin", "http://other.invalid")));
        Assert.Equal(Forbidden, await StatusAsync("GET", "api/runs", cookie, ("Origin", "null")));
        Assert.Equal(Forbidden, await StatusAsync("POST", "api/runs/1/stop", cookie));
        Assert.Equal(NotFound, await StatusAsync("POST", "api/runs/1/stop", cookie, ("Origin", $"http://127.0.0.1:{port}")));

        async Task<HttpStatusCode> StatusAsync(string method, string path, params (string Name, string Value)[] headers)
        {
            using var request = new HttpRequestMessage(new(method), path);
            Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
            using var response = await http.SendAsync(request, Calls.Cancellation);
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task No_path_in_a_request_or_a_case_leaves_the_folder()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        await using var server = await Calls.ServeShopAsync();
        var outside = Path.GetDirectoryName(server.Folder)!;
        server.Write("../day.csv", Day);
        server.Write("../other.yaml", Calls.Shop);
        server.Write("day.csv", Day);
        File.CreateSymbolicLink(server.PathOf("link.csv"), "../day.csv");
        File.CreateSymbolicLink(server.PathOf("link.yaml"), "../other.yaml");
        Directory.CreateSymbolicLink(server.PathOf("up"), outside);
        Assert.Equal("""["shop.yaml"]""", (await server.GetAsync("api/cases")).ToString());

        foreach (var path in (string[])["../day.csv", $"{outside}/day.csv", "link.csv", "up/day.csv"])
        {
            server.Write("names.yaml", Calls.Shop.Replace("electricity: 10", $"electricity: '{path}'", StringComparison.Ordinal));
            await IsOutsideAsync("""{"case": "names.yaml"}""");
            await IsOutsideAsync($$$"""{"case": "shop.yaml", "options": {"set": "nodes.shop.loads.electricity={{{path}}}"}}""");
            await IsOutsideAsync($$$"""{"case": "shop.yaml", "options": {"set": "weather={{{path}}}"}}""");
            await IsOutsideAsync($$$"""{"case": "shop.yaml", "study": "dispatch", "options": {"design": "{{{path}}}"}}""");
            await IsOutsideAsync($$$"""{"case": "shop.yaml", "study": "dispatch", "options": {"state": "{{{path}}}"}}""");
            await server.CallAsync(BadRequest, "PUT", $"api/files?overwrite=true&path={path}", "spoilt");
        }

        foreach (var path in (string[])["../other.yaml", $"{outside}/other.yaml", "link.yaml", "up/other.yaml"])
        {
            await IsOutsideAsync($$"""{"case": "{{path}}"}""");
        }

        server.Write("../lines.dss", "new circuit.outer basekv=12\n");
        server.Write("feeder.dss", "redirect ../lines.dss\n");
        await IsOutsideAsync("""{"case": "feeder.dss", "study": "powerflow"}""");
        File.Delete(Path.Combine(outside, "lines.dss"));

        Assert.Contains(
            "no option 'mps'",
            await server.RefusalAsync("""{"case": "shop.yaml", "options": {"mps": "../model.mps"}}"""),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "no option 'out'",
            await server.RefusalAsync("""{"case": "shop.yaml", "options": {"out": ".."}}"""),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "cannot be '--mps=../model.mps'",
            await server.RefusalAsync("""{"case": "shop.yaml", "options": {"gap": "--mps=../model.mps"}}"""),
            StringComparison.Ordinal
        );
        await server.CallAsync(BadRequest, "PUT", "api/files?overwrite=true&path=.meshwatt/workbench.json", "spoilt");

        // A sweep's values are first read by the run's own process.
        var id = await server.SubmitAsync(
            """{"case": "shop.yaml", "study": "sweep", "options": {"vary": "nodes.shop.loads.electricity=day.csv,link.csv,up/day.csv"}}"""
        );
        var runs = (await server.ResultAsync(id)).GetProperty("runs").EnumerateArray().ToList();
        Assert.Equal(8760, runs[0].Cost(), 0.01);
        Assert.All(runs[1..3], run => Assert.Contains("outside the workbench's folder", run.Text("error"), StringComparison.Ordinal));

        File.CreateSymbolicLink(server.PathOf($".meshwatt/runs/{id}/out/link.csv"), Path.Combine(outside, "day.csv"));
        await server.CallAsync(BadRequest, "GET", $"api/runs/{id}/files/link.csv");
        await server.CallAsync(NotFound, "GET", $"api/runs/{id}/files/..%2Frun.json");
        await server.CallAsync(NoContent, "DELETE", $"api/runs/{id}");
        Assert.Equal(["day.csv", "other.yaml", "site"], Directory.EnumerateFileSystemEntries(outside).Select(Path.GetFileName).Order());
        Assert.Equal(Day, server.Read("../day.csv"));

        async Task IsOutsideAsync(string order) =>
            Assert.Contains("outside the workbench's folder", await server.RefusalAsync(order), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_upload_over_the_limit_is_refused_and_leaves_nothing()
    {
        await using var server = await Served.StartAsync();
        using var request = new HttpRequestMessage(HttpMethod.Put, "api/files?path=big.csv")
        {
            Content = new ByteArrayContent(new byte[Workspace.MaxUploadBytes + 1]),
            Headers = { TransferEncodingChunked = true },
        };
        using var response = await server.Http.SendAsync(request, Calls.Cancellation);
        Assert.Equal(RequestEntityTooLarge, response.StatusCode);
        Assert.Contains("limit of 100 MB", await response.Content.ReadAsStringAsync(Calls.Cancellation), StringComparison.Ordinal);
        Assert.Empty(Directory.EnumerateFiles(server.Folder));
    }
}
