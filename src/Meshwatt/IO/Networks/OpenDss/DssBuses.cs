namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>
/// What an OpenDSS script leaves unsaid of its buses: the voltage of each, and the phases that reach it. Adds them as nodes.
/// </summary>
internal sealed class DssBuses
{
    /// <summary>Rated voltages this close are one level.</summary>
    private const double SameLevel = 0.03;

    /// <summary>A voltage base farther off than this is not meant for a bus.</summary>
    private const double FarthestBase = 0.15;

    private static readonly double Root3 = Math.Sqrt(3);

    private readonly ImportedNetwork network;
    private readonly DssScript script;
    private readonly ILookup<string, string> neighbours;
    private readonly ILookup<string, (DssTransformer Unit, DssTransformer.Winding Winding)> windings;
    private readonly HashSet<(string Bus, int Node)> live;
    private readonly HashSet<(string Bus, int Node)> earthed;
    private readonly HashSet<string> splitPhase = [];

    public DssBuses(ImportedNetwork network, DssScript script, List<DssLink> links, List<DssTransformer> units, List<DssReactance> shunts)
    {
        (this.network, this.script) = (network, script);
        neighbours = BothWays(links.Select(link => (link.From, link.To)));
        windings = units.SelectMany(unit => unit.Windings.Select(winding => (unit, winding))).ToLookup(end => end.winding.Node);
        earthed = [.. shunts.SelectMany(shunt => shunt.Earthed.Select(node => (shunt.From, node)))];
        var sources = script.All("vsource").Select(source => new DssSource(source)).ToList();

        // The phases of a transformer's windings meet at a place of its own.
        var conductors = links.SelectMany(link => link.Phases.Select(i => ((link.From, link.FromNodes[i]), (link.To, link.ToNodes[i]))));
        var cores = windings.SelectMany(ends =>
            ends.SelectMany(end => end.Winding.Phases.Select(node => ((ends.Key, node), (end.Unit.Element.Label, -1))))
        );
        var fed = sources.SelectMany(source => source.Nodes.Select(node => (source.Bus, node)));
        live = [.. Reached(BothWays<(string, int)>(conductors.Concat(cores)), fed)];
        FindVoltages(sources);
    }

    public static bool IsPhase(int node) => node is >= 1 and <= 3;

    /// <summary>Whether a bus's two phases are the ends of one winding, and so opposite.</summary>
    public bool IsSplitPhase(string bus) => splitPhase.Contains(bus);

    /// <summary>Whether a node is a neutral that nothing earths at its bus.</summary>
    public bool IsFloating(string bus, int node) => node > 3 && !earthed.Contains((bus, node));

    /// <summary>Whether a source reaches a bus. If not, the element there is named as left out.</summary>
    public bool Reaches(string bus, DssElement element)
    {
        if (!network.Nodes.ContainsKey(bus))
        {
            network.Note("Elements that no line or transformer joins to a source are left out", element.Label);
        }

        return network.Nodes.ContainsKey(bus);
    }

    /// <summary>The conductors of a link that are on phases that reach it.</summary>
    public int[] LivePhases(DssLink link)
    {
        int[] fed = [.. link.Phases.Where(i => live.Contains((link.From, link.FromNodes[i]))).DistinctBy(i => link.FromNodes[i])];
        if (fed.Length == 0)
        {
            network.Note(
                "These are on phases that do not reach their bus, and so dead in OpenDSS, but are taken as fed",
                link.Element.Label
            );
        }

        return fed.Length > 0 ? fed : link.Phases;
    }

    /// <summary>The voltage between two nodes of a bus at 1 pu.</summary>
    public double KvBetween(string bus, int first, int second) =>
        network.Nodes[bus]
        * (IsPhase(first), IsPhase(second)) switch
        {
            (true, true) when first != second => IsSplitPhase(bus) ? 2 / Root3 : 1,
            (true, false) or (false, true) => 1 / Root3,
            _ => 0,
        };

