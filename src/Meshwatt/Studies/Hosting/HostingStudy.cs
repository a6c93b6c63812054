using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;
using Meshwatt.Studies.Plans;
using Meshwatt.Studies.PowerFlows;

namespace Meshwatt.Studies.Hosting;

/// <summary>
/// The most new PV that each node, and the whole network, takes at full output and unity power factor, by the exact AC power flow.
/// </summary>
internal sealed class HostingStudy
{
    /// <summary>Beyond this many sites, the slopes that place PV would fill the memory.</summary>
    private const int MostPlacedSites = 1000;

    /// <summary>Where the search for an amount starts, if no load suggests a size.</summary>
    private const double UsualKw = 100;

    private const double LeastSearchShare = 0.5;

    private readonly Site site;
    private readonly Headroom headroom;
    private readonly Budget clock;

    /// <summary>What is left for the search, once time is kept back for the AC check of every step.</summary>
    private readonly Budget budget;
    private readonly List<string> warnings = [];

    private HostingStudy(Site site, string? technology, Budget clock)
    {
        (this.site, this.clock) = (site, clock);
        var (schedule, traces) = (Schedule.Horizon(site.Timeline), PowerFlowStudy.Demands(site));
        double[] Output(Technology source, double kw)
        {
            var yield = source.Resource!.Yield;
            return [.. schedule.Steps.Select(step => kw * yield[step] * source.Available[step])];
        }

        foreach (
            var (node, name, existing) in site.Nodes.SelectMany(node =>
                node.Value.Existing.Select(each => (node.Key, each.Key, each.Value))
            )
        )
        {
            if (site.Technologies[name] is { GivesRenewableElectricity: true } source)
            {
                traces[new(Element.Device, node, name, Quantity.Injection, Carrier.Electricity)] = Output(source, existing.Kw ?? 0);
            }
        }

        double[] sun = technology is null ? [.. schedule.Steps.Select(_ => 1.0)] : Output(site.Technologies[technology], 1);
        headroom = new(site, new(schedule, traces), sun, StopIfOverdue);
        var checkingSeconds = clock.Elapsed.TotalSeconds * schedule.Steps.Count / Math.Max(1, headroom.Steps.Count);
        budget = clock.Part(Math.Max(LeastSearchShare, 1 - (checkingSeconds / (clock.SecondsLeft + 1))));
    }

    /// <summary>The PV technologies of a case, those that are candidates first.</summary>
    public static IEnumerable<string> Technologies(Site site) =>
        site
            .Technologies.Where(each => each.Value.GivesSolarElectricity)
            .Select(each => each.Key)
            .OrderByDescending(name => site.Nodes.Values.Any(node => node.Candidates.ContainsKey(name)));

    /// <param name="site">A case with a grid.</param>
    /// <param name="technology">The PV whose yield to use; null for full output in every step.</param>
    /// <param name="options">The threads and the time limit.</param>
    /// <param name="cancellation">Ends the study as the time limit does.</param>
    public static HostingResult Run(Site site, string? technology, PlanOptions options, CancellationToken cancellation) =>
        new HostingStudy(site, technology, new(options.TimeLimit.TotalSeconds, cancellation)).Solve(technology, options.Threads);

    private HostingResult Solve(string? technology, int threads)
    {
        var circuit = headroom.Circuit;
        var fed = site.Grid.Where(grid => grid.Available.Max > 0).Select(grid => circuit.Islands[circuit.BusOf(grid.Node)]).ToHashSet();
        var nodes = site.Nodes.Keys.Where(node => fed.Contains(circuit.Islands[circuit.BusOf(node)])).ToList();
        int[] buses = [.. nodes.Select(circuit.BusOf).Distinct()];

        // Time is kept back for the network as a whole.
        var (alone, share) = (new HostingCapacity[circuit.Buses.Count], budget.Part(0.7));
        var guess = nodes.Select(Peak).Where(peak => peak > 0).DefaultIfEmpty(UsualKw).Average();
        Workers.Each(buses, threads, bus =>
        {
            StopIfOverdue();
            alone[bus] = new Growth(headroom, headroom.Likeliest, share).Largest(Shares([(bus, 1)]), guess);
        });

        var sites = Sites(nodes, node => alone[circuit.BusOf(node)].Kw is not null);
        var byLoad = sites.Exists(node => Peak(node) > 0);
        var evenShares = sites.ToDictionary(node => node, node => byLoad ? Peak(node) / sites.Sum(Peak) : 1.0 / sites.Count);
        var (even, placedShares, placed) = Together(
            Shares(evenShares.Select(each => (circuit.BusOf(each.Key), each.Value))),
            [.. sites.Select(circuit.BusOf).Distinct().Select(bus => (bus, alone[bus]))],
            guess
        );
        var hosting = new HostingReport(technology, [.. nodes.Select(Row)], even, placed);
        warnings.AddRange(Caveats(hosting, [.. site.Nodes.Keys.Except(nodes)]));
        var ac = Proof(Growth.Times(placedShares, placed.Kw ?? 0));
        if (!ac.Passed && placed.IsProved)
        {
            warnings.Add(
                "The limits that the AC flow finds broken are broken without new PV too, "
                    + "and none of these amounts makes them worse. meshwatt powerflow shows them."
            );
        }

        return new(site, hosting, ac) { StudyWarnings = [.. warnings, .. DemandFacts.LeftOut(site)], Seconds = clock.Elapsed.TotalSeconds };

        // Nodes without lines between them share one bus, and so its part.
        NodeHosting Row(string node) =>
            evenShares.TryGetValue(node, out var part)
                ? new(
                    node,
                    alone[circuit.BusOf(node)],
                    part * even.Kw,
                    (circuit.Buses.Count == 1 ? part : placedShares[circuit.BusOf(node)]) * placed.Kw
                )
                : new(node, alone[circuit.BusOf(node)], null, null);
    }

