using Meshwatt.Workbench.Pages;
using Meshwatt.Workbench.Runs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests;

/// <summary>What the pages make of finished runs.</summary>
public sealed class ResultPageTests(Chromium chromium)
{
    private const string LongName = "The clinic on the hill above the harbour, with its old wing, its new wing and the laundry, in";

    /// <summary>The set burns 20 kW of diesel for the 10 kW of load, so a tank of 60 kWh lasts 3 hours, and one of 100 lasts 5.</summary>
    private static string Clinic(string season, int lateHeat) =>
        $$"""
            format: 1
            name: {{LongName}} {{season}}
            time: {hours: 24}
            fuels: {diesel: {price: 0.1, on_site_kwh: 60} }
            grid: {}
            technologies: {set: {type: generator, fuel: diesel, efficiency: 0.5}, boiler: {type: boiler, fuel: diesel, efficiency: 1} }
            nodes:
              clinic:
                loads: {electricity: 10, heat: [{{string.Join(", ", Enumerable.Repeat("10.5", 22))}}, {{lateHeat}}, 10.5]}
                existing: {set: 10, boiler: 50}
            """;

    [Fact]
    public async Task A_comparison_shows_the_very_change_and_survival()
    {
        await using var server = await Served.StartAsync(served => served.Write("clinic.yaml", Clinic("summer", 20)));
        await server.SubmitAsync("""{"case": "clinic.yaml", "study": "reliability", "options": {"longest": 8}}""");
        server.Write("clinic.yaml", Clinic("winter", 30));
        await server.EndAsync(
            await server.SubmitAsync(
                """
                {"case": "clinic.yaml", "study": "reliability",
                 "options": {"longest": 8, "set": ["currency=USD", "fuels.diesel.on_site_kwh=100"]}}
                """
            )
        );

        var page = await chromium.OpenAsync(server, "compare?a=1&b=2");

        await HasRow(page, "name", $"{LongName} summer", $"{LongName} winter");
        await HasRow(page, "nodes.clinic.loads.heat, entry 23", "20", "30");
        await HasRow(page, "fuels.diesel.on_site_kwh", "60", "100");
        await HasRow(page, "currency", "not given", "USD");
        await HasRow(page, "Shortest survival, hours", "3", "5", "+2");
        await HasRow(page, "Starts that survive 4 hours, %", "0", "100", "+100");
        await Expect(page.GetByRole(AriaRole.Cell, new() { Name = "loads.heat" })).ToHaveCountAsync(1);
        await Chromium.ShootAsync(page, "compare-survival");

        // The tank outlasts the longest outage tried, so 2 hours is not the survival, and is not less than 3.
        await server.EndAsync(await server.SubmitAsync("""{"case": "clinic.yaml", "study": "reliability", "options": {"longest": 2}}"""));
        await page.GotoAsync("/compare?a=1&b=3");
        await HasRow(page, "Shortest survival, hours", "3", "at least 2", "");
    }

    [Theory]
    [InlineData("a b c d e f g", "a c d e f g h", "k, only in this run|b|h")]
    [InlineData("1 2 3 4 5 6 7", "1 2.0 3 4 5 6 7 8", "k, number of entries|7|8", "k, entry 8|not given|8")]
    [InlineData("a b", "b", "k|[a, b]|[b]")]
    [InlineData("0.10 5%", "0.1 0.05")]
    public void Lists_differ_by_their_entries(string before, string after, params string[] rows) =>
        Assert.Equal(
            rows,
            InputDifferences
                .Rows("k", WrittenValue.Of(before.Split(' ')), WrittenValue.Of(after.Split(' ')))
                .Select(row => string.Join('|', row))
        );

