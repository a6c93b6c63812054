using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Meshwatt.IO.Cases;

namespace Meshwatt.Cli;

/// <summary>A command that reads a case. All of them take the same options.</summary>
internal sealed class CaseCommand : Command
{
    private static readonly PlanOptions Defaults = new();

    private readonly Argument<string> file = new("CASE") { Description = "The case file, in YAML or JSON." };
    private readonly Option<string> folder = new("--out") { HelpName = "DIR", Description = "Write the result's files to this folder." };
    private readonly Option<bool> json = new("--json") { Description = "Print the result as JSON, and nothing else, on standard output." };
    private readonly Option<double?> gap = Parsed(
        "--gap",
        "GAP",
        "Stop once the plan is proved this close to the optimum. Default: 0.5%.",
        ParseGap,
        "a share from 0 to below 1, such as 0.005 or 0.5%"
    );
    private readonly Option<double?> seconds = Parsed(
        "--time-limit",
        "SECONDS",
        "Then give the best plan so far. Default: 600.",
        text => ParseNumber(text) is > 0 and var value ? value : (double?)null,
        "seconds above 0, such as 60"
    );
    private readonly Option<int?> threads = Parsed(
        "--threads",
        "N",
        "How many cores to use. Default: all.",
        ParseCount,
        "a whole number from 1"
    );
    private readonly Option<SolveMethod?> method = Parsed(
        "--method",
        "auto|whole|decomposed",
        "How to solve the model. Default: auto.",
        ParseMethod,
        "auto, whole or decomposed"
    );
    private readonly Option<bool> singleNode = new("--single-node") { Description = "Ignore cables and pipes, as a one-node tool would." };
    private readonly Option<string[]> overrides = new("--set")
    {
        HelpName = "KEY=VALUE",
        Arity = ArgumentArity.OneOrMore,
        Description = "Change a key of the case, as in fuels.gas.price=0.05. May be repeated.",
    };
    private readonly Option<string> scenario = new("--scenario") { HelpName = "NAME", Description = "Apply one of the case's scenarios." };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Show no progress." };

    public CaseCommand(string name, string description, Terminal terminal, Func<CaseRun, int> run)
        : base(name, description)
    {
        Arguments.Add(file);
        foreach (var option in (Option[])[folder, json, gap, seconds, threads, method, singleNode, overrides, scenario, quiet])
        {
            Options.Add(option);
        }

        SetAction(parsed =>
            IO.Snapshot.Ensure(() =>
            {
                using var interruption = new Interruption(terminal);
                var asked = Prepare(parsed, terminal) with { Cancellation = interruption.Token };
                return ReplacesRun && asked.Out is { } output ? output.During(() => run(asked)) : run(asked);
            })
        );
    }

    /// <summary>Whether its files take the place of the run that <c>--out</c> holds.</summary>
    public bool ReplacesRun { get; init; } = true;

    public static Option<T?> Parsed<T>(string name, string placeholder, string description, Func<string, T?> parse, string expected)
        where T : struct
    {
        return new(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = Parse,
        };

        T? Parse(ArgumentResult argument)
        {
            var text = argument.Tokens[^1].Value;
            var value = parse(text);
            if (value is null)
            {
                argument.AddError($"{name} cannot be '{text}'; give {expected}.");
            }

            return value;
        }
    }

    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static double? ParseGap(string text) =>
        (text.EndsWith('%') ? ParseNumber(text[..^1]) / 100 : ParseNumber(text)) is >= 0 and < 1 and var share ? share : null;

    public static int? ParseCount(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 ? count : null;

    private static SolveMethod? ParseMethod(string text) =>
        text.All(char.IsAsciiLetter) && Enum.TryParse<SolveMethod>(text, ignoreCase: true, out var value) ? value : null;

    private CaseRun Prepare(ParseResult parsed, Terminal terminal)
    {
        var options = new PlanOptions
        {
            Gap = parsed.GetValue(gap) ?? Defaults.Gap,
            TimeLimit = parsed.GetValue(seconds) is { } limit
                ? TimeSpan.FromSeconds(Math.Clamp(limit, 0.001, Planner.LongestSearch.TotalSeconds))
                : Defaults.TimeLimit,
            Threads = parsed.GetValue(threads) ?? Defaults.Threads,
            Method = parsed.GetValue(method) ?? Defaults.Method,
            SingleNode = parsed.GetValue(singleNode),
        };
        var (changes, chosen) = (parsed.GetValue(overrides) ?? [], parsed.GetValue(scenario));

        // What is typed beside --scenario wins over it.
        var source = new CaseFile(parsed.GetRequiredValue(file), changes) { Scenario = chosen, Finally = chosen is null ? [] : changes };
        return new(parsed, terminal, source, options)
        {
            Folder = parsed.GetValue(folder),
            Json = parsed.GetValue(json),
            Quiet = parsed.GetValue(quiet),
        };
    }
}
