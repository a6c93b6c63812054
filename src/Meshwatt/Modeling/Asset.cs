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

    /// <summary>0 where the existing part wears out and is not bought again.</summary>
    public Linear Kept { get; init; } = 1;

    /// <summary>The share of its output, or of a store's kWh, that degradation leaves.</summary>
    public double Fitness { get; init; } = 1;

    public Linear Kwh => NewKwh + ((Existing?.Kwh ?? 0) * Kept);

    public Linear Kw => Technology is StorageTechnology { KwPerKwh: { } rate } ? rate * Kwh : NewKw + ((Existing?.Kw ?? 0) * Kept);

    public Linear WorkingKwh => Fitness * Kwh;

    public Linear WorkingKw => Technology is StorageTechnology ? Kw : Fitness * Kw;

    public Linear Investment =>
        (Technology.CostFixed * Bought) + (Technology.CostPerKw * NewKw) + (((Technology as StorageTechnology)?.CostPerKwh ?? 0) * NewKwh);

    /// <summary>What each overhaul of the new part costs.</summary>
    public Linear Overhaul =>
        Technology.Overhaul is { } parts ? (parts.CostFixed * Bought) + (parts.CostPerKw * NewKw) + (parts.CostPerKwh * NewKwh) : 0;

    public Linear Upkeep => (Technology.OmPerKwYear * Kw) + (((Technology as StorageTechnology)?.OmPerKwhYear ?? 0) * Kwh);

    public bool IsAbsent => Kw.IsZero;

    public EquipmentSize SizeIn(Func<Linear, double> value)
    {
        var storage = Technology as StorageTechnology;
        return new(Node, Name)
        {
            Kw = value(Kw),
            Kwh = storage is null ? null : value(Kwh),
            Units = value(Kwh) / storage?.UnitKwh ?? value(Kw) / Technology.UnitKw,
            NewKw = value(NewKw),
            NewKwh = storage is null ? null : value(NewKwh),
            Investment = value(Investment),
            IsRetired = value(Kept) < 0.5,
        };
    }
}
