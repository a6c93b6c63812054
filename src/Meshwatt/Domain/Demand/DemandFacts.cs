namespace Meshwatt.Domain;

/// <summary>A case's flexible demand in words.</summary>
internal static class DemandFacts
{
    public static IEnumerable<Assumption> Of(Site site) =>
        site.Nodes.SelectMany(
            IEnumerable<Assumption> (node) =>
                [
                    .. node.Value.Zones.Select(zone => new Assumption($"Zone {zone.Key} at {node.Key}", Describe(site, zone.Value))),
                    .. node.Value.Vehicles.Select(fleet => new Assumption($"Vehicles {fleet.Key} at {node.Key}", Describe(fleet.Value))),
                    .. node.Value.Flexibility is { } flexibility
                        ? [new Assumption($"Flexibility at {node.Key}", Describe(flexibility, node.Value))]
                        : Array.Empty<Assumption>(),
                ]
        );

    /// <summary>The warning of a study that schedules nothing, where the case has loads that must be scheduled.</summary>
    public static IEnumerable<string> LeftOut(Site site) =>
        site
            .Nodes.Where(node => node.Value.Zones.Count + node.Value.Vehicles.Count > 0 || node.Value.Loads.ContainsKey(Carrier.Either))
            .Select(node => node.Key)
            .ToList()
            is [_, ..] nodes
            ?
            [
                $"Zones, vehicles and loads that take either are left out, at {Prose.List(nodes)}, since they have no load until they are scheduled. meshwatt dispatch counts them.",
            ]
            : [];

    private static string Describe(Site site, ThermalZone zone)
    {
        var control = zone.ControlIn(site) switch
        {
            ZoneControl.Joint => "set jointly with the equipment",
            ZoneControl.TwoLayer => "optimised first against prices",
            _ => "on setback",
        };
        var model = zone.Regression is not null ? "a regression" : Invariant($"{zone.KwPerC:G4} kW and {zone.KwhPerC:G4} kWh per °C");
        var band = (zone.MinC, zone.MaxC) switch
        {
            ({ } min, { } max) => Invariant($"{min.Min:G4} to {max.Max:G4} °C"),
            ({ } min, null) => Invariant($"at least {min.Min:G4} °C"),
            (null, { } max) => Invariant($"at most {max.Max:G4} °C"),
            _ => "no band",
        };
        return $"{model}; {band}{(zone.Occupied is null ? "" : " while occupied")}; {control}{(zone.OutdoorC is null && site.Weather is not null ? "; the weather's outdoor temperature" : "")}";
    }

    private static string Describe(Fleet fleet) =>
        Invariant(
            $"{fleet.Count} × {fleet.NeedKwh:G4} kWh in a stay of {fleet.StayHours:G4} hours, at up to {fleet.MostChargeKw:G5} kW in all; "
        )
        + (
            fleet.Charging == Charging.AtOnce ? "charged at once"
            : fleet.FeedBackKw > 0 ? "charged smartly, and may feed back"
            : "charged smartly"
        );

    private static string Describe(Flexibility flexibility, Node node) =>
        Invariant(
            $"up to {100 * (flexibility.Shift?.Share.Max ?? 0):G4}% of the electric load may move and {100 * (flexibility.DirectControl?.Share.Max ?? 0):G4}% be dropped for pay; at least {100 * node.CriticalShare(Carrier.Electricity).Min:G4}% is critical"
        );
}