    /// <summary>The line-to-line voltage of the three-phase system in which a winding would have its rated voltage.</summary>
    public double SystemKv(DssTransformer unit, DssTransformer.Winding winding) => SystemKv(unit, winding, IsSplitPhase(winding.Node));

    private static ILookup<T, T> BothWays<T>(IEnumerable<(T, T)> pairs) =>
        pairs.SelectMany(pair => new[] { pair, (pair.Item2, pair.Item1) }).ToLookup(pair => pair.Item1, pair => pair.Item2);

    private static List<T> Reached<T>(ILookup<T, T> next, IEnumerable<T> starts)
    {
        var seen = new HashSet<T>();
        var found = starts.Where(seen.Add).ToList();
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(next[found[i]].Where(seen.Add));
        }

        return found;
    }

    private double SystemKv(DssTransformer unit, DssTransformer.Winding winding, bool isSplit)
    {
        // In a four-wire delta, the centre-tapped winding as a whole lies between two phases.
        var isHalfOfDelta =
            unit.IsCentreTapped
            && winding != unit.Windings[0]
            && !isSplit
            && windings[winding.Node].Any(end => end.Winding.IsBetweenPhases);
        return winding.Kv
            * (
                unit.Element.Phases > 1 ? 1
                : winding.IsBetweenPhases
                    ? isSplit ? Root3 / 2
                        : 1
                : isHalfOfDelta ? 2
                : Root3
            );
    }

    /// <summary>The voltage spreads from the sources, and changes at each transformer.</summary>
    private void FindVoltages(List<DssSource> sources)
    {
        var bases = script.Option("voltagebases") is { } list ? DssFiles.Numbers(list) : [];
        double Nearest(double kv) =>
            bases.Where(each => Math.Abs((each / kv) - 1) < FarthestBase).OrderBy(each => Math.Abs(each - kv)).FirstOrDefault(kv);
        sources.ForEach(source => AddLevel(source.Bus, Nearest(source.Kv), isSplit: false));
        for (var i = 0; i < network.Nodes.Count; i++)
        {
            var (bus, kv) = network.Nodes.GetAt(i);
            foreach (var (unit, fed) in windings[bus])
            {
                foreach (var winding in unit.Windings.Where(winding => !network.Nodes.ContainsKey(winding.Node)))
                {
                    var isAlone = unit.Element.Phases == 1 && Enumerable.Range(1, 3).Count(node => live.Contains((winding.Node, node))) < 3;
                    var isRegulator = Math.Abs((winding.Kv / fed.Kv) - 1) < SameLevel;
                    var hasTwoEnds = winding.IsBetweenPhases || (unit.IsCentreTapped && winding != unit.Windings[0]);
                    var isSplit = isAlone && (isRegulator ? IsSplitPhase(bus) : hasTwoEnds);
                    var rated = SystemKv(unit, winding, isSplit);
                    var isSameLevel = Math.Abs((rated / kv) - 1) < SameLevel || Math.Abs((rated / SystemKv(unit, fed)) - 1) < 1e-9;
                    AddLevel(winding.Node, isSameLevel ? kv : Nearest(rated), isSplit);
                }
            }
        }
    }

    /// <summary>Buses that lines join share one voltage, so a base that is set for one of them holds for all.</summary>
    private void AddLevel(string first, double kv, bool isSplit)
    {
        if (network.Nodes.ContainsKey(first))
        {
            return;
        }

        var buses = Reached(neighbours, [first]);
        var stated = buses.Select(bus => script.BusBases.GetValueOrDefault(bus)).Where(each => each > 0).DefaultIfEmpty(kv).ToList();
        if (stated.Max() > 1.001 * stated.Min())
        {
            network.Note("Buses that lines join have one voltage base, the first that SetkVBase gives any of them", first);
        }

        foreach (var bus in buses)
        {
            network.AddNode(bus, stated[0]);
        }

        splitPhase.UnionWith(isSplit ? buses : []);
    }
}
