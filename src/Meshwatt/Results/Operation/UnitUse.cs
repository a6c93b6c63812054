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
        return
        [
            .. sizes
                .Where(size => size.Kw > 0 && site.Technologies[size.Technology].IsCommitted(site))
                .Select(size =>
                {
                    double[]? Trace(string quantity) =>
                        dispatch.Traces.GetValueOrDefault(new(Element.Device, size.Node, size.Technology, quantity));
                    var (count, wasOn) = ((int)Math.Round(size.Units ?? 1), site.Nodes[size.Node].Existing[size.Technology].InitiallyOn);
                    double Starts(int? unit)
                    {
                        var on = Trace(unit is { } number ? UnitQuantity.OnOf(number) : UnitQuantity.On) ?? [];
                        var before = dispatch
                            .Boundary.Initial.Units.GetValueOrDefault(RunState.NameOf(size.Node, size.Technology, unit))
                            ?.On
                            ?? (
                                !wasOn ? 0
                                : unit is null ? count
                                : 1
                            );
                        return on.Zip(on.Prepend(before), (now, then) => Math.Max(0, Math.Round(now - then))).Sum();
                    }

                    var starts = Enumerable.Range(1, count).Any(unit => Trace(UnitQuantity.OnOf(unit)) is not null)
                        ? Enumerable.Range(1, count).Sum(unit => Starts(unit))
                        : Starts(null);
                    return new UnitUse(
                        size.Node,
                        size.Technology,
                        starts,
                        site.Timeline.StepHours * (Trace(UnitQuantity.On)?.Sum(Math.Round) ?? 0)
                    );
                }),
        ];
    }
}
