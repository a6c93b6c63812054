using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests.Editing;

public sealed class LostWorkTests(Chromium chromium)
{
    private const string Case = """
        format: 1
        name: Mill
        time: {hours: 24}
        tariffs:
          tou:
            energy:
              - {rate: 0.3, hours: [16, 21]}
              - {rate: 0.1}
        grid: {tariff: tou}
        nodes:
          a: {}
          b: {}
          c: {}
          d: {}

        """;

    [Fact]
    public async Task Undoing_the_load_of_a_newer_version_does_not_allow_saving_over_it()
    {
        await using var server = await Served.StartAsync(served => served.Write("mill.yaml", Case));
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");
        await page.ShowsAsync("No errors");
        var theirs = Case.Replace("Mill", "Old mill", StringComparison.Ordinal);
        server.Write("mill.yaml", theirs);

        await page.Button("Save and run").ClickAsync();
        await Expect(page.Locator(".notice")).ToContainTextAsync("Another tab or program has changed this case");
        await Expect(page.Locator("h1")).ToHaveTextAsync("Old mill");
        await Chromium.ShootAsync(page, "newer-version");

        // Once after that load, and once after the one that the conflict offers.
        for (var loads = 0; loads < 2; loads++)
        {
            await page.Button("Undo").ClickAsync();
            await Expect(page.Locator("h1")).ToHaveTextAsync("Mill");
            await page.Button("Save").ClickAsync();
            await Expect(page.Locator(".alerts pre")).ToHaveTextAsync(["2 name: Old mill", "2 name: Mill"]);
            await page.Button("Load theirs").ClickAsync();
            await Expect(page.Locator("h1")).ToHaveTextAsync("Old mill");
        }

        Assert.Equal(theirs, server.Read("mill.yaml"));
    }

    [Fact]
    public async Task Text_in_a_control_that_has_the_focus_outlives_a_reload()
    {
        await using var server = await Served.StartAsync(served => served.Write("mill.yaml", Case));
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");
        page.Dialog += (_, question) => question.AcceptAsync();
        await page.GetByLabel("Name", new() { Exact = true }).FillAsync("gate");
        await page.ReloadAsync();
        await Expect(page.Locator(".dot").First).ToContainTextAsync("gate");

        await page.Button("General").ClickAsync();
        await page.Field("name").FillAsync("New mill");
        await page.ReloadAsync();
        await Expect(page.Field("name")).ToHaveValueAsync("New mill");

        var typed = Case.Replace("Mill", "New mill", StringComparison.Ordinal).Replace("  a:", "  gate:", StringComparison.Ordinal);
        await page.Button("YAML").ClickAsync();
        await Expect(page.GetByLabel("The case as YAML")).ToHaveValueAsync(typed);
        await page.GetByLabel("The case as YAML").FillAsync(typed + "# Surveyed in May\n");
        await page.ReloadAsync();
        Assert.Equal(typed + "# Surveyed in May\n", await page.SaveAsync(server, "mill.yaml"));
    }

    [Fact]
    public async Task An_arrow_key_wipes_no_rules_and_a_double_click_or_a_held_key_removes_one_node()
    {
        await using var server = await Served.StartAsync(served => served.Write("mill.yaml", Case));
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");

        // A slow double click, whose second half finds the next node's button in the place of the first's.
        await page.Button("Remove Node a").ClickAsync();
        await page.Button("Remove Node b").HoverAsync();
        await page.Mouse.DownAsync(new() { ClickCount = 2 });
        await page.Mouse.UpAsync(new() { ClickCount = 2 });
        await page.Button("Node d").FocusAsync();
        await page.Keyboard.DownAsync("Delete");
        await Expect(page.Locator(".dot").First).ToBeFocusedAsync();
        await page.Keyboard.DownAsync("Delete");
        await page.Keyboard.UpAsync("Delete");

        await page.Button("Tariffs").ClickAsync();
        var kind = page.Setting("tariffs.tou.energy").Locator(".way").First;
        await kind.PressAsync("ArrowDown");
        await Expect(page.Setting("tariffs.tou.energy")).ToContainTextAsync("Not changed yet");
        await Chromium.ShootAsync(page, "other-kind");
        var two = Case.Replace("  a: {}\n", "", StringComparison.Ordinal).Replace("  d: {}\n", "", StringComparison.Ordinal);

        // The grid was at the first node, and does not pass to the next.
        await page.ShowsAsync("1 error");
        two = two.Replace("{tariff: tou}", "{tariff: tou, node: a}", StringComparison.Ordinal);
        Assert.Equal(two, await page.SaveAsync(server, "mill.yaml"));

        await page.Button("Keep it").ClickAsync();
        await Expect(kind).ToHaveValueAsync("Rules by time of use");
        await kind.SelectOptionAsync("A constant");
        await page.Button("Replace it").ClickAsync();
        await Expect(page.Field("tariffs.tou.energy")).ToHaveValueAsync("");
    }

    [Fact]
    public async Task Unsaved_changes_outlive_a_reload_after_their_case_was_deleted()
    {
        await using var server = await Served.StartAsync(served => served.Write("mill.yaml", Case));
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");
        page.Dialog += (_, question) => question.AcceptAsync();
        await page.Button("General").ClickAsync();
        await page.Field("name").EnterAsync("New mill");
        await page.ShowsAsync("Not saved · No errors");

        File.Delete(server.PathOf("mill.yaml"));
        await page.ReloadAsync();
        await page.Button("Save them as mill.yaml").ClickAsync();

        await page.ShowsAsync("Saved · No errors");
        Assert.Equal(Case.Replace("Mill", "New mill", StringComparison.Ordinal), server.Read("mill.yaml"));
    }
}
