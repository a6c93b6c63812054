using System.Numerics;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// What a radial island without a grid adds to its <see cref="CopperPlate"/> in every dispatch: the least losses, and the need for kVA.
/// It holds for one design only, so it fails outages and gives no cuts.
/// </summary>
internal sealed class NetworkBound
{
    /// <summary>Stands for a source's conductance to ground, beside branches of about a million.</summary>
    private const double Grounded = 1e20;

    /// <summary>Shedding a kW saves less than this many of load and losses.</summary>
    private const double MostRelief = 2;

    /// <summary>The model's circles are too large by less than this share.</summary>
    private const double CircleError = 1e-5;

    private readonly Feed[] feeds;
    private readonly CopperPlate plate;

    /// <summary>For each step, the least that is shed for want of kVA.</summary>
    private readonly double[] lackingKwh;

    /// <summary>For each bus, the share of the load there and beyond that its feed carries from a source at its near end.</summary>
    private readonly double[] shares;
    private readonly double rootConductance;

    private NetworkBound(AdequacyModel model, Island island, RadialNetwork network, SizedSource[] sources, (int First, int Count) run)
    {
        (feeds, shares, lackingKwh) = (network.Feeds, new double[network.Feeds.Length], new double[run.Count]);
        var conductances = new double[feeds.Length];
        Array.ForEach(sources, each => conductances[network.Buses.IndexOf(each.Source.Bus)] += each.Kw > 0 ? Grounded : 0);
        for (var i = feeds.Length - 1; i > 0; i--)
        {
            shares[i] = 1 / (1 + (feeds[i].LossyResistance * conductances[i]));
            conductances[feeds[i].From] += shares[i] * conductances[i];
        }

        rootConductance = conductances[0];
        var places = Array.ConvertAll(island.Loads, load => network.Buses.IndexOf(model.Design.Circuit.BusOf(load.At)));
        var perKw = Array.ConvertAll(island.Loads, load => new Complex(1, Loads.KvarPerKw(load.Node)));
        var kwhPerKva = island.Timeline.StepHours * island.Loads.Min(load => load.Node.PowerFactor) / MostRelief;
        var (taken, lossKw) = (new Complex[feeds.Length], new double[run.Count]);
        for (var i = 0; i < run.Count; i++)
        {
            var (step, load) = ((run.First + i) % island.Timeline.Steps, Complex.Zero);
            Array.Clear(taken);
            for (var j = 0; j < places.Length; j++)
            {
                var kva = island.Loads[j].Kw[step] * island.Loads[j].Share[step] * perKw[j];
                (taken[places[j]], load) = (taken[places[j]] + kva, load + kva);
            }

            lossKw[i] = LeastLoss(taken) / network.SquaredBand.Most * (1 - OutageWindow.Accuracy);
            lackingKwh[i] = load.Imaginary > 0 ? kwhPerKva * LackingKva(sources, step, load + lossKw[i]) : 0;
        }

        plate = new(island, sources, run.First, run.Count, lossKw);
    }

    /// <summary>One for each island of a design whose branches are decided, where it has no grid and its network is plain enough.</summary>
    public static List<NetworkBound> Of(AdequacyModel model, Func<Linear, double> value, int first, int count)
    {
        var isPlain = model is { IsComplete: true, Grid.Count: 0, Design.Branches.HasOpenChoices: false };
        var networks = (isPlain ? RadialNetwork.Of(model, value) : null) ?? [];
        return
        [
            .. from island in model.Islands
            from network in networks
            where network.Buses.Contains(model.Design.Circuit.BusOf(island.Loads[0].At))
            select new NetworkBound(model, island, network, AdequacyModel.Sized(island.Sources, value), (first, count)),
        ];
    }

    public bool ShedsMoreThan(double kwh, int start, int steps, InitialState initial) =>
        Array.FindIndex(lackingKwh, start, steps, lacking => lacking > kwh) >= 0
        || plate.OfPower(start, steps)?.Kwh > MostRelief * kwh
        || plate.OfStorage(start, steps, initial)?.Kwh > MostRelief * kwh
        || plate.OfFuel(start, steps, initial)?.Kwh > MostRelief * kwh;

    /// <summary>Sources that give no kvar take what active power they can, and the ratings of the others must cover the rest.</summary>
    private static double LackingKva(SizedSource[] sources, int step, Complex load)
    {
        var (otherKw, ratedKva) = (0.0, 0.0);
        foreach (var (source, kw, _) in sources)
        {
            var kvaPerKw = source.KvaPerKw(hasGrid: false);
            ratedKva += kvaPerKw * kw ?? 0;
            otherKw += kvaPerKw is null || !source.RunsAsDeclared ? kw * source.PerKw(step) : 0;
        }

        return double.Hypot(Math.Max(0, load.Real - otherKw), load.Imaginary) - ((1 + CircleError) * ratedKva);
    }

    /// <summary>
    /// At 1 pu, if each source could give anything. By Thomson's principle the flows are then those of a network of resistors that is
    /// grounded at the sources, and more load at any bus only adds to them. It overwrites the loads.
    /// </summary>
    private double LeastLoss(Complex[] taken)
    {
        var loss = 0.0;
        for (var i = feeds.Length - 1; i > 0; i--)
        {
            loss += shares[i] * feeds[i].LossyResistance * Feed.Squared(taken[i]);
            taken[feeds[i].From] += shares[i] * taken[i];
        }

        return rootConductance > 0 ? loss + (Feed.Squared(taken[0]) / rootConductance) : 0;
    }
}
