using Meshwatt.Auditing;
using Meshwatt.Results;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Futures;

/// <summary>One result for a shared design: its expected costs and energy, and the checks of every future.</summary>
internal static class ExpectedResult
{
    public static Costs Mean(IEnumerable<(double Weight, Costs Cost)> futures) =>
        new(
            futures.SelectMany(future =>
                Enum.GetValues<CostCategory>().Select(category => (category, future.Weight * future.Cost[category]))
            )
        );

    public static PlanResult Of(IReadOnlyList<FutureResult> futures, Proof proof, Risk? risk)
    {
        double Expected(Func<PlanResult, double?> value) => futures.Sum(future => future.Weight * value(future.Run) ?? 0);
        EnergyTotals Energy(Func<PlanResult, EnergyTotals> of) =>
            new(
                Expected(run => of(run).ImportKwh),
                Expected(run => of(run).ExportKwh),
                Expected(run => of(run).LossKwh),
                Expected(run => of(run).PipeLossKwh),
                Expected(run => of(run).FuelKwh),
                Expected(run => of(run).UnservedKwh)
            );
        var first = futures[0].Run;
        var missing = futures.FirstOrDefault(future => future.Run.Baseline.Cost is null);
        var site = first.Site with { Warnings = [.. futures.SelectMany(future => future.Run.Site.Warnings).Distinct()] };
        var cost = Mean(futures.Select(future => (future.Weight, future.Run.Cost)));
        var supply = Supplies.Mean([.. futures.Select(future => (future.Weight, future.Run.Supply))]);
        var flow = AcReport.Worst([.. futures.Select(future => (future.Name, future.Run.AcFlow))]);
        var baseline = missing is not null
            ? new($"in {missing.Name}, {missing.Run.Baseline.Description}", null, null, [])
            : first.Baseline with
            {
                Cost = Mean(futures.Select(future => (future.Weight, future.Run.Baseline.Cost!))),
                Co2Kg = Expected(run => run.Baseline.Co2Kg),
                Energy = Energy(run => run.Baseline.Energy!),
                Supply = Supplies.Mean([.. futures.Select(future => (future.Weight, future.Run.Baseline.Supply!))]),
            };
        var result = new PlanResult(site, proof, cost, Energy(run => run.Energy), supply, flow, baseline)
        {
            Futures = futures,
            Risk = risk,
            Sizes =
            [
                .. first.Sizes.Select(size =>
                    size with
                    {
                        Investment = Expected(run =>
                            run.Sizes.FirstOrDefault(own => (own.Node, own.Technology) == (size.Node, size.Technology))?.Investment
                        ),
                    }
                ),
            ],
            Purchases =
            [
                .. futures
                    .SelectMany(future => future.Run.Purchases)
                    .DistinctBy(outlay => outlay.Name)
                    .Select(outlay =>
                        outlay with
                        {
                            Price = Expected(run => run.Purchases.FirstOrDefault(own => own.Name == outlay.Name)?.Price),
                        }
                    ),
            ],
            Co2Kg = Expected(run => run.Co2Kg),
            Year = futures.Any(future => future.Run.Year is null)
                ? null
                : new(
                    Expected(run => run.Year!.Cost),
                    Expected(run => run.Year!.UnservedKwh),
                    Expected(run => run.Year!.Co2Kg),
                    [.. futures.SelectMany(future => future.Run.Year!.AddedDays).Distinct().Order(StringComparer.Ordinal)],
                    AcReport.Worst([.. futures.Select(future => (future.Name, future.Run.Year!.Ac))])
                ),
            Survival = futures
                .Select(future => future.Run.Survival)
                .OfType<SurvivalReport>()
                .MinBy(survival => survival.Worst.Hours - survival.LongestHours),
            Reliability = futures.Select(future => future.Run.Reliability).FirstOrDefault(report => report is { IsSecure: false }),
            StudyWarnings =
            [
                .. futures
                    .SelectMany(future =>
                        future
                            .Run.StudyWarnings.Concat(Synthetic(future.Run.Site, first.Site))
                            .Distinct()
                            .Select(text => (future.Name, Text: text))
                    )
                    .GroupBy(each => each.Text, each => each.Name)
                    .Select(names => names.Count() == futures.Count ? names.Key : $"{Domain.Prose.List([.. names])}: {names.Key}"),
            ],
        };
        return result with { Audit = AuditOf(result) };
    }

    private static PlanCheck AuditOf(PlanResult result)
    {
        var checks = new Comparisons(result.Futures[0].Run.Operation!.Schedule);
        BoundAudit.Run(checks, result);
        var (own, futures) = (checks.ToReport(), result.Futures);
        var findings = futures.SelectMany(future => future.Run.Audit.Findings.Select(finding => $"{future.Name}: {finding}"));
        return new(own.Checks + futures.Sum(future => future.Run.Audit.Checks), [.. findings, .. own.Findings]);
    }

    /// <summary>The result's own list of synthetic inputs is that of the first future.</summary>
    private static string[] Synthetic(Domain.Site site, Domain.Site first) =>
        SyntheticInputs.Of(site).Except(SyntheticInputs.Of(first)).ToList() is [_, ..] own
            ? [$"These inputs are synthetic, not measured: {Domain.Prose.List([.. own])}."]
            : [];
}
