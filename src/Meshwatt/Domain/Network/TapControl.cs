namespace Meshwatt.Domain;

/// <summary>
/// An on-load tap changer or a step regulator. At a position n, its winding has 1 + n × step times the turns that the transformer's tap
/// gives.
/// </summary>
public sealed record TapControl : IChecked
{
    private const int FarthestPosition = 200;

    internal TapControl() { }

    [Key("The set-point, per unit.", Allow = Allowed.Ratio, Required = true)]
    public double Voltage { get; internal init; }

    [Key(
        "The whole width of the band round the set-point, per unit. The tap rests while the voltage is inside it.",
        Allow = Allowed.PositiveShare
    )]
    public double Band { get; internal init; } = 0.02;

    [Key("The share of its winding's turns that one position adds.", Allow = Allowed.PositiveShare)]
    public double Step { get; internal init; } = 0.00625;

    [Key("The lowest position. At 0 the ratio is `tap`.")]
    public int MinPosition { get; internal init; } = -16;

    [Key("The highest position.")]
    public int MaxPosition { get; internal init; } = 16;

    [Key("The position that it starts from, and has while no grid feeds it.")]
    public int Position { get; internal init; }

    [Key("The winding that has the taps. A higher position raises the voltage at this end against the other.")]
    public BranchEnd Winding { get; internal init; } = BranchEnd.To;

    [Key("The end whose voltage it regulates.")]
    public BranchEnd Regulates { get; internal init; } = BranchEnd.To;

    [Key("A node beyond that end, whose voltage it holds in place of the end's own.", To = Refers.Node)]
    public string? Node { get; internal init; }

    [Key("Line-drop compensation: the resistance of one phase from the regulated end to the point that it holds, in ohms.")]
    public double ROhm { get; internal init; }

    [Key("Line-drop compensation: the reactance to that point, in ohms.")]
    public double XOhm { get; internal init; }

    [Key("The highest voltage that it allows at the regulated end itself, per unit. It comes before the set-point.", Allow = Allowed.Ratio)]
    public double? MaxVoltage { get; internal init; }

    internal bool Compensates => ROhm != 0 || XOhm != 0;

    /// <summary>What a position multiplies its winding's turns by.</summary>
    internal double Turns(double position) => 1 + (position * Step);

    void IChecked.Check(Site site, IFindings findings)
    {
        foreach (var (key, value) in new[] { ("voltage", Voltage), ("max_voltage", MaxVoltage) })
        {
            if (value is > 0 and (< 0.5 or > 1.5))
            {
                findings.Error(key, Invariant($"{key} is {value}, but it is per unit; divide a relay's volts by its base, such as 120"));
            }
        }

        if (MinPosition >= MaxPosition)
        {
            findings.Error("max_position", "max_position must be above min_position; for a tap that does not move, remove tap_control");
        }
        else if (MinPosition < -FarthestPosition || MaxPosition > FarthestPosition)
        {
            findings.Error(
                "max_position",
                Invariant($"min_position and max_position may be at most {FarthestPosition} from 0; use a larger step")
            );
        }
        else if (Turns(MinPosition) < 0.5 || Turns(MaxPosition) > 1.5)
        {
            findings.Error("step", "step changes the turns by more than half over the range; write a step of 0.625% with its % sign");
        }
        else if (Position < MinPosition || Position > MaxPosition)
        {
            findings.Error(
                "position",
                "position is not between min_position and max_position; count all three from the one whose ratio is tap"
            );
        }

        if (Node is not null && Compensates)
        {
            findings.Error("node", "node, and r_ohm with x_ohm, both say where the voltage is held; keep one");
        }
    }
}

/// <summary>One end of a branch.</summary>
public enum BranchEnd
{
    From,
    To,
}
