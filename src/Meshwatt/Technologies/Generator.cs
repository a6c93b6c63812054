using System.Collections.Immutable;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Limits;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Technologies;

[TechnologyType(
    "generator",
    "An engine, turbine or fuel cell, sized in electric kW. "
        + "With `heat_per_kwh` or a `region` it is a CHP unit, and `output` names the grade of its heat."
)]
internal sealed record Generator : Switched, IEquipment
{
    [Key("What it burns. Without a fuel, `om_per_kwh` is its whole running cost.", To = Refers.Fuel)]
    public string? Fuel { get; init; }

    [Key("NOx per kWh of fuel, in kg, in place of the fuel's.", Allow = Allowed.NotNegative)]
    public double? NoxKgPerKwh { get; init; }

    [Key("Electricity per kWh of fuel; with `fuel`, this or `efficiency_curve` is needed.", Allow = Allowed.PositiveShare)]
    public double? Efficiency { get; init; }

    [Key(
        "The efficiency at shares of full load, up to 1. Fuel use is straight between the points, and goes on so below the first.",
        Allow = Allowed.PositiveShare
    )]
    public Curve? EfficiencyCurve { get; init; }

    [Key("Heat that can be recovered per electric kWh; the rest is vented.", Allow = Allowed.NotNegative)]
    public double HeatPerKwh { get; init; }

    [Key(
        "The power and heat that one running unit can give together, in place of `heat_per_kwh`. "
            + "It need not be convex, and its heat cannot be vented."
    )]
    public OperatingRegion? Region { get; init; }

    [Key("The cost of each kWh of heat that it gives.", Allow = Allowed.NotNegative)]
    public double OmPerHeatKwh { get; init; }

    [Key("Paid each time that a unit starts.", Allow = Allowed.NotNegative)]
    public double StartCost { get; init; }

    [Key("Paid each time that a unit stops.", Allow = Allowed.NotNegative)]
    public double StopCost { get; init; }

    [Key("Paid for each hour that a unit runs, whatever its output.", Allow = Allowed.NotNegative)]
    public double CostPerRunningHour { get; init; }

    [Key("The least time that a unit runs once started.", Allow = Allowed.NotNegative)]
    public double MinUpHours { get; init; }

    [Key("The least time that a unit rests once stopped.", Allow = Allowed.NotNegative)]
    public double MinDownHours { get; init; }

    [Key(
        "The most that a unit's output changes in an hour, as a share of its size. It may always start at, and stop from, its `min_load`.",
        Allow = Allowed.Ratio
    )]
    public double? RampPerHour { get; init; }

    [Key("The most hours that each unit runs in a year. The units at a node share the sum.", Allow = Allowed.NotNegative)]
    public double? MaxHoursPerYear { get; init; }

    [Key(
        "The alternator's kVA per kW, which lets it supply or absorb reactive power while it runs. 1.25 in an island unless stated.",
        Allow = Allowed.Positive
    )]
    public double? KvaPerKw { get; init; }

    [Key("Whether it can hold an island's voltage and frequency.")]
    public bool GridForming { get; init; } = true;

    [Key("Whether it may run only while the grid is out.")]
    public bool EmergencyOnly { get; init; }

    [Key(
        "How long it takes to start in an outage. "
            + "Until then it gives no more than the units that were running can or, if nothing commits it, than it was giving.",
        Allow = Allowed.NotNegative
    )]
    public double StartMinutes { get; init; }

    internal override ImmutableArray<Port> Ports =>
        Region is not null ? [Terminals, new(HeatCarrier, PortKind.CoProduct)]
        : HeatPerKwh > 0 ? [Terminals, new(HeatCarrier, PortKind.ByProduct)]
        : [Terminals];

    public override Burner? Burner => Fuel is null ? null : new(Fuel, FullLoadEfficiency, NoxKgPerKwh);

    internal override double? RatedKvaPerKw => KvaPerKw;

    internal override double PeakKwPerKw => Math.Max(1, Region?.MostKw / UnitKw ?? 1);

    internal override bool FormsGrid => GridForming;

