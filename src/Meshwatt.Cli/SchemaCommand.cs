using System.CommandLine;
using Meshwatt.Commands.Terminals;
using Meshwatt.IO.Cases;

namespace Meshwatt.Cli;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Print the JSON Schema of case files, for editors.");
        command.SetAction(_ => terminal.Output.WriteLine(CaseSchema.Write().TrimEnd()));
        return command;
    }
}
