using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests.Editing;

public sealed class FolderTests(Chromium chromium)
{
    private const string Case =
        "format: 1\nname: Old mill\ntime: {hours: 2}\ntariffs: {flat: {energy: 0.1}}\ngrid: {tariff: flat}\n"
        + "nodes: {site: {loads: {electricity: meter.csv}}}   # from the utility\n";

    [Fact]
    public async Task Cases_and_files_are_renamed_and_deleted_and_nothing_that_uses_them_is_left_behind()
    {
        var other = Case.Replace("meter.csv", "../mill/meter.csv", StringComparison.Ordinal)
            .Replace("Old mill", "Barn", StringComparison.Ordinal);
        await using var server = await Served.StartAsync(served =>
        {
            served.Write("mill/mill.yaml", Case);
            served.Write("mill/meter.csv", "Time,Load (kW)\n2021-01-01 00:00,1\n2021-01-01 01:00,2\n");
            served.Write("mill/spare.csv", "1\n2\n");
            served.Write("barn/barn.yaml", other);
        });
        var page = await chromium.OpenAsync(server, "case?file=mill%2Fmill.yaml");
        async Task RenameAsync(string file, string name)
        {
            await page.Button($"Rename {file}").ClickAsync();
            await page.GetByLabel("New file name").FillAsync(name);
            await Chromium.ShootAsync(page, "rename-" + Path.GetFileName(file));
            await page.Button("Rename").ClickAsync();
        }

        async Task DeleteAsync(string file)
        {
            await page.Button($"Delete {file}").ClickAsync();
            await page.Button($"Delete {Path.GetFileName(file)} for good").ClickAsync();
        }

        await page.Button("Files").ClickAsync();
        await DeleteAsync("meter.csv");
        await Expect(page.Locator(".problem")).ToContainTextAsync("This case uses meter.csv");
        await RenameAsync("meter.csv", "spare");
        await Expect(page.Locator(".problem")).ToContainTextAsync("mill/spare.csv already exists");
        await page.Button("spare.csv").ClickAsync();
        await DeleteAsync("spare.csv");
        await page.Button("meter.csv ✓ in use").ClickAsync();
        await RenameAsync("meter.csv", "2021");
        await Expect(page.Locator(".shelf button")).ToHaveTextAsync(["2021.csv ✓ in use"]);
        await page.ShowsAsync("Saved · No errors");
        Assert.Equal(Case.Replace("meter.csv", "2021.csv", StringComparison.Ordinal), server.Read("mill/mill.yaml"));
        Assert.Equal(2, new Workspace(server.Folder).ReadCase("barn/barn.yaml").Site.Nodes["site"].Loads["electricity"].Max);

        await page.PlanAsync();
        await page.Link("Cases and runs").ClickAsync();
        await Expect(page.Locator(".cases b")).ToHaveTextAsync(["Barn", "Old mill"]);
        await DeleteAsync("barn/barn.yaml");
        await Expect(page.Locator(".cases b")).ToHaveTextAsync(["Old mill"]);
        await RenameAsync("mill/mill.yaml", "today");
        await Expect(page.Locator(".runs")).ToContainTextAsync("mill/today.yaml");
        Assert.Equal(["mill/2021.csv", "mill/today.yaml"], new Workspace(server.Folder).Files());
        Assert.Equal(server.Read("mill/today.yaml"), server.Read(".meshwatt/runs/1/inputs/mill/today.yaml"));
    }
}
