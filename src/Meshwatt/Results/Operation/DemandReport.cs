namespace Meshwatt.Results;

/// <summary>What flexible demand did in a dispatch.</summary>
internal sealed record DemandReport(
    IReadOnlyList<ZoneReport> Zones,
    IReadOnlyList<FlexibleLoadReport> Loads,
    IReadOnlyList<FleetReport> Fleets,
    IReadOnlyList<LoadComparison> Changes
);

/// <summary>A zone's temperature after each step, with its band.</summary>
internal sealed record ZoneReport(
    string Node,
    string Name,
    IReadOnlyList<double> Celsius,
    IReadOnlyList<double> MinC,
    IReadOnlyList<double> MaxC
)
{
    public double HeatKwh { get; init; }

    public double CoolingKwh { get; init; }

    /// <summary>The degrees by which it is outside its band, times the hours.</summary>
    public double ShortfallCHours { get; init; }

    public double HoursOutside { get; init; }
}

/// <summary>What a node's flexible load moved and dropped.</summary>
internal sealed record FlexibleLoadReport(string Node, double ShiftedKwh, double DroppedKwh, double ControlHours);

/// <summary>What a fleet of vehicles drew and fed back.</summary>
internal sealed record FleetReport(string Node, string Name, double ChargedKwh, double FedBackKwh, double PeakKw);

/// <summary>A node's load of one carrier in each modelled step.</summary>
/// <param name="Node">Where.</param>
/// <param name="Carrier">Of what.</param>
/// <param name="Before">With nothing moved or dropped, zones on setback, and vehicles charged at once.</param>
/// <param name="After">As it was scheduled.</param>
internal sealed record LoadComparison(string Node, string Carrier, IReadOnlyList<double> Before, IReadOnlyList<double> After);
