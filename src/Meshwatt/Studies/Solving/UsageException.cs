namespace Meshwatt;

/// <summary>What was asked for cannot be done. The message says how to mend it, and names options as the command line does.</summary>
public sealed class UsageException(string message) : Exception(message);