    private void StopIfOverdue()
    {
        if (clock.IsOverdue)
        {
            throw new NoPlanException(
                NoPlanReason.Stopped,
                clock.IsCancelled
                    ? "The study was stopped before every node had been tried."
                    : "The time limit came before every node had been tried. Raise --time-limit, or shorten time.hours."
            );
        }
    }

    private double Peak(string node) => site.Nodes[node].Loads.GetValueOrDefault(Carrier.Electricity)?.Max ?? 0;

    private double[] Shares(IEnumerable<(int Bus, double Share)> parts)
    {
        var shares = new double[headroom.Circuit.Buses.Count];
        foreach (var (bus, share) in parts)
        {
            shares[bus] += share;
        }

        return shares;
    }

    /// <summary>The nodes that offer PV, else those with a load, else all; less those at which nothing limits it.</summary>
    private List<string> Sites(List<string> nodes, Func<string, bool> isLimited)
    {
        var offered = nodes.FindAll(node => site.Nodes[node].Candidates.Keys.Any(name => site.Technologies[name].GivesSolarElectricity));
        var sites =
            offered.Count > 0 ? offered
            : nodes.FindAll(node => Peak(node) > 0) is [_, ..] loaded ? loaded
            : nodes;
        if (sites.Any(isLimited) && sites.FindAll(node => !isLimited(node)) is [_, ..] free)
        {
            warnings.Add(
                $"The network's total leaves out {Few(free)}, where no voltage or rating limits PV. Give the grid its kva, "
                    + "and each branch its rating or impedance."
            );
        }

        return [.. sites.Where(isLimited)];
    }

    private (HostingCapacity Even, double[] Shares, HostingCapacity Placed) Together(
        double[] evenShares,
        List<(int Bus, HostingCapacity Alone)> sites,
        double guess
    )
    {
        if (sites.Count == 0)
        {
            return (new(null, null, true), evenShares, new(null, null, true));
        }

        var growth = new Growth(headroom, headroom.Likeliest, budget);
        var (even, largest) = (growth.Largest(evenShares, guess), sites.MaxBy(each => each.Alone.Kw));
        var (shares, start) =
            largest.Alone is { IsProved: true } one && one.Kw > even.Kw ? (Shares([(largest.Bus, 1)]), one) : (evenShares, even);
        if (sites.Count > MostPlacedSites || start.Kw is null)
        {
            warnings.AddRange(
                start.Kw is null
                    ? []
                    :
                    [
                        Invariant($"With more than {MostPlacedSites:N0} sites PV is not moved among them, ")
                            + Invariant($"so the network may take more than its total here. List PV as a candidate at fewer nodes."),
                    ]
            );
            return (even, shares, start);
        }

        var (best, placed) = new Placement(
            headroom,
            growth,
            [.. sites.Where(each => each.Alone.Kw > 0).Select(each => (each.Bus, each.Alone.Kw!.Value))],
            budget
        ).Improve(shares, start);
        return (even, best, placed);
    }

    /// <summary>The AC check of every step, with the network's whole amount in place.</summary>
    private AcReport Proof(double[] kw)
    {
        var summary = headroom.NewSummary();
        foreach (var flow in Enumerable.Range(0, site.Timeline.Steps).SelectMany(step => headroom.Flows(kw, step, _ => true)))
        {
            summary.Add(flow, AcLimits.Broken(site, flow));
        }

        return summary.ToReport();
    }

    private IEnumerable<string> Caveats(HostingReport hosting, List<string> unfed)
    {
        if (hosting.Technology is null)
        {
            yield return "The case has no pv technology, so PV is taken to give its full kW in every step, "
                + "even at the lightest load. Add one with a yield or weather for real sun.";
        }
        else if (headroom.Steps.Count == 0)
        {
            yield return $"{hosting.Technology} yields nothing in any step with a grid, so nothing limits it. Choose a horizon with sun.";
        }

        if (unfed.Count > 0)
        {
            yield return $"No grid reaches {Few(unfed)}, so hosting capacity is not given there.";
        }

        if (site.Nodes.Values.SelectMany(node => node.Existing.Keys).Any(name => !site.Technologies[name].GivesRenewableElectricity))
        {
            yield return "Existing PV and wind run at full yield. Other equipment does not run.";
        }

        if (site.Network.Branches.Any(branch => branch is { IsCandidate: true, Choice: null } and not Pipe))
        {
            yield return "Candidate branches are not built. To test a plan's network, add --design with its result.json.";
        }

        var (cause, remedy) = budget.IsCancelled ? ("The study was stopped on request", "") : ("The time ran out", " Raise --time-limit.");
        if (hosting.Nodes.Select(node => node.Alone).Append(hosting.Even).Append(hosting.Placed).Any(capacity => !capacity.IsProved))
        {
            yield return $"{cause}, so the amounts that are marked as not proved were tested only on the steps likeliest to "
                + $"fail, and may be too high.{remedy}";
        }
        else if (budget.IsSpent)
        {
            yield return $"{cause} while PV was being placed, so the network may take more in all.{remedy}";
        }
    }

    private static string Few(List<string> names) =>
        Prose.List(names.Count > 6 ? [.. names.Take(5), Invariant($"{names.Count - 5} more nodes")] : names);
}
