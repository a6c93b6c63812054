using System.Collections.ObjectModel;

namespace Meshwatt.Domain;

/// <summary>A part of a building with one temperature. Its heat and cooling add to its node's loads.</summary>
public sealed record ThermalZone
{
    internal ThermalZone() { }

    /// <summary>No zone passes these temperatures, which stand where it states no band.</summary>
    public const double Coldest = -90,
        Hottest = 150;

    [Key("The heat that flows in for each °C that it is warmer outdoors.", Allow = Allowed.NotNegative)]
    public double KwPerC { get; internal init; }

    [Key("The heat that warms the zone by 1 °C.", Allow = Allowed.NotNegative)]
    public double KwhPerC { get; internal init; }

    [Key("By other zone of this node, the kW that flow for each °C between them. State it on either side.", Allow = Allowed.NotNegative)]
    public IReadOnlyDictionary<string, double> Neighbours { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    [Key("A fitted model, in place of `kw_per_c`, `kwh_per_c` and `neighbours`.")]
    public ZoneRegression? Regression { get; internal init; }

    [Key("Heat from people, equipment and the sun.")]
    public Series GainsKw { get; internal init; } = 0;

    [Key("The outdoor temperature; by default the weather's.")]
    public Series? OutdoorC { get; internal init; }

    [Key("The lowest temperature after each step.")]
    public Series? MinC { get; internal init; }

    [Key("The highest temperature after each step.")]
    public Series? MaxC { get; internal init; }

    [Key("When people are in. At other times the vacant band applies, and no wages are paid.")]
    public Occupancy? Occupied { get; internal init; }

    [Key("With `occupied`: further gains while people are in.")]
    public Series? OccupiedGainsKw { get; internal init; }

    [Key("With `occupied`: the lowest temperature at other times.")]
    public Series? VacantMinC { get; internal init; }

    [Key("With `occupied`: the highest temperature at other times.")]
    public Series? VacantMaxC { get; internal init; }

    [Key("The wages of the people in it, of which Seppänen's curve gives the share that is lost.", Allow = Allowed.NotNegative)]
    public Series WagesPerHour { get; internal init; } = 0;

    [Key("The fastest that its temperature may rise or fall.", Allow = Allowed.Positive)]
    public double? MaxChangeCPerHour { get; internal init; }

    [Key("The most heat that it can take.", Allow = Allowed.NotNegative)]
    public double? MaxHeatKw { get; internal init; }

    [Key("The most cooling that it can take.", Allow = Allowed.NotNegative)]
    public double? MaxCoolingKw { get; internal init; }

    [Key("For `dispatch` and `hvac`: its temperature before the first step. Without it, and in `plan`, it ends where it began.")]
    public double? InitialC { get; internal init; }

    [Key("How its thermostat is set, where that is not `hvac.control`.")]
    public ZoneControl? Control { get; internal init; }

    [Key("On setback, the set-point for heating while people are in; by default the band's lower edge.")]
    public Series? SetbackHeatC { get; internal init; }

    [Key("On setback, the set-point for cooling while people are in; by default the band's upper edge.")]
    public Series? SetbackCoolC { get; internal init; }

    /// <summary>The size of its load, to guide a search.</summary>
    internal double TypicalKw => GainsKw.Max + (OccupiedGainsKw?.Max ?? 0) + (10 * Math.Abs(Regression?.PerOutdoorC ?? KwPerC));

    public ZoneControl ControlIn(Site site) => Control ?? site.Hvac.Control;

    internal Series OutdoorIn(Site site) => OutdoorC ?? site.Weather?.OutdoorC ?? 0;

    /// <summary>The band, the wages, the ordinary thermostat and the gains in each step.</summary>
    internal Comfort ComfortOn(Timeline timeline)
    {
        Series When(Series occupied, Series vacant) =>
            Occupied is null
                ? occupied
                : Series.Of(timeline.Steps, step => Occupied.Applies(timeline, step) ? occupied[step] : vacant[step]);
        return new(
            When(MinC ?? Coldest, VacantMinC ?? Coldest),
            When(MaxC ?? Hottest, VacantMaxC ?? Hottest),
            When(WagesPerHour, 0),
            When(SetbackHeatC ?? Coldest, Coldest),
            When(SetbackCoolC ?? Hottest, Hottest),
            OccupiedGainsKw is { } more ? When(Series.Of(timeline.Steps, step => GainsKw[step] + more[step]), GainsKw) : GainsKw
        );
    }
}

/// <summary>The times at which people are in a zone.</summary>
public sealed record Occupancy : TimeRule
{
    internal Occupancy() { }
}

/// <summary>What a zone's occupants ask for and give off in each step.</summary>
internal sealed record Comfort(Series MinC, Series MaxC, Series WagesPerHour, Series HeatBelowC, Series CoolAboveC, Series GainsKw);
