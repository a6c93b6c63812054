namespace Meshwatt.Cli;

internal static class ExitCode
{
    public const int Answer = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int Impossible = 3;
    public const int NoAnswerInTime = 4;
}

/// <summary>The command line asks for something that cannot be done. The message says how to mend it.</summary>
internal sealed class UsageException(string message) : Exception(message);
