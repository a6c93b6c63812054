namespace Meshwatt.Domain;

/// <summary>The rules that join a zone's keys, and the zones of a node.</summary>
internal sealed class ZoneChecks(Site site, Node node, string name, IFindings findings)
{
    /// <summary>Where Seppänen's curve was measured and is concave.</summary>
    private const double CurveFromC = 15,
        CurveToC = 31;

    private readonly ThermalZone zone = node.Zones[name];

    public static void Run(Site site, Node node, IFindings findings)
    {
        foreach (var name in node.Zones.Keys)
        {
            new ZoneChecks(site, node, name, findings).Run();
        }

        if (node.Zones.Count > 0 && node.Loads.GetValueOrDefault(Carrier.Electricity) is { IsFromMeter: true } or { IsMetered: true })
        {
            findings.Warning(
                "zones",
                "the zones' heat and cooling add to this node's loads, but its meter may already hold what they took; "
                    + "give the electric load without it"
            );
        }
    }

    private void Run()
    {
        CheckModel();
        CheckNeighbours("neighbours", zone.Neighbours.Keys);
        CheckNeighbours("regression.per_neighbour_c", zone.Regression?.PerNeighbourC.Keys ?? []);
        if (zone.Occupied is null && (zone.VacantMinC ?? zone.VacantMaxC ?? zone.OccupiedGainsKw) is not null)
        {
            Error(
                zone.VacantMinC is not null ? "vacant_min_c"
                    : zone.VacantMaxC is not null ? "vacant_max_c"
                    : "occupied_gains_kw",
                "the zone is never vacant without occupied; add its times, as in occupied: {days: weekdays, hours: [8, 18]}"
            );
        }

        (string Key, Series? Value)[] temperatures =
        [
            ("outdoor_c", zone.OutdoorC),
            ("min_c", zone.MinC),
            ("max_c", zone.MaxC),
            ("vacant_min_c", zone.VacantMinC),
            ("vacant_max_c", zone.VacantMaxC),
            ("setback_heat_c", zone.SetbackHeatC),
            ("setback_cool_c", zone.SetbackCoolC),
            ("initial_c", zone.InitialC is { } initial ? (Series)initial : null),
        ];
        var outOfRange = Array.Find(temperatures, each => each.Value?.Min < ThermalZone.Coldest || each.Value?.Max > ThermalZone.Hottest);
        if (outOfRange.Key is { } wild)
        {
            Error(
                wild,
                Invariant($"{wild} must lie from {ThermalZone.Coldest} to {ThermalZone.Hottest} °C; convert it if it is in kelvin")
            );
            return;
        }

        if (zone.MinC?.Min > 55 || zone.OutdoorC?.Max > 60)
        {
            var key = zone.MinC?.Min > 55 ? "min_c" : "outdoor_c";
            findings.Warning($"zones.{name}.{key}", $"{key} is very high for °C; convert it if it is in °F");
        }

        CheckBand(zone.ComfortOn(site.Timeline));
    }

    private void Error(string key, string message) => findings.Error(key.Length > 0 ? $"zones.{name}.{key}" : $"zones.{name}", message);

    private void CheckModel()
    {
        if (zone.Regression is not null && (zone.KwPerC + zone.KwhPerC > 0 || zone.Neighbours.Count > 0))
        {
            Error("regression", "a regression takes the place of kw_per_c, kwh_per_c and neighbours; keep one model and remove the other");
        }
        else if (zone.Regression is null && zone.KwPerC + zone.KwhPerC == 0)
        {
            Error("", "a zone needs kw_per_c or kwh_per_c above 0, or a regression; `meshwatt hvac fit` finds them from a trend log");
        }

        if (zone.OutdoorC is null && site.Weather is null && (zone.Regression?.PerOutdoorC ?? zone.KwPerC) != 0)
        {
            Error("outdoor_c", "this zone needs the outdoor temperature; give it outdoor_c, or give the case a weather file");
        }
    }

    private void CheckNeighbours(string key, IEnumerable<string> names)
    {
        foreach (var other in names)
        {
            if (other == name || !node.Zones.TryGetValue(other, out var neighbour))
            {
                Error($"{key}.{other}", $"'{other}' is not another zone of this node; name one that is under the same zones");
            }
            else if (neighbour.ControlIn(site) != zone.ControlIn(site))
            {
                Error($"{key}.{other}", $"'{other}' has another control than '{name}', but heat flows between them; give both the same");
            }
            else if (
                zone.Neighbours.TryGetValue(other, out var own)
                && neighbour.Neighbours.TryGetValue(name, out var theirs)
                && own != theirs
                && string.CompareOrdinal(name, other) < 0
            )
            {
                Error(
                    $"{key}.{other}",
                    Invariant($"the wall to '{other}' passes {own:G6} kW per °C here and {theirs:G6} there; state it on one side only")
                );
            }
        }
    }

    private void CheckBand(Comfort comfort)
    {
        var (timeline, reach) = (site.Timeline, zone.MaxChangeCPerHour * site.Timeline.StepHours ?? double.PositiveInfinity);
        var (low, high, leavesCurve) = (comfort.MinC[0], comfort.MaxC[0], false);
        for (var step = 0; step < timeline.Steps; step++)
        {
            var (min, max) = (comfort.MinC[step], comfort.MaxC[step]);
            (low, high) = (Math.Max(min, low - reach), Math.Min(max, high + reach));
            leavesCurve |= comfort.WagesPerHour[step] > 0 && (min < CurveFromC || max > CurveToC);
            if (min > max)
            {
                Error(
                    "min_c",
                    Invariant($"at {timeline.Label(step)} the band runs from {min:G4} down to {max:G4} °C; ")
                        + "min_c cannot be above max_c, nor vacant_min_c above vacant_max_c"
                );
                return;
            }

            if (low > high + 1e-9)
            {
                Error(
                    "max_change_c_per_hour",
                    $"at {timeline.Label(step)} the band moves faster than max_change_c_per_hour lets the zone follow; "
                        + "raise that, or widen the band before then"
                );
                return;
            }

            if (comfort.HeatBelowC[step] > comfort.CoolAboveC[step])
            {
                Error(
                    "setback_heat_c",
                    $"at {timeline.Label(step)} setback_heat_c is above setback_cool_c, "
                        + "so the thermostat would heat and cool at once; swap them"
                );
                return;
            }
        }

        if (leavesCurve)
        {
            findings.Warning(
                $"zones.{name}.wages_per_hour",
                Invariant($"the cost of lost work holds from {CurveFromC} to {CurveToC} °C, and is extrapolated beyond; ")
                    + "set min_c and max_c inside that range while wages_per_hour are paid"
            );
        }
    }
}
