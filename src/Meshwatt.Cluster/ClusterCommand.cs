using System.CommandLine;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;
using Meshwatt.Commands.Terminals;

namespace Meshwatt.Cluster;

/// <summary>The <c>meshwatt-cluster</c> command: the batch commands of <c>meshwatt</c>, and the worker that serves them.</summary>
internal static class ClusterCommand
{
    private const int UsualHeartbeat = 30;

    private static readonly CommandOption<string> Storage = Define.Text(
        "storage",
        "DIR",
        "A folder that the batch and all its workers share."
    ) with
    {
        IsRequired = true,
    };

    private static readonly CommandOption<string> Address = Define.Text(
        "address",
        "HOST:PORT",
        "The Temporal server. Default: TEMPORAL_ADDRESS, or Temporal's own configuration file."
    );

    private static readonly CommandOption<int?> Heartbeat = Define.Whole(
        "heartbeat",
        "SECONDS",
        "Give a run to another worker once its own has been silent for this long. Default: 30.",
        seconds => seconds is >= 3 and <= 3600,
        "whole seconds from 3 to 3600"
    );

    public static Command Create(Terminal terminal)
    {
        Submitter Reach(Given given) => new(Open(given), TimeSpan.FromSeconds(given.Get(Heartbeat) ?? UsualHeartbeat), terminal);
        var batches = StudyCommand
            .All.OfType<BatchCommand>()
            .Select(batch => batch.ToCommand(terminal, [Storage, Address, Heartbeat], Reach));
        return Tool.Root(
            "meshwatt-cluster",
            "Runs Meshwatt's batches on many machines, through a Temporal server and a shared folder.",
            [WorkerCommand.Create(terminal, [Storage, Address], Open), .. batches]
        );
    }

    private static Pool Open(Given given)
    {
        var shared = new SharedStorage(given.Get(Storage)!);
        return new(Connection.Open(Connection.Options(given.Get(Address))), shared);
    }
}
