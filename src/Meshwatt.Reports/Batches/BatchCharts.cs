using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Batches;

/// <summary>
/// The chart that suits a batch: a front, a curve over one key, a map over two, a tornado, bars, or the spread of many runs.
/// </summary>
internal static class BatchCharts
{
    private const int MostBars = 40;

    public static IReadOnlyList<Block> Of(BatchResult batch) => [.. Overview(batch), .. Investments(batch)];

    /// <summary>What each run spends on each technology. A map or a tornado has too many runs, in no telling order.</summary>
    private static IEnumerable<Block> Investments(BatchResult batch)
    {
        var runs = batch.Planned.ToList();
        var parts = BatchSections
            .Technologies(batch)
            .Select(
                (each, i) => new BarPart(each.Name, Palette.Hue(i), [.. runs.Select(run => Math.Round(run.Plan!.InvestedIn(each.Name)))])
            )
            .Where(part => part.Values.Any(value => value > 0))
            .ToList();
        var isReadable = runs.Count is >= 2 and <= MostBars && batch is not { Kind: BatchKind.Sweep, Keys.Count: > 1 };
        return parts.Count > 0 && isReadable
            ? [BarCharts.Stacked("Investment by technology", batch.Currency, runs.Select(run => run.Name), parts)]
            : [];
    }

    private static IReadOnlyList<Block> Overview(BatchResult batch)
    {
        var (runs, unit) = (batch.Planned.ToList(), $"{batch.Currency} {batch.CostBasis}");
        Chart Curve(string axis, Func<BatchRun, double> x) => CostCurve(batch, runs, axis, x);
        return batch switch
        {
            _ when runs.Count < 2 => [],
            { Against: Tradeoff.Co2 } => [Curve("tonnes of CO₂ a year", run => run.Plan!.Reached(Tradeoff.Co2) / 1000)],
            { Against: Tradeoff.RenewableShare } => [Curve("renewable share, %", run => 100 * run.Plan!.Reached(Tradeoff.RenewableShare))],
            { Against: Tradeoff.IslandHours } => [Curve("hours islanded", run => run.Plan!.Reached(Tradeoff.IslandHours))],
            { IsOneAtATime: true } when runs[0].Values.Count == 0 => [Tornado(runs, unit), .. CurvesOfKeys(batch)],
            { Kind: BatchKind.Sweep, IsOneAtATime: false, Keys: [var key] } when runs.TrueForAll(run => run.Values[0].Number is not null) =>
                [Curve(key, run => run.Values[0].Number!.Value)],
            { Kind: BatchKind.Sweep, IsOneAtATime: false, Keys.Count: 2 } => [Map(batch, runs, unit)],
            _ when runs.Count > MostBars || batch is { Kind: BatchKind.Sweep, IsOneAtATime: false, Keys.Count: > 2 } =>
            [
                Spread(runs, unit),
            ],
            _ => [CostBars(batch, runs, unit)],
        };
    }

    private static Chart CostBars(BatchResult batch, List<BatchRun> runs, string unit)
    {
        var isPresent = batch.CostBasis == "at present value";
        var chart = BarCharts.Categories([.. runs.Select(run => (run.Name, run.Plan!.Costs))], batch.Currency, isPresent);
        return chart with { Caption = $"Cost by category, {unit}" };
    }

    private static Chart CostCurve(BatchResult batch, IEnumerable<BatchRun> runs, string axis, Func<BatchRun, double> x)
    {
        List<Spot> spots = [.. runs.OrderBy(x).Select(run => new Spot(x(run), run.Plan!.Cost, run.Name) { Fails = !run.Plan.IsUsable })];
        List<Band> bands =
        [
            .. BreakEvenSection.Places(batch).Where(at => at.Key == axis).Select(at => new Band(at.From, at.To, at.Changes)),
        ];
        var caption =
            $"Cost against {axis}. Each dot is a plan; costs between the dots were not worked out"
            + (bands.Count > 0 ? ". A break-even lies in each shaded band" : "")
            + (spots.Exists(spot => spot.Fails) ? ". A cross is a plan that fails its checks" : "");
        return new("curve", caption, new CurveData(axis, $"{batch.Currency} {batch.CostBasis}", spots) { Bands = bands });
    }

    /// <summary>A tornado shows only two plans of each key.</summary>
    private static IEnumerable<Chart> CurvesOfKeys(BatchResult batch) =>
        batch
            .Planned.Where(run => run.Values is [{ Number: not null }])
            .GroupBy(run => run.Values[0].Key)
            .Where(key => key.Count() > 2)
            .Select(key => CostCurve(batch, key, key.Key, run => run.Values[0].Number!.Value));

    private static Chart Spread(List<BatchRun> runs, string unit)
    {
        var spots = runs.OrderBy(run => run.Plan!.Cost)
            .Select((run, i) => new Spot(100.0 * (i + 1) / runs.Count, run.Plan!.Cost, run.Name));
        var data = new CurveData("share of the runs that cost no more, %", unit, [.. spots]);
        return new("curve", "The runs from the cheapest to the dearest", data);
    }

    private static Chart Tornado(List<BatchRun> runs, string unit)
    {
        Spot End(BatchRun run) => new(run.Plan!.Cost - runs[0].Plan!.Cost, 0, run.Values[0].Text);
        var swings = runs.Skip(1)
            .GroupBy(run => run.Values[0].Key)
            .Select(key => new Swing(key.Key, End(key.MinBy(run => run.Plan!.Cost)!), End(key.MaxBy(run => run.Plan!.Cost)!)));
        return new(
            "tornado",
            "How far each key alone moves the cost, with the values that give each end",
            new TornadoData(unit, [.. swings.OrderByDescending(swing => Math.Max(swing.High.X, 0) - Math.Min(swing.Low.X, 0))])
        );
    }

    private static Chart Map(BatchResult batch, List<BatchRun> runs, string unit)
    {
        var technologies = BatchSections.Technologies(batch).ConvertAll(each => each.Name);
        object Value(BatchRun run, int key) =>
            runs.TrueForAll(other => other.Values[key].Number is not null) ? run.Values[key].Number!.Value : run.Values[key].Text;
        string Purchases(BatchRun run) =>
            string.Join(" + ", technologies.Where(name => run.Plan!.Buys(name)).DefaultIfEmpty("nothing new"));
        Design Points(IGrouping<string, BatchRun> design, int index) =>
            new(
                design.Key,
                Palette.Hue(index),
                [.. design.Select(run => Value(run, 0))],
                [.. design.Select(run => Value(run, 1))],
                [.. design.Select(run => $"{Wording.Whole(run.Plan!.Cost)} {unit}")]
            );
        var designs = runs.GroupBy(Purchases).Select(Points);
        return new("designMap", "What the best plan buys", new MapData(batch.Keys, [.. designs]));
    }

    private sealed record Spot(double X, double Y, string Name)
    {
        public bool Fails { get; init; }
    }

    private sealed record Band(double From, double To, string Name);

    private sealed record CurveData(string Axis, string Unit, IReadOnlyList<Spot> Spots)
    {
        public IReadOnlyList<Band> Bands { get; init; } = [];
    }

    private sealed record Swing(string Key, Spot Low, Spot High);

    private sealed record TornadoData(string Unit, IReadOnlyList<Swing> Swings);

    private sealed record Design(string Name, string Colour, IReadOnlyList<object> X, IReadOnlyList<object> Y, IReadOnlyList<string> Costs);

    private sealed record MapData(IReadOnlyList<string> Keys, IReadOnlyList<Design> Designs);
}
