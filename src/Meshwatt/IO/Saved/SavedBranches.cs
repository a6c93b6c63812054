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
        return site.Network.With(built.ToDictionary(branch => branch.Name, branch => Choice(branch, site)));
    }

    private static BranchChoice Choice(JsonProperty built, Site site)
    {
        var candidate = site.Network.Branches.FirstOrDefault(known => known.IsCandidate && known.Name == built.Name)
            ?? throw new BadInputException(
                $"the design builds {Wording.Quote(built.Name)}, but the case has no such candidate branch; use the case that was planned"
            );
        return new(true, candidate.IsSized ? built.Value.GetProperty("kw").GetDouble() : candidate.StatedRating(site));
    }
}
