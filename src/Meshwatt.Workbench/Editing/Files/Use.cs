using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Files;

/// <summary>One thing that a file can be in a case.</summary>
/// <param name="Title">In the user's words.</param>
/// <param name="Path">Where its name is written.</param>
/// <param name="Prepare">What else that takes.</param>
internal sealed record Use(string Title, KeyPath Path, Func<YamlText, YamlText>? Prepare = null)
{
    private static readonly KeyPath Grid = new("grid");

    public bool IsAtNode { get; private init; }

    /// <summary>What it overrides that is not written in the case, such as the prices of a published rate.</summary>
    private string? Overrides { get; init; }

    /// <summary>What it does to the case's nodes, if it is a network.</summary>
    public NetworkChange? Network { get; private init; }

    /// <summary>What it needs beside the file's name, unless the user has given that key.</summary>
    private YamlMap Needs { get; init; } = Values.Map();

    /// <summary>The uses that the case has for a file, the likeliest first.</summary>
    public static List<Use> Of(FilePreview file, string name, Draft draft, string node) =>
        file.Kind switch
        {
            FileKind.Weather => [new("The site's weather", new("weather"))],
            FileKind.Network => [AsNetwork(new(draft.Text, draft.Imported, file.Network, node))],
            FileKind.Tariff => [.. Tariffs(draft, TariffName(file, name, draft), node)],
            _ when file.Series is { IsRate: true } rates => [.. Rates(draft, name, rates.IsEmissionFactor), .. Powers(draft, node, file)],
            _ => [.. Powers(draft, node, file), .. Rates(draft, name, isMass: false)],
        };

    /// <summary>The places that name a file.</summary>
    public static IEnumerable<KeyPath> Places(string name, YamlNode node, KeyPath path) =>
        Values.TextOf(node) == name ? [path] : KeyPath.Children(node).SelectMany(child => Places(name, child.Value, path / child.Step));

    /// <summary>Where the file is there already, only the keys that say how to read it change, and so its scaling stays.</summary>
    public YamlText Apply(YamlText text, string name, YamlMap keys)
    {
        text = Prepare?.Invoke(text) ?? text;
        keys = Values.Map(KeyPath.Children(keys).Concat(KeyPath.Children(Needs)).DistinctBy(key => key.Step));
        if (Values.TextOf(text[Path / "file"]) != name)
        {
            return text.Set(Path, Path.Last == "file" ? Values.Text(name) : Written(name, keys));
        }

        return CaseForms
            .SeriesSettings.Keys.Select(key => key.Name)
            .Where(key => key != "file")
            .Aggregate(text, (edited, key) => keys[key] is { } value ? edited.Set(Path / key, value) : edited.Remove(Path / key));
    }

    /// <summary>What attaching the file would take the place of, in the form's words; empty if nothing.</summary>
    public string Consequence(Slot top, string name, YamlMap keys)
    {
        var text = top.Draft.Text;
        List<string> replaced;
        bool connects;
        try
        {
            // Trying a network would take as long as attaching it.
            var after = Network is null ? Apply(text, name, keys) : text.Set(Path, Values.Text(name));
            connects = HasEquipment(text) && !HasGrid(text) && HasGrid(after);
            replaced =
            [
                .. Changed(text.Root, after.Root, KeyPath.Top).Select(top.At).Select(old => $"“{old.Trail}” ({Labels.Summary(old)})"),
            ];
        }
        catch (EditException refusal)
        {
            return FormWords.Message(refusal.Message, top);
        }

        replaced.AddRange(Overrides is not null && text[Path] is null ? [Overrides] : []);
        string?[] sentences =
        [
            replaced.Count > 0 ? $"This replaces {Prose.List(replaced)}." : null,
            connects ? "The site has no grid connection so far, and this gives it one." : null,
            connects && Network is not null ? "To keep it isolated, choose “Several” connections under Tariffs, and list none." : null,
            Network?.Note,
        ];
        return string.Join(' ', sentences.OfType<string>()).Trim();
    }

    /// <summary>Without the key, a network file's source is a connection.</summary>
    private static bool HasGrid(YamlText text) =>
        text[Grid] switch
        {
            YamlList list => list.Items.Count > 0,
            YamlMap => true,
            _ => text[new("network", "file")] is not null,
        };

    /// <summary>A site without any is not isolated on purpose: its case has just been started.</summary>
    private static bool HasEquipment(YamlText text) =>
        KeyPath.Children(text.Root["nodes"]).Any(node => (node.Value["existing"] ?? node.Value["candidates"]) is not null);

    /// <summary>The values that were written and are no longer the same.</summary>
    private IEnumerable<KeyPath> Changed(YamlNode old, YamlNode? now, KeyPath path)
    {
        if (Values.Same(old, now) || !Values.Texts(old, path).Any())
        {
            return [];
        }

        var isOtherKind = old.GetType() != now?.GetType() || CaseForms.IsBuilding(old) != CaseForms.IsBuilding(now);
        return path.Equals(Path) || old is YamlScalar || isOtherKind
            ? [path]
            : KeyPath.Children(old).SelectMany(child => Changed(child.Value, KeyPath.Child(now, child.Step), path / child.Step));
    }

