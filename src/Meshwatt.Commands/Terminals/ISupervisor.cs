using Meshwatt.Reports.Documents;

namespace Meshwatt.Commands.Terminals;

/// <summary>A program that has started a command, and follows it in place of a person.</summary>
public interface ISupervisor
{
    /// <summary>The folder in which batches keep their plans.</summary>
    string Kept { get; }

    /// <summary>Ends the search, as Ctrl-C does.</summary>
    CancellationToken Cancellation { get; }

    void Report(PlanProgress progress);

    /// <summary>Takes what the command prints at its end.</summary>
    void Report(IEnumerable<Section> summary);
}
