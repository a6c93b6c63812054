using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Checks;

/// <summary>Checks a node's first and last charge against its technology's limits, which the records of a case cannot see.</summary>
internal static class ChargeLimits
{
    public static void Check(Site site, IFindings findings)
    {
        foreach (var (nodeName, node) in site.Nodes)
        {
            foreach (var (name, existing) in node.Existing)
            {
                foreach (var (key, share) in new[] { ("initial_soc", existing.InitialSoc), ("final_soc", existing.FinalSoc) })
                {
                    if (
                        site.Technologies.GetValueOrDefault(name)?.Store is { } store
                        && store.MinSoc < store.MaxSoc
                        && (share < store.MinSoc || share > store.MaxSoc)
                    )
                    {
                        findings.Error(
                            $"nodes.{nodeName}.existing.{name}.{key}",
                            Invariant($"{key} is {share}, outside the min_soc and max_soc of '{name}'; ")
                                + Invariant($"make it from {store.MinSoc} to {store.MaxSoc}")
                        );
                    }
                }
            }
        }
    }
}
