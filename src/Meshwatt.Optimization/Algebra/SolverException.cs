namespace Meshwatt.Optimization;

/// <summary>The solver failed, which is never the case's fault alone.</summary>
public sealed class SolverException(string message) : Exception(message);