    internal override UnitRules Rules =>
        base.Rules with
        {
            StartCost = StartCost,
            StopCost = StopCost,
            CostPerRunningHour = CostPerRunningHour,
            MinUpHours = MinUpHours,
            MinDownHours = MinDownHours,
            RampPerHour = RampPerHour,
            MaxHoursPerYear = MaxHoursPerYear,
            Region = Region,
            EmergencyOnly = EmergencyOnly,
            StartMinutes = StartMinutes,
        };

    internal override IEnumerable<(string Key, Technology Relaxed)> Relaxations =>
        [
            .. base.Relaxations,
            ("region", this with { Region = null }),
            ("min_up_hours", this with { MinUpHours = 0 }),
            ("min_down_hours", this with { MinDownHours = 0 }),
            ("ramp_per_hour", this with { RampPerHour = null }),
            (UnitRules.MaxHoursKey, this with { MaxHoursPerYear = null }),
        ];

    private static Port Terminals => new(Carrier.Electricity, PortKind.Output);

    /// <summary>A fuel without either key is a mistake that the checks report.</summary>
    private double FullLoadEfficiency => Efficiency ?? EfficiencyCurve?.At(1) ?? 1;

    private string HeatCarrier => Output is null or Carrier.Electricity ? Carrier.Heat : Output;

    internal override bool IsConventional(Site site) => site.Grid.Count == 0 && !EmergencyOnly;

    internal override bool IsCommitted(Site site) =>
        MinLoad > 0
        || Rules.CountsUnits
        || Region is not null
        || EfficiencyCurve is not null
        || site.Goals.Reserve is { LargestUnit: true };

    public bool RationsFuel(Site site) =>
        Fuel is not null
        && site.Fuels[Fuel].OnSiteKwh > 0
        && (EfficiencyCurve is not null || MinLoad > 0 || Region?.Corners.Min(corner => corner.Kw) > 0);

    public bool RunsAsDeclared(Site site) => Region is null && !RationsFuel(site);

    public void Operate(Device device)
    {
        var permitted = Permitted(device);
        var units = Units.Of(device, permitted, unitKw => EnvelopeOf(unitKw, device.Period.Site));
        var power = units?.Output ?? device.Output("output", Usable(device));
        var committed = units is { IsCommitted: true } ? units : null;
        if (units is { MayBeRelieved: true })
        {
            device.Require("emergency", (committed?.Running ?? power) <= device.Asset.Fitness * PermittedKw(device));
        }

        var sets = SetsInOutage(device, power);
        if (StartMinutes > 0)
        {
            device.Lag(power, committed?.Ceiling ?? power, StartMinutes);
        }

        var runningKw = (committed?.Running ?? sets?.RunningKw) is { } running ? running / device.Asset.Fitness : null;
        device.Give(Carrier.Electricity, power);
        device.SupportVoltage(power, runningKw, HasFuel(device.Period) * (runningKw ?? PermittedKw(device)));
        if (Fuel is not null)
        {
            var onCurve = EfficiencyCurve is null ? null : units?.Fuel;
            device.Burn(Fuel, sets?.Fuel ?? onCurve ?? power / FullLoadEfficiency);
        }

        var heat =
            Region is not null ? units?.Heat ?? HeatInFailure(device, power, Region)
            : HeatPerKwh > 0 ? device.Variable("recovered_heat", HeatPerKwh * power)
            : 0;
        device.Give(HeatCarrier, heat);
        device.Period.Pay(CostCategory.Om, OmPerHeatKwh * heat);
    }

    public IReadOnlyList<Linear> ReserveLimits(Device device, double hours)
    {
        var output = device.Trace(Quantity.Injection, Carrier.Electricity);
        var committed = device.Period.Operation.Fleets.Find(units => units.Device.Asset == device.Asset && units.IsCommitted);
        List<Linear> ceilings = committed is null ? [] : [committed.Ceiling];
        if (committed is null || Available.Min < 1)
        {
            ceilings.Add(Usable(device));
        }

        if (KvaPerKw is < 1 and var kva)
        {
            ceilings.Add(kva * (committed is null ? device.Asset.Kw : committed.Running / device.Asset.Fitness));
        }

        return [.. ceilings.Select(ceiling => ceiling - output)];
    }

    internal override void Check(Site site, IFindings findings)
    {
        CheckCarrier(site, findings, "input", Input);
        CheckCarrier(site, findings, "output", Output, Carrier.Heat, Carrier.Electricity);
        GeneratorChecks.Run(this, site, findings);
    }

