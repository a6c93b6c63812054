using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>What the parts of one audit share: the traces, which of them have been read, and the totals so far.</summary>
internal sealed class Books(Site site, Dispatch dispatch)
{
    private readonly HashSet<TraceKey> read = [];
    private readonly Dictionary<CostCategory, double> costs = [];
    private readonly List<Outlay> equipment = [];
    private readonly List<Outlay> others = [];
    private readonly double[] zeros = new double[dispatch.Schedule.Steps.Count];

    public Site Site => site;

    public Schedule Schedule => dispatch.Schedule;

    public BoundaryConditions Boundary => dispatch.Boundary;

    public Circuit Circuit { get; } = new(site);

    public Comparisons Checks { get; } = new(dispatch.Schedule);

    /// <summary>The traces that some part of the audit has accounted for.</summary>
    public IEnumerable<KeyValuePair<TraceKey, double[]>> ReadTraces => dispatch.Traces.Where(trace => read.Contains(trace.Key));

    public double ImportKwh { get; set; }

    public double ExportKwh { get; set; }

    public double LossKwh { get; set; }

    public double PipeLossKwh { get; set; }

    public double FuelKwh { get; set; }

    public double UnservedKwh { get; set; }

    public double Co2Kg { get; set; }

    /// <summary>What is bought besides new equipment.</summary>
    public IReadOnlyList<Outlay> OtherOutlays => others;

    /// <summary>All that has been bought and charged so far, year by year.</summary>
    public Accounts Accounts => CashFlows.Of(site.Finance, [.. equipment, .. others], new(costs.Select(cost => (cost.Key, cost.Value))));

    public static string Describe(TraceKey key) =>
        $"the trace {string.Join(' ', new[] { key.Element.ToString().ToLowerInvariant(), key.Name, key.Carrier, key.Quantity }.Where(part => part != ""))} at {key.Node}";

    public bool Has(TraceKey key) => dispatch.Traces.ContainsKey(key);

    public double[] Read(TraceKey key)
    {
        read.Add(key);
        return dispatch.Traces.GetValueOrDefault(key, zeros);
    }

    public double[] Injection(Element element, string node, string name, string carrier) =>
        Read(new(element, node, name, Quantity.Injection, carrier));

    public double[] Reactive(Element element, string node, string name) => Read(new(element, node, name, Quantity.Reactive));

    /// <summary>Sums an amount per hour over the weighted steps.</summary>
    public double Total(Func<int, double> perHour) =>
        Enumerable.Range(0, Schedule.Steps.Count).Sum(step => Schedule.Weights[step] * perHour(step)) * Schedule.Timeline.StepHours;

    /// <summary>The share of its output, or of a store's kWh, that degradation leaves.</summary>
    public double Fitness(Technology technology) => CashFlows.MeanCapacityShare(site.Finance, technology);

    /// <summary>The share of its kW that can run in each step.</summary>
    public double[] Availability(Technology technology)
    {
        var fitness = technology.Store is not null ? 1 : Fitness(technology);
        return Array.ConvertAll(Schedule.Values(technology.Available), share => fitness * share);
    }

    /// <summary>Adds a yearly running cost, at today's prices and before tax.</summary>
    public void Charge(CostCategory category, double amount) => costs[category] = costs.GetValueOrDefault(category) + amount;

    /// <summary>Charges something that is not a technology, under the name that the result gives it.</summary>
    public void Buy(string name, double price, double lifetime) => Buy(new(name, price, new(lifetime)));

    public void Buy(Outlay outlay) => others.Add(outlay);

    public void BuyEquipment(PlannedSize size) => equipment.Add(Outlay.Of(site, size));

    /// <summary>The level yearly amount, as <c>cost</c> reports it.</summary>
    public double Cost(CostCategory category)
    {
        var (r, amount) = (site.Finance.DiscountRate, costs.GetValueOrDefault(category));
        List<Outlay> outlays = category == CostCategory.Capital ? [.. equipment, .. others] : [];
        return CashFlows.Of(site.Finance, outlays, new([(category, amount)])).LevelCost
            ?? amount
                + outlays.Sum(outlay =>
                    outlay.Price * (r == 0 ? 1 / outlay.Terms.Lifetime : r / (1 - Math.Pow(1 + r, -outlay.Terms.Lifetime)))
                );
    }

    /// <summary>Without this, a trace that no rule looks at could bring power from nowhere.</summary>
    public void RejectUnreadTraces()
    {
        foreach (var (key, values) in dispatch.Traces.Where(trace => !read.Contains(trace.Key)))
        {
            Checks.Zero(Describe(key), step => values[step], "nothing in the case can give it");
        }
    }
}
