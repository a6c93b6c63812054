using Meshwatt.Tests;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Meshwatt.Workbench.Tests.Chromium))]

namespace Meshwatt.Workbench.Tests;

/// <summary>One browser for all the tests, started when the first needs it. A test class takes it in its constructor.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly float Patience = (float)Served.Patience.TotalMilliseconds / 2;

    private static readonly string? Program = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "chromium"))
        .FirstOrDefault(File.Exists);

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(async () =>
    {
        Assertions.SetDefaultExpectTimeout(Patience);
        var driver = await Playwright.CreateAsync();
        return (
            driver,
            await driver.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = Program,
                    Timeout = Patience,
                    Args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
                }
            )
        );
    });

    /// <summary>Where <c>MESHWATT_SCREENSHOTS</c> names a folder, saves the page there at laptop and phone width.</summary>
    public static async Task ShootAsync(IPage page, string name)
    {
        if (Environment.GetEnvironmentVariable("MESHWATT_SCREENSHOTS") is { Length: > 0 } folder)
        {
            foreach (var (device, width) in ((string, int)[])[("phone", 390), ("laptop", 1280)])
            {
                await page.SetViewportSizeAsync(width, 800);
                await page.WaitForTimeoutAsync(1000);
                await page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}-{device}.png"), FullPage = true });
            }
        }
    }

    /// <summary>
    /// Opens a page, such as <c>case?file=site.yaml</c>, in a window of its own, and waits until it is live. Skips the test without
    /// Chromium, except in CI.
    /// </summary>
    public async Task<IPage> OpenAsync(Served server, string address = "")
    {
        Assert.SkipWhen(Program is null && !Places.InCi, "Needs chromium on the PATH.");
        Assert.NotNull(Program);
        var window = await (await started.Value).Browser.NewContextAsync(
            new()
            {
                BaseURL = new Uri(server.Address, "/").AbsoluteUri,
                ViewportSize = new() { Width = 1280, Height = 800 },
            }
        );
        server.Windows.Add(window);
        window.SetDefaultTimeout(Patience);
        var page = await window.NewPageAsync();
        await page.GotoAsync($"/{address}{(address.Contains('?', StringComparison.Ordinal) ? '&' : '?')}token={server.Token}");
        await page.Locator("main").WaitForAsync();
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        if (started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await started.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }
}
