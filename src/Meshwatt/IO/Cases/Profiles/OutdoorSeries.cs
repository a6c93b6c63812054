using Meshwatt.Domain;
using Meshwatt.IO.Cases.Shapes;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.IO.Cases.Profiles;

/// <summary>
/// A series that follows the outdoor temperature: along a curve, or as the COP of a machine that exchanges heat with the air.
/// </summary>
internal sealed record OutdoorSeries : IModelledSeries
{
    private const double Kelvin = 273.15;

    /// <summary>How far the refrigerant's temperatures lie beyond those of the air and the supply.</summary>
    private const double AirApproach = 10,
        SupplyApproach = 5;

    /// <summary>A compressor keeps some difference of pressure however mild the day, which caps the COP.</summary>
    private const double LeastLift = 25;

    [Key("Values at outdoor temperatures in °C, such as a data sheet's COPs. It is straight between them and level beyond them.")]
    public Curve? ByOutdoorC { get; init; }

    [Key(
        "The COP at `rated_outdoor_c`, in place of a curve. At other temperatures it keeps its share of the ideal COP.",
        Allow = Allowed.Positive
    )]
    public double? Rated { get; init; }

    [Key("The outdoor temperature of `rated`; by default 7 for heating and 35 for cooling.")]
    public double? RatedOutdoorC { get; init; }

    [Key("The temperature that the machine delivers; by default 45 for heating and 7 for cooling.")]
    public double? SupplyC { get; init; }

    public Series? Load(NumberShape allowed, Spot spot, Binding binding)
    {
        if ((ByOutdoorC is null) == (Rated is null) || (Rated is null && (RatedOutdoorC ?? SupplyC) is not null))
        {
            throw new BadInputException(
                $"{spot.Label} takes either by_outdoor_c alone, or rated with its temperatures; "
                    + "write {by_outdoor_c: {-10: 2.2, 7: 3.5}} or {rated: 3.5}"
            );
        }

        var (value, how) = ByOutdoorC is { } curve ? (curve.At, "along the given curve") : Cop(spot);
        if (ByOutdoorC?.Points.Select(point => (double?)point.Y).FirstOrDefault(y => !allowed.Allows(y!.Value)) is { } odd)
        {
            throw new BadInputException(Invariant($"{spot.Label} must be {allowed.Expects}, but by_outdoor_c has {odd}; mend that point"));
        }

        if (binding.Weather is not { } weather)
        {
            return WeatherShape.IsIn(spot)
                ? null
                : throw new BadInputException(
                    $"{spot.Label} follows the outdoor temperature, but the case has no weather; add weather: site.epw, or give a number"
                );
        }

        var series = weather.Lay(row => value(row.AirC));
        binding.Assumptions.Add(
            new(
                string.Join(' ', spot.Path.TakeLast(2).Reverse()),
                Invariant($"{series.Min:0.##} to {series.Max:0.##} with the outdoor temperature, {how}")
            )
        );
        return series;
    }

    private (Func<double, double> Value, string How) Cop(Spot spot)
    {
        var written = spot.Parent?.Parent?.Node[spot.Parent.Key];
        var machine =
            written is not null && TechnologyShape.DefaultsOf(written) is { } type
                ? type with
                {
                    Input = (written["input"] as YamlScalar)?.Text,
                }
                : null;
        var heats = machine?.AirSourceOutput(spot.Key) switch
        {
            { } output => !Carrier.Named(output).RemovesHeat,
            _ => throw new BadInputException(
                "rated is for the COP of a heat pump or electric chiller that uses the outdoor air; "
                    + $"give {spot.Label} as a number or with by_outdoor_c"
            ),
        };
        var (ratedAt, supply) = (RatedOutdoorC ?? (heats ? 7 : 35), SupplyC ?? (heats ? 45 : 7));
        var isSupplyWrong = heats ? supply <= ratedAt || supply > 160 : supply >= ratedAt || supply < -40;
        if (ratedAt is < -40 or > 55 || isSupplyWrong)
        {
            var (side, example) = heats ? ("above", "45 and 7") : ("below", "7 and 35");
            throw new BadInputException($"supply_c must be {side} rated_outdoor_c, and both in °C; write {example}, for instance");
        }

        double Ideal(double outdoor) =>
            (Kelvin + supply + (heats ? SupplyApproach : -SupplyApproach))
            / Math.Max((heats ? supply - outdoor : outdoor - supply) + AirApproach + SupplyApproach, LeastLift);
        return (
            outdoor => Math.Max(Rated!.Value * Ideal(outdoor) / Ideal(ratedAt), Math.Min(Rated.Value, 1)),
            Invariant($"from {Rated} at {ratedAt} °C with a supply of {supply} °C")
        );
    }
}
