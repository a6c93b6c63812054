using System.Text.Json;
using Microsoft.Playwright;
using static System.FormattableString;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests.Editing;

public sealed class JourneyTests(Chromium chromium)
{
    private const string Markup = "<script>document.title=1</script>";

    /// <summary>
    /// The meter reads 100 kW all year. A kW costs 19 h × 0.10 + 5 h × 0.30 = 3.40 a day, so the bill is 124,100.
    /// A kW of the panels costs 1,000 / 20 = 50 a year and saves a fifth of 1,241, and nothing may be exported, so the plan buys 500 kW for
    /// 25,000 a year.
    /// </summary>
    [Fact]
    public async Task An_empty_folder_a_meter_file_and_a_tariff_lead_to_a_report()
    {
        var meter =
            "Time,Load (kW)\n"
            + string.Concat(
                Enumerable.Range(0, 8760).Select(hour => Invariant($"{new DateTime(2021, 1, 1).AddHours(hour):yyyy-MM-dd HH:mm},100\n"))
            );
        var schedule = JsonSerializer.Serialize(
            Enumerable.Repeat(Enumerable.Range(0, 24).Select(hour => hour is >= 16 and < 21 ? 1 : 0), 12)
        );
        var tariff =
            $$"""{"name": "Evening peak", "energyratestructure": [[{"rate": 0.1}], [{"rate": 0.3}]], "energyweekdayschedule": {{schedule}}, "energyweekendschedule": {{schedule}} }""";
        await using var server = await Served.StartAsync();
        var page = await chromium.OpenAsync(server);
        await page.Link("Start a case").ClickAsync();
        await page.GetByLabel("Name of the site").FillAsync("Mill");
        await page.Button("Create").ClickAsync();

        await page.UploadAsync("meter.csv", meter);
        await Expect(page.Locator(".preview dl")).ToContainTextAsync("876,000 kWh");
        await page.Button("Attach").ClickAsync();
        await page.UploadAsync("rate.json", tariff);
        await Expect(page.Locator(".preview dl")).ToContainTextAsync("0.1 to 0.3 per kWh");
        await page.Button("Attach").ClickAsync();

        await AddPanelsAsync(page, cost: "1000", yield: "0.2");
        await page.PlanAsync();

        var report = await page.DownloadAsync("Download the report");
        Assert.All(["<html", "Mill", "25,000", "124,100"], words => Assert.Contains(words, report, StringComparison.Ordinal));
        var result = await page.ResultAsync();
        Assert.Equal(25_000, (double)result["cost"]!["total"]!, 1.0);
        Assert.Equal(500, (double)result["sizes"]!["site"]!["pv"]!["kw"]!, 0.01);
        Assert.Equal(meter, server.Read("mill/meter.csv"));
    }

    /// <summary>
    /// The far node needs 100 kW, and its line carries 60. The other 40 take 80 kW of panels, at 20,000 / 20 = 1,000 a year each.
    /// More would save only 438 each, so the year costs 80,000 + 60 × 8,760 × 0.10 = 132,560.
    /// </summary>
    [Fact]
    public async Task A_network_of_three_nodes_is_drawn_and_planned()
    {
        await using var server = await Served.StartAsync(served => served.Write("net.yaml", "format: 1\ntime: {hours: 24}\n"));
        var page = await chromium.OpenAsync(server, "case?file=net.yaml");
        ILocator Node(string name) => page.Locator(".dot").Filter(new() { Has = page.GetByText(name, new() { Exact = true }) });
        async Task NameAsync(string name)
        {
            await Expect(page.GetByRole(AriaRole.Region, new() { Name = "Node node" }).GetByLabel("Name", new() { Exact = true }))
                .ToBeFocusedAsync();
            await page.Keyboard.PressAsync("Control+A");
            await page.Keyboard.InsertTextAsync(name);
            await page.Keyboard.PressAsync("Enter");
            await Node(name).WaitForAsync();
        }

        await page.Button("Network").ClickAsync();
        await page.Button("Add node").PressAsync("Enter");
        await NameAsync(Markup);
        await page.Button("Connect the grid here").ClickAsync();
        await page.Button("Add node").PressAsync("Enter");
        await NameAsync("=1+1");
        await page.Locator(".paper")
            .DblClickAsync(
                new()
                {
                    Position = new() { X = 300, Y = 150 },
                }
            );
        await NameAsync("shop");
        await page.Button("Add electricity to Loads (kW)").ClickAsync();
        await page.Field("nodes.shop.loads.electricity").EnterAsync("100");

        // One node is moved and one line is drawn with the mouse, and one of each by keyboard.
        await Node("shop")
            .DragToAsync(
                page.Locator(".paper"),
                new()
                {
                    TargetPosition = new() { X = 340, Y = 150 },
                }
            );
        await Expect(Node("shop")).ToHaveCSSAsync("left", "340px");
        await Node("=1+1").PressAsync("Shift+ArrowDown");
        await Expect(Node("=1+1")).ToHaveCSSAsync("top", "170px");
        await page.Button("Draw line").ClickAsync();
        await Node(Markup).ClickAsync();
        await Node("=1+1").ClickAsync();
        await page.Field("network.lines.0.kva").EnterAsync("500");
        await page.Field("network.model").SelectOptionAsync("transport");
        await page.Button("Draw line").PressAsync("Enter");
        await Expect(Node(Markup)).ToBeFocusedAsync();
        foreach (var key in new[] { "ArrowDown", "Enter", "ArrowRight", "Enter" })
        {
            await page.Keyboard.PressAsync(key);
        }

        await page.Field("network.lines.1.kva").EnterAsync("60");
        await Chromium.ShootAsync(page, "three-nodes");

        await page.Button("Tariffs").ClickAsync();
        await page.GetByLabel("New tariff").FillAsync("flat");
        await page.Button("Add tariff").ClickAsync();
        await page.Field("tariffs.flat.energy").EnterAsync("0.1");
        await page.Field("grid.tariff").SelectOptionAsync("flat");
        await AddPanelsAsync(page, cost: "20000", yield: "0.5", node: "shop");
        await page.PlanAsync();

        var result = await page.ResultAsync();
        Assert.Equal(132_560, (double)result["cost"]!["total"]!, 1.0);
        Assert.Equal(80, (double)result["sizes"]!["shop"]!["pv"]!["kw"]!, 0.01);
        var site = new Workspace(server.Folder).ReadCase("net.yaml").Site;
        Assert.Equal(
            [(Markup, 0.0, 0.0), ("=1+1", 0, -120), ("shop", 260, -100)],
            site.Nodes.Select(node => (node.Key, node.Value.X!.Value, node.Value.Y!.Value))
        );
        Assert.Equal([(Markup, "=1+1"), ("=1+1", "shop")], site.Network.Lines.Select(line => (line.From, line.To)));
    }

