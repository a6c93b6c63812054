using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests;

public sealed class PageTests(Chromium chromium)
{
    private const string Markup = "<script>document.title='ran'</script><b>x";

    [Fact]
    public async Task A_case_starts_from_nothing_or_from_an_example()
    {
        await using var server = await Served.StartAsync();
        var page = await chromium.OpenAsync(server);
        await Chromium.ShootAsync(page, "home-empty");
        await Press(page, AriaRole.Link, "Start a case");
        await page.GetByLabel("Name of the site").FillAsync("../Ann's mill");
        await Chromium.ShootAsync(page, "new");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page).ToHaveURLAsync("/case?file=ann-s-mill%2Fann-s-mill.yaml");
        Assert.Contains("name: '../Ann''s mill'", server.Read("ann-s-mill/ann-s-mill.yaml"), StringComparison.Ordinal);

        foreach (var folder in (string[])["campus", "campus-2"])
        {
            await page.GotoAsync("/new");
            await Press(page, AriaRole.Button, "Copy Campus");
            await Expect(page).ToHaveURLAsync($"/case?file={folder}%2Fcampus.yaml");
        }

        Assert.Equal("Campus of four buildings", new Workspace(server.Folder).ReadCase("campus-2/campus.yaml").Name);
    }

    [Fact]
    public async Task Two_plans_are_run_and_compared_by_keyboard_and_names_stay_text()
    {
        await using var server = await Served.StartAsync(served =>
            served.Write("shop.yaml", Calls.Shop.Replace("shop", $"\"{Markup}\"", StringComparison.Ordinal))
        );
        var page = await chromium.OpenAsync(server);
        await Press(page, AriaRole.Link, "Run shop.yaml");
        await Press(page, AriaRole.Button, "Start the run");
        await Expect(page.Locator(".answer")).ToContainTextAsync("8,760 USD");
        await Expect(page.Locator("search-chart .legend")).ToContainTextAsync("Bound");

        await Press(page, AriaRole.Link, "Run again…");
        await page.GetByText("Scenario, changes and search").PressAsync("Enter");
        await page.GetByLabel("Changes for this run: key 1").FillAsync("tariffs.flat.energy");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("has no value for tariffs.flat.energy");
        await page.GetByLabel("Changes for this run: value 1").FillAsync("0.3");
        await page.GetByLabel("Gap", new() { Exact = true }).FillAsync("wide");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("“Gap” cannot be 'wide'");
        await Chromium.ShootAsync(page, "start");
        await page.GetByLabel("Gap", new() { Exact = true }).FillAsync("0");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator(".answer")).ToContainTextAsync("13,140 USD");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = Markup }).First).ToBeVisibleAsync();
        await Chromium.ShootAsync(page, "finished");

        var download = await page.RunAndWaitForDownloadAsync(() => Press(page, AriaRole.Link, "Download the report"));
        Assert.Equal(
            server.Read(".meshwatt/runs/2/out/report.html"),
            await File.ReadAllTextAsync((await download.PathAsync())!, Calls.Cancellation)
        );
        download = await page.RunAndWaitForDownloadAsync(() => Press(page, AriaRole.Link, "Download the workbook"));
        Assert.Equal("report.xlsx", download.SuggestedFilename);
        var report = await page.RunAndWaitForPopupAsync(() => Press(page, AriaRole.Link, "Open the report"));
        await Expect(report.Locator(".js-plotly-plot").First).ToBeAttachedAsync();
        await report.CloseAsync();

        await Press(page, AriaRole.Link, "Cases and runs");
        await page.GetByLabel("Compare run 1").PressAsync("Space");
        await page.GetByLabel("Compare run 2").PressAsync("Space");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Compare two runs" })).ToBeEnabledAsync();
        await Press(page, AriaRole.Button, "Compare two runs");
        await Expect(Row(page, "Cost, USD")).ToHaveTextAsync(["Cost, USD", "8,760", "13,140", "+4,380"]);
        await Expect(Row(page, "plant at")).ToHaveTextAsync([$"plant at {Markup}, kW", "0", "10", "+10"]);
        await Expect(Row(page, "tariffs.flat.energy")).ToHaveTextAsync(["tariffs.flat.energy", "0.10", "0.3"]);
        await Chromium.ShootAsync(page, "compare");
    }

    [Fact]
    public async Task A_sweep_is_drawn_live_outlasts_its_tab_and_is_shown_as_interrupted()
    {
        await using var server = await Calls.ServeShopAsync();
        var page = await chromium.OpenAsync(server, "run?file=shop.yaml");
        await page.GetByLabel("Sweep").CheckAsync();
        await page.GetByLabel("Inputs to vary: key 1").FillAsync("tariffs.flat.energy");
        await page.GetByLabel("Inputs to vary: value 1").FillAsync("0.01..1/10000");
        await Chromium.ShootAsync(page, "start-sweep");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("search-chart .legend")).ToContainTextAsync("Best cost");
        await page.CloseAsync();

        page = await chromium.OpenAsync(server, "runs/1");
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("Running");
        await page.CloseAsync();
        await server.KillAsync();
        await server.RestartAsync();
        page = await chromium.OpenAsync(server, "runs/1");
        await Expect(page.GetByRole(AriaRole.Status)).ToContainTextAsync("Interrupted");
        await Chromium.ShootAsync(page, "interrupted");

        await Press(page, AriaRole.Button, "Delete…");
        await Press(page, AriaRole.Button, "Delete it and its files for good");
        await Expect(page).ToHaveURLAsync("/");
        Assert.Equal(0, (await server.GetAsync("api/runs")).GetArrayLength());
    }

    private static Task Press(IPage page, AriaRole role, string name) =>
        page.GetByRole(role, new() { Name = name, Exact = true }).PressAsync("Enter");

    private static ILocator Row(IPage page, string label) =>
        page.GetByRole(AriaRole.Row).Filter(new() { HasText = label }).GetByRole(AriaRole.Cell);
}
