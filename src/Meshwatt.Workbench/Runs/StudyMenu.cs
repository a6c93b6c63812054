using System.ComponentModel;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Meshwatt.IO;

namespace Meshwatt.Workbench.Runs;

/// <summary>The <c>meshwatt</c> command, which does every study and has the one description of its options.</summary>
internal interface ICommandLine
{
    /// <summary>The program and arguments of a process that takes an <see cref="Assignment"/>.</summary>
    IReadOnlyList<string> Launch { get; }

    /// <summary>Null where there is no such command.</summary>
    IReadOnlyList<StudyOption>? OptionsOf(string command);

    IReadOnlyList<string> MistakesIn(IReadOnlyList<string> arguments);
}

internal enum OptionKind
{
    Text,
    Flag,
    Choice,

    /// <summary>A list of <c>KEY=VALUE</c>.</summary>
    Keys,

    /// <summary>An earlier run's number, or a file in the folder.</summary>
    Run,
}

internal sealed record StudyOption(
    string Name,
    [property: Description("A flag takes true; keys, a list of KEY=VALUE; run, a run's number or a file in the folder.")] OptionKind Kind,
    string Help
)
{
    public string Label { get; init; } = "";

    public IReadOnlyList<string> Choices { get; init; } = [];
}

internal sealed record Study(string Name, string Title, string Purpose, IReadOnlyList<StudyOption> Options);

/// <summary>The studies that can be asked for, and the command line of each order.</summary>
internal sealed class StudyMenu
{
    /// <summary>The options that every study has.</summary>
    public static readonly string[] Common = ["scenario", "set", "gap", "time-limit", "threads", "method", "single-node"];

    /// <summary>The file of an earlier run that an option reads.</summary>
    public static readonly IReadOnlyDictionary<string, string> Sources = new Dictionary<string, string>
    {
        ["design"] = "result.json",
        ["state"] = "state.json",
    };

    private static readonly (string Name, string Title, string Purpose)[] Known =
    [
        ("plan", "Plan", "What to buy, how large and where; also one design for many futures."),
        ("compare", "Scenarios", "Plan each of the case's scenarios, side by side."),
        ("sweep", "Sweep", "Plan again and again as prices or other inputs change."),
        ("pareto", "Trade-off", "What less CO₂, more renewables or a longer island costs."),
        ("alternatives", "Alternatives", "Really different designs that cost nearly as little."),
        ("bill", "Bill", "Today's electricity bill, month by month."),
        ("dispatch", "Dispatch", "What runs when, for the equipment that is there or a planned design."),
        ("reliability", "Reliability", "How long outages are survived, and what each failure does."),
        ("powerflow", "Power flow", "Voltages and loadings with the loads as they are."),
        ("hosting", "Hosting capacity", "The most PV that each node can take."),
        ("hvac", "Thermostats", "The zones' best set-points, beside ordinary setback."),
    ];

    /// <summary>Only these options are offered, in this order. None of them names a place to write to.</summary>
    private static readonly OrderedDictionary<string, string> Labels = new()
    {
        ["across-scenarios"] = "One design for all scenarios",
        ["risk-weight"] = "Weight on the worst futures",
        ["risk-tail"] = "Share of futures that are worst",
        ["replay"] = "Replay the whole year",
        ["why"] = "Explain why",
        ["vary"] = "Inputs to vary",
        ["one-at-a-time"] = "One at a time",
        ["break-even"] = "Find break-even values",
        ["samples"] = "Samples",
        ["seed"] = "Seed",
        ["against"] = "Against",
        ["points"] = "Points",
        ["to"] = "Far end",
        ["within"] = "Within",
        ["count"] = "How many",
        ["design"] = "Design",
        ["as-written"] = "Without the design's scenario and changes",
        ["state"] = "Continue from",
        ["start"] = "Start",
        ["hours"] = "Hours",
        ["days"] = "Days",
        ["roll"] = "Roll, hours",
        ["look-ahead"] = "Look ahead, hours",
        ["longest"] = "Longest outage, hours",
        ["pv"] = "PV technology",
        ["scenario"] = "Scenario",
        ["set"] = "Changes for this run",
        ["gap"] = "Gap",
        ["time-limit"] = "Time limit, seconds",
        ["threads"] = "Cores",
        ["method"] = "Method",
        ["single-node"] = "Single node",
    };