    internal override void CheckAt(string name, Existing? existing, Candidate? candidate, Site site, IFindings findings)
    {
        base.CheckAt(name, existing, candidate, site, findings);
        if (
            Region is not null
            && UnitKw is null
            && (candidate is not null || existing?.SizedAs(this).Kw is > 0 and var kw && kw < Region.MostKw)
        )
        {
            findings.Error(
                $"{(candidate is null ? "existing" : "candidates")}.{name}",
                Invariant($"the region of '{name}' is that of one unit of {Region.MostKw} kW; ")
                    + "give the technology that unit_kw, and a whole number of units here"
            );
        }
    }

    /// <summary>1 in the steps in which some design lets it run, else 0.</summary>
    private double[] Permitted(Device device) =>
        EmergencyOnly ? device.Period.Grid.MayBeEmergency(device.Node) : device.Period.Each(_ => 1);

    /// <summary>The part of its size that may run in each step.</summary>
    private Linear PermittedKw(Device device) => EmergencyOnly ? device.Period.Grid.KwInEmergency(device.Asset) : device.Asset.Kw;

    /// <summary>The kW that it may give in each step.</summary>
    private Linear Usable(Device device) => device.Values(Available) * device.Asset.Fitness * PermittedKw(device);

    /// <summary>Null where a unit's fuel and heat are in proportion to its output.</summary>
    private Envelope? EnvelopeOf(double unitKw, Site site) =>
        Region is not null ? Envelope.Of(Region, unitKw)
        : EfficiencyCurve is not null ? Envelope.Of(FuelCurve(), site.Fuels[Fuel!].Price.Min > 0)
        : null;

    /// <summary>0 in the steps in which an outage leaves it nothing to burn, else 1.</summary>
    private double[] HasFuel(Period period) =>
        period.Each(step => Fuel is not null && FuelStocks.InOutage(period.Site.Fuels[Fuel]) == 0 && period.IsGridOut(step) ? 0 : 1);

    /// <summary>Null outside a failure, and where it does not matter how many units run in one.</summary>
    private GeneratorSets? SetsInOutage(Device device, Linear power)
    {
        if (device.Period is not OutagePeriod outage || !RationsFuel(outage.Site))
        {
            return null;
        }

        var least = Math.Max(MinLoad, Region?.Corners.Min(corner => corner.Kw) / (UnitKw ?? device.Existing?.Kw) ?? 0);
        var fuel = Efficiency is { } efficiency ? new([(least, least / efficiency), (1, 1 / efficiency)]) : FuelCurve();
        outage.Sets.Add(new(device, power, Envelope.Of(fuel, isFuelDear: true)));
        return outage.Sets[^1];
    }

    /// <summary>Fuel against output, both per kW of size, from the least load to the full one.</summary>
    private Curve FuelCurve()
    {
        var curve = new Curve([.. EfficiencyCurve!.Points.Select(point => (point.X, point.X / point.Y))]);
        var ((x0, y0), (x1, y1)) = (curve.Points[0], curve.Points[1]);
        var least = MinLoad < x0 ? Math.Max(MinLoad, y0 - ((x0 - MinLoad) * (y1 - y0) / (x1 - x0))) : curve.At(MinLoad);
        return new([(MinLoad, least), .. curve.Points.Where(point => point.X > MinLoad)]);
    }

    /// <summary>In a failure any share of the units may run, and heat may be vented.</summary>
    private Linear HeatInFailure(Device device, Linear power, OperatingRegion region)
    {
        var unitKw = UnitKw ?? device.Existing!.Kw!.Value;
        var shares = region.Corners.Select((corner, i) => (Corner: corner, Kw: device.Variable(Invariant($"corner{i}")))).ToList();
        device.Require("region", Linear.Sum(shares.Select(each => each.Kw)) <= device.Capacity);
        device.Require("region_power", Linear.Sum(shares.Select(each => each.Corner.Kw / unitKw * each.Kw)) == power);
        return device.Variable("recovered_heat", Linear.Sum(shares.Select(each => each.Corner.HeatKw / unitKw * each.Kw)));
    }
}
