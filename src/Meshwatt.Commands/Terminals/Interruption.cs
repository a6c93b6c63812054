using System.Runtime.InteropServices;

namespace Meshwatt.Commands.Terminals;

/// <summary>While it lives, the first Ctrl-C or SIGTERM cancels its token, and the second ends the process.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private int signals;

    public Interruption(Terminal terminal)
    {
        registrations =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
        terminal.Supervisor?.Cancellation.Register(source.Cancel);

        void Handle(PosixSignalContext context)
        {
            if (Interlocked.Increment(ref signals) == 1)
            {
                context.Cancel = true;
                terminal.Tell("Stopping, with the best plan so far if there is one. Press Ctrl-C again to quit at once.");
                _ = source.CancelAsync();
            }
        }
    }

    public CancellationToken Token => source.Token;

    // The source has no timer to release, and a signal that is already on its way may still cancel it.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());
}
