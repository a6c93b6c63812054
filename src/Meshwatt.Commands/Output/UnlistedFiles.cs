using System.Text;
using System.Text.RegularExpressions;

namespace Meshwatt.Commands.Output;

/// <summary>Tells Meshwatt's files by how they begin, in a folder with no list of them: version 0.1's, or a copy.</summary>
internal static class UnlistedFiles
{
    private const string Json = """\{\s+"format": 1,\s+""";

    private static readonly Dictionary<string, string> Beginnings = new()
    {
        [OutFolder.Result] = Json + "\"version\"",
        [OutFolder.Check] = Json + "\"(version|command)\"",
        [OutFolder.State] = Json + "\"time\"",
        ["dispatch.json"] = Json + "\"version\"",
        ["dispatch.csv"] = "time,weight[,\r\n]",
        ["prices.csv"] = """time(,"?[^\n]+\.[^\n]+_per_kwh"?)?\r?\n""",
        ["thermostats.csv"] = """time,[^\n]+,"?setback\.""",
        ["survival.csv"] = "start,survives_hours\n",
        ["bill.csv"] = "case,meter,tariff,from,to,kind,category,line,",
        ["cash_flows.csv"] = "year,investment,rebate,tax_credit,",
        ["runs.csv"] = """run,[^\n]*status,cost\.total,bound,gap,""",
        ["report.html"] = """<!DOCTYPE html>[\s\S]*<style>:root \{ --ink:""",

        // A zip that starts with its first sheet, quickly packed, as no spreadsheet saves one. Version 0.1's is dated 1 January 2000.
        ["report.xlsx"] = @"PK\x03\x04(\x14\x00\x06\x00[\s\S]{22}xl/worksheets/sheet1\.xml|[\s\S]{6}\x00\x00\x21\x28)",
    };

    /// <summary>A run's other files count only beside its result.</summary>
    public static IEnumerable<string> In(string folder)
    {
        var found = Beginnings.Where(file => Begins(Path.Combine(folder, file.Key), file.Value)).Select(file => file.Key).ToList();
        return found.Contains(OutFolder.Result) ? [.. found, .. FittedIn(folder)] : found.Intersect([OutFolder.Check]);
    }

    /// <summary>The result of a fit holds each model's YAML.</summary>
    private static IEnumerable<string> FittedIn(string folder) =>
        Begins(Path.Combine(folder, OutFolder.Result), Json + "\"version\": \"[^\"]+\",\\s+\"study\": \"hvac fit\"")
            ? ((string[])["physical.yaml", "regression.yaml"]).Where(name =>
                File.Exists(Path.Combine(folder, name)) && IsInResult(folder, name)
            )
            : [];

    private static bool IsInResult(string folder, string name)
    {
        var result = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Path.Combine(folder, OutFolder.Result)))!;
        return (string?)result[Path.GetFileNameWithoutExtension(name)]?["yaml"] == File.ReadAllText(Path.Combine(folder, name));
    }

    private static bool Begins(string path, string pattern)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var reader = new StreamReader(path, Encoding.Latin1);
        var text = new char[1 << 16];
        return Regex.IsMatch(text.AsSpan(0, reader.ReadBlock(text)), @"\A" + pattern, RegexOptions.NonBacktracking);
    }
}
