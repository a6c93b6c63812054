using Meshwatt.Cases;
using Meshwatt.Networks;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>What the parts of one audit share: the traces, which of them have been read, and the totals so far.</summary>
internal sealed class Books(Site site, Dispatch dispatch)
{
    private readonly HashSet<TraceKey> read = [];
    private readonly Dictionary<CostCategory, double> costs = [];
    private readonly double[] zeros = new double[dispatch.Schedule.Steps.Count];

    public Site Site => site;

    public Schedule Schedule => dispatch.Schedule;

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

    public static string Describe(TraceKey key) =>
        $"the trace {string.Join(' ', new[] { key.Element.ToString().ToLowerInvariant(), key.Name, key.Carrier, key.Quantity }.Where(part => part != ""))} at {key.Node}";

    public bool Has(TraceKey key) => dispatch.Traces.ContainsKey(key);

    public double[] Read(TraceKey key)
    {
        read.Add(key);
        return dispatch.Traces.GetValueOrDefault(key, zeros);
    }

    public double[] Injection(Element element, string node, string name, string carrier) => Read(new(element, node, name, Quantity.Injection, carrier));

    public double[] Reactive(Element element, string node, string name) => Read(new(element, node, name, Quantity.Reactive));

    /// <summary>Sums an amount per hour over the weighted steps.</summary>
    public double Total(Func<int, double> perHour) =>
        Enumerable.Range(0, Schedule.Steps.Count).Sum(step => Schedule.Weights[step] * perHour(step)) * Schedule.Timeline.StepHours;

    public void Charge(CostCategory category, double amount) => costs[category] = Cost(category) + amount;

    public double Cost(CostCategory category) => costs.GetValueOrDefault(category);

    /// <summary>Without this, a trace that no rule looks at could bring power from nowhere.</summary>
    public void RejectUnreadTraces()
    {
        foreach (var (key, values) in dispatch.Traces.Where(trace => !read.Contains(trace.Key)))
        {
            Checks.Zero(Describe(key), step => values[step], "nothing in the case can give it");
        }
    }
}
