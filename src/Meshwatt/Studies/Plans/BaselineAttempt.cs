using Meshwatt.Domain;

namespace Meshwatt.Studies.Plans;

/// <summary>One way for the site to do without the plan.</summary>
/// <param name="Allowed">The technologies that it may buy.</param>
/// <param name="HoldsReserve">False where it gives up the case's reserve.</param>
internal sealed record BaselineAttempt(IReadOnlyList<string> Allowed, bool HoldsReserve)
{
    public static BaselineAttempt AsItIs { get; } = new([], HoldsReserve: true);

    /// <summary>In the order in which they are tried. The reserve is given up only where nothing that may be bought can hold it.</summary>
    public static List<BaselineAttempt> For(Site site, bool hasReserve)
    {
        var offered = site.Nodes.Values.SelectMany(node => node.Candidates.Keys).Distinct().ToList();
        var conventional = offered.Where(name => site.Technologies[name].IsConventional(site)).ToList();
        List<List<string>> purchases =
            site.Baseline.Candidates is { } named
                ?
                [
                    [.. offered.Intersect(named)],
                ]
            : conventional.Count > 0
                ?
                [
                    [],
                    conventional,
                ]
            :
            [
                [],
            ];
        bool[] reserves = hasReserve ? [true, false] : [true];
        return [.. reserves.SelectMany(holds => purchases.Select(allowed => new BaselineAttempt(allowed, holds)))];
    }

    public string Buying(Site site) =>
        (Allowed.Count == 0 ? "the site as it is" : $"the site buying only {Prose.List(Allowed)}")
        + (site.Baseline.Tariff is { } tariff ? $" on tariff {tariff}" : "");

    public string Describe(Site site) => HoldsReserve ? Buying(site) : $"{Buying(site)}, without the reserve that it cannot hold";

    /// <summary>Other candidates stay, at a limit of 0, so that the baseline lists the same equipment as the plan.</summary>
    public Site Restrict(Site site)
    {
        var isBilled = site.Grid.Any(connection => connection.Tariff is not null) || site.Nodes.Values.Any(node => node.Tariff is not null);
        string? Tariff(string? own) => own is null ? null : site.Baseline.Tariff ?? own;
        return site with
        {
            Goals = HoldsReserve ? site.Goals.ReserveAlone() : new(),
            Network = site.Network.WithoutPurchases(),
            Grid =
            [
                .. site.Grid.Select(connection => connection with { Tariff = isBilled ? Tariff(connection.Tariff) : site.Baseline.Tariff }),
            ],
            Nodes = new OrderedDictionary<string, Node>(
                site.Nodes.Select(node =>
                    KeyValuePair.Create(
                        node.Key,
                        node.Value with
                        {
                            Tariff = Tariff(node.Value.Tariff),
                            Candidates = new OrderedDictionary<string, Candidate>(
                                node.Value.Candidates.Select(each =>
                                    Allowed.Contains(each.Key)
                                        ? each
                                        : KeyValuePair.Create(each.Key, new Candidate { MaxKw = 0, MaxKwh = 0 })
                                )
                            ),
                        }
                    )
                )
            ),
        };
    }
}
