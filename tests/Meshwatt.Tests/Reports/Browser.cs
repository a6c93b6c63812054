using System.Diagnostics;
using System.Net;
using System.Text.RegularExpressions;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Reports;

/// <summary>Opens a report in Chromium.</summary>
internal static class Browser
{
    public static string[] Notes(string page) =>
        [.. Regex.Matches(page, "<samp>(.*?)</samp>").Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))];

    public static string WithoutScripts(string page) => Regex.Replace(page, "<script.*?</script>", "", RegexOptions.Singleline);

    /// <summary>The page after its scripts have run, without them.</summary>
    /// <param name="html">The page.</param>
    /// <param name="script">What to do once it has loaded. It may call <c>note(text)</c>.</param>
    public static async Task<string> Render(string html, string script = "")
    {
        html +=
            $$"""<script>addEventListener("load", () => { const note = text => document.body.append(element("samp", {}, text)); {{script}} });</script>""";
        var browser = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(browser is null && !Places.InCi, "Needs chromium on the PATH.");
        using var scratch = new Scratch();
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            $"--user-data-dir={scratch["profile"]}",
            "--dump-dom",
            new Uri(scratch.Write("report.html", html)).AbsoluteUri,
        ];
        using var process = Process.Start(
            new ProcessStartInfo(browser ?? "chromium", arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        using var kill = patience.Token.Register(() => process.Kill(entireProcessTree: true));
        var streams = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(patience.Token),
            process.StandardError.ReadToEndAsync(patience.Token)
        );
        await process.WaitForExitAsync(patience.Token);
        Assert.True(process.ExitCode == 0, streams[1]);
        return WithoutScripts(streams[0]);
    }
}
