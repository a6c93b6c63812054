using System.Text;
using System.Text.RegularExpressions;

namespace Meshwatt.Reports;

/// <summary>Tells the files that any version of Meshwatt wrote from a user's own, by how they begin.</summary>
internal static class SavedReports
{
    private const string Result = "result.json";
    private const string Check = "check.json";
    private const string Json = """\{\s+"format": 1,\s+""";

    private static readonly Dictionary<string, string> Beginnings = new()
    {
        [Result] = Json + "\"version\"",
        [Check] = Json + "\"(version|command)\"",
        ["state.json"] = Json + "\"time\"",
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
        return found.Contains(Result) ? [.. found, .. FittedIn(folder)] : found.Intersect([Check]);
    }

    /// <summary>Refuses a folder where the named files would replace a user's own, or stand among those of another run.</summary>
    public static void RequireRoom(string folder, IReadOnlyList<string> names)
    {
        var earlier = In(folder).ToList();
        if (
            names.Except(earlier).FirstOrDefault(name => new FileInfo(Path.Combine(folder, name)) is { Exists: true, Length: > 0 }) is
            { } own
        )
        {
            throw new IOException($"{Path.Combine(folder, own)} is not Meshwatt's, and would be lost; move it, or choose another folder.");
        }

        if (names.Contains(Result) && earlier.Except([Check, .. names]).FirstOrDefault() is { } stale)
        {
            throw new IOException(
                $"{Path.Combine(folder, stale)} is another run's, and would pass for this one's; remove that run, or choose another folder."
            );
        }
    }

    /// <summary>The result of a fit holds each model's YAML.</summary>
    private static IEnumerable<string> FittedIn(string folder) =>
        Begins(Path.Combine(folder, Result), Json + "\"version\": \"[^\"]+\",\\s+\"study\": \"hvac fit\"")
            ? ((string[])["physical.yaml", "regression.yaml"]).Where(name =>
                File.Exists(Path.Combine(folder, name)) && IsInResult(folder, name)
            )
            : [];

    private static bool IsInResult(string folder, string name)
    {
        var result = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Path.Combine(folder, Result)))!;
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
