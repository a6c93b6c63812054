namespace Meshwatt.Results;

/// <summary>What flexible demand did in a dispatch.</summary>
public sealed record DemandReport
{
    internal DemandReport(
        IReadOnlyList<ZoneReport> zones,
        IReadOnlyList<FlexibleLoadReport> loads,
        IReadOnlyList<FleetReport> fleets,
        IReadOnlyList<LoadComparison> changes
    ) => (Zones, Loads, Fleets, Changes) = (zones, loads, fleets, changes);

    public IReadOnlyList<ZoneReport> Zones { get; internal init; }

    public IReadOnlyList<FlexibleLoadReport> Loads { get; internal init; }

    public IReadOnlyList<FleetReport> Fleets { get; internal init; }

    public IReadOnlyList<LoadComparison> Changes { get; internal init; }
}

/// <summary>A zone's temperature after each step, with its band.</summary>
public sealed record ZoneReport
{
    internal ZoneReport(string node, string name, IReadOnlyList<double> celsius, IReadOnlyList<double> minC, IReadOnlyList<double> maxC) =>
        (Node, Name, Celsius, MinC, MaxC) = (node, name, celsius, minC, maxC);

    public string Node { get; internal init; }

    public string Name { get; internal init; }

    public IReadOnlyList<double> Celsius { get; internal init; }

    public IReadOnlyList<double> MinC { get; internal init; }

    public IReadOnlyList<double> MaxC { get; internal init; }

    public double HeatKwh { get; internal init; }

    public double CoolingKwh { get; internal init; }

    /// <summary>The degrees by which it is outside its band, times the hours.</summary>
    public double ShortfallCHours { get; internal init; }

    public double HoursOutside { get; internal init; }
}

/// <summary>What a node's flexible load moved and dropped.</summary>
public sealed record FlexibleLoadReport
{
    internal FlexibleLoadReport(string node, double shiftedKwh, double droppedKwh, double controlHours) =>
        (Node, ShiftedKwh, DroppedKwh, ControlHours) = (node, shiftedKwh, droppedKwh, controlHours);

    public string Node { get; internal init; }

    public double ShiftedKwh { get; internal init; }

    public double DroppedKwh { get; internal init; }

    public double ControlHours { get; internal init; }
}

/// <summary>What a fleet of vehicles drew and fed back.</summary>
public sealed record FleetReport
{
    internal FleetReport(string node, string name, double chargedKwh, double fedBackKwh, double peakKw) =>
        (Node, Name, ChargedKwh, FedBackKwh, PeakKw) = (node, name, chargedKwh, fedBackKwh, peakKw);

    public string Node { get; internal init; }

    public string Name { get; internal init; }

    public double ChargedKwh { get; internal init; }

    public double FedBackKwh { get; internal init; }

    public double PeakKw { get; internal init; }
}

/// <summary>A node's load of one carrier in each modelled step.</summary>
public sealed record LoadComparison
{
    internal LoadComparison(string node, string carrier, IReadOnlyList<double> before, IReadOnlyList<double> after) =>
        (Node, Carrier, Before, After) = (node, carrier, before, after);

    /// <summary>Where.</summary>
    public string Node { get; internal init; }

    /// <summary>Of what.</summary>
    public string Carrier { get; internal init; }

    /// <summary>With nothing moved or dropped, zones on setback, and vehicles charged at once.</summary>
    public IReadOnlyList<double> Before { get; internal init; }

    /// <summary>As it was scheduled.</summary>
    public IReadOnlyList<double> After { get; internal init; }
}