    private readonly ICommandLine commandLine;
    private readonly Workspace workspace;

    public StudyMenu(ICommandLine commandLine, Workspace workspace)
    {
        (this.commandLine, this.workspace) = (commandLine, workspace);
        All =
        [
            .. from study in Known
            let options = commandLine.OptionsOf(study.Name)
            where options is not null
            select new Study(
                study.Name,
                study.Title,
                study.Purpose,
                [
                    .. from label in Labels
                    join option in options on label.Key equals option.Name
                    select option with
                    {
                        Label = label.Value,
                        Kind = Sources.ContainsKey(option.Name) ? OptionKind.Run : option.Kind,
                    },
                ]
            ),
        ];
    }

    public IReadOnlyList<Study> All { get; }

    public IReadOnlyList<string> Launch => commandLine.Launch;

    public static string TitleOf(string study) => Known.FirstOrDefault(known => known.Name == study).Title ?? study;

    public static string LabelOf(string option) => Labels.GetValueOrDefault(option, option);

    /// <summary>The command line's words with each option and study called what the form calls it.</summary>
    public static string InFormWords(string text)
    {
        text = Regex.Replace(text, @"(?<![\w-])'?--([a-z]+(?:-[a-z]+)*)'?", match =>
            Labels.TryGetValue(match.Groups[1].Value, out var label) ? $"“{label}”" : match.Value
        );

        // One in backticks is for the terminal, as `meshwatt hvac fit` is.
        return Regex.Replace(text, @"(?<![\w`])meshwatt ([a-z]+)", match =>
            Known.FirstOrDefault(known => known.Name == match.Groups[1].Value).Title is { } title ? $"“{title}”" : match.Value
        );
    }

    /// <summary>The path in the folder of the file that an option of the kind <see cref="OptionKind.Run"/> names.</summary>
    public string SourceOf(string option, string value) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? $"{RunStore.Output(id)}/{Sources[option]}"
            : workspace.Relative(workspace.Resolve(value));

    /// <exception cref="WorkspaceException">The order names what there is not, or an option has a bad value.</exception>
    public IReadOnlyList<string> Arguments(Order order, string output)
    {
        _ = workspace.Resolve(order.Case);
        var study = All.FirstOrDefault(each => each.Name == order.Study)
            ?? throw new WorkspaceException(
                $"there is no study {Wording.Quote(order.Study)}; {Wording.Choose(order.Study, [.. All.Select(each => each.Name)])}"
            );
        List<string> arguments = [study.Name, $"--out={output}"];
        foreach (var (name, given) in order.Options ?? new Dictionary<string, JsonElement>())
        {
            var option = study.Options.FirstOrDefault(each => each.Name == name)
                ?? throw new WorkspaceException(
                    $"{study.Name} has no option {Wording.Quote(name)}; {Wording.Choose(name, [.. study.Options.Select(each => each.Name)])}"
                );
            var values = order.Values(name);
            var (fits, expected) = option.Kind switch
            {
                OptionKind.Flag => (given.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false"),
                OptionKind.Keys => (values.All(value => value.IndexOf('=', StringComparison.Ordinal) > 0), "a list of KEY=VALUE"),
                _ => (
                    given.ValueKind is JsonValueKind.String or JsonValueKind.Number && !string.IsNullOrWhiteSpace(values[0]),
                    "a text or a number"
                ),
            };

            // Joined to its option, a value cannot pass for another option.
            arguments.AddRange(
                !fits && given.ValueKind != JsonValueKind.Null
                    ? throw new WorkspaceException($"--{name} takes {expected}.")
                    : values.Select(value =>
                        option.Kind switch
                        {
                            OptionKind.Flag => $"--{name}",
                            OptionKind.Run => $"--{name}={SourceOf(name, value)}",
                            _ => $"--{name}={value}",
                        }
                    )
            );
        }

        arguments.AddRange(["--", order.Case]);
        return commandLine.MistakesIn(arguments) is [_, ..] mistakes
            ? throw new WorkspaceException(string.Join('\n', mistakes))
            : arguments;
    }
}
