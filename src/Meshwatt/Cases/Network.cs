namespace Meshwatt.Cases;

internal sealed record Network
{
    [Key("`ac` has losses, reactive power and voltage limits. `transport` is lossless, with ratings only.")]
    public NetworkModel Model { get; init; } = NetworkModel.Ac;

    [Key("The line-to-line voltage in kV.", Allow = Allowed.Positive)]
    public double? Kv { get; init; }

    [Key("The lowest and highest voltage at any node, per unit.")]
    public VoltageBand Voltage { get; init; } = new(0.95, 1.05);

    [Key("Cables and overhead lines.")]
    public IReadOnlyList<Line> Lines { get; init; } = [];

    [Key("Transformers.")]
    public IReadOnlyList<Transformer> Transformers { get; init; } = [];

    [Key("Heat and cooling pipes.")]
    public IReadOnlyList<Pipe> Pipes { get; init; } = [];

    [Key("`shared` makes one lossless pool of each grade of heat, in place of pipes.")]
    public HeatSharing Heat { get; init; } = HeatSharing.Piped;
}

internal enum NetworkModel
{
    Ac,
    Transport,
}

internal enum HeatSharing
{
    Piped,
    Shared,
}

internal readonly record struct VoltageBand(double Min, double Max);

/// <summary>What joins two nodes. After reading, every branch has a name of its own.</summary>
internal abstract record Branch
{
    [Key("Its name in outputs; by default `FROM-TO`.")]
    public string Name { get; init; } = "";

    [Key("One end.", To = Refers.Node, Required = true)]
    public string From { get; init; } = "";

    [Key("The other end.", To = Refers.Node, Required = true)]
    public string To { get; init; } = "";
}

internal sealed record Line : Branch
{
    [Key("The resistance of one phase, in ohms.", Allow = Allowed.NotNegative)]
    public double? ROhm { get; init; }

    [Key("The reactance of one phase, in ohms.", Allow = Allowed.NotNegative)]
    public double? XOhm { get; init; }

    [Key("The length in metres.", Allow = Allowed.NotNegative)]
    public double? LengthM { get; init; }

    [Key("The resistance per km, with `length_m`.", Allow = Allowed.NotNegative)]
    public double? ROhmPerKm { get; init; }

    [Key("The reactance per km, with `length_m`.", Allow = Allowed.NotNegative)]
    public double? XOhmPerKm { get; init; }

    [Key("The most apparent power at either end, in kVA.", Allow = Allowed.Positive)]
    public double? Kva { get; init; }

    [Key("The most current in amperes, in place of `kva`.", Allow = Allowed.Positive)]
    public double? Amps { get; init; }
}

internal sealed record Transformer : Branch
{
    [Key("The nameplate rating in kVA.", Allow = Allowed.Positive, Required = true)]
    public double Kva { get; init; }

    [Key("The resistance, in per cent on its own rating.", Allow = Allowed.NotNegative)]
    public double RPercent { get; init; }

    [Key("The reactance, in per cent on its own rating.", Allow = Allowed.NotNegative)]
    public double XPercent { get; init; }

    [Key("The off-nominal turns ratio at the `from` end: without load, the voltage at `to` is that at `from` over `tap`.", Allow = Allowed.Positive)]
    public double Tap { get; init; } = 1;

    [Key("The share of the nameplate rating that may be used.", Allow = Allowed.Positive)]
    public double MaxLoading { get; init; } = 1;
}

internal sealed record Pipe : Branch
{
    [Key("Heat, cooling or one of their grades.", To = Refers.Carrier)]
    public string Carries { get; init; } = Carrier.Heat;

    [Key("The most that may enter at either end, in kW.", Allow = Allowed.NotNegative)]
    public double? Kw { get; init; }

    [Key("The share of what enters that is lost.", Allow = Allowed.Share)]
    public double Loss { get; init; }
}
