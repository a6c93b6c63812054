using Meshwatt.Domain;
using Meshwatt.Modeling.Feeders;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>
/// Every decision that periods share: sizes, monthly peaks, the state of charge between periods, and shares of a yearly limit.
/// </summary>
internal sealed partial class Design
{
    private readonly Dictionary<object, Linear> shared = [];
    private readonly List<(CostCategory Category, Linear Amount)> costs = [];
    private readonly bool[] formedIslands;

    public Design(Site site, Schedule schedule, IValuation valuation, ModelSettings settings, ModelPart? part = null)
    {
        (Site, Schedule, Valuation, Settings) = (site, schedule, part?.Weigh(valuation) ?? valuation, settings);
        Problem = part?.Problem ?? new();
        Circuit = new(site, withCandidates: true);
        Demand = new(site, schedule, settings.Boundary);
        Capital = new(this);
        Assets =
        [
            .. new Sizing(site, Problem, settings.WarmStart.Sizes)
                .Assets(settings.FixedSizes)
                .Select(asset => Capital.Acquire(part?.Adapt(asset) ?? asset)),
        ];
        FuelSupplies.Charge(this);
        Branches = new(this);
        Reduction = NetworkReduction.Of(this);
        ShareRoofs();
        formedIslands = new bool[Circuit.Buses.Count];
        foreach (var former in Formers)
        {
            formedIslands[IslandOf(former.Node)] = true;
        }
    }

    public Problem Problem { get; }

    public Site Site { get; }

    public Schedule Schedule { get; }

    public IValuation Valuation { get; }

    public ModelSettings Settings { get; }

    public Circuit Circuit { get; }

    public Demand.DemandTerms Demand { get; init; }

    public Capital Capital { get; }

    public IReadOnlyList<Asset> Assets { get; }

    public BranchDesign Branches { get; }

    /// <summary>Null where every bus stays in the model.</summary>
    public NetworkReduction? Reduction { get; }

    /// <summary>Equipment that could hold up an island.</summary>
    public IEnumerable<Asset> Formers => Assets.Where(asset => asset.Technology.FormsGrid && !asset.IsAbsent);

    /// <summary>What is paid once a year, already weighed.</summary>
    public IReadOnlyList<(CostCategory Category, Linear Amount)> Costs => costs;

    public int IslandOf(string node) => Circuit.Islands[Circuit.BusOf(node)];

    public bool CanIsland(string node) => formedIslands[IslandOf(node)];

    /// <summary>Adds a yearly cost.</summary>
    public void Pay(CostCategory category, Linear amount)
    {
        var weighed = Valuation.Of(category) * amount;
        costs.Add((category, weighed));
        Problem.Minimise(Settings.Objective.CountsCosts ? weighed : 0);
    }

    /// <summary>The decision that all periods know by <paramref name="key"/>, made when the first of them asks.</summary>
    public Linear Shared(object key, Func<Linear> create)
    {
        if (!shared.TryGetValue(key, out var decision))
        {
            shared[key] = decision = create();
        }

        return decision;
    }

    private void ShareRoofs()
    {
        foreach (var panels in Assets.Where(asset => asset.Technology.RoofDensity is not null).GroupBy(asset => asset.Node))
        {
            var area = Linear.Sum(panels.Select(asset => asset.Kw / asset.Technology.RoofDensity!.Value));
            if (Site.Nodes[panels.Key].RoofM2 is { } roof && !area.IsConstant)
            {
                Problem.Require(new($"{panels.Key}.roof", Invariant($"the {roof:G6} m² of roof_m2 at {panels.Key}")), area <= roof);
            }
        }
    }
}
