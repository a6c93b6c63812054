using System.Text.RegularExpressions;
using Meshwatt.PowerFlow;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>
/// Follows the commands of an OpenDSS script that define its circuit, through the files that it names. Nothing else is run.
/// </summary>
internal sealed class DssScript
{
    /// <summary>The properties between which stand the values that <c>like</c> or <c>xfmrcode</c> copied.</summary>
    public const string CopyStart = "(copy",
        CopyEnd = "copy)";

    private const int DeepestRedirect = 16;
    private const int MostFiles = 1000;
    private const int MostValues = 10_000;

    /// <summary>Commands that solve, show or save, and leave the circuit as it is.</summary>
    private static readonly string[] Harmless = (
        "save show plot reset dump help quit ? next panel sample about buildy get init export fileedit voltages"
        + " currents powers seqvoltages seqcurrents seqpowers losses phaselosses cktlosses formedit totals classes"
        + " puvoltages buscoords makebuslist interpolate summary visualize closedi addbusmarker uuids setbusxy"
        + " latlongcoords variable reprocessbuses clearbusmarkers relcalc cleanup totalpowers giscoords"
    ).Split(' ');

    private readonly ImportedNetwork network;
    private readonly OrderedDictionary<string, DssElement> elements = [];
    private readonly Dictionary<string, DssValue> options = [];
    private readonly Dictionary<string, string> variables = [];
    private DssElement? active;
    private string folder = "";
    private int files;

    public DssScript(string path, string text, ImportedNetwork network)
    {
        this.network = network;
        Run(path, text, 0);
    }

    public IEnumerable<DssElement> Elements => elements.Values;

    /// <summary>The line-to-line kV that <c>SetkVBase</c> gave each bus.</summary>
    public Dictionary<string, double> BusBases { get; } = [];

    public double Hertz => (Option("basefrequency") ?? Option("defaultbasefrequency") ?? Source?["basefreq"])?.Positive ?? 60;

    public bool RunsControls => Option("controlmode")?.Word is not ['o', ..];

    private DssElement? Source => elements.GetValueOrDefault("vsource.source");

    /// <summary>The last value that <c>Set</c> gave an option.</summary>
    public DssValue? Option(string name) => options.GetValueOrDefault(name);

    public IEnumerable<DssElement> All(params string[] kinds) => Elements.Where(element => kinds.Contains(element.Class));

    public DssElement? Defined(string kind, DssValue name) => elements.GetValueOrDefault($"{kind}.{name.Word}");

    /// <summary>The element of a class that a value names.</summary>
    public DssElement Named(string kind, DssValue name)
    {
        var element = Defined(kind, name)
            ?? throw new BadInputException(
                name.File,
                name.Line,
                $"there is no {kind} {Wording.Quote(name.Text)}; define it before it is used, or redirect to the file that does"
            );
        return element.Values.Count > name.Seen ? element with { Values = element.Values[..name.Seen] } : element;
    }

    /// <summary>The transformer of a <c>RegControl</c>.</summary>
    public DssElement Regulated(DssElement control)
    {
        var name = control.Required("transformer");
        return Defined("transformer", name) ?? Defined("autotrans", name) ?? Named("transformer", name);
    }

    /// <summary>The element that a value such as <c>Line.L1</c> names.</summary>
    public DssElement Find(DssValue label) =>
        label.Word.Split('.', 2) switch
        {
            ["circuit", _] => Named("vsource", label with { Text = "source" }),
            [var kind, var name] => Named(kind, label with { Text = name }),
            _ => Named(active?.Class ?? "element", label),
        };

    private void Run(string path, string text, int depth)
    {
        var (line, inComment) = (0, false);
        folder = Path.GetDirectoryName(path) ?? "";
        foreach (var written in text.AsSpan().EnumerateLines())
        {
            line++;
            var row = written.Trim();
            if (inComment || row.StartsWith("/*"))
            {
                inComment = !row.Contains("*/", StringComparison.Ordinal);
                continue;
            }

            var whole = new DssValue("", row.StartsWith("~") ? $"more {row[1..]}" : row.ToString(), path, line) { Folder = folder };
            if (Array.ConvertAll(whole.Parameters, Substituted) is [var command, .. var words])
            {
                Execute(command, words, depth);
            }
        }
    }

