using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>
/// Holds the kWh that each failure loses between two limits that need no dispatch. It loses at least the load of the nodes that trip,
/// that of the parts which nothing can feed, and what the sources of each island fall short by. It loses at most all the load.
/// </summary>
internal sealed class LostEnergyAudit(Books books, IReadOnlyList<PlannedSize> sizes)
{
    /// <summary>In kWh for one failure.</summary>
    private const double Rounding = 1e-3;

    private readonly Site site = books.Site;
    private readonly Dictionary<(double From, double To), Dictionary<string, double>> asked = [];

    public void Run(ContingencyReport report)
    {
        var (hours, what) = (report.Failure.RepairHours!.Value, $"the kWh that one loss of {report.Failure.Title} leaves unserved");
        var switched = report.Trips.Count == 0 ? 0 : Math.Min(site.Network.SwitchingHours, hours);
        var (before, after, lost) = (Asked(0, switched), Asked(switched, hours), report.UnservedKwh / report.PerYear);
        var least =
            report.Trips.Sum(node => before[node])
            + PartsWithoutGrid(report).Sum(part => Math.Max(0, part.Sum(node => after[node]) - Supply(report, part, hours - switched)));
        books.Checks.AtLeast(what, lost + Rounding, least, "what its trip and its islands must lose");
        books.Checks.AtMost(what, lost - Rounding, before.Values.Sum() + after.Values.Sum(), "all the load until its repair");
    }

    /// <summary>Each node's electricity between two times since a failure, as the mean over all starts.</summary>
    private Dictionary<string, double> Asked(double from, double to)
    {
        if (asked.TryGetValue((from, to), out var known))
        {
            return known;
        }

        var (timeline, starts) = (site.Timeline, books.Schedule.Stretches.Sum(stretch => stretch.Weight * stretch.Count));
        var hours = new double[timeline.Steps];
        for (var since = (int)(from / timeline.StepHours); since * timeline.StepHours < to; since++)
        {
            var length = Math.Min(to, (since + 1) * timeline.StepHours) - Math.Max(from, since * timeline.StepHours);
            foreach (var stretch in books.Schedule.Stretches)
            {
                foreach (var start in stretch.Members.SelectMany(first => Enumerable.Range(first, stretch.Count)))
                {
                    hours[(start + since) % timeline.Steps] += length * stretch.Weight / (stretch.Members.Count * starts);
                }
            }
        }

        int[] steps = [.. Enumerable.Range(0, hours.Length).Where(step => hours[step] > 0)];
        return asked[(from, to)] = site.Nodes.ToDictionary(
            node => node.Key,
            node => node.Value.Loads.TryGetValue(Carrier.Electricity, out var kw) ? steps.Sum(step => hours[step] * kw[step]) : 0
        );
    }

    /// <summary>The sets of nodes that the switching leaves joined to each other and to no connection.</summary>
    private IEnumerable<HashSet<string>> PartsWithoutGrid(ContingencyReport report)
    {
        var (failure, dead) = (report.Failure, report.Dead.ToHashSet());
        var joints = site.IsPooled(Carrier.Electricity)
            ? site.Nodes.Keys.Zip(site.Nodes.Keys.Skip(1))
            : site
                .Network.InService()
                .Concat(site.Network.Branches.Where(branch => report.Closes.Contains(branch.Name)))
                .Where(branch =>
                    branch is not Pipe && !(failure.Kind is FailureKind.Line or FailureKind.Transformer && branch.Name == failure.Name)
                )
                .Select(branch => (First: branch.From, Second: branch.To));
        var links = joints
            .Where(joint => !dead.Contains(joint.First) && !dead.Contains(joint.Second))
            .SelectMany(joint => new[] { joint, (First: joint.Second, Second: joint.First) })
            .ToLookup(link => link.First, link => link.Second);
        var seen = new HashSet<string>();
        foreach (var root in site.Nodes.Keys.Where(seen.Add))
        {
            HashSet<string> part = [root];
            for (var next = new Queue<string>(part); next.TryDequeue(out var node); )
            {
                foreach (var far in links[node].Where(seen.Add))
                {
                    part.Add(far);
                    next.Enqueue(far);
                }
            }

            if (
                dead.Contains(root)
                || !site.Grid.Any(grid => part.Contains(grid.Node) && !(failure.Kind == FailureKind.Grid && grid.Name == failure.Name))
            )
            {
                yield return part;
            }
        }
    }

    /// <summary>No less than the kWh that an island's sources can give.</summary>
    private double Supply(ContingencyReport report, HashSet<string> part, double hours)
    {
        var sources = sizes
            .Where(size => part.Contains(size.Node) && !report.Dead.Contains(size.Node))
            .Select(size => (Size: size, Technology: site.Technologies[size.Technology]))
            .Where(each => each.Technology.GivesElectricity)
            .ToList();
        double Kw(PlannedSize size, Technology technology) =>
            report.Failure is { Kind: FailureKind.Unit } failure && (failure.Node, failure.Name) == (size.Node, size.Technology)
                ? Math.Max(0, size.Kw - (Failure.UnitKwOf(technology) ?? size.Kw))
                : size.Kw;
        return !sources.Exists(each => each.Technology.FormsGrid) ? 0
            : site.Network.Injections.Any(injection => part.Contains(injection.Node)) ? double.PositiveInfinity
            : sources.Sum(each =>
                Math.Min(
                    hours * Kw(each.Size, each.Technology) * (each.Technology.Resource?.Yield.Max ?? 1),
                    each.Technology.PowerNeedsOtherCarrier ? double.PositiveInfinity : each.Size.Kwh ?? double.PositiveInfinity
                )
            );
    }
}
