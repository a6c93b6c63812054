using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// Finds the prices that are likely to matter in an island before any design is known, by trying mixes of sun and wind, firm power and
/// storage that span its load. Any prices give a valid cut, so a poor trial costs only a row.
/// </summary>
internal sealed class TrialDesigns
{
    /// <summary>Renewables, as multiples of those that give the load's energy over the horizon.</summary>
    private static readonly double[] RenewableShares = [0, 0.25, 0.5, 0.75, 1, 1.3, 1.7, 2.3, 3.2];

    /// <summary>Generators, as shares of the peak load.</summary>
    private static readonly double[] FirmShares = [0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9];

    /// <summary>The hours that a store lasts at full power.</summary>
    private static readonly double[] StorageHours = [3, 6];

    /// <summary>How many of the worst starts are tried, by each measure, and the most steps that storage is enlarged in.</summary>
    private const int WorstStarts = 3;
    private const int MostEnlargements = 8;

    private readonly Island island;
    private readonly int[] starts;
    private readonly int steps;
    private readonly double peakKw;
    private readonly double[] loadKw;
    private readonly Source? store;
    private readonly Source? unlimited;
    private readonly Source? tankFed;

    /// <summary>A candidate of each renewable technology, the kW of it that would give the load's energy, and the most on offer.</summary>
    private readonly (Source Source, double ParityKw, double MostKw)[] renewables;

    /// <param name="island">The island.</param>
    /// <param name="starts">The steps of the horizon in which its outage may start.</param>
    /// <param name="steps">How long that lasts.</param>
    /// <param name="problem">Has the limits on sizes.</param>
    public TrialDesigns(Island island, int[] starts, int steps, Problem problem)
    {
        (this.island, this.starts, this.steps) = (island, starts, steps);
        var horizon = Enumerable.Range(0, island.Timeline.Steps);
        loadKw = [.. horizon.Select(island.NetKw)];
        peakKw = loadKw.Max();
        var candidates = Array.FindAll(island.Sources, source => !source.Kw.IsConstant || !source.Kwh.IsConstant);
        var generators = Array.FindAll(candidates, source => source is { Store: null, Asset.Technology.IsRenewable: false });
        store = Array.Find(candidates, source => source.Store is not null);
        (unlimited, tankFed) = (Array.Find(generators, each => each.Tank is null), Array.Find(generators, each => each.Tank is not null));
        renewables =
        [
            .. from source in candidates
            where source.Asset.Technology.IsRenewable
            group source by source.Asset.Name into alike
            let parityKw = loadKw.Sum(kw => Math.Max(0, kw)) / horizon.Sum(alike.First().PerKw)
            where double.IsFinite(parityKw)
            select (alike.First(), parityKw, alike.Sum(source => problem.UpperBoundOf(source.Kw))),
        ];
    }

    /// <summary>With every store full: for each mix the step that needs most power, and the outage that needs most storage.</summary>
    public IEnumerable<ShadowPrices> OfWorstOutages()
    {
        foreach (var (share, netKw) in Mixes().Select(share => (share, NetKw(share))))
        {
            yield return ShadowPrices.OfPower(island, starts.MaxBy(start => netKw[start]));
            foreach (var (unlimitedKw, tankFedKw) in Generators())
            {
                var worst = Worst(netKw, unlimitedKw, unlimitedKw + tankFedKw);
                var trials = StorageHours.Take(store?.Store is { KwPerKwh: null } ? StorageHours.Length : 1);
                foreach (var prices in trials.Select(hours => Binding(new(share, unlimitedKw, tankFedKw, 0, hours), worst)))
                {
                    if (prices is not null)
                    {
                        yield return prices;
                    }
                }
            }
        }
    }

    private IEnumerable<double> Mixes() => RenewableShares.DistinctBy(share => renewables.Sum(each => RenewableKw(each, share)));

    private double RenewableKw((Source Source, double ParityKw, double MostKw) renewable, double share) =>
        Math.Min(share * renewable.ParityKw / renewables.Length, renewable.MostKw);

    private IEnumerable<(double UnlimitedKw, double TankFedKw)> Generators() =>
        from first in SizesOf(unlimited)
        from second in SizesOf(tankFed)
        where first == 0 || second == 0 || first + second < peakKw
        select (first, second);