    /// <summary>A variable stands for a whole value, or for a bus before its nodes.</summary>
    private DssValue Substituted(DssValue value) =>
        value.Text is ['@', ..] && variables.TryGetValue(value.Bus, out var text)
            ? value with
            {
                Text = text + value.Text[value.Bus.Length..],
            }
            : value;

    private void Execute(DssValue command, DssValue[] words, int depth)
    {
        BadInputException Mistake(string message) => new(command.File, command.Line, message);
        DssValue First() =>
            words.FirstOrDefault() ?? throw Mistake($"{command.Word} needs something to work on; add it, or remove the line");
        var verb = command.Property.Length > 0 ? "=" : DssProperties.Command(command.Word);
        switch (verb)
        {
            case "=":
                var dot = command.Property.LastIndexOf('.');
                active = (dot < 0 ? active : Find(command with { Text = command.Property[..dot] }))
                    ?? throw Mistake("this sets a property before any element is defined; start with New Circuit");
                Set(active, [command with { Property = command.Property[(dot + 1)..] }, .. words]);
                break;
            case "new":
                Set(active = Create(First()), words[1..]);
                break;
            case "edit" or "select":
                Set(active = Find(First()), verb == "edit" ? words[1..] : []);
                break;
            case "more" or "m":
                Set(active ?? throw Mistake("this continues a definition, but none has begun; start with New"), words);
                break;
            case "batchedit":
                Array.ForEach(Matching(First()), element => Set(element, words[1..]));
                break;
            case "enable" or "disable":
                var named = First().Word.EndsWith(".*", StringComparison.Ordinal)
                    ? [.. All(First().Bus)]
                    : new[] { active = Find(First()) };
                Array.ForEach(named, element =>
                    Set(element, [command with { Property = "enabled", Text = verb == "enable" ? "yes" : "no" }])
                );
                break;
            case "open" or "close":
                Switch(Find(First()), verb == "open", words[1..]);
                break;
            case "set" or "solve":
                Array.ForEach(words, word => SetOption(word with { Property = DssProperties.Option(word.Property) }));
                break;
            case "var":
                Array.ForEach(words, word => variables[word.Property] = word.Text);
                break;
            case "calcvoltagebases":
                BusBases.Clear();
                break;
            case "setkvbase":
                var kv = words.ElementAtOrDefault(1) ?? throw Mistake("setkvbase needs a bus and its voltage, as in bus=b kvll=0.48");
                BusBases[First().Bus] = kv.Positive * (kv.Property == "kvln" ? Math.Sqrt(3) : 1);
                break;
            case "clear" or "clearall":
                Clear();
                break;
            case "cd":
                ChangeFolder(First());
                break;
            case "redirect" or "compile":
                Redirect(First(), depth, staysThere: verb == "compile");
                break;
            case var other when !Harmless.Contains(other):
                network.Note(
                    "These commands are not handled, and are passed over",
                    Invariant($"{other} ({Path.GetFileName(command.File)}:{command.Line})")
                );
                break;
        }
    }

    private void Clear()
    {
        elements.Clear();
        BusBases.Clear();
        options.Keys.Where(name => name != "defaultbasefrequency").ToList().ForEach(name => options.Remove(name));
        active = null;
    }

    private void Switch(DssElement element, bool opens, DssValue[] place)
    {
        var terminal = place.Length > 0 ? Math.Max(place[0].Count(0, 12), 1) : 1;
        _ = opens ? element.OpenTerminals.Add(terminal) : element.OpenTerminals.Remove(terminal);
        if (opens && place.Length > 1 && place[1].Word != "0" && element.Phases > 1)
        {
            network.Note("Elements with one conductor open are taken as wholly open", element.Label);
        }
    }

    private void SetOption(DssValue option)
    {
        options[option.Property] = option;
        switch (option.Property)
        {
            case "allocationfactors" or "cfactors":
                All("load").ToList().ForEach(load => Set(load, [option with { Property = option.Property[..^1] }]));
                break;
            case "datapath":
                ChangeFolder(option);
                break;
            case "element" or "object":
                active = Find(option);
                break;
        }
    }

    private void ChangeFolder(DssValue name)
    {
        if (DssFiles.Locate(name) is var path && DssFiles.IsFolder(path))
        {
            folder = path;
        }
        else
        {
            network.Note("These folders are not there, so files are looked for where they were before", name.Text);
        }
    }

