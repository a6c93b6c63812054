using System.CommandLine;
using System.Globalization;
using Meshwatt.Workbench;

namespace Meshwatt.Cli.Commands;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("FOLDER") { Arity = ArgumentArity.ZeroOrOne, Description = "The folder of cases, which is made if need be. Default: the current one." };
        var port = CaseCommand.Parsed(
            "--port", "N", "The port on this machine; 0 takes any free one. Default: 8760, or a free one.", text => ushort.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : (int?)null, "a whole number from 0 to 65535");
        var command = new Command("serve", "Open the workbench: edit cases and run studies in a browser.") { folder, port };
        command.SetAction(parsed => Serve(parsed.GetValue(folder) ?? ".", parsed.GetValue(port), terminal));
        return command;
    }

    /// <summary>Only this method names the workbench, so other commands never load it.</summary>
    private static int Serve(string folder, int? port, Terminal terminal)
    {
        try
        {
            Server.RunAsync(new(folder, port), line => terminal.Print(line), line => terminal.Tell(line)).GetAwaiter().GetResult();
            return ExitCode.Answer;
        }
        catch (WorkspaceException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }
}
