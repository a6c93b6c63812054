using System.Text.Json.Nodes;
using Meshwatt.Cli;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Tests.Cli;

/// <summary>What the <c>meshwatt</c> command did, run in this process.</summary>
internal sealed record CommandRun(int Exit, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public static CommandRun Of(params IReadOnlyList<string> arguments) => Of(terminal => App.Run(arguments, terminal));

    public static Given NothingGiven() => new(new System.CommandLine.Command("plan").Parse([]), []);

    public static CommandRun Of(Func<Terminal, int> command)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        return new(command(new(output, error)), output.ToString(), error.ToString());
    }
}
