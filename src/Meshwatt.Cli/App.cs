using Meshwatt.Commands;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Cli;

/// <summary>The <c>meshwatt</c> command: every study, and the commands around them.</summary>
internal static class App
{
    public static int Run(IReadOnlyList<string> arguments, Terminal terminal)
    {
        var root = Tool.Root(
            "meshwatt",
            "Plans multi-energy microgrids: what to buy, how large and where, and how to run it.",
            [
                InitCommand.Create(terminal),
                .. StudyCommand.All.Select(study => study.ToCommand(terminal)),
                ServeCommand.Create(terminal),
                SchemaCommand.Create(terminal),
            ]
        );
        return Tool.Run(root, arguments, terminal);
    }
}
