using System.CommandLine;
using System.CommandLine.Parsing;

namespace Meshwatt.Commands.Options;

/// <summary>What a command line gave to the arguments and options of its command.</summary>
/// <param name="parsed">The command line.</param>
/// <param name="declared">The command's options.</param>
public sealed class Given(ParseResult parsed, IReadOnlyList<CommandOption> declared)
{
    /// <summary>The command's name.</summary>
    public string Command => parsed.CommandResult.Command.Name;

    /// <summary>The words that belong to no option, such as the case.</summary>
    public IReadOnlyList<string> Arguments => [.. parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(WordsOf)];

    /// <summary>The options in the order in which they were typed, each with its words.</summary>
    internal IEnumerable<(CommandOption Option, IReadOnlyList<string> Words)> Options =>
        from result in parsed.CommandResult.Children.OfType<OptionResult>()
        where !result.Implicit
        join option in declared on result.Option.Name equals option.Flag
        select (option, WordsOf(result));

    /// <summary>Adds options to a command, and says what it does with their values.</summary>
    public static Command Bind(Command command, IReadOnlyList<CommandOption> options, Func<Given, int> action)
    {
        foreach (var option in options)
        {
            command.Options.Add(option.ToSymbol());
        }

        command.SetAction(parsed => action(new(parsed, options)));
        return command;
    }

    /// <summary>Null or false where the option was left out.</summary>
    public T? Get<T>(CommandOption<T> option) =>
        parsed.GetValue((Option<T>)parsed.CommandResult.Command.Options.First(symbol => symbol.Name == option.Flag));

    /// <summary>Whether the command has an option at all.</summary>
    internal bool Declares(CommandOption option) => declared.Any(own => own.Name == option.Name);

    /// <summary>An option's value as it was typed; null where it was left out.</summary>
    internal string? Text(CommandOption option) =>
        Options.Where(given => given.Option.Name == option.Name).SelectMany(given => given.Words).LastOrDefault();

    private static IReadOnlyList<string> WordsOf(SymbolResult result) => [.. result.Tokens.Select(token => token.Value)];
}