    private void Redirect(DssValue target, int depth, bool staysThere)
    {
        if (depth >= DeepestRedirect || ++files > MostFiles)
        {
            var excess = Invariant($"redirects go more than {DeepestRedirect} deep or through more than {MostFiles} files");
            throw new BadInputException(target.File, target.Line, $"{excess}; check whether a file redirects to itself");
        }

        var (path, text) = DssFiles.Script(target);
        Run(path, text, depth + 1);
        folder = staysThere ? Path.GetDirectoryName(path) ?? "" : target.Folder;
    }

    private DssElement Create(DssValue label)
    {
        if (label.Word.Split('.', 2) is not [{ Length: > 0 } kind, { Length: > 0 } name])
        {
            throw new BadInputException(
                label.File,
                label.Line,
                $"{Wording.Quote(label.Text)} is no element; write its class and name, as in Line.L1"
            );
        }

        // A circuit is its source. OpenDSS takes a second definition of a name as an edit of the first, unless duplicates are allowed.
        var element =
            kind == "circuit" ? new DssElement("vsource", "source", label.File, label.Line) : new(kind, name, label.File, label.Line);
        if (elements.ContainsKey(element.Label) && Option("allowduplicates") is { IsYes: true } && DssProperties.IsInCircuit(kind))
        {
            element = element with { Name = Invariant($"{name}-{elements.Count}") };
        }

        if (!elements.TryAdd(element.Label, element) && DssProperties.IsRead(element.Class))
        {
            network.Note("Elements that are defined twice take the later values", element.Label);
        }

        if (kind == "line" && Option("earthmodel") is { } model)
        {
            element.Values.Add(model);
        }

        return elements[element.Label];
    }

    private DssElement[] Matching(DssValue label)
    {
        try
        {
            var pattern = new Regex(
                label.Text.Split('.', 2).ElementAtOrDefault(1) ?? "",
                RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking
            );
            return [.. All(label.Bus).Where(element => pattern.IsMatch(element.Name))];
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(
                label.File,
                label.Line,
                $"{Wording.Quote(label.Text)} is no pattern that can be used; write a class and a plain regular expression, as in Load..*"
            );
        }
    }

    private void Set(DssElement element, DssValue[] values)
    {
        var (isRead, hasNames, setsTap) = (DssProperties.IsRead(element.Class), values.Any(value => value.Property.Length > 0), false);
        string? property = null;
        foreach (var (i, value) in values.Index())
        {
            property = isRead ? DssProperties.Resolve(element.Class, value.Property, property) : value.Property;
            if (property is null)
            {
                var unknown = value.Property.Length > 0 ? value.Property : value.Text;
                network.Note("These properties are not known, and are passed over", $"{unknown} of {element.Label}");
                continue;
            }

            // A decimal comma looks just like this. Two ratings in a row are OpenDSS's own habit.
            if (isRead && hasNames && i > 0 && value is { Property: "", Text: [>= '0' and <= '9', ..] } && property != "emergamps")
            {
                network.Note(
                    "Numbers without a name set the next property in OpenDSS's order; check that none follows a decimal comma",
                    $"{property} of {element.Label}"
                );
            }

            setsTap |= property == "tapnum" && isRead;
            Add(element, value with { Property = property }, isRead);
        }

        if (element.Values.Count > 0)
        {
            element.Values[^1] = element.Values[^1] with { EndsEdit = true };
        }

        // A regulator's tapnum moves its transformer's tap there and then.
        if (setsTap)
        {
            var number = element.Required("tapnum");
            var text = Invariant($"{number.Count(-1000, 1000)} {DssRegulator.TapWinding(element)}");
            Add(Regulated(element), number with { Text = text }, isRead);
        }
    }

    private void Add(DssElement element, DssValue value, bool isRead)
    {
        if (isRead && value.Property is "like" or "xfmrcode")
        {
            var copied = Named(value.Property == "like" ? element.Class : value.Property, value)
                .Values.Where(each => each.Property != "enabled");
            element.Values.AddRange([value with { Property = CopyStart }, .. copied, value with { Property = CopyEnd }]);
        }
        else
        {
            var code = value.Property == "linecode" ? Defined("linecode", value) : null;
            element.Values.Add(code is null ? value : value with { Seen = code.Values.Count });
        }

        if (element.Values.Count > MostValues)
        {
            throw element.Mistake(
                Invariant($"has its properties set more than {MostValues:N0} times; save the circuit from OpenDSS, and read that")
            );
        }
    }
}
