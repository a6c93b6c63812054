using System.CommandLine;
using System.Globalization;
using Meshwatt.Results;

namespace Meshwatt.Commands.Options;

/// <summary>Declares an option of each kind. <c>expected</c> says in words what its value may be.</summary>
public static class Define
{
    public static CommandOption<bool> Flag(string name, string help) => new(name, help) { Kind = OptionKind.Flag };

    public static CommandOption<string> Text(string name, string placeholder, string help) => new(name, help) { Placeholder = placeholder };

    /// <summary>One that may be repeated.</summary>
    public static CommandOption<string[]> Keys(string name, string placeholder, string help) =>
        new(name, help)
        {
            Kind = OptionKind.Keys,
            Placeholder = placeholder,
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>One that names a file of an earlier run, or the folder that holds it.</summary>
    public static CommandOption<string> RunFile(string name, string placeholder, string file, string help) =>
        new(name, help)
        {
            Kind = OptionKind.Run,
            Placeholder = placeholder,
            RunFile = file,
        };

    public static CommandOption<double?> Number(
        string name,
        string placeholder,
        string help,
        Func<double, bool> isAllowed,
        string expected
    ) => Parsed(name, placeholder, help, text => Allowed(ReadNumber(text), isAllowed), expected);

    /// <summary>A number that may be written as a percentage.</summary>
    public static CommandOption<double?> Share(
        string name,
        string placeholder,
        string help,
        Func<double, bool> isAllowed,
        string expected
    ) => Parsed(name, placeholder, help, text => Allowed(new Setting(name, text).Number, isAllowed), expected);

    public static CommandOption<int?> Count(string name, string help, int least = 1, int? most = null)
    {
        var expected = Invariant($"a whole number from {least}") + (most is null ? "" : Invariant($" to {most}"));
        return Whole(name, "N", help, count => count >= least && !(count > most), expected);
    }

    public static CommandOption<int?> Whole(string name, string placeholder, string help, Func<int, bool> isAllowed, string expected) =>
        Parsed(name, placeholder, help, text => Allowed(ReadWhole(text), isAllowed), expected);

    /// <summary>One of an enum's values, each written as words with hyphens.</summary>
    /// <param name="name">Without its dashes.</param>
    /// <param name="help">A sentence or two.</param>
    /// <param name="spell">Turns other spellings that are accepted into those words.</param>
    public static CommandOption<T?> Choice<T>(string name, string help, Func<string, string>? spell = null)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(value => ResultFormat.Word(value).Replace('_', '-'), value => (T?)value);
        string[] words = [.. values.Keys];
        var expected = $"{string.Join(", ", words[..^1])} or {words[^1]}";
        var option = Parsed(name, string.Join('|', words), help, text => values.GetValueOrDefault(spell?.Invoke(text) ?? text), expected);
        return option with { Kind = OptionKind.Choice, Choices = words };
    }

    private static CommandOption<T?> Parsed<T>(string name, string placeholder, string help, Func<string, T?> parse, string expected)
        where T : struct =>
        new(name, help)
        {
            Placeholder = placeholder,
            Parse = parse,
            Expected = expected,
        };

    private static T? Allowed<T>(T? value, Func<T, bool> isAllowed)
        where T : struct => value is { } read && isAllowed(read) ? read : null;

    private static double? ReadNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static int? ReadWhole(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : null;
}
