namespace Meshwatt.Optimization;

internal enum LpStatus
{
    Optimal,
    Infeasible,
    Unbounded,
    Stopped,
}
