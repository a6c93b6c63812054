using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Names the traces of the positions of taps and switched shunts.</summary>
internal static class ControlTraces
{
    public static TraceKey Of(CircuitBranch unit, IReadOnlyList<string> buses) =>
        new(Element.Branch, buses[unit.Bus(unit.Control!.Settings.Winding)], unit.Name, Quantity.TapPosition);

    public static TraceKey Of(CircuitShunt shunt) => new(Element.Shunt, shunt.Node, shunt.Name, Quantity.SwitchedOn);
}
