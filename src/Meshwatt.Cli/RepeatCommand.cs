using System.CommandLine;
using System.CommandLine.Parsing;
using Meshwatt.IO.Cases;

namespace Meshwatt.Cli;

/// <summary>Gives the command that repeats a study from its case's folder.</summary>
internal static class RepeatCommand
{
    /// <summary>These say where the answer goes and how soon, not what it is.</summary>
    private static readonly string[] Incidental = ["--out", "--json", "--quiet", "--threads", "--mps"];
    private static readonly string[] Paths = ["--design", "--state"];

    public static string Of(ParseResult parsed, CaseInputs? inputs)
    {
        var command = parsed.CommandResult;
        string Place(Token token) => inputs?.Relative(token.Value) ?? token.Value;
        List<string> words =
        [
            "meshwatt",
            command.Command.Name,
            .. command.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens.Select(Place)),
        ];
        foreach (
            var given in command.Children.OfType<OptionResult>().Where(given => !given.Implicit && !Incidental.Contains(given.Option.Name))
        )
        {
            var name = given.Option.Name;
            words.AddRange(
                given.Tokens.Count == 0
                    ? [name]
                    : given.Tokens.SelectMany(token => new[] { name, Paths.Contains(name) ? Place(token) : token.Value })
            );
        }

        return string.Join(' ', words.Select(Quoted));
    }

    /// <summary>As a POSIX shell takes it.</summary>
    private static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_.,/=:%+".Contains(c, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
