using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Gathers exact power flows, step by step, into a report.</summary>
internal sealed class AcSummary(Site site, Circuit circuit, Schedule schedule, BusPowers powers)
{
    private readonly (Peak Lowest, Peak Highest)?[] buses = new (Peak, Peak)?[circuit.Buses.Count];
    private readonly Dictionary<string, Usage> branches = [];
    private readonly SortedDictionary<AcLimit, Breach> breaches = [];
    private readonly ControlSummary controls = new(schedule);
    private double voltageError;
    private double gridLoading;

    public void Add(IslandFlow flow, IEnumerable<AcViolation> violations)
    {
        foreach (var violation in violations)
        {
            Note(flow, violation);
        }

        if (flow.Solution is not { } solution)
        {
            return;
        }

        controls.Add(flow);
        for (var i = 0; i < flow.Buses.Count; i++)
        {
            var (bus, now) = (flow.Island.Buses[i], new Peak(solution.Voltages[i].Magnitude, flow.Step));
            var (lowest, highest) = buses[bus] ?? (now, now);
            buses[bus] = (now.Value < lowest.Value ? now : lowest, now.Value > highest.Value ? now : highest);
            voltageError = Math.Max(voltageError, Math.Abs(powers.PlannedVoltage(bus, flow.Step) - now.Value ?? 0));
        }

        var hours = schedule.Weights[flow.Step] * schedule.Timeline.StepHours;
        foreach (var (branch, carried) in flow.Island.Branches.Zip(solution.Branches))
        {
            var now = new Peak(AcLimits.LoadingKva(branch, carried, solution), flow.Step);
            var soFar = branches.GetValueOrDefault(branch.Name, new(now, 0, 0, 0, 0));
            var reverseKva = carried.AtFrom.Real < -AcLimits.ToleranceKw ? carried.Kva : 0;
            var hoursOver = AcLimits.Beyond(now.Value, branch.Kva) is null ? 0 : hours;
            branches[branch.Name] = new(
                now.Value > soFar.Loading.Value ? now : soFar.Loading,
                Math.Max(soFar.Kva, carried.Kva),
                Math.Max(soFar.ReverseKva, reverseKva),
                soFar.LossKwh + (hours * carried.LossKw),
                soFar.HoursOver + hoursOver
            );
        }

        foreach (var connection in flow.Connections)
        {
            gridLoading = Math.Max(gridLoading, connection.Exact.Magnitude / connection.Grid.Kva ?? 0);
        }
    }

    public AcReport ToReport()
    {
        BusExtremes[] voltages =
        [
            .. circuit
                .Buses.Zip(buses)
                .Where(bus => bus.Second is not null)
                .Select(bus =>
                {
                    var (lowest, highest) = bus.Second!.Value;
                    return new BusExtremes(bus.First, lowest.Value, When(lowest.Step), highest.Value, When(highest.Step));
                }),
        ];
        BranchExtremes[] flows =
        [
            .. circuit
                .Branches.Where(branch => branches.ContainsKey(branch.Name))
                .Select(branch =>
                {
                    var (loading, kva, reverseKva, lossKwh, hoursOver) = branches[branch.Name];
                    return new BranchExtremes(branch.Name, kva, loading.Value / branch.Kva, When(loading.Step), lossKwh)
                    {
                        MaxReverseKva = reverseKva,
                        OverloadedHours = hoursOver,
                    };
                }),
        ];
        return new()
        {
            Findings = [.. breaches.Values.Select(breach => Describe(breach.Worst, breach.Flow) + Others(breach))],
            Breach = breaches.Values.Where(IsHeeded).Select(breach => Describe(breach.Worst, breach.Flow)).FirstOrDefault(),
            MinVoltage = voltages.Min(bus => (double?)bus.MinVoltage),
            MaxVoltage = voltages.Max(bus => (double?)bus.MaxVoltage),
            MaxLoading = Math.Max(gridLoading, flows.Max(branch => branch.MaxLoading) ?? 0),
            LossKwh = flows.Sum(branch => branch.LossKwh),
            MaxVoltageError = voltageError,
            Buses = voltages.AsReadOnly(),
            Branches = flows.AsReadOnly(),
            Taps = controls.Taps,
            Shunts = controls.Shunts,
        };
    }

