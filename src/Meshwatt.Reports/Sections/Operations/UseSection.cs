using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Operations;

/// <summary>How much each piece of equipment is used.</summary>
internal static class UseSection
{
    /// <summary>Less than this share of its size does not count as running.</summary>
    private const double Idle = 1e-4;

    public static Section? Of(StudyResult result)
    {
        if (result.Operation is not { Schedule: var schedule } dispatch)
        {
            return null;
        }

        var traces = dispatch
            .Values.Where(trace => trace.Key.Element == Element.Device)
            .ToLookup(trace => (trace.Key.Node, trace.Key.Name));
        double Total(IEnumerable<double> values) =>
            schedule.Timeline.StepHours * values.Zip(schedule.Weights, (value, weight) => value * weight).Sum();
        var hours = schedule.Timeline.StepHours * schedule.Weights.Sum();
        string[] Row(PlannedSize size)
        {
            var product = result.Site.Technologies[size.Technology].Product;
            var kw = Output(product, [.. traces[(size.Node, size.Technology)]], schedule.Steps.Count);
            var kwh = Total(kw);
            var capacityFactor = $"{Fixed(100 * kwh / (size.Kw * hours), 1)}%";
            var runningHours = Total(kw.Select(value => value > Idle * size.Kw ? 1.0 : 0));
            var fullCycles = size.Kwh > 0 ? Fixed(kwh / size.Kwh.Value, 1) : "";
            var node = result.Site.Nodes.Count > 1 ? size.Node : "";
            return [node, size.Technology, Fixed(size.Kw, 1), Whole(kwh), capacityFactor, Whole(runningHours), fullCycles];
        }

        Column[] columns =
        [
            new("Node"),
            new("Technology"),
            new("Size, kW", true),
            new("Output, kWh", true),
            new("Capacity factor", true),
            new("Hours running", true),
            new("Full cycles", true),
        ];
        var rows = result.Sizes.Where(size => size.Kw > 1e-3).Select(Row).ToList();
        var note = new Paragraph(
            $"The capacity factor is the output as a share of what the size would give in all {Whole(hours)} hours. "
                + "A generator's output is its electricity, and a store's is what it gives back."
        );
        return rows.Count == 0 ? null : new("Capacity factors", [new Table(columns, rows), note]);
    }

    /// <summary>The output that a size is stated in. Running in reverse uses the same capacity.</summary>
    private static double[] Output(string product, List<KeyValuePair<TraceKey, IReadOnlyList<double>>> traces, int steps)
    {
        var outputs = traces.FindAll(trace => trace.Key.Carrier == product || trace.Key.Quantity == Quantity.ReverseCooling);
        return [.. Enumerable.Range(0, steps).Select(step => outputs.Sum(trace => Math.Max(trace.Value[step], 0)))];
    }
}
