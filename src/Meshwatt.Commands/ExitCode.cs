namespace Meshwatt.Commands;

/// <summary>How a command ends.</summary>
public static class ExitCode
{
    public const int Answer = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int Impossible = 3;
    public const int NoAnswerInTime = 4;
}
