using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>
/// One meter in the model. It turns its import and export in each step into the sums and peaks that a bill is made of. Steps are the
/// schedule's.
/// </summary>
/// <param name="design">Takes the variables and constraints.</param>
/// <param name="name">Starts their names.</param>
/// <param name="node">Its node; null for a grid connection, which has the whole site behind it.</param>
/// <param name="tariff">What it is charged.</param>
/// <param name="calendar">The tariff on the schedule.</param>
internal sealed class MeterModel(Design design, string name, string? node, Tariff tariff, BillingCalendar calendar)
{
    private readonly List<(Period Period, Linear Import, Linear Export)> readings = [];
    private readonly Dictionary<string, Linear> sums = [];
    private readonly List<(int[] Starts, Linear Kw)> peaks = [];

    public Design Design => design;

    public string? Node => node;

    public Tariff Tariff => tariff;

    public BillingCalendar Calendar => calendar;

    /// <summary>Only guides the search.</summary>
    public double TypicalKw { get; } =
        Math.Max(
            1,
            design
                .Site.Nodes.Where(each => node is null || each.Key == node)
                .Sum(each => each.Value.Loads.GetValueOrDefault(Carrier.Electricity)?.Max ?? 0)
        );

    public IEnumerable<Period> Periods => readings.Select(reading => reading.Period);

    public bool Exports => readings.Exists(reading => !reading.Export.IsZero);

    public NamedGroup Family(string what) => new($"{name}.{what}");

    public void Add(Period period, Linear import, Linear export) => readings.Add((period, import, export));

    /// <summary>What an amount of a category counts for with its tax.</summary>
    public double Taxed(CostCategory category) => category == CostCategory.Export ? 1 : 1 + tariff.TaxShare;

    /// <summary>Pays for each kWh, at prices before tax.</summary>
    public void Pay(CostCategory category, StepRates rates)
    {
        foreach (var (period, import, export) in readings)
        {
            period.Pay(category, Taxed(category) * rates.Of(period, import, export, _ => 1));
        }
    }

    /// <summary>The counted kWh of some steps, each times its rate. Asked again by the same name, it is the same sum.</summary>
    /// <param name="what">Names it.</param>
    /// <param name="steps">The steps.</param>
    /// <param name="rates">What each kWh counts for.</param>
    /// <param name="price">About the most that a unit of the sum can add to the bill.</param>
    public Linear Sum(string what, IEnumerable<int> steps, StepRates rates, double price)
    {
        if (!sums.TryGetValue(what, out var value))
        {
            var counted = steps.ToHashSet();
            var parts = readings
                .Where(reading => Enumerable.Range(reading.Period.Block.FirstStep, reading.Period.Steps).Any(counted.Contains))
                .Select(reading =>
                    (
                        reading.Period.Block,
                        Amount: rates.Of(reading.Period, reading.Import, reading.Export, step =>
                            counted.Contains(step) ? calendar.Hours[step] : 0
                        )
                    )
                )
                .ToList();
            sums[what] = value = parts.TrueForAll(part => part.Amount.IsConstant)
                ? Linear.Sum(parts.Select(part => part.Amount.Total(part.Block.Steps)))
                : Joined(what, parts, price);
        }

        return value;
    }

    /// <summary>
    /// The highest mean import of those windows of a month whose step of the horizon <paramref name="counts"/>; null where none does.
    /// </summary>
    public Linear? Peak(BillingPeriod month, Func<int, bool> counts)
    {
        var windows = calendar.Windows(month).Where(window => counts(design.Schedule.Steps[window[0]])).ToDictionary(window => window[0]);
        int[] starts = [.. windows.Keys];
        if (starts.Length == 0 || peaks.Exists(peak => peak.Starts.SequenceEqual(starts)))
        {
            return peaks.Find(peak => peak.Starts.SequenceEqual(starts)).Kw;
        }

        var family = Family(Invariant($"peak[{month.Index}][{peaks.Count}]"));
        var within = readings
            .Where(reading => Enumerable.Range(reading.Period.Block.FirstStep, reading.Period.Steps).Any(windows.ContainsKey))
            .ToList();
        var means = within
            .SelectMany(reading =>
                Enumerable
                    .Range(0, reading.Period.Steps)
                    .Where(step => windows.ContainsKey(reading.Period.Block.FirstStep + step))
                    .Select(step =>
                        (
                            reading.Period.Block,
                            Step: step,
                            Kw: Mean(reading.Import, step, windows[reading.Period.Block.FirstStep + step].Length)
                        )
                    )
            )
            .ToList();
        Linear kw = means.Max(mean => mean.Kw.Constant(0));
        if (!means.TrueForAll(mean => mean.Kw.IsConstant))
        {
            kw = design.Problem.Variable(family, new(SharedRole.Peak, TypicalKw) { IsMinimal = true });
            foreach (var (block, step, mean) in means)
            {
                block.Model.Rows.Add(block.RowOf(family, step, double.NegativeInfinity, 0, (mean, 1), (kw, -1)));
            }
        }

        peaks.Add((starts, kw));
        return kw;
    }

    private static Linear Mean(Linear kw, int first, int count) =>
        count == 1 ? kw[first] : Linear.Sum(Enumerable.Range(first, count).Select(step => kw[step])) / count;

    private Linear Joined(string what, List<(Block Block, Linear Amount)> parts, double price)
    {
        var sum = design.Problem.AddSum(Family(what), price * Taxed(CostCategory.Energy) * design.Valuation.Of(CostCategory.Energy));
        parts.ForEach(part => sum.Add(part.Block, part.Amount, TypicalKw));
        return sum.Value;
    }
}

/// <summary>What an imported and an exported kWh count for in each step of the schedule.</summary>
internal sealed record StepRates(Func<int, double> Import, Func<int, double> Export)
{
    public static StepRates Imports { get; } = new(_ => 1, _ => 0);

    public static StepRates Exports { get; } = new(_ => 0, _ => 1);

    public static StepRates Net { get; } = new(_ => 1, _ => -1);

    public Linear Of(Period period, Linear import, Linear export, Func<int, double> weight)
    {
        Linear Weighed(Func<int, double> rate) =>
            period.Each(step => weight(period.Block.FirstStep + step) * rate(period.Block.FirstStep + step));
        return (import * Weighed(Import)) + (export * Weighed(Export));
    }
}
