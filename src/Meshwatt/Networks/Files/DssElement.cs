using Meshwatt.Importers;

namespace Meshwatt.Networks.Files;

/// <summary>An OpenDSS object with its properties in the order in which they were set, since later ones override earlier ones. All names are in lower case.</summary>
internal sealed record DssElement(string Class, string Name, string File, int Line)
{
    public List<DssValue> Values { get; } = [];

    /// <summary>A command opened one of its terminals.</summary>
    public bool IsOpen { get; set; }

    public string Label => $"{Class}.{Name}";

    public bool IsOn => !IsOpen && (this["enabled"]?.IsYes ?? true);

    public int Phases => this["phases"]?.Count(1, 12) ?? 3;

    /// <summary>The last value of any of the given properties.</summary>
    public DssValue? this[params string[] properties] => Values.FindLast(value => properties.Contains(value.Property));

    public double Number(string property, double otherwise) => this[property]?.Number ?? otherwise;

    public DssValue Required(string property) => this[property] ?? throw Mistake($"has no {property}; add it");

    public BadInputException Mistake(string message) => new(File, Line, $"{Wording.Quote(Label)} {message}");
}

/// <summary>One property's text, without its quotes or brackets.</summary>
internal sealed record DssValue(string Property, string Text, string File, int Line)
{
    private static readonly char[] Separators = [' ', '\t', ',', '|'];

    private static readonly Dictionary<string, double?> Lengths = new()
    {
        ["none"] = null,
        ["mi"] = 1609.344,
        ["kft"] = 304.8,
        ["km"] = 1000,
        ["m"] = 1,
        ["meter"] = 1,
        ["ft"] = 0.3048,
        ["in"] = 0.0254,
        ["cm"] = 0.01,
        ["mm"] = 0.001,
    };

    public string Word => Text.Trim().ToLowerInvariant();

    public bool IsYes => Word is ['y' or 't', ..];

    /// <summary>The bus without its nodes.</summary>
    public string Bus => Word.Split('.')[0] is { Length: > 0 } bus ? bus : throw Mistake("a bus");

    /// <summary>How many phases it names after the bus.</summary>
    public int NamedPhases => Word.Split('.').Skip(1).Count(node => node is "1" or "2" or "3");

    public DssValue[] Items => [.. Text.Split(Separators, StringSplitOptions.RemoveEmptyEntries).Select(item => this with { Text = item.Trim('"', '\'') })];

    /// <summary>A number, or arithmetic in reverse Polish notation such as <c>8 1000 /</c>.</summary>
    public double Number
    {
        get
        {
            var stack = new Stack<double>();
            foreach (var item in Items)
            {
                stack.Push(Numerals.Plain(item.Text) ?? item.Word switch
                {
                    "pi" => Math.PI,
                    "sqr" or "sqrt" or "inv" when stack.TryPop(out var x) => item.Word == "sqr" ? x * x : item.Word == "inv" ? 1 / x : Math.Sqrt(x),
                    "+" or "-" or "*" or "/" or "^" when stack.TryPop(out var y) && stack.TryPop(out var x) =>
                        item.Word switch { "+" => x + y, "-" => x - y, "*" => x * y, "/" => x / y, _ => Math.Pow(x, y) },
                    _ => throw Mistake("a number"),
                });
            }

            return stack.Count == 1 && double.IsFinite(stack.Peek()) ? stack.Peek() : throw Mistake("a number");
        }
    }

    public double Positive => Number > 0 ? Number : throw Mistake("a number above 0");

    /// <summary>The metres in a unit of length; null for <c>none</c>.</summary>
    public double? Metres => Lengths.TryGetValue(Word, out var metres) ? metres : throw Mistake($"one of {string.Join(", ", Lengths.Keys)}");

    public int Count(int least, int most) => Number is var number && double.IsInteger(number) && number >= least && number <= most ? (int)number : throw Mistake(Invariant($"a whole number from {least} to {most}"));

    public BadInputException Mistake(string expected) => new(File, Line, $"{Property} must be {expected}, but is {Wording.Quote(Text)}");
}
