using System.Text.Json;
using Meshwatt.Domain;

namespace Meshwatt.IO.Saved;

/// <summary>The candidate branches in a plan's <c>result.json</c>.</summary>
internal static class SavedBranches
{
    /// <summary>The case's network as that plan builds it.</summary>
    public static Network In(JsonElement result, Site site)
    {
        var built = result.TryGetProperty("branches", out var branches)
            ? branches.EnumerateObject().Where(branch => branch.Value.GetProperty("built").GetBoolean()).ToList()
            : [];
        return site.Network.With(
            built.ToDictionary(
                branch => branch.Name,
                branch =>
                    site.Network.Branches.FirstOrDefault(known => known.IsCandidate && known.Name == branch.Name) is { } candidate
                        ? new BranchChoice(
                            true,
                            candidate.IsSized ? branch.Value.GetProperty("kw").GetDouble() : candidate.StatedRating(site)
                        )
                        : throw new BadInputException(
                            $"the design builds {Wording.Quote(branch.Name)}, but the case has no such candidate branch; use the case that was planned"
                        )
            )
        );
    }
}
