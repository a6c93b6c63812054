using Meshwatt.Domain;

namespace Meshwatt.Technologies;

[TechnologyType("battery", "A store of electricity.")]
internal sealed record Battery : Storage
{
    [Key(
        "The inverter's kVA per kW, which lets it supply or absorb reactive power. 1.25 in an island unless stated.",
        Allow = Allowed.Positive
    )]
    public double? KvaPerKw { get; init; }

    [Key("Whether it can hold an island's voltage and frequency.")]
    public bool GridForming { get; init; } = true;

    [Key("`renewables` lets it charge only from its own node's PV and wind, and export under net metering.")]
    public PowerSource ChargeFrom { get; init; } = PowerSource.Any;

    public override Store Store => base.Store with { ChargesFromRenewables = ChargeFrom == PowerSource.Renewables };

    internal override double? RatedKvaPerKw => KvaPerKw;

    internal override bool FormsGrid => GridForming;

    protected override string UsualCarrier => Carrier.Electricity;

    public override bool RunsAsDeclared(Site site) => true;
}
