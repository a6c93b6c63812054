using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>One result for a design that several futures share: its expected costs and energy, and the checks of every future.</summary>
internal sealed class ExpectedResult
{
    private readonly IReadOnlyList<FutureResult> futures;

    private ExpectedResult(IReadOnlyList<FutureResult> futures) => this.futures = futures;

    private PlanResult First => futures[0].Run;

    public static PlanResult Of(IReadOnlyList<FutureResult> futures, Proof proof, Risk? risk)
    {
        var mean = new ExpectedResult(futures);
        var result = mean.Result(proof) with
        {
            Risk = risk,
            Stages = [.. futures[0].Run.Stages.Select((_, stage) => mean.Stage(stage, proof.OfOnePart))],
        };
        return result with { Audit = FutureAudit.Run(result) };
    }

    /// <summary>The result's own list of synthetic inputs is that of the first future.</summary>
    private static string[] Synthetic(Site site, Site first) =>
        SyntheticInputs.Of(site).Except(SyntheticInputs.Of(first)).ToList() is [_, ..] own
            ? [$"These inputs are synthetic, not measured: {Prose.List([.. own])}."]
            : [];

    private PlanResult Result(Proof proof)
    {
        var site = First.Site with { Warnings = [.. futures.SelectMany(future => future.Run.Site.Warnings).Distinct()] };
        var survivals = futures.Select(future => future.Run.Survival).OfType<SurvivalReport>();
        var (cost, energy, supply) = (Mean(run => run.Cost), Mean(run => run.Energy), Mean(run => run.Supply));
        return new(site, proof, cost, energy, supply, Worst(run => run.AcFlow), Baseline())
        {
            Futures = futures,
            Sizes = Mean(run => run.Sizes),
            Purchases = [.. AtExpectedPrices(run => run.Purchases, outlay => outlay, (_, priced) => priced)],
            Co2Kg = Expected(run => run.Co2Kg),
            Year = Year(),
            Survival = survivals.MinBy(survival => survival.Worst.Hours - survival.LongestHours),
            Reliability = futures.Select(future => future.Run.Reliability).FirstOrDefault(report => report is { IsSecure: false }),
            StudyWarnings = [.. Warnings()],
        };
    }

    /// <summary>One stage of an expansion. Its goals are each future's own, so it has none.</summary>
    private StageResult Stage(int stage, Proof proof)
    {
        var year = new ExpectedResult([.. futures.Select(future => future with { Run = future.Run.Stages[stage].Run })]).Result(proof);
        var builds = AtExpectedPrices(
            run => run.Stages[stage].Builds,
            build => build.Outlay,
            (build, priced) => build with { Outlay = priced }
        );
        var hasBaseline = futures.All(future => future.Run.Stages[stage].BaselineRunning is not null);
        return new(
            First.Stages[stage].Stage,
            year with
            {
                Audit = FutureAudit.OfEach(year.Futures),
            },
            [.. builds.OrderBy(build => build.Outlay.Start)]
        )
        {
            Sizes = Mean(run => run.Stages[stage].Sizes),
            Running = Mean(run => run.Stages[stage].Running),
            BaselineRunning = hasBaseline ? Mean(run => run.Stages[stage].BaselineRunning!) : null,
        };
    }

    private BaselineReport Baseline() =>
        futures.FirstOrDefault(future => future.Run.Baseline.Cost is null) is { } missing
            ? new($"in {missing.Name}, {missing.Run.Baseline.Description}", null, null, [])
            : First.Baseline with
            {
                Cost = Mean(run => run.Baseline.Cost!),
                Co2Kg = Expected(run => run.Baseline.Co2Kg),
                Energy = Mean(run => run.Baseline.Energy!),
                Supply = Mean(run => run.Baseline.Supply!),
            };

    /// <summary>Null unless some future reports its whole year, and every other was planned on all of it.</summary>
    private YearReport? Year() =>
        futures.All(future => future.Run.Year is null) || futures.Any(future => future.Run.LacksYear)
            ? null
            : new(
                Expected(run => run.Year?.Cost ?? run.Cost.Total),
                Expected(run => run.Year?.UnservedKwh ?? run.Energy.UnservedKwh),
                Expected(run => run.Year?.Co2Kg ?? run.Co2Kg),
                [.. futures.SelectMany(future => future.Run.Year?.AddedDays ?? []).Distinct().Order(StringComparer.Ordinal)],
                Worst(run => run.Year?.Ac ?? run.AcFlow)
            );

    private IEnumerable<string> Warnings() =>
        from future in futures
        from warning in future.Run.StudyWarnings.Union(Synthetic(future.Run.Site, First.Site))
        group future.Name by warning into names
        select names.Count() == futures.Count ? names.Key : $"{Prose.List([.. names])}: {names.Key}";

    private double Expected(Func<PlanResult, double?> value) => futures.Sum(future => future.Weight * value(future.Run) ?? 0);

    private AcReport Worst(Func<PlanResult, AcReport> of) => AcReport.Worst([.. futures.Select(future => (future.Name, of(future.Run)))]);

    private Costs Mean(Func<PlanResult, Costs> of) =>
        new(Enum.GetValues<CostCategory>().Select(category => (category, Expected(run => of(run)[category]))));

    private Supply Mean(Func<PlanResult, Supply> of) => Supplies.Mean([.. futures.Select(future => (future.Weight, of(future.Run)))]);

    private EnergyTotals Mean(Func<PlanResult, EnergyTotals> of) =>
        new(
            Expected(run => of(run).ImportKwh),
            Expected(run => of(run).ExportKwh),
            Expected(run => of(run).LossKwh),
            Expected(run => of(run).PipeLossKwh),
            Expected(run => of(run).FuelKwh),
            Expected(run => of(run).UnservedKwh)
        );

    /// <summary>The first future's sizes, at their expected prices.</summary>
    private List<PlannedSize> Mean(Func<PlanResult, IReadOnlyList<PlannedSize>> of)
    {
        double PriceOf(PlannedSize size) =>
            Expected(run => of(run).FirstOrDefault(own => (own.Node, own.Technology) == (size.Node, size.Technology))?.Investment);
        return [.. of(First).Select(size => size with { Investment = PriceOf(size) })];
    }

    /// <summary>Each purchase that any future makes, at its expected price.</summary>
    private IEnumerable<T> AtExpectedPrices<T>(Func<PlanResult, IEnumerable<T>> of, Func<T, Outlay> outlayOf, Func<T, Outlay, T> priced) =>
        from future in futures
        from item in of(future.Run)
        let outlay = outlayOf(item)
        group (Item: item, Price: future.Weight * outlay.Price) by (outlay.Name, outlay.Start) into same
        let first = same.First().Item
        select priced(first, outlayOf(first) with { Price = same.Sum(each => each.Price) });
}
