using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>How often the units of one technology at one node start, and how long they run, all together.</summary>
public sealed record UnitUse
{
    internal UnitUse(string node, string technology, double starts, double hours) =>
        (Node, Technology, Starts, Hours) = (node, technology, starts, hours);

    public string Node { get; internal init; }

    public string Technology { get; internal init; }

    public double Starts { get; internal init; }

    public double Hours { get; internal init; }

    public static IReadOnlyList<UnitUse> Of(Site site, IReadOnlyList<PlannedSize> sizes, Dispatch dispatch)
    {
        var committed = sizes.Where(size => size.Kw > 0 && site.Technologies[size.Technology].IsCommitted(site));
        return [.. committed.Select(size => Of(site, size, dispatch))];
    }

    private static UnitUse Of(Site site, PlannedSize size, Dispatch dispatch)
    {
        var count = (int)Math.Round(size.Units ?? 1);
        var wasOn = site.Nodes[size.Node].Existing[size.Technology].InitiallyOn;
        var units = Enumerable.Range(1, count);
        var isUnitByUnit = units.Any(unit => Trace(UnitQuantity.OnOf(unit)) is not null);
        var starts = isUnitByUnit ? units.Sum(unit => Starts(unit)) : Starts(null);
        var hours = site.Timeline.StepHours * (Trace(UnitQuantity.On)?.Sum(Math.Round) ?? 0);
        return new(size.Node, size.Technology, starts, hours);

        double[]? Trace(string quantity) => dispatch.Traces.GetValueOrDefault(new(Element.Device, size.Node, size.Technology, quantity));

        double Starts(int? unit)
        {
            var (quantity, allOn) = unit is { } number ? (UnitQuantity.OnOf(number), 1) : (UnitQuantity.On, count);
            var on = Trace(quantity) ?? [];
            var initial = dispatch.Boundary.Initial.Units.GetValueOrDefault(RunState.NameOf(size.Node, size.Technology, unit));
            var before = initial?.On ?? (wasOn ? allOn : 0);
            return on.Zip(on.Prepend(before), (now, then) => Math.Max(0, Math.Round(now - then))).Sum();
        }
    }
}
