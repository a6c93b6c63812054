using System.Security.Cryptography;
using System.Text.Json;
using Meshwatt.Reports.Documents;
using Meshwatt.Workbench.Runs;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Workbench.Pages;

/// <summary>Two runs side by side: their figures, their equipment, and where their inputs differ.</summary>
internal sealed class Comparison(RunStore store, Run first, Run second)
{
    private const int MostChanges = 200;
    private const int LongestValue = 80;

    /// <summary>Where <c>$</c> is the currency.</summary>
    private static readonly (string Label, string Path)[] Figures =
    [
        ("Cost, $", "cost.total"),
        ("Investment, $", "investment"),
        ("Saving on the baseline, $", "savings.cost"),
        ("CO₂, kg", "co2_kg"),
        ("Import, kWh", "energy.import_kwh"),
        ("Export, kWh", "energy.export_kwh"),
        ("Fuel, kWh", "energy.fuel_kwh"),
        ("Unserved, kWh", "energy.unserved_kwh"),
        ("Network losses, kWh", "ac.loss_kwh"),
        ("Lowest voltage, pu", "ac.min_voltage"),
        ("Highest voltage, pu", "ac.max_voltage"),
        ("Highest loading, pu", "ac.max_loading"),
    ];

    private readonly JsonElement?[] results = [store.Result(first.Id), store.Result(second.Id)];

    /// <summary>Why the figures cannot be subtracted; null where they can.</summary>
    public string? Doubt =>
        first.Order.Study != second.Order.Study ? "These are different studies, so their figures may not mean the same, and no differences are given."
        : Differs("currency") ? "These runs are in different currencies, so no differences are given."
        : Differs("start") || Differs("end") || (At(results[0], "stages") is null) != (At(results[1], "stages") is null) ? "These runs cover different spans of time, so no differences are given."
        : null;

    public IEnumerable<Section> Sections()
    {
        var currency = string.Join(" or ", results.Select(result => At(result, "currency")?.ToString()).OfType<string>().Distinct());
        var sizes = from result in results
                    from node in Members(At(result, "sizes"))
                    from size in Members(node.Value)
                    from unit in (string[])["kW", "kWh"]
                    select ($"{size.Name} at {node.Name}, {unit}", (string[])["sizes", node.Name, size.Name, unit.ToLowerInvariant()]);
        var costs = results.SelectMany(result => Members(At(result, "cost"))).Where(part => part.Name != "total")
            .Select(part => (part.Name switch { "om" => "Upkeep", "co2" => "CO₂", var name => char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ') }, (string[])["cost", part.Name]));
        var hasNetwork = results.Any(result => Members(At(result, "ac", "branches")).Count > 0);
        Section?[] sections =
        [
            Numbers("Figures", Figures.Where(figure => hasNetwork || !figure.Path.StartsWith("ac.", StringComparison.Ordinal)).Select(figure => (figure.Label.Replace("$", currency, StringComparison.Ordinal), figure.Path.Split('.')))),
            Numbers("Equipment, existing and new", sizes),
            Numbers($"Cost by kind, {currency}", costs),
            Changes(),
        ];
        return sections.OfType<Section>();
    }

    private static JsonElement? At(JsonElement? json, params string[] path) =>
        path.Aggregate(json, (node, key) => node is { ValueKind: JsonValueKind.Object } map && map.TryGetProperty(key, out var child) ? child : null);

    private static List<JsonProperty> Members(JsonElement? json) => json is { ValueKind: JsonValueKind.Object } map ? [.. map.EnumerateObject()] : [];

    private static string Cut(string? text) => text is null ? "not given" : text.Length > LongestValue ? text[..LongestValue] + "…" : text;

    private bool Differs(string field) => At(results[0], field)?.ToString() != At(results[1], field)?.ToString();

    private Section? Numbers(string title, IEnumerable<(string Label, string[] Path)> wanted)
    {
        var subtracts = Doubt is null;
        List<string[]> rows = [.. from figure in wanted.DistinctBy(figure => string.Join('\0', figure.Path))
                                  let pair = results.Select(result => At(result, figure.Path) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble()
                                      : figure.Path[0] == "sizes" && At(result, "sizes") is not null ? 0 : (double?)null).ToArray()
                                  where pair.Any(value => value is { } known && Amount(known) != "0")
                                  select (string[])[figure.Label, .. pair.Select(value => value is { } known ? Amount(known) : "unknown"), subtracts && pair is [{ } before, { } after] ? Change(before, after) : ""]];
        return rows.Count == 0 ? null : new(title, [new Table([new(""), new($"Run {first.Id}", true), new($"Run {second.Id}", true), new("Change", true)], rows)]);

        // A change is no finer than the four figures of what changed.
        static string Change(double before, double after)
        {
            var decimals = Math.Clamp(3 - (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(before), Math.Abs(after)))), 0, 6);
            var change = Math.Round(after - before, decimals);
            return change == 0 ? "0" : (change > 0 ? "+" : "") + Amount(change);
        }
    }

    private Section Changes()
    {
        var (before, after) = (Inputs(first), Inputs(second));
        List<string[]> rows = [.. from key in before.Keys.Union(after.Keys)
                                  where before.GetValueOrDefault(key) != after.GetValueOrDefault(key)
                                  select (string[])[key, Cut(before.GetValueOrDefault(key)), Cut(after.GetValueOrDefault(key))]];
        var table = new Table([new("Input"), new($"Run {first.Id}"), new($"Run {second.Id}")], [.. rows.Take(MostChanges)]);
        return new("What differs in the inputs", rows.Count == 0 ? [new Paragraph("Nothing: the case, its files and the options are the same.")]
            : rows.Count > MostChanges ? [table, new Paragraph($"And {Whole(rows.Count - MostChanges)} more.")] : [table]);
    }

    /// <summary>The options, the keys of the run's copy of its case, and a hash of each other file that it read.</summary>
    private OrderedDictionary<string, string> Inputs(Run run)
    {
        var (workspace, copies) = (store.Workspace, RunStore.Inputs(run.Id));
        var inputs = new OrderedDictionary<string, string>(RunWords.Options(run.Order).Select(option => KeyValuePair.Create(option.Label, option.Text))) { ["Case"] = run.Order.Case };
        var main = workspace.Own($"{copies}/{run.Order.Case}");
        if (File.Exists(main))
        {
            new CaseKeys(Workspace.Attempt(run.Order.Case, () => Importers.TextFile.Text(main, File.ReadAllBytes(main)))).Values.ToList().ForEach(pair => inputs[pair.Key] = pair.Value);
            var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.ReparsePoint | FileAttributes.Hidden };
            foreach (var path in Directory.EnumerateFiles(workspace.Own(copies), "*", options).Where(path => path != main).Order(StringComparer.Ordinal))
            {
                using var file = Workspace.Attempt(path, () => File.OpenRead(path));
                inputs[$"File {Path.GetRelativePath(Path.GetDirectoryName(main)!, path)}"] = $"SHA-256 {Convert.ToHexStringLower(SHA256.HashData(file))[..12]}";
            }
        }

        return inputs;
    }
}
