using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests;

public sealed class PageTests(Chromium chromium)
{
    [Fact]
    public async Task The_home_page_lists_the_cases_of_the_folder()
    {
        await using var server = await Served.StartAsync(served => served.Write("north/site.yaml", "format: 1\n"));
        var page = await chromium.OpenAsync(server);
        await Expect(page.GetByText("north/site.yaml").First).ToBeVisibleAsync();
        await Chromium.ShootAsync(page, "home");
    }
}
