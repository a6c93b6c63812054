using Meshwatt.Domain;

namespace Meshwatt.Studies.Dispatching;

/// <summary>Tells the operator which parts of a case a schedule does not use.</summary>
internal static class IgnoredCandidates
{
    public static IEnumerable<string> Warnings(Site site) => HasCandidates(site) ? [Candidates] : [];

    /// <summary>The advice for a plan is to offer candidates, which would change nothing here.</summary>
    public static NoPlanException Explain(NoPlanException failure, Site site) =>
        new(
            failure.Reason,
            failure
                .Message.Replace("offer more or larger candidates", "add equipment under existing", StringComparison.Ordinal)
                .Replace("existing or candidate equipment", "equipment under existing", StringComparison.Ordinal)
                + (HasCandidates(site) ? $" {Candidates}" : "")
        );

    private static string Candidates => "Candidates are not run. To run those that a plan buys, give its result.json as --design.";

    private static bool HasCandidates(Site site) => site.Nodes.Values.Any(node => node.Candidates.Count > 0);
}
