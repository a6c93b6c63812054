using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Checks;

/// <summary>Warns of values that are possible but more likely in the wrong unit, and of parts that have no effect.</summary>
internal sealed class Plausibility(Site site, IFindings findings)
{
    /// <summary>Prices are judged only in currencies worth about a dollar; 25 yen per kWh is no slip.</summary>
    private static readonly string[] DollarLike = ["USD", "EUR", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD", "$", "€", "£"];

    private readonly ILookup<string, double?> branchRatings = site
        .Network.Branches.Where(branch => branch is not Pipe)
        .SelectMany(branch => new[] { (Node: branch.From, Branch: branch), (Node: branch.To, Branch: branch) })
        .ToLookup(end => end.Node, end => end.Branch.StatedRating(site));

    public static void Warn(Site site, IFindings findings)
    {
        var checks = new Plausibility(site, findings);
        if (DollarLike.Contains(site.Currency.ToUpperInvariant()))
        {
            checks.Prices();
            checks.Capital();
        }

        checks.Carbon();
        checks.Voltages();
        IdleControls.Warn(site, findings);
        checks.Loads();
        CoolingDoubleCount.Warn(site, findings);
        checks.Equipment();
        checks.Billing();
        checks.Islands();
    }

    private void Prices()
    {
        foreach (var (name, tariff) in site.Tariffs)
        {
            foreach (var (key, prices) in new[] { ("energy", tariff.Energy), ("export", tariff.Export) })
            {
                if (prices is not null && Mean(prices.PerKwh) is > 2 and var price)
                {
                    findings.Warning(
                        $"tariffs.{name}.{key}",
                        Invariant(
                            $"{key} averages {price:G4} {site.Currency} per kWh; if it is in cents divide it by 100, or if per MWh by 1000"
                        )
                    );
                }
            }
        }

        foreach (var (name, fuel) in site.Fuels)
        {
            if (Mean(fuel.Price) is > 0.5 and var price)
            {
                findings.Warning(
                    $"fuels.{name}.price",
                    Invariant($"'{name}' costs {price:G4} {site.Currency} per kWh of fuel; ")
                        + "if that is per therm, MMBtu, m³ or litre, say so with unit, as in unit: therm"
                );
            }
        }

        if (site.Finance.Co2PricePerKg > 2)
        {
            findings.Warning(
                "finance.co2_price_per_kg",
                Invariant($"CO₂ costs {site.Finance.Co2PricePerKg} {site.Currency} per kg; if that is per tonne, divide it by 1000")
            );
        }
    }

    private void Capital()
    {
        foreach (var (name, technology) in site.Technologies)
        {
            if (technology.CostPerKw is > 0 and < 10 && (technology.GivesElectricity || technology.IsRenewable))
            {
                findings.Warning(
                    $"technologies.{name}.cost_per_kw",
                    Invariant($"'{name}' costs only {technology.CostPerKw} {site.Currency} per kW; if that is per W, multiply it by 1000")
                );
            }

            if (technology.Store is { HoldsElectricity: true, Size.Cost: > 0 and < 5 } store)
            {
                findings.Warning(
                    $"technologies.{name}.cost_per_kwh",
                    Invariant(
                        $"'{name}' costs only {store.Size.Cost} {site.Currency} per kWh of capacity; if that is per Wh, multiply it by 1000"
                    )
                );
            }

            if (technology.OmPerKwh > 2)
            {
                findings.Warning(
                    $"technologies.{name}.om_per_kwh",
                    Invariant(
                        $"'{name}' costs {technology.OmPerKwh} {site.Currency} for each kWh put out; if that is per MWh, divide it by 1000"
                    )
                );
            }
        }
    }

    private void Carbon()
    {
        var factors = site
            .Fuels.Select(fuel => ($"fuels.{fuel.Key}", fuel.Value.Co2KgPerKwh))
            .Concat(site.Grid.Select((grid, i) => (site.Grid.Count == 1 ? "grid" : $"grid.{i}", Mean(grid.Co2KgPerKwh))));
        foreach (var (owner, factor) in factors.Where(entry => entry.Item2 > 2))
        {
            findings.Warning(
                $"{owner}.co2_kg_per_kwh",
                Invariant($"co2_kg_per_kwh is {factor:G4}, and even power from coal emits about 1; ")
                    + "if it is in grams or per MWh, divide it by 1000"
            );
        }
    }

    private void Voltages()
    {
        foreach (var (owner, kv) in site.Nodes.Select(node => ($"nodes.{node.Key}", node.Value.Kv)).Append(("network", site.Network.Kv)))
        {
            if (kv >= 200)
            {
                findings.Warning(
                    $"{owner}.kv",
                    Invariant($"kv is {kv}, a voltage for long-distance transmission; if it is in volts, write {kv / 1000}")
                );
            }
        }
    }

    private void Loads()
    {
        // A house on a long feeder is tiny beside its line. It is in doubt only if its neighbours are far larger, or all of them together
        // are tiny too.
        var peaks = site
            .Nodes.Values.Select(node => node.Loads.GetValueOrDefault(Carrier.Electricity)?.Max ?? 0)
            .Where(peak => peak > 0)
            .Order()
            .ToList();
        bool IsTiny(double peak, double? rating) =>
            peak > 0 && peak < rating / 1000 && (peak < peaks[peaks.Count / 2] / 20 || peaks.Sum() < rating / 100);
        foreach (var (name, node) in site.Nodes)
        {
            foreach (var (carrier, load) in node.Loads)
            {
                var rating = carrier == Carrier.Electricity ? Supply(name) : null;
                var feeder = Invariant($", but what feeds the node is rated {rating:G6} kVA");
                var doubt = load.Max switch
                {
                    > 1e6 => "; if it is in W, add unit: W to its file or divide it by 1000",
                    var peak when peak > 20 * rating => $"{feeder}; if the load is in W, or the rating in MVA, convert it",
                    var peak when IsTiny(peak, rating) =>
                        $"{feeder}; if the load is in MW, or is a shape that needs annual_kwh, convert it",
                    < 0.01 when !load.IsConstant => "; if it is a shape, add annual_kwh or peak_kw",
                    _ => null,
                };
                if (doubt is not null)
                {
                    findings.Warning(
                        $"nodes.{name}.loads.{carrier}",
                        Invariant($"the {carrier} load of '{name}' peaks at {load.Max:#,0.#####} kW{doubt}")
                    );
                }
            }
        }
    }

    /// <summary>The summed ratings of what can feed a node; null if any has none, or if they are zero on purpose.</summary>
    private double? Supply(string node)
    {
        var isPooled = site.IsPooled(Carrier.Electricity);
        if (isPooled && site.Nodes.Count > 1)
        {
            return null;
        }

        double?[] ratings =
        [
            .. site.Grid.Where(grid => grid.Node == node).Select(grid => grid.Kva ?? grid.ImportLimitKw),
            .. branchRatings[node],
        ];
        return ratings.Contains(null) || ratings.Sum() == 0 ? null : ratings.Sum();
    }

    private void Equipment()
    {
        foreach (var (name, technology) in site.Technologies)
        {
            var isCandidate = site.Nodes.Values.Any(node => node.Candidates.ContainsKey(name));
            if (!isCandidate && !site.Nodes.Values.Any(node => node.Existing.ContainsKey(name)))
            {
                findings.Warning($"technologies.{name}", $"no node has '{name}'; add it to a node's candidates or existing, or remove it");
            }

            if (isCandidate && technology.CostFixed == 0 && technology.FreeSizes.All(size => size is { Cost: 0, Upkeep: 0 }))
            {
                findings.Warning(
                    $"technologies.{name}",
                    $"'{name}' is a candidate that costs nothing to buy, so its size will mean little; "
                        + $"add cost_per_{technology.MainSize.Measure.ToLowerInvariant()}"
                );
            }

            if (technology.Lifetime > 100)
            {
                findings.Warning(
                    $"technologies.{name}.lifetime",
                    Invariant($"'{name}' lasts {technology.Lifetime} years; if that counts hours or cycles, convert it to years")
                );
            }

            if (
                technology.Resource is { Kind: ResourceKind.Sun, Yield: { IsConstant: false } sun }
                && site.Timeline.Hours >= 24
                && site.Assumptions.All(assumed => assumed.Key != $"Yield {name}")
                && Mean(sun, step => site.Timeline[step].Hour is >= 23 or < 3) > 0.1 * Mean(sun)
            )
            {
                findings.Warning(
                    $"technologies.{name}.yield",
                    $"'{name}' yields between 23:00 and 03:00; "
                        + "if its series is in UTC, give it timestamps with offsets and set time.zone, or shift it to local time"
                );
            }
        }
    }

    private void Billing()
    {
        if (GridSupply.IsFree(site))
        {
            var remedy = GridSupply.RemedyOfFree(site);
            findings.Warning("grid", $"no tariff is used: the grid names none, so its electricity is free; {remedy}");
        }
        else if (site.Tariffs.Count > 0 && site.Grid.Count == 0 && site.Nodes.Values.All(node => node.Tariff is null))
        {
            findings.Warning(
                "tariffs",
                "no tariff is used: the case has no grid, so the site is isolated; "
                    + $"to pay one, write grid: {{tariff: {site.Tariffs.Keys.First()}}}"
            );
        }
    }

    private void Islands()
    {
        if (site.Grid.Count > 0 && GridSupply.CutOff(site, withCandidates: true) is [var first, .. var rest])
        {
            var others = rest.Count > 0 ? $", like {IO.Wording.Count(rest.Count, "other loaded node")}" : "";
            var doubt = $"'{first}' has no path to a grid, so it is an island{others}; if that is not meant, add or close a line";
            findings.Warning($"nodes.{first}", doubt);
        }
    }

    private double Mean(Series series, Func<int, bool>? when = null) =>
        series.IsConstant ? series.Max : Enumerable.Range(0, site.Timeline.Steps).Where(when ?? (_ => true)).Average(step => series[step]);
}
