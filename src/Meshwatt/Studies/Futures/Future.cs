using Meshwatt.Domain;

namespace Meshwatt.Studies.Futures;

/// <summary>One way in which things may turn out.</summary>
/// <param name="Scenario">Its name; null for a case that is planned by itself.</param>
/// <param name="Probability">Those of a study add up to 1.</param>
/// <param name="Site">The case in it, with its stages if it has an expansion.</param>
internal sealed record Future(string? Scenario, double Probability, Site Site)
{
    public bool IsExpansion => Site.Stages.Count > 0;

    /// <summary>Without an expansion, one year stands for all.</summary>
    public IReadOnlyList<Stage> Stages => IsExpansion ? Site.Stages : [new(1, 1, Site)];

    /// <summary>The same case, where it is sure to come.</summary>
    public Future Certain => new(null, 1, Site);
}
