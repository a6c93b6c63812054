using System.CommandLine;
using System.CommandLine.Help;
using Meshwatt.Cli.Commands;

namespace Meshwatt.Cli;

/// <summary>The <c>meshwatt</c> command: it picks a subcommand, and turns what goes wrong into a message and an exit code.</summary>
internal static class App
{
    private static readonly Func<Terminal, Command>[] Commands =
    [
        InitCommand.Create,
        CheckCommand.Create,
        BillCommand.Create,
        PlanCommand.Create,
        CompareCommand.Create,
        SweepCommand.Create,
        ParetoCommand.Create,
        AlternativesCommand.Create,
        DispatchCommand.Create,
        HvacCommand.Create,
        PowerFlowCommand.Create,
        HostingCommand.Create,
        ReliabilityCommand.Create,
        ServeCommand.Create,
        SchemaCommand.Create,
    ];

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        var root = new Command("meshwatt", "Plans multi-energy microgrids: what to buy, how large and where, and how to run it.")
        {
            new HelpOption(),
            new VersionOption(),
        };
        foreach (var create in Commands)
        {
            root.Subcommands.Add(create(terminal));
        }

        return Run(root, arguments, terminal);
    }

    public static int Run(Command root, IReadOnlyList<string> arguments, Terminal terminal)
    {
        // A RootCommand would take the assembly's name. Without a replacer, a file whose name starts with @ is a case like any other.
        var parsed = root.Parse(arguments.Count == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            terminal.Tell([
                .. parsed.Errors.Select(error => $"meshwatt: {error.Message}"),
                $"See {root.Name} {(command == root ? "" : command.Name + " ")}--help.",
            ]);
            return ExitCode.BadInput;
        }

        return Guard(terminal, () => parsed.Invoke(
                new()
                {
                    Output = terminal.Output,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = null,
                }
            ));
    }

    public static int Guard(Terminal terminal, Func<int> command)
    {
        try
        {
            return command();
        }
        catch (Exception exception)
        {
            var (code, lines) = Explain(exception);
            terminal.Tell(lines);
            return code;
        }
    }

    private static (int Code, IEnumerable<string> Lines) Explain(Exception exception) =>
        exception switch
        {
            AggregateException { InnerException: { } inner } => Explain(inner),
            CaseException mistakes => (ExitCode.BadInput, mistakes.Problems.Select(problem => problem.ToString())),
            UsageException => (ExitCode.BadInput, [$"meshwatt: {exception.Message}"]),
            NoPlanException { Reason: NoPlanReason.TooLarge } => (ExitCode.BadInput, LinesOf(exception.Message)),
            NoPlanException { Reason: var reason } => (
                reason == NoPlanReason.Stopped ? ExitCode.NoAnswerInTime : ExitCode.Impossible,
                LinesOf(exception.Message)
            ),
            OperationCanceledException => (ExitCode.NoAnswerInTime, ["meshwatt: stopped before any plan was found."]),
            OutOfMemoryException => (
                ExitCode.BadInput,
                ["meshwatt: out of memory. Try time.days: typical, longer steps, or --method decomposed."]
            ),
            IOException failure when OutputFile.IsDiskFull(failure) => (
                ExitCode.BadInput,
                ["meshwatt: cannot write the output: the disk is full. Free some space, or send it to another place."]
            ),
            _ when Environment.GetEnvironmentVariable("MESHWATT_TRACE") == "1" => (ExitCode.Fault, LinesOf(exception.ToString())),
            _ => (
                ExitCode.Fault,
                [
                    $"meshwatt: internal error: {exception.Message}",
                    "The fault is Meshwatt's. Please report it with the case, and with what MESHWATT_TRACE=1 in the environment prints.",
                ]
            ),
        };

    private static string[] LinesOf(string text) => text.Split(["\r\n", "\n"], StringSplitOptions.None);
}
