using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Reports;

/// <summary>The text files that a command wrote, by name.</summary>
internal sealed record Reported(IReadOnlyDictionary<string, string> Files)
{
    public string Page => Files["report.html"];

    public static Reported Of(string command, string yaml, params string[] arguments)
    {
        using var scratch = new Scratch();
        var run = CommandRun.Of([command, scratch.Write("case.yaml", $"format: 1\n{yaml}"), "--out", scratch["out"], .. arguments]);
        Assert.True(File.Exists(scratch["out/report.html"]), run.Error);
        return new(
            Directory
                .GetFiles(scratch["out"])
                .Where(path => Path.GetExtension(path) is ".html" or ".csv")
                .ToDictionary(path => Path.GetFileName(path), File.ReadAllText)
        );
    }

    /// <summary>The data of the first chart of a kind.</summary>
    public JsonNode Chart(string kind) =>
        JsonNode.Parse(Regex.Match(Page, $"data-chart=\"{kind}\">.*?<script type=\"application/json\">(.*?)</script>").Groups[1].Value)!;

    /// <summary>The cells that follow the first of a table's row.</summary>
    public string[] Row(string heading, string first) =>
        [
            .. Regex
                .Matches(
                    Regex.Match(Page, $">{heading}</h3>.*?<tr><td>{first}</td>(.*?)</tr>", RegexOptions.Singleline).Groups[1].Value,
                    "<td[^>]*>(.*?)</td>"
                )
                .Select(cell => cell.Groups[1].Value),
        ];

    /// <summary>The text of the first statement with a label.</summary>
    public string Fact(string label) => Regex.Match(Page, $"<div class=\"\\w+\"><dt>{label}</dt><dd>(.*?)</dd>").Groups[1].Value;
}
