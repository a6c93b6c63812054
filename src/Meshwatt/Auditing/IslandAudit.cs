using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Checks the steps in which the grid is out: what may run, the fuel on site, and the price of being able to island.</summary>
internal static class IslandAudit
{
    public static void Run(Books books, IReadOnlyList<PlannedSize> sizes)
    {
        var site = books.Site;
        var there = site.Grid.ToDictionary(grid => grid.Name, grid => books.Schedule.OwnValues(grid.Available));
        int Island(string node) => books.Circuit.Islands[books.Circuit.BusOf(node)];
        Func<int, bool> CutOff(string node)
        {
            var own = site.Grid.Where(grid => Island(grid.Node) == Island(node)).Select(grid => there[grid.Name]).ToList();
            return step => own.Count > 0 && own.TrueForAll(available => available[step] == 0);
        }

        double[] Power(PlannedSize size) => books.Injection(Element.Device, size.Node, size.Technology, Carrier.Electricity);
        var sources = sizes
            .Where(size =>
                site.Technologies.GetValueOrDefault(size.Technology) is { GivesElectricity: true } && site.Nodes.ContainsKey(size.Node)
            )
            .ToList();
        foreach (var size in sources.Where(size => site.Technologies[size.Technology].IsForEmergencies))
        {
            var (kw, isCutOff) = (Power(size), CutOff(size.Node));
            books.Checks.Zero(
                $"the output of {size.Technology} at {size.Node}",
                step => isCutOff(step) ? 0 : kw[step],
                "it is emergency_only, and no grid is out"
            );
        }

        foreach (var island in sources.GroupBy(size => Island(size.Node)))
        {
            CheckFormed(books, [.. island]);
        }

        foreach (var grid in site.Grid.Where(grid => grid.IslandingCost > 0))
        {
            var isCutOff = CutOff(grid.Node);
            var formsAfterFailure =
                Failure.ShapePlan(site)
                && sources.Exists(size =>
                    Island(size.Node) == Island(grid.Node) && site.Technologies[size.Technology].FormsGrid && size.Kw > 2e-6
                );
            if (
                grid.OwnsIslanding == true
                || site.Goals.ReliesOnIsland
                || formsAfterFailure
                || sources.Exists(size =>
                    Island(size.Node) == Island(grid.Node) && Power(size).Where((_, step) => isCutOff(step)).Any(kw => kw > 2e-6)
                )
            )
            {
                books.Buy(grid.IslandingName, grid.IslandingCost, grid.IslandingLifetime);
            }
        }

        foreach (
            var (name, fuel) in site.Fuels.Where(fuel =>
                site.Grid.Count > 0 && (fuel.Value.OnSiteKwh is not null || !fuel.Value.AvailableInOutage)
            )
        )
        {
            var burners = books
                .ReadTraces.Where(trace => trace.Key.Quantity == Quantity.Fuel && site.Technologies[trace.Key.Name].Burner?.Fuel == name)
                .Select(trace => trace.Value)
                .ToList();
            var burnt = BurntSinceOutage(
                books.Schedule,
                step => there.Values.All(available => available[step] == 0),
                step => burners.Sum(kw => kw[step]),
                books.Boundary.Initial.Carried.TryGetValue(RunState.StockOf("", name), out var left) ? (fuel.OnSiteKwh ?? 0) - left : null
            );
            books.Checks.AtMost($"the {name} burnt since the grid went out", step => burnt[step], fuel.OnSiteKwh ?? 0, "what is on site");
        }
    }

    /// <summary>Without a grid, the sources of an island that follow its voltage need one that forms it.</summary>
    private static void CheckFormed(Books books, List<PlannedSize> sources)
    {
        var (technologies, isFed) = (books.Site.Technologies, FixedPowerAudit.Fed(books, books.Circuit.BusOf(sources[0].Node)));
        var formers = sources
            .Where(size => technologies[size.Technology].FormsGrid && size is { Kw: > 0, Kwh: null or > 0 })
            .Select(size => Running(books, size))
            .ToList();
        foreach (var size in sources.Where(size => !technologies[size.Technology].FormsGrid))
        {
            var kw = books.Injection(Element.Device, size.Node, size.Technology, Carrier.Electricity);
            books.Checks.Zero(
                $"the output of {size.Technology} at {size.Node}",
                step => isFed(step) || formers.Exists(running => running[step] > 0) ? 0 : kw[step],
                "it has no grid, and no grid_forming source to follow"
            );
        }
    }

    /// <summary>Above 0 in the steps in which a source runs. One that nothing commits runs whenever it is available.</summary>
    private static double[] Running(Books books, PlannedSize size)
    {
        var technology = books.Site.Technologies[size.Technology];
        return technology.IsCommitted(books.Site)
            ? books.Read(new(Element.Device, size.Node, size.Technology, UnitQuantity.On))
            : books.Schedule.Values(technology.Available);
    }

    /// <summary>
    /// An outage at the end of a stretch goes on at its start, unless it is the whole stretch or what was burnt <paramref name="earlier"/>
    /// is known.
    /// </summary>
    private static double[] BurntSinceOutage(Schedule schedule, Func<int, bool> isOut, Func<int, double> kw, double? earlier)
    {
        var (burnt, first) = (new double[schedule.Steps.Count], 0);
        foreach (var stretch in schedule.Stretches)
        {
            var (back, sum) = earlier is { } known
                ? (0, known)
                : (Enumerable.Range(0, stretch.Count).FirstOrDefault(step => !isOut(first + step)), 0.0);
            foreach (var step in Enumerable.Range(back, stretch.Count).Select(step => first + (step % stretch.Count)))
            {
                burnt[step] = sum = isOut(step) ? sum + (kw(step) * schedule.Timeline.StepHours) : 0;
            }

            first += stretch.Count;
        }

        return burnt;
    }
}
