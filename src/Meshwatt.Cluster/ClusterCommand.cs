using System.CommandLine;
using System.CommandLine.Help;
using Meshwatt.Cli;
using Meshwatt.Cli.Commands;
using Meshwatt.Studies.Batches;

namespace Meshwatt.Cluster;

/// <summary>The <c>meshwatt-cluster</c> command: the batch commands of <c>meshwatt</c>, and the worker that serves them.</summary>
internal sealed class ClusterCommand : Command, ISendsRuns
{
    private const int UsualHeartbeat = 30;

    private readonly Option<string> storage = new("--storage")
    {
        HelpName = "DIR",
        Required = true,
        Description = "A folder that the batch and all its workers share.",
    };
    private readonly Option<string> address = new("--address")
    {
        HelpName = "HOST:PORT",
        Description = "The Temporal server. Default: TEMPORAL_ADDRESS, or Temporal's own configuration file.",
    };
    private readonly Option<int?> heartbeat = CaseCommand.Parsed(
        "--heartbeat",
        "SECONDS",
        "Give a run to another worker once its own has been silent for this long. Default: 30.",
        text => CaseCommand.ParseCount(text) is >= 3 and <= 3600 and var seconds ? seconds : (int?)null,
        "whole seconds from 3 to 3600"
    );

    public ClusterCommand(Terminal terminal)
        : base("meshwatt-cluster", "Runs Meshwatt's batches on many machines, through a Temporal server and a shared folder.")
    {
        Options.Add(new HelpOption());
        Options.Add(new VersionOption());
        Include(WorkerCommand.Create(terminal, Open), storage, address);
        foreach (
            var batch in (Command[])
                [
                    CompareCommand.Create(terminal),
                    SweepCommand.Create(terminal),
                    ParetoCommand.Create(terminal),
                    AlternativesCommand.Create(terminal),
                ]
        )
        {
            Include(batch, storage, address, heartbeat);
        }
    }

    public IRunners Runners(CaseRun run, IProgress<PlanProgress>? progress) =>
        new Submitter(
            Open(run.Arguments),
            TimeSpan.FromSeconds(run.Arguments.GetValue(heartbeat) ?? UsualHeartbeat),
            run.Terminal,
            progress
        );

    private Pool Open(ParseResult parsed)
    {
        var shared = new SharedStorage(parsed.GetRequiredValue(storage));
        return new(Connection.Open(Connection.Options(parsed.GetValue(address))), shared);
    }

    private void Include(Command command, params Option[] options)
    {
        Array.ForEach(options, command.Options.Add);
        Subcommands.Add(command);
    }
}