    private static Use AsNetwork(NetworkChange change) =>
        new("The network, with its nodes, sources and loads", new("network", "file"), change.Apply) { Network = change };

    private static YamlNode Written(string name, YamlMap keys) =>
        keys.Entries.Count == 0 && Values.Text(name).IsFileName
            ? Values.Text(name)
            : Values.Map([("file", Values.Text(name)), .. KeyPath.Children(keys)]);

    /// <summary>The tariff that is this rate already, or else a new one.</summary>
    private static string TariffName(FilePreview file, string name, Draft draft) =>
        draft
            .NamesOf(Refers.Tariff)
            .FirstOrDefault(tariff => Values.Same(draft.Text[new("tariffs", tariff, "urdb")], Written(name, file.Keys)))
        ?? Names.Free(System.IO.Path.GetFileNameWithoutExtension(name), draft.NamesOf(Refers.Tariff));

    private static IEnumerable<(string Title, KeyPath Path)> Connections(Draft draft) =>
        draft.Text[Grid] is YamlList list
            ? list.Items.Select((item, i) => (Invariant($"grid connection {Values.TextOf(item["name"]) ?? $"{i + 1}"}"), Grid / i))
            : [("the grid connection", Grid)];

    private static IEnumerable<Use> Tariffs(Draft draft, string tariff, string node)
    {
        var path = new KeyPath("tariffs", tariff, "urdb");
        return
        [
            .. Connections(draft)
                .Select(grid => new Use($"The tariff of {grid.Title}", path, text => text.Set(grid.Path / "tariff", Values.Text(tariff)))),
            new("The tariff of a node's own meter", path, text => text.Set(new("nodes", node, "tariff"), Values.Text(tariff)))
            {
                IsAtNode = true,
            },
            new("A tariff to keep for later", path),
        ];
    }

    private static IEnumerable<Use> Powers(Draft draft, string node, FilePreview file)
    {
        var (root, loads, isGas) = (draft.Text.Root, new KeyPath("nodes", node, "loads"), file.Series?.IsFuel == true);
        YamlText Separate(YamlText text) => CaseForms.IsBuilding(text[loads]) ? text.Set(loads, Values.Map()) : text;
        return
        [
            .. draft
                .NamesOf(Refers.Carrier)
                .OrderBy(carrier => isGas && carrier != Carrier.Heat)
                .Select(carrier => new Use($"A node's {carrier} load", loads / carrier, Separate)
                {
                    IsAtNode = true,
                    Overrides =
                        carrier == Carrier.Electricity && draft.Imported?.Loads.ContainsKey(node) == true
                            ? "the network file's load there"
                            : null,
                }),
            .. draft
                .NamesOf(Refers.Technology)
                .Where(name => CaseForms.Takes(root["technologies"]![name], "yield"))
                .Select(name => new Use($"The yield of {name}, per kW", new("technologies", name, "yield"))),
            .. root["network"]?["file"] is null ? [] : new[] { LoadShape(file) },
        ];
    }

    /// <summary>
    /// A shape multiplies nominal loads, so a meter's kW are scaled to a peak of 1. The reader guesses no column for a plain number.
    /// </summary>
    private static Use LoadShape(FilePreview file) =>
        new("The shape of the network file's loads", new("network", "load_shape"))
        {
            Needs = Values.Map([
                .. KeyPath.Children(file.Plotted),
                .. file.Series is { IsPower: true } ? [("peak_kw", Values.Number(1))] : Array.Empty<(string, YamlNode)>(),
            ]),
        };

    private static IEnumerable<Use> Rates(Draft draft, string file, bool isMass)
    {
        var own = Names.Free(System.IO.Path.GetFileNameWithoutExtension(file), draft.NamesOf(Refers.Tariff));
        var emissions = Connections(draft).Select(grid => new Use($"The CO₂ of {grid.Title}", grid.Path / "co2_kg_per_kwh"));
        Use Price(string tariff, string key) =>
            new($"The {key} price of tariff {tariff}", new("tariffs", tariff, key))
            {
                Overrides = draft.Text[new("tariffs", tariff, "urdb")] is null ? null : $"any {key} prices of its published rate",
            };
        Use[] prices =
        [
            .. draft.NamesOf(Refers.Tariff).SelectMany(name => new[] { Price(name, "energy"), Price(name, "export") }),
            .. Connections(draft)
                .Select(grid => new Use($"A new tariff for {grid.Title}", new("tariffs", own, "energy"), text =>
                    text.Set(grid.Path / "tariff", Values.Text(own))
                )),
            .. draft.NamesOf(Refers.Fuel).Select(name => new Use($"The price of {name}", new("fuels", name, "price"))),
        ];
        return isMass ? emissions.Concat(prices) : prices.Concat(emissions);
    }
}
