using System.Numerics;
using System.Text.RegularExpressions;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>One property's text, without its quotes or brackets.</summary>
internal sealed partial record DssValue(string Property, string Text, string File, int Line)
{
    private const string Enclosed =
        """ "(?<value>[^"]*)"?|'(?<value>[^']*)'?|\((?<value>[^)]*)\)?|\[(?<value>[^\]]*)\]?|\{(?<value>[^}]*)\}?""";

    /// <summary>The folder that a file's name in it starts from.</summary>
    public string Folder { get; init; } = "";

    /// <summary>It is the last of its command, after which OpenDSS works out what follows from the properties.</summary>
    public bool EndsEdit { get; init; }

    /// <summary>
    /// How many values the element that it names had by then. OpenDSS copies from that element, so later edits do not count.
    /// </summary>
    public int Seen { get; init; } = int.MaxValue;

    public string Word => Text.Trim().ToLowerInvariant();

    public bool IsYes => Word is ['y' or 't', ..];

    public bool IsDelta => Word is ['d', ..] or "ll";

    /// <summary>The bus without its nodes.</summary>
    public string Bus => Word.Split('.')[0] is { Length: > 0 } bus ? bus : throw Mistake("a bus");

    public DssValue[] Items => [.. Item().Matches(Text).Select(match => this with { Text = match.Groups["value"].Value })];

    /// <summary>Its text as values with or without names, up to any comment.</summary>
    public DssValue[] Parameters =>
        [
            .. Parameter()
                .Matches(Text)
                .TakeWhile(match => !match.Groups["comment"].Success)
                .Select(match =>
                    this with
                    {
                        Property = match.Groups["name"].Value.ToLowerInvariant(),
                        Text = match.Groups["value"].Value,
                    }
                ),
        ];

    /// <summary>A number, or arithmetic in reverse Polish notation such as <c>8 1000 /</c>.</summary>
    public double Number => Numerals.Plain(Text) ?? Calculate();

    public double Positive => Number > 0 ? Number : throw Mistake("a number above 0");

    public double PowerFactor => Math.Abs(Number) is > 0 and <= 1 ? Number : throw Mistake("from -1 to 1, and not 0");

    public Complex Pair =>
        Items is [var real, var imaginary] ? new(real.Number, imaginary.Number) : throw Mistake("two numbers, as in [1, 2]");

    /// <summary>The metres in a unit of length, which is known by its first two letters; null for <c>none</c>.</summary>
    public double? Metres =>
        Word[..Math.Min(Word.Length, 2)] switch
        {
            "no" => null,
            "mi" => 1609.344,
            "kf" => 304.8,
            "km" => 1000,
            "m" or "me" => 1,
            "ft" => 0.3048,
            "in" => 0.0254,
            "cm" => 0.01,
            "mm" => 0.001,
            _ => throw Mistake("one of none, mi, kft, km, m, ft, in, cm and mm"),
        };

    /// <summary>
    /// The node of each conductor at this bus. Where none is written, phases count from 1 and the others are earthed, as node 0.
    /// </summary>
    public int[] Nodes(int conductors, int phases)
    {
        var written = Word.Split('.', StringSplitOptions.RemoveEmptyEntries).Skip(1).ToList();
        int Node(int i) =>
            i < written.Count ? (this with { Text = written[i], Property = "a bus's node" }).Count(0, 9999)
            : i < phases ? i + 1
            : 0;
        return [.. Enumerable.Range(0, conductors).Select(Node)];
    }

    /// <summary>A symmetric matrix, whole or as its lower triangle.</summary>
    public Func<int, int, double> Matrix(int size)
    {
        var rows = Text.Split('|').Select(row => Array.ConvertAll((this with { Text = row }).Items, item => item.Number)).ToList();
        double[] all = [.. rows.SelectMany(row => row)];
        var hasRows = rows.Count >= size && rows.Take(size).Index().All(row => row.Item.Length > row.Index);
        Func<int, int, double> lower =
            hasRows ? (i, j) => rows[i][j]
            : all.Length == size * (size + 1) / 2 ? (i, j) => all[(i * (i + 1) / 2) + j]
            : all.Length == size * size ? (i, j) => all[(i * size) + j]
            : throw Mistake(Invariant($"a matrix for {size} conductors, whole or as its lower triangle, and written after their number"));
        return (i, j) => lower(Math.Max(i, j), Math.Min(i, j));
    }

    public int Count(int least, int most) =>
        Number is var number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw Mistake(Invariant($"a whole number from {least} to {most}"));

    public BadInputException Mistake(string expected) => new(File, Line, $"{Property} must be {expected}, but is {Wording.Quote(Text)}");

    private static Func<double, double>? Unary(string name) =>
        name switch
        {
            "sqr" => x => x * x,
            "sqrt" => Math.Sqrt,
            "inv" => x => 1 / x,
            "ln" => Math.Log,
            "log10" => Math.Log10,
            "exp" => Math.Exp,
            "sin" => x => double.SinPi(x / 180),
            "cos" => x => double.CosPi(x / 180),
            "tan" => x => double.TanPi(x / 180),
            "asin" => x => 180 * double.AsinPi(x),
            "acos" => x => 180 * double.AcosPi(x),
            "atan" => x => 180 * double.AtanPi(x),
            _ => null,
        };

    private static Func<double, double, double>? Binary(string name) =>
        name switch
        {
            "+" => (x, y) => x + y,
            "-" => (x, y) => x - y,
            "*" => (x, y) => x * y,
            "/" => (x, y) => x / y,
            "^" => Math.Pow,
            "atan2" => (x, y) => 180 * double.Atan2Pi(x, y),
            _ => null,
        };

    [GeneratedRegex(Enclosed + @"|(?<value>[^\s,|]+)", RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Item();

    [GeneratedRegex(
        """(?<comment>!|//)|(?:(?<name>[^\s,=!"'(\[{]+)\s*=\s*)?(?:""" + Enclosed + @"|(?<value>(?:[^\s,=!/]|/(?!/))+))",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Parameter();

    private double Calculate()
    {
        var stack = new Stack<double>();
        foreach (var word in Items.Select(item => item.Word))
        {
            double[] results =
                Numerals.Plain(word) is { } number ? [number]
                : word == "pi" ? [Math.PI]
                : Unary(word) is { } unary && stack.TryPop(out var only) ? [unary(only)]
                : !stack.TryPop(out var y) || !stack.TryPop(out var x) ? throw Mistake("a number")
                : word == "swap" ? [y, x]
                : [(Binary(word) ?? throw Mistake("a number"))(x, y)];
            Array.ForEach(results, stack.Push);
        }

        return stack.Count == 1 && double.IsFinite(stack.Peek()) ? stack.Peek() : throw Mistake("a number");
    }
}
