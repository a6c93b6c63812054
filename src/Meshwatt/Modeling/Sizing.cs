using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling;

/// <summary>Makes the decisions of what to buy: sizes, whole units, fixed costs and minimum sizes.</summary>
/// <param name="site">The case.</param>
/// <param name="problem">Takes the variables and constraints.</param>
/// <param name="start">Sizes from which to start the search.</param>
internal sealed class Sizing(Site site, Problem problem, IReadOnlyList<PlannedSize> start)
{
    private const double TypicalStorageHours = 2;

    private readonly List<(string Name, Linear Count)> counts = [];
    private readonly double typicalKw = site.Nodes.Values.Select(Peak).Where(peak => peak > 0).DefaultIfEmpty(100).Average();

    /// <summary>Every existing or candidate technology at every node, with sizes to choose or, given a design, as it has them.</summary>
    public IReadOnlyList<Asset> Assets(IReadOnlyList<PlannedSize>? design)
    {
        var given = design?.ToDictionary(size => (size.Node, size.Technology));
        var assets = new List<Asset>();
        foreach (var (place, node) in site.Nodes)
        {
            foreach (var name in node.Existing.Keys.Union(node.Candidates.Keys))
            {
                var asset = new Asset(place, name, site.Technologies[name], node.Existing.GetValueOrDefault(name))
                {
                    Scale = Math.Max(Peak(node), typicalKw / 2),
                    NewKw = 0,
                    NewKwh = 0,
                    Bought = 0,
                };
                assets.Add(
                    given is not null ? Fixed(asset, given.GetValueOrDefault((place, name)))
                    : node.Candidates.TryGetValue(name, out var candidate) ? Chosen(asset, candidate)
                    : asset
                );
            }
        }

        foreach (var group in counts.GroupBy(count => count.Name, count => count.Count).Where(group => group.Count() > 1))
        {
            var total = problem.Variable(new(group.Key), new(SharedRole.IntegerTotal, 1), integer: true);
            problem.Require(new(group.Key), total == Linear.Sum(group));
        }

        return assets;
    }

    private static double Peak(Node node) =>
        node.Loads.Values.Select(load => load.Max).DefaultIfEmpty().Max()
        + node.Vehicles.Values.Sum(fleet => fleet.MostChargeKw)
        + node.Zones.Values.Sum(zone => zone.TypicalKw);

    private static Asset Fixed(Asset asset, PlannedSize? size) =>
        size is null
            ? asset
            : asset with
            {
                NewKw = size.NewKw,
                NewKwh = size.NewKwh ?? 0,
                Bought = size.NewKw > 0 || size.NewKwh > 0 ? 1 : 0,
            };

    /// <summary>The sizes to choose, the main one first.</summary>
    private SizeChoice[] Choices(Asset asset, Candidate candidate)
    {
        var before = start.FirstOrDefault(size => (size.Node, size.Technology) == (asset.Node, asset.Name));
        var power = asset.Technology.Power;
        var kw = new SizeChoice("kw", power.Unit, power.Minimum, candidate.MaxKw, asset.Scale, before?.NewKw);
        if (asset.Technology.Store is not { Size: var energy } store)
        {
            return [kw];
        }

        var kwh = new SizeChoice("kwh", energy.Unit, energy.Minimum, candidate.MaxKwh, TypicalStorageHours * asset.Scale, before?.NewKwh);
        return store.KwPerKwh is { } rate ? [kwh.LimitedBy(kw, rate)] : [kwh, kw];
    }

    private Asset Chosen(Asset asset, Candidate candidate)
    {
        var (technology, dimensions) = (asset.Technology, Choices(asset, candidate));
        var columns = dimensions.Select(dimension => Column(asset, dimension, candidate.MaxUnits)).ToList();
        if (columns.Exists(column => column.IsZero) && asset.Existing is null)
        {
            return asset;
        }

        var sizes = dimensions.Zip(columns, (dimension, column) => column * (dimension.Unit ?? 1)).ToList();
        Linear bought = 0;
        var hasFixedCost = technology.CostFixed > 0 || technology.Overhaul?.CostFixed > 0;
        var hasMinimum = Array.Exists(dimensions, dimension => dimension.Least > (dimension.Unit ?? 0));
        if ((hasFixedCost || hasMinimum) && columns.Exists(column => !column.IsZero))
        {
            bought = problem.Indicator(new($"{asset.Node}.{asset.Name}.bought"), columns.Where(column => !column.IsZero));
            counts.Add(($"{asset.Name}.sites", bought));
            foreach (var (dimension, size) in dimensions.Zip(sizes).Where(each => each.First.Least > 0))
            {
                problem.Require(new($"{asset.Node}.{asset.Name}.min_{dimension.Name}"), size >= dimension.Least * bought);
            }
        }

        var (newKw, newKwh) = technology.Store switch
        {
            null => (sizes[0], asset.NewKwh),
            { KwPerKwh: { } rate } => (rate * sizes[0], sizes[0]),
            _ => (sizes[1], sizes[0]),
        };
        return asset with { NewKw = newKw, NewKwh = newKwh, Bought = bought, HasNew = bought.IsConstant ? null : bought };
    }

    private Linear Column(Asset asset, SizeChoice dimension, int? maxUnits)
    {
        var (unit, whole) = (dimension.Unit ?? 1, dimension.Unit is not null);
        var most = (dimension.Most ?? double.PositiveInfinity) / unit;
        var key = whole && maxUnits <= most ? "max_units" : dimension.LimitKey;
        most = whole ? Math.Min(Math.Floor(most + 1e-9), maxUnits ?? double.PositiveInfinity) : most;
        if (most == 0)
        {
            return 0;
        }

        var family = new NamedGroup(
            $"{asset.Node}.{asset.Name}.new_{(whole ? "units" : dimension.Name)}",
            $"{key} of {asset.Name} at {asset.Node}"
        );
        var scale = Math.Min(most, Math.Max(dimension.Scale / unit, whole ? 1 : 0));
        var column = problem.Variable(
            family,
            new(SharedRole.Capacity, scale) { Start = dimension.Start / unit },
            upper: most,
            integer: whole
        );
        if (whole)
        {
            counts.Add(($"{asset.Name}.{dimension.Name}_units", column));
        }

        return column;
    }

    /// <summary>The range within which one size of a candidate is chosen.</summary>
    private sealed record SizeChoice(string Name, double? Unit, double Least, double? Most, double Scale, double? Start)
    {
        public string LimitKey { get; private init; } = $"max_{Name}";

        /// <summary>Adds the limits on another dimension that is <paramref name="ratio"/> times this one.</summary>
        public SizeChoice LimitedBy(SizeChoice other, double ratio)
        {
            var limited = this with { Unit = Unit ?? other.Unit / ratio, Least = Math.Max(Least, other.Least / ratio) };
            return other.Most / ratio < (Most ?? double.PositiveInfinity)
                ? limited with
                {
                    Most = other.Most / ratio,
                    LimitKey = other.LimitKey,
                }
                : limited;
        }
    }
}
