using System.Text.RegularExpressions;
using Meshwatt.Importers;

namespace Meshwatt.Networks.Files;

/// <summary>Follows the commands of an OpenDSS script that define its circuit, through the files that it redirects to. Nothing else is run.</summary>
internal sealed partial class DssScript
{
    private const int DeepestRedirect = 16;
    private const int MostFiles = 1000;
    private const int MostValues = 10_000;

    /// <summary>Commands that solve, show or save, and leave the circuit as it is.</summary>
    private static readonly string[] Harmless =
        ["solve", "calcvoltagebases", "buscoords", "latlongcoords", "show", "plot", "export", "summary", "totals", "visualize", "dump", "save", "sample", "reset", "interpolate", "makebuslist", "setbusxy", "addbusmarker", "clearbusmarkers", "fileedit", "uuids", "help"];

    private readonly ImportedNetwork network;
    private readonly OrderedDictionary<string, DssElement> elements = [];
    private DssElement? active;
    private int files;

    public DssScript(string path, string text, ImportedNetwork network)
    {
        this.network = network;
        Run(path, text, 0);
    }

    public IEnumerable<DssElement> Elements => elements.Values;

    /// <summary>The options of <c>Set</c>, by their names as written.</summary>
    public List<DssValue> Options { get; } = [];

    /// <summary>The last value of an option, which may be abbreviated.</summary>
    public DssValue? Option(string name) => Options.FindLast(option => option.Property.Length >= 5 && name.StartsWith(option.Property, StringComparison.Ordinal));

    public IEnumerable<DssElement> All(string kind) => Elements.Where(element => element.Class == kind);

    /// <summary>The element of a class that a value names.</summary>
    public DssElement Named(string kind, DssValue name) => elements.GetValueOrDefault($"{kind}.{name.Word}")
        ?? throw new BadInputException(name.File, name.Line, $"there is no {kind} {Wording.Quote(name.Text)}; define it before it is used, or redirect to the file that does");

    /// <summary>Scripts written on Windows spell their paths with backslashes, and in any letter case.</summary>
    private static string Locate(string from, string written)
    {
        var path = Path.IsPathRooted(written) ? Path.GetPathRoot(written)! : Path.GetDirectoryName(from) ?? "";
        foreach (var part in written[(Path.GetPathRoot(written)?.Length ?? 0)..].Split('/', '\\'))
        {
            var (folder, exact) = (path.Length > 0 ? path : ".", Path.Combine(path, part));
            var alike = !Fence.Allows(folder) || Path.Exists(exact) || !Directory.Exists(folder) ? null
                : Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions()).Select(Path.GetFileName).Order(StringComparer.Ordinal).FirstOrDefault(name => part.Equals(name, StringComparison.OrdinalIgnoreCase));
            path = alike is null ? exact : Path.Combine(path, alike);
        }

