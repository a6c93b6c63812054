using Meshwatt.Results;

namespace Meshwatt.Modeling.Covers;

/// <summary>
/// Valid inequalities for what is bought whole or at a fixed cost. Without them a relaxation serves a whole load through a sliver of a
/// pipe, from a fraction of an engine, or with equipment whose fixed cost it does not pay. No design is cut off.
/// </summary>
internal sealed class LoadCovers
{
    private readonly List<(SupplyArea Area, List<LoadCover> Covers)> areas;

    public LoadCovers(Design design)
    {
        // Only costs make a relaxation save on purchases, and the prices of a dispatch must come from its balances alone.
        var isWanted = design.Settings.Objective.CountsCosts && design.Schedule.ReportsYear;
        areas =
        [
            .. from area in isWanted ? SupplyArea.AllOf(design) : []
            let classes = SourceClass.AllIn(design.Problem, area)
            where classes.Count > 0
            select (area, classes.ConvertAll(sources => new LoadCover(design.Problem, area, sources))),
        ];
    }

    /// <summary>Comes after everything that injects.</summary>
    public void Require(Period period)
    {
        if (areas.Count == 0)
        {
            return;
        }

        var injections = period
            .Traces.Where(trace => trace.Key is { Quantity: Quantity.Injection, Element: not Element.Downgrade })
            .ToLookup(trace => (trace.Key.Node, period.Site.BaseCarrier(trace.Key.Carrier)));
        foreach (var (area, covers) in areas)
        {
            // Like downgrades, its own pipes only move and lose energy.
            var traces = area
                .DistrictOf.Keys.SelectMany(node => injections[(node, area.Carrier)])
                .Where(trace => !(trace.Key.Element == Element.Pipe && area.Pipes.Contains(trace.Key.Name)))
                .ToList();
            var terms = traces.Select(trace => BalanceTerms.Of(period, trace.Key, trace.Value)).OfType<BalanceTerms>().ToList();
            if (terms.Count == traces.Count)
            {
                covers.ForEach(cover => cover.Require(period, terms));
            }
        }
    }
}
