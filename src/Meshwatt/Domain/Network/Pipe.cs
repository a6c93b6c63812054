namespace Meshwatt.Domain;

/// <summary>A pipe that carries heat or cooling.</summary>
public sealed record Pipe : Branch
{
    internal Pipe() { }

    [Key("Heat, cooling or one of their grades.", To = Refers.Carrier)]
    public string Carries { get; internal init; } = Carrier.Heat;

    [Key("The most that may enter at either end, in kW.", Allow = Allowed.NotNegative)]
    public double? Kw { get; internal init; }

    [Key("The share of what enters that is lost.", Allow = Allowed.Share)]
    public double Loss { get; internal init; }

    [Key("The least that enters while anything does, in kW.", Allow = Allowed.NotNegative)]
    public double MinKw { get; internal init; }

    [Key("The length in metres, for `cost_per_m`.", Allow = Allowed.NotNegative)]
    public double? LengthM { get; internal init; }

    internal override double? Metres => LengthM;

    internal override double? StatedRating(Site site) => Kw;

    internal override void Check(Site site, IFindings findings)
    {
        base.Check(site, findings);
        if (Carries == Carrier.Electricity)
        {
            findings.Error("carries", "a pipe carries heat or cooling; for electricity, list it under lines");
        }

        if (MinKw > Kw)
        {
            findings.Error("min_kw", "min_kw is above kw, so the pipe could carry nothing; lower it");
        }

        if (Loss == 1)
        {
            findings.Error("loss", "a loss of 1 leaves nothing to deliver; write 1% as 0.01");
        }
    }
}
