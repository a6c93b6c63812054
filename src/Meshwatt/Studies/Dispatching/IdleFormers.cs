using Meshwatt.Cases;
using Meshwatt.Networks;
using Meshwatt.Results;
using Meshwatt.Technologies;

namespace Meshwatt.Studies.Dispatching;

/// <summary>The model lets an island live on a grid-forming source that is there. This finds the steps in which none of them runs, which a real island would not survive.</summary>
internal sealed class IdleFormers(Site site, Dispatch dispatch)
{
    private const double Noise = 1e-4;

    private readonly Circuit circuit = new(site);
    private readonly IReadOnlyList<int> steps = dispatch.Schedule.Steps;

    public static IEnumerable<string> Warnings(Site site, IReadOnlyList<EquipmentSize> sizes, Dispatch dispatch) => new IdleFormers(site, dispatch).Of(sizes);

    private IEnumerable<string> Of(IReadOnlyList<EquipmentSize> sizes)
    {
        foreach (var island in sizes.Where(size => size.Kw > Noise && site.Technologies[size.Technology] is IElectricSource).GroupBy(size => IslandOf(size.Node)))
        {
            var formers = island.Where(size => site.Technologies[size.Technology].FormsGrid).ToList();
            var grids = site.Grid.Where(grid => IslandOf(grid.Node) == island.Key).ToList();
            var idle = Enumerable.Range(0, formers.Count == 0 ? 0 : steps.Count)
                .Where(step => grids.TrueForAll(grid => grid.Available[steps[step]] == 0) && !formers.Exists(size => Runs(size, step)) && island.Any(size => Gives(size, step))).ToList();
            if (idle.Count > 0)
            {
                var when = site.Timeline.Label(steps[idle[0]]) + (idle.Count > 1 ? Invariant($" and in {idle.Count - 1:N0} more step{(idle.Count > 2 ? "s" : "")}") : "");
                yield return $"At {when}, power flows without the grid while no grid_forming source runs ({Prose.List([.. formers.Select(size => $"{size.Technology} at {size.Node}")])}), so nothing holds the voltage. "
                    + "A small goals.reserve_kw in those steps keeps a generator on.";
            }
        }
    }

    private int IslandOf(string node) => circuit.Islands[circuit.BusOf(node)];

    private bool Gives(EquipmentSize size, int step) => Value(size, step, Quantity.Injection, Carrier.Electricity) > Noise;

    /// <summary>A battery, and a generator that nothing commits, run whenever they are available.</summary>
    private bool Runs(EquipmentSize size, int step) => site.Technologies[size.Technology] is var technology && technology is Generator generator && generator.IsCommitted(site)
        ? Value(size, step, UnitQuantity.On) > 0.5 || Gives(size, step)
        : technology.Available[steps[step]] > 0;

    private double Value(EquipmentSize size, int step, string quantity, string carrier = "") =>
        dispatch.Traces.GetValueOrDefault(new(Element.Device, size.Node, size.Technology, quantity, carrier))?[step] ?? 0;
}
