using System.CommandLine;
using System.Globalization;
using Meshwatt.Workbench;
using Meshwatt.Workbench.Runs;

namespace Meshwatt.Cli.Commands;

internal static class ServeCommand
{
    private const string Supervised = "--supervised";

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("FOLDER")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "The folder of cases, which is made if need be. Default: the current one.",
        };
        var port = CaseCommand.Parsed(
            "--port",
            "N",
            "The port on this machine; 0 takes any free one. Default: 8760, or a free one.",
            text => ushort.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : (int?)null,
            "a whole number from 0 to 65535"
        );
        var supervised = new Option<bool>(Supervised) { Hidden = true, Description = "How the workbench starts each of its runs." };
        var command = new Command("serve", "Open the workbench: edit cases and run studies in a browser.") { folder, port, supervised };
        command.SetAction(parsed =>
            parsed.GetValue(supervised)
                ? Supervisor.Obey(terminal)
                : Serve(parsed.GetValue(folder) ?? ".", parsed.GetValue(port), parsed.RootCommandResult.Command, terminal)
        );
        return command;
    }

    /// <summary>The workbench is named only here, so other commands never load it.</summary>
    private static int Serve(string folder, int? port, Command root, Terminal terminal)
    {
        try
        {
            Server
                .RunAsync(new(folder, port, new OwnCommandLine(root)), line => terminal.Print(line), line => terminal.Tell(line))
                .GetAwaiter()
                .GetResult();
            return ExitCode.Answer;
        }
        catch (WorkspaceException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    private sealed class OwnCommandLine(Command root) : ICommandLine
    {
        private readonly Lock parsing = new();

        /// <summary>An installed tool has a launcher of its own; otherwise <c>dotnet</c> needs the assembly.</summary>
        public IReadOnlyList<string> Launch { get; } =
        [
            Environment.ProcessPath!,
            .. Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [typeof(App).Assembly.Location] : (string[])[],
            "serve",
            Supervised,
        ];

        public IReadOnlyList<StudyOption>? OptionsOf(string command) =>
            root
                .Subcommands.FirstOrDefault(each => each.Name == command)
                ?.Options.Select(option => new StudyOption(
                    option.Name.TrimStart('-'),
                    option.ValueType == typeof(bool) ? OptionKind.Flag
                        : option.ValueType.IsArray ? OptionKind.Keys
                        : option.HelpName?.Contains('|', StringComparison.Ordinal) == true ? OptionKind.Choice
                        : OptionKind.Text,
                    option.Description ?? ""
                )
                {
                    Choices = option.HelpName?.Split('|') is [_, _, ..] choices ? choices : [],
                })
                .ToList();

        public IReadOnlyList<string> MistakesIn(IReadOnlyList<string> arguments)
        {
            lock (parsing)
            {
                return [.. root.Parse(arguments, new() { ResponseFileTokenReplacer = null }).Errors.Select(error => error.Message)];
            }
        }
    }
}