    [Fact]
    public async Task A_stale_tab_cannot_save_over_another_and_keeps_its_work()
    {
        const string Case = "# Surveyed in May\nformat: 1\nname: Mill   # as on the bill\ntime: {hours: 24}\nnodes: {site: {}}\n";
        await using var server = await Served.StartAsync(served => served.Write("mill.yaml", Case));
        var (first, second) = (
            await chromium.OpenAsync(server, "case?file=mill.yaml"),
            await chromium.OpenAsync(server, "case?file=mill.yaml")
        );
        await second.Button("General").ClickAsync();
        await second.Field("time.hours").EnterAsync("many");
        await Expect(second.Setting("time.hours")).ToContainTextAsync("Error:");
        await second.Field("time.hours").EnterAsync("48");
        await second.ShowsAsync("No errors");

        await first.Button("General").ClickAsync();
        await first.Field("name").FillAsync("Old mill");
        await first.Keyboard.PressAsync("Control+s");
        await Expect(first.Locator("h1")).ToHaveTextAsync("Old mill");
        await first.ShowsAsync("Saved");
        var theirs = Case.Replace("Mill", "Old mill", StringComparison.Ordinal);
        Assert.Equal(theirs, server.Read("mill.yaml"));

        // A reload brings back the work, and does not make it any newer.
        second.Dialog += (_, question) => question.AcceptAsync();
        await second.ReloadAsync();
        await second.ShowsAsync("Not saved");
        await second.Button("Save").ClickAsync();
        await Expect(second.Locator(".alerts")).ToContainTextAsync("name: Old mill");
        await Chromium.ShootAsync(second, "conflict");
        await second.Button("Save mine as a copy").ClickAsync();
        await Expect(second.Locator(".kind")).ToContainTextAsync("mill-copy.yaml");
        Assert.Equal(
            (theirs, Case.Replace("24", "48", StringComparison.Ordinal)),
            (server.Read("mill.yaml"), server.Read("mill-copy.yaml"))
        );
    }

    /// <summary>Panels that last 20 years, whose capital bears no interest.</summary>
    private static async Task AddPanelsAsync(IPage page, string cost, string yield, string? node = null)
    {
        await page.Button("Equipment").ClickAsync();
        await page.GetByLabel("New technology").SelectOptionAsync("type pv");
        await page.Button("Add technology").ClickAsync();
        await Expect(page.GetByLabel("Name", new() { Exact = true })).ToBeFocusedAsync();
        await page.Field("technologies.pv.cost_per_kw").EnterAsync(cost);
        await page.Field("technologies.pv.lifetime").EnterAsync("20");
        await page.Field("technologies.pv.yield").EnterAsync(yield);
        await page.GetByRole(AriaRole.Checkbox, new() { Name = node ?? "site" }).CheckAsync();
        await page.Button("Goals").ClickAsync();
        await page.Field("finance.discount_rate").EnterAsync("0%");
    }
}
