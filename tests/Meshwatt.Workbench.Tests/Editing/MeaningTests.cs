using Meshwatt.Domain;
using Meshwatt.Tests;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests.Editing;

/// <summary>No step in the editor changes what a case means without saying so.</summary>
public sealed class MeaningTests(Chromium chromium)
{
    private const string Start = "format: 1\ntime: {hours: 2}\n";
    private const string Billed = Start + "tariffs: {flat: {energy: 0.1}}\ngrid: {node: site, tariff: flat}\n";

    [Fact]
    public async Task The_site_stays_on_the_grid_through_one_network_file_and_the_next_which_leaves_no_old_node()
    {
        static string Feeder(string source, string end) =>
            $"new circuit.feeder basekv=12.47 bus1={source}\nnew line.one bus1={source} bus2={end} r1=0.1 x1=0.1 length=1\n";
        await using var server = await Served.StartAsync(served =>
        {
            served.Write("mill.yaml", Billed + "nodes: {site: {loads: {electricity: 40}}}\n");
            served.Write("old.dss", Feeder("a", "b"));
            served.Write("new.dss", Feeder("p", "q"));
        });
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");
        async Task AttachAsync(string file, string node, string note)
        {
            await page.Button("Files").ClickAsync();
            await page.Button(file).ClickAsync();
            await page.GetByLabel("with the site at its node").SelectOptionAsync(node);
            await Expect(page.Locator(".attach")).ToContainTextAsync(note);
            await Chromium.ShootAsync(page, "attach-network");
            await page.Button("Attach").ClickAsync();
            await page.Button("Network").ClickAsync();
        }

        await AttachAsync("old.dss", "b", "'site' becomes node 'b'");
        await page.Button("Node b").PressAsync("Shift+ArrowRight");
        await Expect(page.Button("Node b")).ToHaveAttributeAsync("aria-pressed", "true");
        await AttachAsync("new.dss", "q", "'b' becomes node 'q'");
        await Expect(page.Locator(".dot b")).ToHaveTextAsync(["p", "q"]);
        await page.SaveAsync(server, "mill.yaml");
        await Chromium.ShootAsync(page, "network-file");

        var site = new Workspace(server.Folder).ReadCase("mill.yaml").Site;
        Assert.Equal(["p", "q"], site.Nodes.Keys);
        Assert.Equal(("p", "flat", 40), (site.Grid.Single().Node, site.Grid[0].Tariff, site.Nodes["q"].Loads[Carrier.Electricity].Max));

        // The same holds when another file takes the name of the one in use, and when the case is left with none.
        await page.Button("Files").ClickAsync();
        await page.ShowsAsync("No errors");
        await page.DropAsync("new.dss", Feeder("u", "v"));
        await page.Button("Replace it, for every case that uses it").ClickAsync();
        await Expect(page.Locator(".notice")).ToContainTextAsync("'q' becomes node 'u'");
        await page.Button("Network").ClickAsync();
        await Expect(page.Locator(".dot b")).ToHaveTextAsync(["u", "v"]);
        await page.Button("Detach it").ClickAsync();
        await Expect(page.Locator(".dot b")).ToHaveTextAsync(["u"]);
        await page.ShowsAsync("No errors");
    }

    [Fact]
    public async Task Attaching_another_column_or_a_tariff_says_what_it_replaces()
    {
        var day = $"[{string.Join(',', Enumerable.Repeat(0, 24))}]";
        var year = $"[{string.Join(',', Enumerable.Repeat(day, 12))}]";
        await using var server = await Served.StartAsync(served =>
        {
            served.Write(
                "mill.yaml",
                Billed
                    + "nodes: {site: {loads: {electricity: {file: meter.csv, column: North (kW)}}}}\n"
                    + "scenarios: {dear: {set: {tariffs.flat.energy: 0.2}}}\n"
            );
            served.Write("meter.csv", "Time,North (kW),South (kW)\n2021-01-01 00:00,1,2\n2021-01-01 01:00,1,2\n");
            served.Write(
                "rate.json",
                $$"""
                {"name": "Dear", "energyratestructure": [[{"rate": 0.3}]], "energyweekdayschedule": {{year}}, "energyweekendschedule": {{year}} }
                """
            );
        });
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");
        await page.Button("Files").ClickAsync();
        await Expect(page.Locator(".attach")).Not.ToContainTextAsync("replaces");
        await page.Locator(".preview > label select").SelectOptionAsync(new SelectOptionValue { Label = "South (kW)" });
        await Expect(page.Locator(".attach"))
            .ToContainTextAsync("This replaces “Nodes › site › Loads (kW) › electricity” (File: meter.csv · Column: North");
        await Chromium.ShootAsync(page, "attach-column");
        await page.Button("rate.json").ClickAsync();
        await Expect(page.Locator(".attach")).ToContainTextAsync("This replaces “Grid › Tariff” (flat).");

        await page.ShowsAsync("No errors");
        await Expect(page.Locator(".editor")).Not.ToContainTextAsync("no meter is on");
        await page.Button("Attach").ClickAsync();
        await Expect(page.Locator("#findings")).ToContainTextAsync("the scenario 'dear' changes the tariff 'flat', which no meter is on");
    }

