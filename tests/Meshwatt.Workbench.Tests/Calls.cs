using System.Net;
using System.Net.Http.Json;
using System.Net.ServerSentEvents;
using System.Text;
using System.Text.Json;

namespace Meshwatt.Workbench.Tests;

/// <summary>The HTTP API, as a script uses it.</summary>
internal static class Calls
{
    /// <summary>
    /// 10 kW all year at 0.10 is 8,760. A kW of the plant makes 8,760 kWh for 1,314 a year, so it pays above a price of 0.15, and then 10
    /// kW cost 13,140.
    /// </summary>
    public const string Shop = """
        format: 1
        name: Shop
        time: {hours: 24}
        finance: {discount_rate: 0}
        tariffs:
          flat: {energy: 0.10}
        grid: {node: shop, tariff: flat, co2_kg_per_kwh: 0.5}
        technologies:
          plant: {type: pv, yield: 1, cost_per_kw: 13140, lifetime: 10}
        nodes:
          shop:
            loads: {electricity: 10}
            candidates: [plant]
        scenarios:
          today: {}
          dear: {set: {tariffs.flat.energy: 0.30}}

        """;

    /// <summary>More plans than any test waits for.</summary>
    public const string Endless =
        """{"case": "shop.yaml", "study": "sweep", "options": {"vary": "tariffs.flat.energy=0.01..1/10000", "threads": 1}}""";

    public const string Bill = """{"case": "shop.yaml", "study": "bill"}""";

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static Task<Served> ServeShopAsync() => Served.StartAsync(served => served.Write("shop.yaml", Shop));

    public static string Text(this JsonElement json, string field) => json.GetProperty(field).ToString();

    public static double Cost(this JsonElement plan) => plan.GetProperty("cost").GetProperty("total").GetDouble();

    public static Task<JsonElement> GetAsync(this Served server, string path) =>
        server.Http.GetFromJsonAsync<JsonElement>(path, Cancellation);

    /// <summary>The body of an answer that must have the given status.</summary>
    public static async Task<string> CallAsync(this Served server, HttpStatusCode expected, string method, string path, string? body = null)
    {
        using var request = new HttpRequestMessage(new(method), path)
        {
            Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json"),
        };
        using var response = await server.Http.SendAsync(request, Cancellation);
        var text = await response.Content.ReadAsStringAsync(Cancellation);
        Assert.True(response.StatusCode == expected, $"{method} {path} {body} gave {response.StatusCode}: {text}");
        return text;
    }

    public static async Task<int> SubmitAsync(this Served server, string order) =>
        JsonElement.Parse(await server.CallAsync(HttpStatusCode.Accepted, "POST", "api/runs", order)).GetProperty("id").GetInt32();

    /// <summary>Why an order is refused.</summary>
    public static async Task<string> RefusalAsync(this Served server, string order, HttpStatusCode status = HttpStatusCode.BadRequest) =>
        JsonElement.Parse(await server.CallAsync(status, "POST", "api/runs", order)).Text("detail");

    public static async Task<string> StopAsync(this Served server, int id) =>
        JsonElement.Parse(await server.CallAsync(HttpStatusCode.OK, "POST", $"api/runs/{id}/stop")).Text("state");

    /// <summary>A run's events to its end, or to the first that is enough.</summary>
    public static async Task<List<(string Kind, JsonElement Data)>> FollowAsync(
        this Served server,
        int id,
        Func<string, JsonElement, bool>? isEnough = null
    )
    {
        using var limit = new CancellationTokenSource(Served.Patience);
        await using var stream = await server.Http.GetStreamAsync($"api/runs/{id}/events", limit.Token);
        List<(string Kind, JsonElement Data)> events = [];
        await foreach (var item in SseParser.Create(stream).EnumerateAsync(limit.Token))
        {
            events.Add((item.EventType, JsonElement.Parse(item.Data)));
            if (isEnough?.Invoke(item.EventType, events[^1].Data) == true)
            {
                break;
            }
        }

        return events;
    }

    /// <summary>Waits for a run to end in the given state.</summary>
    public static async Task<JsonElement> EndAsync(this Served server, int id, string state = "finished")
    {
        var run = (await server.FollowAsync(id))[^1].Data;
        Assert.True(run.Text("state") == state, run.ToString());
        return run;
    }

    public static async Task<JsonElement> ResultAsync(this Served server, int id)
    {
        await server.EndAsync(id);
        return await server.GetAsync($"api/runs/{id}/files/result.json");
    }
}
