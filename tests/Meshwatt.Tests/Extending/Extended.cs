using System.Text.Json.Nodes;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.Tests.Cli;

namespace Meshwatt.Tests.Extending;

/// <summary>Runs commands on a case that may use the technologies of this folder.</summary>
internal sealed class Extended(string yaml) : IDisposable
{
    private readonly Scratch scratch = new();

    public string Out => scratch["out"];

    public CommandRun Try(string command, params string[] arguments)
    {
        TechnologyShape.AlsoRead(typeof(Extended).Assembly);
        return CommandRun.Of([command, scratch.Write("case.yaml", yaml), "--threads", "1", "--out", Out, .. arguments]);
    }

    /// <summary>Gives the <c>result.json</c> of a command that passes all its checks.</summary>
    public JsonNode Run(string command, params string[] arguments)
    {
        var run = Try(command, arguments);
        Assert.True(run.Exit == 0, run.Error + run.Output);
        return JsonNode.Parse(Read("result.json"))!;
    }

    public JsonNode Plan(string method, params string[] keys) =>
        Run("plan", ["--gap", "0.000001", "--method", method, .. keys.SelectMany(key => new[] { "--set", key })]);

    public string Read(string file) => File.ReadAllText(Path.Combine(Out, file));

    public void Dispose() => scratch.Dispose();
}
