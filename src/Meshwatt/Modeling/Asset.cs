using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>One technology at one node: what is there, and what may be added. Its sizes are constants in a fixed design.</summary>
internal sealed record Asset(string Node, string Name, Technology Technology, Existing? Existing)
{
    /// <summary>A size typical of its node, in kW, which only guides the search.</summary>
    public required double Scale { get; init; }

    public required Linear NewKw { get; init; }

    public required Linear NewKwh { get; init; }

    /// <summary>1 where any new size is bought and its fixed cost is paid.</summary>
    public required Linear Bought { get; init; }

    /// <summary>A variable that can be 1 only where its fixed cost has been paid, or its least size bought; null without either.</summary>
    public Linear? HasNew { get; init; }

    /// <summary>0 where the existing part wears out and is not bought again.</summary>
    public Linear Kept { get; init; } = 1;

    /// <summary>The share of its output, or of a store's kWh, that degradation leaves.</summary>
    public double Fitness { get; init; } = 1;

    /// <summary>The equations of its technology.</summary>
    public IEquipment Equipment => (IEquipment)Technology;

    /// <summary>For a source of electricity, the trace of all that it puts out. A store's is not net of its charging.</summary>
    public TraceKey GrossOutput => Technology.Store is null ? Key(Quantity.Injection, Carrier.Electricity) : Key(Quantity.Discharge);

    public Linear Kwh => NewKwh + ((Existing?.Kwh ?? 0) * Kept);

    public Linear Kw => Technology.Store?.KwPerKwh is { } rate ? rate * Kwh : NewKw + ((Existing?.Kw ?? 0) * Kept);

    public Linear WorkingKwh => Fitness * Kwh;

    public Linear WorkingKw => Technology.Store is not null ? Kw : Fitness * Kw;

    public Linear Investment =>
        (Technology.CostFixed * Bought) + (Technology.CostPerKw * NewKw) + ((Technology.Energy?.Cost ?? 0) * NewKwh);

    /// <summary>What each overhaul of the new part costs.</summary>
    public Linear Overhaul =>
        Technology.Overhaul is { } parts ? (parts.CostFixed * Bought) + (parts.CostPerKw * NewKw) + (parts.CostPerKwh * NewKwh) : 0;

    public Linear Upkeep => (Technology.OmPerKwYear * Kw) + ((Technology.Energy?.Upkeep ?? 0) * Kwh);

    public bool IsAbsent => Kw.IsZero;

    /// <summary>Names one of its traces.</summary>
    public TraceKey Key(string quantity, string carrier = "") => new(Element.Device, Node, Name, quantity, carrier);

    public PlannedSize SizeIn(Func<Linear, double> value)
    {
        var storage = Technology.Store;
        return new(Node, Name)
        {
            Kw = value(Kw),
            Kwh = storage is null ? null : value(Kwh),
            Units = value(Kwh) / storage?.Size.Unit ?? value(Kw) / Technology.UnitKw,
            NewKw = value(NewKw),
            NewKwh = storage is null ? null : value(NewKwh),
            Investment = value(Investment),
            IsRetired = value(Kept) < 0.5,
        };
    }
}