    private static string Others(Breach breach)
    {
        var steps = breach.Steps.Count > 1 ? Invariant($"the worst of {breach.Steps.Count} steps") : null;
        string[] others = [.. breach.Places.Where(name => name != breach.Worst.Name)];
        var more = others.Length > 3 ? Invariant($" and {others.Length - 3} more") : "";
        var places = others.Length > 0 ? $"also at {string.Join(", ", others.Take(3))}{more}" : null;
        return (steps ?? places) is null ? "" : $" ({string.Join("; ", new[] { steps, places }.OfType<string>())})";
    }

    private bool IsHeeded(Breach breach) =>
        breach.Worst.Kind != AcLimit.BranchLoading
        || circuit.Branches.Any(branch => !branch.IsRatingIgnored && breach.Places.Contains(branch.Name));

    private void Note(IslandFlow flow, AcViolation violation)
    {
        var breach = breaches.GetValueOrDefault(violation.Kind) ?? new(violation, flow, [], new(StringComparer.Ordinal));
        breach.Steps.Add(violation.Step);
        breach.Places.Add(violation.Name);
        breaches[violation.Kind] = violation.Excess > breach.Worst.Excess ? breach with { Worst = violation, Flow = flow } : breach;
    }

    private string Describe(AcViolation violation, IslandFlow flow)
    {
        var (name, excess, band) = (violation.Name, violation.Excess, site.Network.Voltage);
        var (grid, planned, exact) = flow.Connections.FirstOrDefault(connection => connection.Grid.Name == name);
        var slack = flow.Solution?.Slack.Sum(power => power.Real) ?? 0;
        var losses = flow.Solution?.LossKw ?? 0;
        return When(violation.Step)
            + ": "
            + violation.Kind switch
            {
                AcLimit.LowVoltage => Invariant($"the voltage at {name} is {band.Min - excess:F4} pu, below the limit of {band.Min}"),
                AcLimit.HighVoltage => Invariant($"the voltage at {name} is {band.Max + excess:F4} pu, above the limit of {band.Max}"),
                AcLimit.BranchLoading => Invariant($"branch {name} carries {100 * (1 + excess):0.##}% of its rating"),
                AcLimit.GridLoading => Invariant($"connection {name} carries {exact.Magnitude:0.###} kVA, above its kva of {grid.Kva}"),
                AcLimit.GridImport => Invariant(
                    $"connection {name} imports {exact.Real:0.###} kW, above its import_limit_kw of {grid.ImportLimitKw}"
                ),
                AcLimit.GridExport => Invariant(
                    $"connection {name} exports {-exact.Real:0.###} kW, above its export_limit_kw of {grid.ExportLimitKw}"
                ),
                AcLimit.Control when flow.Controls.First(each => each.IsRefused && each.Name == name) is var control => Invariant(
                    $"the control of {name} settles at position {control.Position}, where the plan has {control.Planned:0.##}"
                ),
                AcLimit.Imbalance when flow.Connections.Count > 1 => Invariant(
                    $"connection {name} imports {exact.Real:0.###} kW where the plan has {planned.Real:0.###}; "
                ) + Invariant($"the network loses {losses:0.###} kW where the plan has {losses - slack:0.###}"),
                AcLimit.Imbalance => Invariant(
                    $"the network fed by {name} loses {losses:0.###} kW, but the plan has {losses - slack:0.###} kW"
                ),
                _ => Invariant($"the network fed by {name} has no AC solution with {flow.LoadKw:0.#} kW of load: its voltage collapses"),
            };
    }

    private string When(int step) => schedule.Timeline.Label(schedule.Steps[step]);

    private readonly record struct Peak(double Value, int Step);

    private readonly record struct Usage(Peak Loading, double Kva, double ReverseKva, double LossKwh, double HoursOver);

    private sealed record Breach(AcViolation Worst, IslandFlow Flow, HashSet<int> Steps, SortedSet<string> Places);
}
