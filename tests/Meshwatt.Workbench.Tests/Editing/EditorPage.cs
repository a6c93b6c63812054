using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Meshwatt.Workbench.Tests.Editing;

/// <summary>What a user does in the case editor.</summary>
internal static class EditorPage
{
    public static ILocator Button(this IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Link(this IPage page, string name) => page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    /// <summary>All that the form shows of a key.</summary>
    public static ILocator Setting(this IPage page, string path) => page.Locator($".setting[data-path='{path}']");

    public static ILocator Field(this IPage page, string path) => page.Setting(path).Locator("> .control > :not(.way, datalist)");

    public static async Task EnterAsync(this ILocator field, string text)
    {
        await field.FillAsync(text);
        await field.PressAsync("Tab");
    }

    public static Task ShowsAsync(this IPage page, string verdict) => Expect(page.Locator(".verdict")).ToContainTextAsync(verdict);

    /// <summary>Saves a case that has changes, and gives what its file then holds.</summary>
    public static async Task<string> SaveAsync(this IPage page, Served server, string file)
    {
        await page.ShowsAsync("Not saved");
        await page.Button("Save").ClickAsync();
        await page.ShowsAsync("Saved");
        return server.Read(file);
    }

    /// <summary>Blazor draws a file input a round trip before it listens to it.</summary>
    public static async Task DropAsync(this IPage page, string name, string text)
    {
        var file = new FilePayload
        {
            Name = name,
            MimeType = "text/plain",
            Buffer = Encoding.UTF8.GetBytes(text),
        };
        await page.WaitForFunctionAsync("() => document.querySelector('input[type=file]')?._blazorInputFileNextFileId !== undefined");
        await page.Locator("input[type=file]").SetInputFilesAsync(file);
    }

    public static async Task UploadAsync(this IPage page, string name, string text)
    {
        await page.DropAsync(name, text);
        await page.GetByRole(AriaRole.Region, new() { Name = name })
            .Locator(".plot .scatterlayer path")
            .First.WaitForAsync(new() { State = WaitForSelectorState.Attached });
    }

    /// <summary>Saves the case, and waits for its plan.</summary>
    public static async Task PlanAsync(this IPage page)
    {
        await page.ShowsAsync("No errors");
        await page.Button("Save and run").ClickAsync();
        await page.Button("Start the run").ClickAsync();
        await page.Link("Download the report").WaitForAsync();
    }

    public static async Task<string> DownloadAsync(this IPage page, string link)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.Link(link).ClickAsync());
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public static async Task<JsonNode> ResultAsync(this IPage page) => JsonNode.Parse(await page.DownloadAsync("result.json"))!;
}
