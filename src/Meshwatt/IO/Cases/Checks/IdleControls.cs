using Meshwatt.Domain;
using Meshwatt.PowerFlow;

namespace Meshwatt.IO.Cases.Checks;

/// <summary>Warns of tap controls that no grid feeds from the end that they do not regulate, and that thus never move.</summary>
internal static class IdleControls
{
    public static void Warn(Site site, IFindings findings)
    {
        if (!site.Network.HasControls)
        {
            return;
        }

        var circuit = new Circuit(site, withCandidates: true);
        int[] feeding = [.. site.Grid.Select(grid => circuit.BusOf(grid.Node))];
        bool IsIdle(CircuitBranch unit) => unit.Control?.IsFedForward(unit, circuit.Buses.Count, circuit.Branches, feeding) == false;
        foreach (var unit in circuit.Branches.Where(IsIdle))
        {
            var source = circuit.Buses[unit.Across(unit.Bus(unit.Control!.Settings.Regulates))];
            findings.Warning(
                "network",
                $"no grid feeds '{unit.Name}' from '{source}', so its tap stays at its stated position; "
                    + "check which end it regulates, or state the position that it should have"
            );
        }
    }
}
