namespace Meshwatt.Workbench;

/// <summary>What was asked of the folder cannot be done. The message is for the user, and says how to mend it.</summary>
internal class WorkspaceException(string message) : Exception(message);

/// <summary>A file is not as its writer last saw it, so saving would overwrite someone's work.</summary>
/// <param name="message">What happened.</param>
/// <param name="current">The version that the file has now, which overwrites it on purpose; null if it is gone.</param>
internal sealed class StaleVersionException(string message, string? current) : WorkspaceException(message)
{
    public string? Current => current;
}

internal sealed class TooLargeException(string relative, int megabytes)
    : WorkspaceException($"{relative} is larger than the limit of {megabytes} MB; cut it down to what the study needs.");
