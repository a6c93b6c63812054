using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.PowerFlow;
using Meshwatt.Results;

namespace Meshwatt.Studies.Checks;

/// <summary>Says what was understood of a case, and solves nothing.</summary>
internal static class CheckStudy
{
    public static CaseCheckResult Run(Site site, ModelSize model)
    {
        var circuit = new Circuit(site);
        var islands = circuit.Islands.Distinct().Count();
        var loops = circuit.Branches.Count - circuit.Buses.Count + islands;
        var figures = new ModelFigures(model.Steps, model.Blocks, model.Rows, model.Columns, model.Integers, model.Method)
        {
            IsEstimate = model.IsEstimate,
            LeastBytes = model.LeastBytes,
            Fits = model.Fits,
            Memory = model.Memory,
        };
        return new(site, figures)
        {
            Loads = [.. from node in site.Nodes from load in node.Value.Loads select Measure(site, node.Key, load.Key, load.Value)],
            Equipment = [.. site.Nodes.SelectMany(node => Equipment(site, node.Key, node.Value))],
            Shape =
                circuit.Branches.Count == 0 ? NetworkShape.SingleBus
                : loops > 0 ? NetworkShape.Meshed
                : NetworkShape.Radial,
            Islands = islands,
            Loops = loops,
        };
    }

    private static IEnumerable<EquipmentFigures> Equipment(Site site, string place, Node node) =>
        from name in node.Existing.Keys.Union(node.Candidates.Keys)
        select new EquipmentFigures(
            place,
            name,
            site.Technologies[name].TypeName,
            node.Existing.GetValueOrDefault(name),
            node.Candidates.GetValueOrDefault(name)
        );

    private static LoadFigures Measure(Site site, string node, string carrier, Series load)
    {
        var timeline = site.Timeline;
        var steps = Enumerable.Range(0, timeline.Steps);
        var peak = steps.MaxBy(step => load[step]);
        var annualKwh = steps.Sum(step => load[step]) * timeline.StepHours * timeline.TimesPerYear;
        return new(node, carrier, load[peak], timeline.Label(peak), annualKwh)
        {
            Critical = site.Nodes[node].Critical is null ? null : site.Nodes[node].CriticalShare(carrier),
        };
    }
}
