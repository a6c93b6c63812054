using System.CommandLine;
using Meshwatt.IO.Cases;

namespace Meshwatt.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Print the JSON Schema of case files, for editors.");
        command.SetAction(_ => terminal.Output.WriteLine(CaseSchema.Write().TrimEnd()));
        return command;
    }
}
