namespace Meshwatt.Results;

/// <summary>A shared design in one scenario.</summary>
/// <param name="Name">The scenario.</param>
/// <param name="Weight">Its probability.</param>
/// <param name="Run">The design as a plan of that scenario, checked by itself.</param>
/// <param name="Foresight">The cost of the best plan found for that scenario alone; null where there was no time for one.</param>
internal sealed record FutureResult(string Name, double Weight, StudyResult Run, double? Foresight)
{
    /// <summary>What not knowing the future costs, if it turns out to be this one.</summary>
    public double? Regret => Run.Cost!.Total - Foresight;
}
