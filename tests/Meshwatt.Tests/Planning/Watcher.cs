namespace Meshwatt.Tests.Planning;

/// <summary>Sees each report of a search at once, on the search's own thread.</summary>
internal sealed class Watcher(Action<PlanProgress> watch) : IProgress<PlanProgress>
{
    public void Report(PlanProgress value) => watch(value);
}
