namespace Meshwatt.Domain;

/// <summary>What switches a capacitor bank or a reactor. Between its two settings it stays as it is.</summary>
public sealed record ShuntControl : IChecked
{
    internal ShuntControl() { }

    [Key("What it follows: the voltage at `node`, the kvar, current or power factor that enters `branch`, or `times`.", Required = true)]
    public ShuntSignal By { get; internal init; }

    [Key("It switches on beyond this value: per unit, kvar, amperes, or a power factor that is negative if leading.")]
    public double? OnAt { get; internal init; }

    [Key("It switches off beyond this value, on the side away from `on_at`.")]
    public double? OffAt { get; internal init; }

    [Key("The line or transformer whose flow it measures.")]
    public string? Branch { get; internal init; }

    [Key("Where it measures: by default the `from` end of `branch`, or else its own node.", To = Refers.Node)]
    public string? Node { get; internal init; }

    [Key("With `by: time`, when it is on, as in `[{days: weekdays, hours: [7, 21]}]`.")]
    public IReadOnlyList<Times> Times { get; internal init; } = [];

    [Key("Below this voltage at its own node, per unit, a capacitor is on and a reactor off, whatever it follows.", Allow = Allowed.Ratio)]
    public double? MinVoltage { get; internal init; }

    [Key("Above this voltage at its own node, a capacitor is off and a reactor on.", Allow = Allowed.Ratio)]
    public double? MaxVoltage { get; internal init; }

    [Key("Whether it is on at the start, and while no grid feeds it.")]
    public bool StartsOn { get; internal init; }

    internal bool MeasuresFlow => By is ShuntSignal.Kvar or ShuntSignal.Current or ShuntSignal.PowerFactor;

    /// <summary>Whether it is on where nothing that it measures has said otherwise.</summary>
    internal bool IsOnByDefault(Timeline timeline, int step) =>
        By == ShuntSignal.Time ? Times.Any(times => times.Applies(timeline, step)) : StartsOn;

    void IChecked.Check(Site site, IFindings findings)
    {
        CheckSettings(findings);
        if (MinVoltage >= MaxVoltage || MinVoltage > 1.5 || MaxVoltage > 1.5)
        {
            var key = MaxVoltage is null ? "min_voltage" : "max_voltage";
            findings.Error(key, "min_voltage and max_voltage are per unit; write them like 0.95 and 1.05");
        }

        if (MeasuresFlow)
        {
            CheckBranch(site, findings);
        }
        else if (Branch is not null)
        {
            findings.Error("branch", "branch is for by: kvar, current or power-factor; remove it");
        }
    }

    private void CheckSettings(IFindings findings)
    {
        var (key, mistake) = (By, OnAt, OffAt) switch
        {
            (ShuntSignal.Time, null, null) when Times.Count > 0 => ("", null),
            (ShuntSignal.Time, _, _) => ("times", "by: time takes times, and no on_at or off_at; write times: [{hours: [7, 21]}]"),
            _ when Times.Count > 0 => ("times", "times is for by: time; remove it"),
            (_, null, _) or (_, _, null) => ("by", "this control needs the values at which it switches; add on_at and off_at"),
            _ when OnAt == OffAt => ("off_at", "on_at and off_at are the same, so it would never rest; set them apart"),
            (ShuntSignal.Voltage, < 0.5 or > 1.5, _) or (ShuntSignal.Voltage, _, < 0.5 or > 1.5) => (
                "on_at",
                "on_at and off_at are per unit and lie near 1; divide a relay's volts by its base, such as 120"
            ),
            (ShuntSignal.PowerFactor, < -1 or > 1, _) or (ShuntSignal.PowerFactor, _, < -1 or > 1) => (
                "on_at",
                "on_at and off_at are power factors; write 0.95 for lagging and -0.98 for leading"
            ),
            _ => ("", (string?)null),
        };
        if (mistake is not null)
        {
            findings.Error(key, mistake);
        }
    }

    private void CheckBranch(Site site, IFindings findings)
    {
        var branches = site.Network.Branches.Where(each => each is not Pipe).ToList();
        if (Branch is null)
        {
            findings.Error("by", "this control measures the flow in a line or transformer; add branch");
        }
        else if (branches.Find(each => each.Name == Branch) is not { } branch)
        {
            var remedy = branches.Count == 0 ? "add it under network" : findings.Choose(Branch, [.. branches.Select(each => each.Name)]);
            findings.Error("branch", $"there is no line or transformer {findings.Quote(Branch)}; {remedy}");
        }
        else if (Node is not null && Node != branch.From && Node != branch.To)
        {
            findings.Error("node", $"node is the end of the branch at which it measures; write '{branch.From}' or '{branch.To}'");
        }
        else if (By == ShuntSignal.Current && (site.Nodes.GetValueOrDefault(Node ?? branch.From)?.Kv ?? site.Network.Kv) is null)
        {
            findings.Error("by", $"amperes need a voltage; add kv to the network, or to '{Node ?? branch.From}'");
        }
    }
}

/// <summary>What a switched shunt follows.</summary>
public enum ShuntSignal
{
    Voltage,
    Kvar,
    Current,
    PowerFactor,
    Time,
}