    [Fact]
    public async Task Scenarios_follow_their_rules_which_take_the_times_of_a_tariff_sheet_and_an_unserved_load_is_an_error()
    {
        const string Case =
            Start
            + """
                tariffs: {tou: {energy: [{rate: 0.3, hours: [0, 1]}, {rate: 0.2, hours: [1, 2]}, {rate: 0.1}]}}
                grid: {tariff: tou}
                nodes: {site: {loads: {electricity: 5, heat: 5}}}
                scenarios: {dear: {set: {tariffs.tou.energy.0.rate: 0.6, tariffs.tou.energy.1.rate: 0.4}}}
                """;
        await using var server = await Served.StartAsync(served => served.Write("mill.yaml", Case));
        var page = await chromium.OpenAsync(server, "case?file=mill.yaml");
        await page.ShowsAsync("1 error");
        await Expect(page.Setting("nodes.site.loads.heat")).ToContainTextAsync("nothing can serve the heat load of 'site'");
        await Expect(page.Button("Show Nodes › site › Loads (kW) › heat")).ToBeVisibleAsync();

        await page.Button("Tariffs").ClickAsync();
        var first = page.Locator(".fold[data-path='tariffs.tou.energy.0'] > .lid");
        await first.ClickAsync();
        await page.Button("Remove Energy rule 1").ClickAsync();
        await Expect(page.Locator(".notice")).ToContainTextAsync("scenario 'dear'");
        await first.ClickAsync();
        await page.Field("tariffs.tou.energy.0.hours").EnterAsync("4:30pm-9pm");
        await page.Field("tariffs.tou.energy.0.months").EnterAsync("Jun-Sep");
        await Expect(page.Setting("tariffs.tou.energy.0.hours")).ToContainTextAsync("lower “Time › Step minutes”");
        await Expect(page.Locator(".fold[data-path='tariffs.tou.energy.0'] > .lid")).ToContainTextAsync("Jun-Sep");
        await Chromium.ShootAsync(page, "rule");

        var saved = await page.SaveAsync(server, "mill.yaml");
        Assert.Contains("[{rate: 0.2, hours: [16.5, 21], months: [6, 7, 8, 9]}, {rate: 0.1}]", saved, StringComparison.Ordinal);
        Assert.Contains("{set: {tariffs.tou.energy.0.rate: 0.4}}", saved, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Oak_Views_nodes_and_transformers_all_fit_in_the_frame_and_none_covers_another()
    {
        await using var server = await Served.StartAsync(served =>
            Array.ForEach(["oak-view.yaml", "days.csv"], name =>
                File.Copy(Path.Combine(Places.Root, "examples/oak-view", name), served.PathOf(name))
            )
        );
        var page = await chromium.OpenAsync(server, "case?file=oak-view.yaml");
        await Expect(page.Locator(".paper button")).ToHaveCountAsync(32 + 31);
        await Chromium.ShootAsync(page, "oak-view");
        Assert.Empty(
            await page.Locator(".canvas")
                .EvaluateAsync<string[]>(
                    """
                    canvas => {
                      const frame = canvas.getBoundingClientRect();
                      const items = [...canvas.querySelectorAll("button")].map(item => [item.title, item.getBoundingClientRect()]);
                      const meet = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
                      const isOut = box => box.right > frame.right || box.bottom > frame.bottom;
                      return items.filter(([, box]) => isOut(box) || items.some(([, other]) => meet(box, other))).map(([title]) => title);
                    }
                    """
                )
        );
    }

    [Fact]
    public async Task A_grid_connection_neither_comes_nor_moves_unannounced()
    {
        await using var server = await Served.StartAsync(served =>
        {
            served.Write("isle.yaml", Start + "technologies: {set: {type: generator}}\nnodes: {a: {existing: {set: 9}}, b: {}}\n");
            served.Write("feeder.dss", "new circuit.feeder basekv=12.47 bus1=p\nnew line.one bus1=p bus2=q r1=0.1 x1=0.1 length=1\n");
        });
        var page = await chromium.OpenAsync(server, "case?file=isle.yaml");
        await page.Button("Files").ClickAsync();
        await page.Button("feeder.dss").ClickAsync();
        await Expect(page.Locator(".attach")).ToContainTextAsync("The site has no grid connection so far, and this gives it one.");

        await page.Button("Network").ClickAsync();
        await page.Button("Connect the grid here").ClickAsync();
        await page.Button("Node b").ClickAsync();
        await page.Button("Connect the grid here").ClickAsync();
        await Expect(page.Locator(".notice")).ToContainTextAsync("The grid connection has moved here from 'a'.");
    }
}
