namespace Meshwatt.Domain;

/// <summary>A case's flexible demand in words.</summary>
internal static class DemandFacts
{
    public static IEnumerable<Assumption> Of(Site site)
    {
        foreach (var (name, node) in site.Nodes)
        {
            foreach (var zone in node.Zones)
            {
                yield return new($"Zone {zone.Key} at {name}", Describe(site, zone.Value));
            }

            foreach (var fleet in node.Vehicles)
            {
                yield return new($"Vehicles {fleet.Key} at {name}", Describe(fleet.Value));
            }

            if (node.Flexibility is { } flexibility)
            {
                yield return new($"Flexibility at {name}", Describe(flexibility, node));
            }
        }
    }

    /// <summary>The warning of a study that schedules nothing, where the case has loads that must be scheduled.</summary>
    public static IEnumerable<string> LeftOut(Site site)
    {
        var nodes = site.Nodes.Where(node => NeedsScheduling(node.Value)).Select(node => node.Key).ToList();
        if (nodes.Count > 0)
        {
            yield return $"Zones, vehicles and loads that take either are left out, at {Prose.List(nodes)}, "
                + "since they have no load until they are scheduled. meshwatt dispatch counts them.";
        }
    }

    private static bool NeedsScheduling(Node node) => node.Zones.Count + node.Vehicles.Count > 0 || node.Loads.ContainsKey(Carrier.Either);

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
        var when = zone.Occupied is null ? "" : " while occupied";
        var outdoors = zone.OutdoorC is null && site.Weather is not null ? "; the weather's outdoor temperature" : "";
        return $"{model}; {band}{when}; {control}{outdoors}";
    }

    private static string Describe(Fleet fleet)
    {
        var charging = fleet switch
        {
            { Charging: Charging.AtOnce } => "charged at once",
            { FeedBackKw: > 0 } => "charged smartly, and may feed back",
            _ => "charged smartly",
        };
        var need = Invariant($"{fleet.Count} × {fleet.NeedKwh:G4} kWh in a stay of {fleet.StayHours:G4} hours");
        return Invariant($"{need}, at up to {fleet.MostChargeKw:G5} kW in all; {charging}");
    }

    private static string Describe(Flexibility flexibility, Node node)
    {
        var moved = 100 * (flexibility.Shift?.Share.Max ?? 0);
        var dropped = 100 * (flexibility.DirectControl?.Share.Max ?? 0);
        var critical = 100 * node.CriticalShare(Carrier.Electricity).Min;
        return Invariant($"up to {moved:G4}% of the electric load may move and {dropped:G4}% be dropped for pay; ")
            + Invariant($"at least {critical:G4}% is critical");
    }
}
