using System.CommandLine;

namespace Meshwatt.Commands.Options;

/// <summary>An option as the command line, the workbench's form and its API all know it.</summary>
public abstract record CommandOption
{
    private protected CommandOption(string name, string help) => (Name, Help) = (name, help);

    /// <summary>Without its dashes.</summary>
    public string Name { get; }

    /// <summary>As it is typed.</summary>
    public string Flag => $"--{Name}";

    public string Help { get; }

    public OptionKind Kind { get; init; }

    /// <summary>What the help shows for its value.</summary>
    public string? Placeholder { get; init; }

    public IReadOnlyList<string> Choices { get; init; } = [];

    public bool IsRequired { get; init; }

    /// <summary>What a form calls it. One without a label is not on forms, as none may be that names a place to write to.</summary>
    public string? Label { get; init; }

    /// <summary>A form gives the higher ones first, and otherwise keeps the order of the help.</summary>
    public int Prominence { get; init; }

    /// <summary>Whether it means nothing for a case without scenarios.</summary>
    public bool NeedsScenarios { get; init; }

    /// <summary>For the kind <see cref="OptionKind.Run"/>, which file of an earlier run it reads.</summary>
    public string? RunFile { get; init; }

    /// <summary>Whether it says only where the answer goes or how soon, so that a study is repeated without it.</summary>
    public bool IsIncidental { get; init; }

    /// <summary>A parser's symbol belongs to one command, so each gets its own.</summary>
    public abstract Option ToSymbol();
}

/// <summary>An option whose value is a <typeparamref name="T"/>.</summary>
public sealed record CommandOption<T> : CommandOption
{
    internal CommandOption(string name, string help)
        : base(name, help) { }

    /// <summary>Gives null for a text that it refuses. Without it, the text is taken as it is.</summary>
    internal Func<string, T?>? Parse { get; init; }

    /// <summary>What <see cref="Parse"/> takes, in words.</summary>
    internal string Expected { get; init; } = "";

    internal ArgumentArity? Arity { get; init; }

    public override Option ToSymbol()
    {
        var symbol = new Option<T>(Flag)
        {
            Description = Help,
            HelpName = Placeholder,
            Required = IsRequired,
        };
        if (Arity is { } arity)
        {
            symbol.Arity = arity;
        }

        if (Parse is not null)
        {
            symbol.CustomParser = argument =>
            {
                var text = argument.Tokens[^1].Value;
                var value = Parse(text);
                if (value is null)
                {
                    argument.AddError($"{Flag} cannot be '{text}'; give {Expected}.");
                }

                return value;
            };
        }

        return symbol;
    }
}

/// <summary>What an option takes.</summary>
public enum OptionKind
{
    Text,
    Flag,
    Choice,

    /// <summary>A list of <c>KEY=VALUE</c>.</summary>
    Keys,

    /// <summary>A file that an earlier run wrote.</summary>
    Run,
}
