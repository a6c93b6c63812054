using System.CommandLine;
using System.CommandLine.Help;
using Meshwatt.Commands.Output;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Commands;

/// <summary>Runs a tool's command line, and turns what goes wrong into a message and an exit code.</summary>
public static class Tool
{
    /// <summary>A tool's top command. A RootCommand would take the assembly's name.</summary>
    public static Command Root(string name, string description, IEnumerable<Command> commands)
    {
        var root = new Command(name, description) { new HelpOption(), new VersionOption() };
        foreach (var command in commands)
        {
            root.Subcommands.Add(command);
        }

        return root;
    }

    public static int Run(Command root, IReadOnlyList<string> arguments, Terminal terminal)
    {
        var parsed = Parse(root, arguments.Count == 0 ? ["--help"] : arguments);
        if (parsed.Errors.Count > 0)
        {
            var command = parsed.CommandResult.Command;
            terminal.Tell([
                .. parsed.Errors.Select(error => $"meshwatt: {error.Message}"),
                $"See {root.Name} {(command == root ? "" : command.Name + " ")}--help.",
            ]);
            return ExitCode.BadInput;
        }

        var settings = new InvocationConfiguration
        {
            Output = terminal.Output,
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
        };
        return Guard(terminal, () => parsed.Invoke(settings));
    }

    /// <summary>Without a replacer, a file whose name starts with @ is a case like any other.</summary>
    internal static ParseResult Parse(Command root, IReadOnlyList<string> arguments) =>
        root.Parse(arguments, new() { ResponseFileTokenReplacer = null });

    internal static int Guard(Terminal terminal, Func<int> command)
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
                ["meshwatt: out of memory. Try --sample-only, a CSV file of days, longer steps, or --method decomposed."]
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
