using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;

namespace Meshwatt.Studies.Futures;

/// <summary>A scenario of a case, and its probability.</summary>
internal sealed record Future(string Name, double Weight, Site Site)
{
    /// <summary>The scenarios whose weight is above 0.</summary>
    /// <exception cref="CaseException">They have mistakes, or cannot share a design.</exception>
    public static IReadOnlyList<Future> In(CaseFile file)
    {
        var scenarios = file.Scenarios();
        CaseException Mistake(Scenario scenario, string message) => new([scenario.Place.Says(message)]);
        var total = scenarios.Sum(scenario => scenario.Weight) is > 0 and var sum
            ? sum
            : throw Mistake(scenarios[0], "every weight is 0; give the scenarios that count a weight above 0");
        var futures = new List<Future>();
        foreach (var scenario in scenarios.Where(scenario => scenario.Weight > 0))
        {
            var site = GridSupply.Priced((file with { Scenario = scenario.Name }).Read());
            if (site.Stages.Count > 0)
            {
                throw Mistake(
                    scenario,
                    "an expansion cannot be planned across scenarios; remove expansion, or plan each scenario with meshwatt compare"
                );
            }

            if (
                futures is [var first, ..]
                && Offers(site).Except(Offers(first.Site)).Concat(Offers(first.Site).Except(Offers(site))).FirstOrDefault() is { } odd
            )
            {
                throw Mistake(
                    scenario,
                    $"only one of '{first.Name}' and '{scenario.Name}' has {odd}, so they cannot share a design; give every scenario the same candidates and currency"
                );
            }

            futures.Add(
                new(
                    scenario.Name,
                    scenario.Weight / total,
                    site with
                    {
                        Warnings = [.. site.Warnings, .. scenario.Overrules(file.Overrides)],
                    }
                )
            );
        }

        return futures;
    }

    private static IEnumerable<string> Offers(Site site) =>
        [
            .. site.Nodes.SelectMany(node => node.Value.Candidates.Keys.Select(name => $"the candidate {name} at {node.Key}")),
            .. site.Network.Branches.Where(branch => branch.IsCandidate).Select(branch => $"the candidate {branch.Title}"),
            $"the currency {site.Currency}",
        ];
}
