using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>The loads and sources that some design joins after a contingency.</summary>
/// <param name="Timeline">The horizon.</param>
/// <param name="Loads">Its critical electric loads.</param>
/// <param name="Sources">Its equipment.</param>
/// <param name="ImportKw">The most that its connections give.</param>
internal sealed record Island(Timeline Timeline, AskedLoad[] Loads, Source[] Sources, double ImportKw)
{
    /// <summary>What its equipment must give in a step of the horizon.</summary>
    public double NetKw(int step)
    {
        var kw = -ImportKw;
        foreach (var load in Loads)
        {
            kw += load.Kw[step] * load.Share[step];
        }

        return kw;
    }

    /// <summary>For each fuel on site, its stock and the best efficiency that it is burnt at.</summary>
    public IReadOnlyList<Tank> Tanks { get; } =
    [.. Sources.Select(source => source.Tank).OfType<Tank>().GroupBy(tank => tank.Fuel, (_, same) => same.MaxBy(tank => tank.Efficiency)!)];

    /// <summary>The most electricity that all the fuel on site makes.</summary>
    public double TankKwh => Tanks.Sum(tank => tank.Kwh * tank.Efficiency);

    /// <summary>
    /// The units that burn fuel on site, which in every design are none or at least 1; null where they are not all bought whole.
    /// So part of a unit need get only that part of the fuel. That costs no design anything, and tightens the relaxation.
    /// </summary>
    public Linear? TankFedUnits =>
        Sources.Any(source => source is { Tank: not null, UnitKw: null })
            ? null
            : Linear.Sum(Sources.Where(source => source.Tank is not null).Select(source => source.Kw / source.UnitKw!.Value));

    /// <summary>The least of 1 and the <see cref="TankFedUnits"/> of one design.</summary>
    public static double ShareOfFuel(IEnumerable<SizedSource> sources)
    {
        var units = sources.Where(each => each.Source.Tank is not null).Sum(each => each.Kw / each.Source.UnitKw ?? 1);
        return units > 1 - Tolerance.Zero ? 1 : units;
    }
}
