using System.Collections.ObjectModel;

namespace Meshwatt.Domain;

/// <summary>A zone's cooling less its heat, in kW, as a sum of fitted terms.</summary>
public sealed record ZoneRegression : IChecked
{
    /// <summary>How many earlier steps it may look at.</summary>
    internal const int MostLags = 3;

    internal ZoneRegression() { }

    [Key("The length of the steps that it was fitted on, which the case must share.", Allow = Allowed.Positive)]
    public int StepMinutes { get; internal init; } = 60;

    [Key("The constant term.")]
    public double ConstantKw { get; internal init; }

    [Key("The factor of the zone's `gains_kw`.")]
    public double PerGainKw { get; internal init; } = 1;

    [Key("The factor of the outdoor temperature.")]
    public double PerOutdoorC { get; internal init; }

    [Key("The factors of the zone's temperature after this step, and after up to three steps before it.", Required = true)]
    public IReadOnlyList<double> PerOwnC { get; internal init; } = [-1];

    [Key("The factor of the temperature of each other zone of the node.")]
    public IReadOnlyDictionary<string, double> PerNeighbourC { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    [Key("A term for each of the 24 hours of the day.")]
    public IReadOnlyList<double> ByHourKw { get; internal init; } = [];

    void IChecked.Check(Site site, IFindings findings)
    {
        if (StepMinutes != (site.Time.StepMinutes ?? 60))
        {
            findings.Error(
                "step_minutes",
                Invariant($"this regression holds for step_minutes of {StepMinutes}, and the case has others; ")
                    + Invariant($"fit it again with --step-minutes {site.Time.StepMinutes ?? 60}, or use the physical parameters")
            );
        }

        if (PerOwnC.Count is 0 or > MostLags + 1)
        {
            findings.Error("per_own_c", "per_own_c takes from 1 to 4 factors: for this step, and for up to three before it");
        }
        else if (PerOwnC[0] >= 0 || PerOwnC.Sum() > 1e-9)
        {
            findings.Error(
                "per_own_c",
                "per_own_c says that a warmer zone needs more cooling; "
                    + "its first factor must be below 0, and its sum not above 0. Check that cooling counts as positive"
            );
        }

        if (ByHourKw.Count is not (0 or 24))
        {
            findings.Error("by_hour_kw", Invariant($"by_hour_kw has {ByHourKw.Count} values; give 24, from 00:00 on"));
        }
    }
}
