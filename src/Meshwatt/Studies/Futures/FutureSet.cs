using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.Results;

namespace Meshwatt.Studies.Futures;

/// <summary>What a plan is made for: one case, or several scenarios that share every purchase.</summary>
/// <param name="Futures">They have the same candidates and the same stages.</param>
/// <param name="Risk">How much the dearest of them count; null where the expected cost is minimised.</param>
internal sealed record FutureSet(IReadOnlyList<Future> Futures, Risk? Risk)
{
    /// <summary>A case by itself is one future that is sure to come.</summary>
    public static implicit operator FutureSet(Site site) => new([new(null, 1, site)], null);

    /// <summary>The scenarios of a case whose weight is above 0.</summary>
    /// <exception cref="CaseException">They have mistakes, or cannot share a design.</exception>
    public static FutureSet OfScenarios(CaseFile file, Risk? risk)
    {
        var scenarios = file.Scenarios();
        var total = scenarios.Sum(scenario => scenario.Weight);
        if (total <= 0)
        {
            throw new CaseException([scenarios[0].Place.Says("every weight is 0; give the scenarios that count a weight above 0")]);
        }

        var futures = new List<Future>();
        foreach (var scenario in scenarios.Where(scenario => scenario.Weight > 0))
        {
            var site = GridSupply.Priced((file with { Scenario = scenario.Name }).Read());
            site = site with { Warnings = [.. site.Warnings, .. scenario.Overrules(file.Overrides)] };
            futures.Add(new(scenario.Name, scenario.Weight / total, site));
            if ((OtherStages(futures[0], futures[^1]) ?? OtherOffers(futures[0], futures[^1])) is { } mistake)
            {
                throw new CaseException([scenario.Place.Says(mistake)]);
            }
        }

        return new(futures, risk);
    }

    private static string? OtherStages(Future first, Future other) =>
        StagesInWords(first) == StagesInWords(other)
            ? null
            : $"'{first.Scenario}' has {StagesInWords(first)}, and '{other.Scenario}' has {StagesInWords(other)}, so they cannot share "
                + "a schedule of purchases; give every scenario the same expansion.years, expansion.stages and finance.years";

    private static string StagesInWords(Future future)
    {
        var starts = Prose.List([.. future.Stages.Select(stage => Invariant($"{stage.Year}"))]);
        return future.IsExpansion ? Invariant($"stages in year {starts} of {future.Stages[^1].LastYear}") : "no expansion";
    }

    private static string? OtherOffers(Future first, Future other)
    {
        var offers = Offers(other.Site).ToHashSet();
        offers.SymmetricExceptWith(Offers(first.Site));
        return offers.Count == 0
            ? null
            : $"only one of '{first.Scenario}' and '{other.Scenario}' has {Offers(other.Site).Concat(offers).First(offers.Contains)}, "
                + "so they cannot share a design; give every scenario the same candidates and currency";
    }

    private static IEnumerable<string> Offers(Site site) =>
        [
            .. site.Nodes.SelectMany(node => node.Value.Candidates.Keys.Select(name => $"the candidate {name} at {node.Key}")),
            .. site.Network.Branches.Where(branch => branch.IsCandidate).Select(branch => $"the candidate {branch.Title}"),
            $"the currency {site.Currency}",
        ];
}