        return path;
    }

    /// <summary>A comment, or a value with or without a name.</summary>
    [GeneratedRegex("""(?<comment>!|//)|(?:(?<name>[^\s,=!"'(\[{]+)\s*=\s*)?(?:"(?<value>[^"]*)"?|'(?<value>[^']*)'?|\((?<value>[^)]*)\)?|\[(?<value>[^\]]*)\]?|\{(?<value>[^}]*)\}?|(?<value>(?:[^\s,=!/]|/(?!/))+))""")]
    private static partial Regex Parameter();

    private void Run(string path, string text, int depth)
    {
        var (line, inComment) = (0, false);
        foreach (var written in text.AsSpan().EnumerateLines())
        {
            line++;
            var row = written.Trim();
            if (inComment || row.StartsWith("/*"))
            {
                inComment = !row.Contains("*/", StringComparison.Ordinal);
                continue;
            }

            var at = line;
            DssValue[] words = [.. Parameter().Matches(row.StartsWith("~") ? $"more {row[1..]}" : row.ToString()).TakeWhile(match => !match.Groups["comment"].Success)
                .Select(match => new DssValue(match.Groups["name"].Value.ToLowerInvariant(), match.Groups["value"].Value, path, at))];
            if (words.Length > 0)
            {
                Execute(words[0], words[1..], depth);
            }
        }
    }

    private void Execute(DssValue command, DssValue[] words, int depth)
    {
        BadInputException Mistake(string message) => new(command.File, command.Line, message);
        DssValue First() => words.FirstOrDefault() ?? throw Mistake($"{command.Word} needs something to work on; add it, or remove the line");
        switch (command.Property.Length > 0 ? "=" : command.Word)
        {
            case "=":
                var dot = command.Property.LastIndexOf('.');
                active = dot < 0 ? active : Find(command with { Text = command.Property[..dot] });
                Set(active ?? throw Mistake("this sets a property before any element is defined; start with New Circuit"), [command with { Property = command.Property[(dot + 1)..] }, .. words]);
                break;
            case "new":
                Set(active = Create(First()), words[1..]);
                break;
            case "edit" or "select":
                Set(active = Find(First()), command.Word == "edit" ? words[1..] : []);
                break;
            case "more" or "m":
                Set(active ?? throw Mistake("this continues a definition, but none has begun; start with New"), words);
                break;
            case "batchedit":
                Array.ForEach(Matching(First()), element => Set(element, words[1..]));
                break;
            case "enable" or "disable":
                var pattern = First().Word.EndsWith(".*", StringComparison.Ordinal) ? [.. All(First().Bus)] : new[] { Find(First()) };
                Array.ForEach(pattern, element => element.Values.Add(command with { Property = "enabled", Text = command.Word == "enable" ? "yes" : "no" }));
                break;
            case "open" or "close":
                Find(First()).IsOpen = command.Word == "open";
                if (words.Length > 2 && words[2].Word != "0" && command.Word == "open")
                {
                    network.Note("Elements with one conductor open are taken as wholly open", First().Word);
                }

                break;
            case "set" or "solve":
                Options.AddRange(words);
                foreach (var factor in words.Where(word => word.Property is "allocationfactors" or "cfactors"))
                {
                    All("load").ToList().ForEach(load => Set(load, [factor with { Property = factor.Property[..^1] }]));
                }

                break;
            case "clear" or "clearall":
                elements.Clear();
                Options.RemoveAll(option => !option.Property.StartsWith("defaultb", StringComparison.Ordinal));
                active = null;
                break;
            case "redirect" or "compile":
                Redirect(First(), depth);
                break;
            case var other when other.Length < 3 || !Array.Exists(Harmless, known => known.StartsWith(other, StringComparison.Ordinal)):
                network.Note("These commands are not handled, and are passed over", Invariant($"{other} ({Path.GetFileName(command.File)}:{command.Line})"));
                break;
        }
    }

    private void Redirect(DssValue target, int depth)
    {
        if (depth >= DeepestRedirect || ++files > MostFiles)
        {
            throw new BadInputException(target.File, target.Line, Invariant($"redirects go more than {DeepestRedirect} deep or through more than {MostFiles} files; check whether a file redirects to itself"));
        }

        var path = Locate(target.File, target.Text.Trim());
        string text;
        try
        {
            text = TextFile.Read(path, NetworkFile.MaxMegabytes);
        }
        catch (BadInputException error) when (error.Diagnostic is null)
        {
            throw new BadInputException(target.File, target.Line, error.Message);
        }

        Run(path, text, depth + 1);
    }

    private DssElement Create(DssValue label)
    {
        if (label.Word.Split('.', 2) is not [{ Length: > 0 } kind, { Length: > 0 } name])
        {
            throw new BadInputException(label.File, label.Line, $"{Wording.Quote(label.Text)} is no element; write its class and name, as in Line.L1");
        }

        // A circuit is its source. OpenDSS takes a second definition of a name as an edit of the first.
        var element = kind == "circuit" ? new DssElement("vsource", "source", label.File, label.Line) : new(kind, name, label.File, label.Line);
        if (!elements.TryAdd(element.Label, element) && DssProperties.IsRead(element.Class))
        {
            network.Note("Elements that are defined twice take the later values", element.Label);
        }

        return elements[element.Label];
    }

    private DssElement Find(DssValue label) => label.Word.Split('.', 2) switch
    {
        ["circuit", _] => Named("vsource", label with { Text = "source" }),
        [var kind, var name] => Named(kind, label with { Text = name }),
        _ => Named(active?.Class ?? "element", label),
    };

    private DssElement[] Matching(DssValue label)
    {
        try
        {
            var pattern = new Regex(label.Text.Split('.', 2).ElementAtOrDefault(1) ?? "", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking);
            return [.. All(label.Bus).Where(element => pattern.IsMatch(element.Name))];
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new BadInputException(label.File, label.Line, $"{Wording.Quote(label.Text)} is no pattern that can be used; write a class and a plain regular expression, as in Load..*");
        }
    }

    private void Set(DssElement element, DssValue[] values)
    {
        string? property = null;
        foreach (var value in values)
        {
            property = DssProperties.IsRead(element.Class) ? DssProperties.Resolve(element.Class, value.Property, property) : value.Property;
            if (property is null)
            {
                network.Note("These properties are not known, and are passed over", $"{(value.Property.Length > 0 ? value.Property : value.Text)} of {element.Label}");
            }
            else if (property is "like" or "xfmrcode" && DssProperties.IsRead(element.Class))
            {
                element.Values.AddRange([.. Named(property == "like" ? element.Class : property, value).Values.Where(copied => copied.Property != "enabled")]);
            }
            else if (value.Property.Length == 0 && value.Text is [>= '0' and <= '9', ..] && values[0] != value && values.Any(other => other.Property.Length > 0) && DssProperties.IsRead(element.Class))
            {
                // A decimal comma looks just like this.
                network.Note("Numbers without a name set the next property in OpenDSS's order; check that none follows a decimal comma", $"{property} of {element.Label}");
                element.Values.Add(value with { Property = property });
            }
            else
            {
                element.Values.Add(value with { Property = property });
            }

            if (element.Values.Count > MostValues)
            {
                throw element.Mistake(Invariant($"has its properties set more than {MostValues:N0} times; save the circuit from OpenDSS, and read that"));
            }
        }
    }
}