    /// <summary>Where few whole units cover the peak, they are the sizes to try, with the half unit of a relaxation.</summary>
    private IEnumerable<double> SizesOf(Source? generator) =>
        generator is null ? [0]
        : generator.Asset.Technology.UnitKw is { } unit && unit * FirmShares.Length >= peakKw
            ? Enumerable.Range(0, (int)(peakKw / unit) + 2).Select(units => units * unit).Append(unit / 2)
        : FirmShares.Select(share => share * peakKw);

    private SizedSource[] Sized(Trial trial)
    {
        SizedSource WithAdded(SizedSource existing)
        {
            var source = existing.Source;
            var kw =
                source == store ? trial.StoreKw
                : source == unlimited ? trial.UnlimitedKw
                : source == tankFed ? trial.TankFedKw
                : renewables.Where(each => each.Source == source).Sum(each => RenewableKw(each, trial.RenewableShare));
            return new(source, existing.Kw + kw, existing.Kwh + (source == store ? kw * HoursOf(trial) : 0));
        }

        return Array.ConvertAll(AdequacyModel.Sized(island.Sources, size => size.Constant(0)), WithAdded);
    }

    private double HoursOf(Trial trial) => 1 / store!.Store!.KwPerKwh ?? trial.StoreHours;

    /// <summary>The load of each step, less what renewables and the generators that are already there give without fuel on site.</summary>
    private double[] NetKw(double renewableShare)
    {
        double[] netKw = [.. loadKw];
        foreach (
            var (source, kw, _) in Sized(new(renewableShare, 0, 0, 0, 1))
                .Where(each => each is { Kw: > 0, Source: { Store: null, Tank: null } })
        )
        {
            for (var step = 0; step < netKw.Length; step++)
            {
                netKw[step] -= kw * source.PerKw(step);
            }
        }

        return netKw;
    }

    /// <summary>The starts with most energy above all the generators and, where fuel can run out, above those that need none.</summary>
    private List<int> Worst(double[] netKw, double unlimitedKw, double allKw)
    {
        List<Func<double, double>> measures = [kw => Math.Max(0, kw - allKw)];
        if (island.Tanks.Count > 0)
        {
            measures.AddRange([kw => Math.Max(0, kw - unlimitedKw), kw => kw]);
        }

        var (worst, sums) = (new List<int>(), new double[netKw.Length + steps + 1]);
        foreach (var measure in measures)
        {
            for (var i = 1; i < sums.Length; i++)
            {
                sums[i] = sums[i - 1] + measure(netKw[(i - 1) % netKw.Length]);
            }

            var kwh = Array.ConvertAll(starts, start => sums[start + steps] - sums[start]);
            for (var i = 0; i < WorstStarts && Array.IndexOf(kwh, kwh.Max()) is var place && kwh[place] > 0; i++)
            {
                // Starts that overlap it by half would show the same again.
                worst.Add(starts[place]);
                var from = Math.Max(0, place - (steps / 2));
                Array.Clear(kwh, from, Math.Min(kwh.Length - from, steps + 1));
            }
        }

        return [.. worst.Distinct()];
    }

    /// <summary>Enlarges the storage by Newton's method until some outages are survived, and gives the prices of the last step.</summary>
    private ShadowPrices? Binding(Trial trial, List<int> worst)
    {
        ShadowPrices? binding = null;
        trial = trial with { StoreKw = 0.01 * peakKw };
        for (var i = 0; i < MostEnlargements && Deepest(Sized(trial), worst) is { } deficit; i++)
        {
            binding = deficit.Prices;
            if (store is null)
            {
                break;
            }

            var (perKw, perKwh) = binding.EarnedByStore(store);
            var gain = perKw + (HoursOf(trial) * (perKwh + (binding.Stored[0] * store.FullPerKwh)));
            if (gain <= 0 || deficit.Kwh < 1e-3 * gain * trial.StoreKw)
            {
                break;
            }

            trial = trial with { StoreKw = trial.StoreKw + (deficit.Kwh / gain) };
        }

        return binding;
    }

    private Deficit? Deepest(SizedSource[] sources, List<int> worst)
    {
        static double? Full(Results.StateKey key, int start) => double.PositiveInfinity;
        return worst
            .Select(start => new CopperPlate(island, sources, start, steps))
            .SelectMany(plate => new[] { plate.OfStorage(0, steps, Full), plate.OfFuel(0, steps, Full) })
            .MaxBy(deficit => deficit?.Kwh);
    }

    /// <summary>What is bought, beside the equipment that is there.</summary>
    private readonly record struct Trial(double RenewableShare, double UnlimitedKw, double TankFedKw, double StoreKw, double StoreHours);
}
