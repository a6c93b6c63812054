using System.CommandLine;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;
using Meshwatt.Workbench;
using Meshwatt.Workbench.Runs;

namespace Meshwatt.Cli;

/// <summary>The workbench is named only in the methods that this command calls, so other commands never load it.</summary>
internal static class ServeCommand
{
    private static readonly CommandOption<int?> Port = Define.Count(
        "port",
        "The port on this machine; 0 takes any free one. Default: 8760, or a free one.",
        least: 0,
        most: ushort.MaxValue
    );

    private static readonly CommandOption<bool> Supervised = Define.Flag("supervised", "How the workbench starts each of its runs.");

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("FOLDER")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description = "The folder of cases, which is made if need be. Default: the current one.",
        };
        var command = new Command("serve", "Open the workbench: edit cases and run studies in a browser.") { folder };
        Given.Bind(command, [Port, Supervised], given => given.Get(Supervised) ? Obey(terminal) : Serve(given, terminal));
        command.Options.Single(option => option.Name == Supervised.Flag).Hidden = true;
        return command;
    }

    private static int Obey(Terminal terminal) => Supervisor.Obey(terminal, App.Run);

    private static int Serve(Given given, Terminal terminal)
    {
        // An installed tool has a launcher of its own; otherwise dotnet needs the assembly.
        var program = Environment.ProcessPath!;
        string[] assembly = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [typeof(App).Assembly.Location] : [];
        var folder = given.Arguments is [var named] ? named : ".";
        Server.Serve(new(folder, given.Get(Port), [program, .. assembly, "serve", Supervised.Flag]), terminal);
        return ExitCode.Answer;
    }
}
