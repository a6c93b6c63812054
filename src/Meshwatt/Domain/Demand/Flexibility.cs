namespace Meshwatt.Domain;

/// <summary>How far a node's electric load may be moved or dropped.</summary>
public sealed record Flexibility
{
    internal Flexibility() { }

    [Key("Load that may move to another time of its day.")]
    public LoadShift? Shift { get; internal init; }

    [Key("Load that may be dropped for a payment.")]
    public DirectControl? DirectControl { get; internal init; }

    /// <summary>The share of the load that is left by the flexible ones, which is critical unless the node says otherwise.</summary>
    internal Series Firm { get; init; } = 1;

    public Flexibility On(Timeline timeline)
    {
        double FirmShare(int step) => Math.Max(0, 1 - ShareIn(step));
        var isConstant = (Shift?.Share.IsConstant ?? true) && (DirectControl?.Share.IsConstant ?? true);
        return this with { Firm = isConstant ? FirmShare(0) : Series.Of(timeline.Steps, FirmShare) };
    }

    internal void Check(Site site, Node node, IFindings findings)
    {
        var critical = node.Critical?.ByCarrier.GetValueOrDefault(Carrier.Electricity) ?? 0;
        if (!node.Loads.ContainsKey(Carrier.Electricity))
        {
            findings.Warning(
                "flexibility",
                "flexibility is a share of the electricity among this node's loads, and it has none; move it to the node that has the load"
            );
            return;
        }

        var total = Enumerable.Range(0, site.Timeline.Steps).Max(step => ShareIn(step) + critical[step]);
        if (total > 1 + 1e-9)
        {
            findings.Warning(
                "flexibility",
                Invariant($"the flexible and critical shares come to {total:0.###}, so less is moved or dropped than the shares allow; ")
                    + "critical load never is. Lower a share to make them fit in 1"
            );
        }
    }

    private double ShareIn(int step) => (Shift?.Share[step] ?? 0) + (DirectControl?.Share[step] ?? 0);
}

/// <summary>Load that may move in time.</summary>
public sealed record LoadShift
{
    internal LoadShift() { }

    [Key("The most of each step's electric load that may move within its calendar day.", Allow = Allowed.Share, Required = true)]
    public Series Share { get; internal init; } = 0;

    [Key("The most that moved load may add to a step, which limits the rebound.", Allow = Allowed.NotNegative)]
    public double? MaxAddedKw { get; internal init; }

    [Key("The cost of moving a kWh.", Allow = Allowed.NotNegative)]
    public double CostPerKwh { get; internal init; }
}

/// <summary>Load that may be dropped for pay.</summary>
public sealed record DirectControl
{
    internal DirectControl() { }

    [Key("The most of each step's electric load that may be dropped.", Allow = Allowed.Share, Required = true)]
    public Series Share { get; internal init; } = 0;

    [Key("What the site earns for a dropped kWh. Load may be dropped only where this is above 0.", Allow = Allowed.NotNegative)]
    public Series PaymentPerKwh { get; internal init; } = 0;

    [Key("The most hours of a calendar day in which any load is dropped.", Allow = Allowed.NotNegative)]
    public double? MaxHoursPerDay { get; internal init; }

    [Key("The most hours of a year in which any load is dropped.", Allow = Allowed.NotNegative)]
    public double? MaxHoursPerYear { get; internal init; }
}