    [Fact]
    public async Task A_sweep_has_its_keys_checked_before_it_is_queued_and_leads_with_its_break_even()
    {
        await using var server = await Calls.ServeShopAsync();
        var page = await chromium.OpenAsync(server, "run?file=shop.yaml");
        await page.GetByLabel("Sweep").CheckAsync();
        await page.GetByLabel("Inputs to vary: value 1").FillAsync("0.1,0.3");
        (string, string)[] slips = [("tariffs.flat.enrgy", "did you mean 'energy'"), ("tariffs.flta.energy", "no 'flta' among its")];
        foreach (var (key, hint) in slips)
        {
            await page.GetByLabel("Inputs to vary: key 1").FillAsync(key);
            await page.Keyboard.PressAsync("Enter");
            await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync($"“Inputs to vary” {key}");
            await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync(hint);
        }

        await Chromium.ShootAsync(page, "sweep-refused");
        Assert.Equal(0, (await server.GetAsync("api/runs")).GetArrayLength());

        await page.GetByLabel("Inputs to vary: key 1").FillAsync("tariffs.flat.energy");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator(".answer"))
            .ToContainTextAsync(
                "Break-even: plant enters the plan as tariffs.flat.energy rises from 0.1 to 0.3. “Find break-even values” places it more "
                    + "closely."
            );
        await Chromium.ShootAsync(page, "sweep");
    }

    [Fact]
    public async Task A_plan_that_fails_its_checks_does_not_look_finished()
    {
        // The flow divides by impedance, and overloads the loop's weaker side.
        await using var server = await Served.StartAsync(served =>
            served.Write(
                "loop.yaml",
                """
                format: 1
                time: {hours: 2}
                tariffs: {t: {energy: 0.1}}
                grid: {tariff: t, node: sub}
                nodes: {sub: {}, mid: {}, works: {loads: {electricity: [150, 300]}}}
                network:
                  kv: 0.4
                  voltage: [0.9, 1.1]
                  lines:
                    - {name: main, from: sub, to: mid, r_ohm: 0.01, x_ohm: 0.06, kva: 192}
                    - {name: cable, from: mid, to: works, r_ohm: 0.06, x_ohm: 0.01, kva: 400}
                    - {name: tie, from: sub, to: works, r_ohm: 0.1, x_ohm: 0.1, kva: 400}
                """
            )
        );
        await server.EndAsync(await server.SubmitAsync("""{"case": "loop.yaml"}"""));

        var page = await chromium.OpenAsync(server, "runs/1");

        await Expect(page.Locator(".state.failed")).ToContainTextAsync("Fails a check");
        await Expect(page.Locator(".doubt").First).ToContainTextAsync("Do not use this plan");
        await Expect(page.Locator(".answer")).ToContainTextAsync("This plan would build nothing new. The site would cost");
        await Expect(page.Locator("main")).Not.ToContainTextAsync("gap");
        await Chromium.ShootAsync(page, "fails-checks");
    }

    [Fact]
    public async Task Refusals_failures_and_warnings_speak_of_fields_and_studies()
    {
        await using var server = await Served.StartAsync(served =>
        {
            served.Write("clinic.yaml", Clinic("summer", 20));
            served.Write(
                "late.yaml",
                Calls.Shop.Replace("{energy: 0.10}", "{energy: [{rate: 1, hours: [22, 30]}]}", StringComparison.Ordinal)
            );
        });
        var dry = await server.SubmitAsync("""{"case": "clinic.yaml", "options": {"set": ["goals.island_hours=8"]}}""");
        var bill = await server.SubmitAsync(
            """{"case": "clinic.yaml", "study": "bill", "options": {"set": ["tariffs.t.energy=0.1", "grid.tariff=t"]}}"""
        );

        var page = await chromium.OpenAsync(server, "run?file=late.yaml");
        await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).ClickAsync();
        await Expect(page.GetByRole(AriaRole.Alert))
            .ToContainTextAsync("Energy rule 1 › Hours: “Hours” run from 0 to 24; write a span over midnight as 22-6");

        await page.GotoAsync($"/runs/{dry}");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("“Goals › Island hours” asks for 8 hours");

        await page.GotoAsync($"/runs/{bill}");
        await Expect(page.Locator("main")).ToContainTextAsync("“Plan” runs it.");
    }

    [Fact]
    public async Task Expansions_are_compared_by_their_branches_and_not_subtracted_over_different_years()
    {
        const string Case = """
            format: 1
            time: {hours: 1}
            expansion: {years: 2, stages: [1]}
            tariffs: {t: {energy: 0.1}}
            grid: {tariff: t}
            nodes: {sub: {}, lab: {loads: {electricity: 50}}}
            network: {model: transport, lines: [{name: feed, from: sub, to: lab, kva: 80, length_m: 10, cost_per_m: 90}]}
            """;
        await using var server = await Served.StartAsync(served => served.Write("lab.yaml", Case));
        await server.SubmitAsync("""{"case": "lab.yaml"}""");
        await server.EndAsync(await server.SubmitAsync("""{"case": "lab.yaml", "options": {"set": ["expansion.years=4"]}}"""));

        var page = await chromium.OpenAsync(server, "compare?a=1&b=2");

        await Expect(page.Locator("main")).ToContainTextAsync("These runs cover different spans of time");
        await HasRow(page, "feed", "80", "80");
    }

    private static Task HasRow(IPage page, params string[] cells) =>
        Expect(
                page.GetByRole(AriaRole.Row)
                    .Filter(new() { Has = page.GetByRole(AriaRole.Cell, new() { Name = cells[0], Exact = true }) })
                    .GetByRole(AriaRole.Cell)
            )
            .ToHaveTextAsync(cells);
}
