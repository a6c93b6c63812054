using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Every decision that periods share: sizes, monthly peaks, energy handed from one period to the next, and shares of a yearly limit.</summary>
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
        Demand = new(site, schedule);
        Capital = new(this);
        Assets =
        [
            .. new Sizing(site, Problem, settings.StartSizes)
                .Assets(settings.FixedSizes)
                .Select(asset => Capital.Acquire(part?.Adapt(asset) ?? asset)),
        ];
        FuelSupplies.Charge(this);
        Branches = new(this);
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
        Problem.Minimise(Settings.CountsCosts ? weighed : 0);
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

/// <summary>Which question a model answers.</summary>
internal sealed record ModelSettings
{
    /// <summary>A design to run, in place of one to choose.</summary>
    public IReadOnlyList<EquipmentSize>? FixedSizes { get; init; }

    /// <summary>A design that is likely to be near the best.</summary>
    public IReadOnlyList<EquipmentSize> StartSizes { get; init; } = [];

    /// <summary>Whether they come from a coarser model, which may buy quite other things.</summary>
    public bool IsStartRough { get; init; }

    /// <summary>The site without the plan, for goals that are measured against it.</summary>
    public BaselineReport? Baseline { get; init; }

    /// <summary>By goal, how far below its limit a yearly sum is held, so that a plan on sampled days keeps it over the whole year.</summary>
    public IReadOnlyDictionary<string, double> Margins { get; init; } = new Dictionary<string, double>();

    /// <summary>Lets loads without a price go unserved at this penalty per kWh, to find out where and when a design fails. It is no part of any cost.</summary>
    public double? ShortfallPenalty { get; init; }

    /// <summary>Likewise lets goals be missed, at this penalty per unit.</summary>
    public double? GoalPenalty { get; init; }

    public Demand.ZoneSettings Zones { get; init; } = new();

    /// <summary>How units are switched on and off; null where the study leaves that to the solver.</summary>
    public Commitment.CommitmentSettings? Commitment { get; init; }

    /// <summary>A yearly goal whose sum is minimised, and not limited.</summary>
    public string? Minimised { get; init; }

    /// <summary>False where failures with rates are left out, because the plan has priced them already.</summary>
    public bool CountsInterruptions { get; init; } = true;

    /// <summary>False where a solution need not pass the exact AC power flow.</summary>
    public bool ConfirmsAc { get; init; } = true;

    /// <summary>Whether the same blocks may be searched again, so that their cuts are worth keeping.</summary>
    public bool KeepsCuts { get; init; }

    /// <summary>Whether ageing equipment need only serve the loads as it is in the mean year.</summary>
    public bool IsMeanYearAlone { get; init; }

    /// <summary>False where only the penalties are minimised.</summary>
    public bool CountsCosts { get; init; } = true;
}
