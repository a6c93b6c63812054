using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>How a shared design fares in each scenario, and how others would.</summary>
internal static class FutureSection
{
    /// <summary>With more scenarios than this, only each design's largest regret is shown.</summary>
    private const int MostColumns = 6;

    public static Section? Of(PlanResult result) =>
        result.Futures.Count == 0
            ? null
            : new(
                $"In each scenario, {result.Site.Currency} {CostSection.Basis(result)}",
                [
                    new Table(
                        [new("Scenario"), new("Weight", true), new("This design", true), new("Its own best", true), new("Regret", true)],
                        [
                            .. result.Futures.Select(future =>
                                (string[])
                                    [
                                        future.Name,
                                        Percent(future.Weight),
                                        Whole(future.Run.Cost.Total),
                                        Money(future.Foresight),
                                        Excess(future.Run.Cost.Total, future),
                                    ]
                            ),
                        ]
                    ).WithoutEmptyColumns(),
                    new Paragraph(string.Join(' ', Findings(result))),
                    .. result.Designs.Count < 2 ? [] : Rivals(result),
                ]
            );

    private static string Money(double? amount) => amount is { } known ? Whole(known) : "";

    /// <summary>The difference of the rounded costs, so that the printed figures agree.</summary>
    private static string Excess(double cost, FutureResult future) =>
        future.Foresight is { } best ? Whole(Math.Round(cost) - Math.Round(best)) : "";

    private static string Name(TriedDesign design) =>
        design.Purpose switch
        {
            DesignPurpose.Shared => "this design",
            DesignPurpose.Mean => "for the mean",
            _ => $"for {design.Scenario}",
        };

    /// <summary>Some of an expansion's purchases, such as <c>50 in year 1, 75 in year 3</c>; null where it has none of them.</summary>
    private static string? ByYear(TriedDesign design, Func<Build, bool> which)
    {
        static string Item(IGrouping<int, Build> year)
        {
            var sizes = year.Select(build => build.Kwh ?? build.Kw).ToList();
            return Invariant($"{(sizes.Contains(null) ? "built" : Amount(sizes.Sum()!.Value))} in year {year.Key}");
        }

        var years = design.Builds?.Where(build => !build.IsRenewal && which(build)).GroupBy(build => build.Year).ToList();
        return years is [_, ..] ? string.Join(", ", years.Select(Item)) : null;
    }

    private static string? Renewals(TriedDesign design)
    {
        var renewed = design.Builds?.Where(build => build.IsRenewal).Select(build => $"{build.Technology} at {build.Node}").ToList();
        var who = design.Purpose == DesignPurpose.Shared ? Name(design) : $"the design {Name(design)}";
        return renewed is [_, ..] ? $"{who}: {List(renewed, most: 3)}" : null;
    }

    private static IEnumerable<string> Findings(PlanResult result)
    {
        var (futures, expected) = (result.Futures, result.Cost.Total);
        yield return "Every other cost and total is the weighted mean over these scenarios.";
        if (result.Risk is { } risk && result.Designs[0].CostsIn(futures) is { } costs)
        {
            yield return $"The dearest {Percent(risk.Tail)} of futures cost {Whole(risk.Worst(costs))} on average (CVaR). "
                + $"Weighing that by {Percent(risk.Weight)} and the expected cost by {Percent(1 - risk.Weight)} "
                + $"gives {Whole(risk.Objective(costs))}, which is what the design minimises and what the gap and the bound are for.";
        }

        yield return futures.Any(future => future.Regret is null)
            ? "Some regrets are missing: the study was stopped, on request or by its --time-limit, before every scenario was planned alone."
            : $"Knowing the future beforehand would save {(result.AreRivalsSampled ? "at least " : "")}"
                + $"{Whole(futures.Sum(future => future.Weight * future.Regret!.Value))} {CostSection.Basis(result)} on average.";
        if (result.Designs.FirstOrDefault(design => design.Purpose == DesignPurpose.Mean)?.ExpectedCost(futures) - expected is { } more)
        {
            yield return Math.Abs(more) < 0.5
                ? "A design for the mean future would cost the same."
                : $"A design for the mean future would cost {Whole(Math.Abs(more))} {(more > 0 ? "more" : "less")} on average.";
        }

        if (result.AreRivalsSampled)
        {
            yield return "The other designs were chosen on sampled days and then run through the whole year, so better ones may exist.";
        }
    }

    private static IEnumerable<Block> Rivals(PlanResult result)
    {
        var (futures, designs) = (result.Futures, result.Designs);
        string Regret(FutureResult future, Fate fate) =>
            fate.Cost is null
                ? fate.Failure is null
                    ? "not run"
                    : "fails"
                : Excess(fate.Cost.Value, future);
        string Largest(TriedDesign design) =>
            design.Fates.Any(fate => fate.Failure is not null) ? "fails"
            : design.Fates.Any(fate => fate.Cost is null) ? "not run"
            : Money(futures.Zip(design.Fates, (future, fate) => fate.Cost - future.Foresight).Max());
        var isWide = futures.Count > MostColumns;
        yield return new Paragraph(
            "Other designs, run in the same scenarios. Regret is what a design costs there beyond that scenario's own best."
        );
        yield return new Table(
            [
                new("Design"),
                new("Expected cost", true),
                new("CVaR", true),
                .. isWide ? [new("Largest regret", true)] : futures.Select(future => new Column($"Regret: {future.Name}", true)),
            ],
            [
                .. designs.Select(
                    IReadOnlyList<string> (design) =>
                        [
                            Name(design),
                            Money(design.ExpectedCost(futures)),
                            Money(design.CostsIn(futures) is { } costs ? result.Risk?.Worst(costs) : null),
                            .. isWide ? [Largest(design)] : futures.Zip(design.Fates, Regret),
                        ]
                ),
            ]
        ).WithoutEmptyColumns();

        static double New(IEnumerable<PlannedSize> sizes, string technology) =>
            sizes.Where(size => size.Technology == technology).Sum(size => size.NewKwh ?? size.NewKw);
        static string Laid(Domain.BranchChoice? choice) =>
            choice is not { Built: true } ? "-"
            : choice.Kw is { } kw ? Amount(kw)
            : "built";
        var bought = designs
            .SelectMany(design => design.Sizes)
            .Where(size => (size.NewKwh ?? size.NewKw) > SavedPlan.Negligible)
            .DistinctBy(size => size.Technology)
            .ToList();
        var laid = result
            .Site.Network.Branches.Where(branch => designs.Any(design => design.Branches.GetValueOrDefault(branch.Name) is { Built: true }))
            .ToList();
        if (bought.Count + laid.Count > 0)
        {
            yield return new Paragraph("What each builds:");
            yield return new Table(
                [
                    new("Design"),
                    .. bought.Select(size => new Column($"{size.Technology}, {(size.NewKwh is null ? "kW" : "kWh")}", true)),
                    .. laid.Select(branch => new Column($"{branch.Title}, rating", true)),
                ],
                [
                    .. designs.Select(
                        IReadOnlyList<string> (design) =>
                            [
                                Name(design),
                                .. bought.Select(size =>
                                    New(design.Sizes, size.Technology) is > SavedPlan.Negligible and var total
                                        ? ByYear(design, build => build.Technology == size.Technology) ?? Amount(total)
                                        : "-"
                                ),
                                .. laid.Select(branch =>
                                    ByYear(design, build => build.Branch == branch.Name)
                                    ?? Laid(design.Branches.GetValueOrDefault(branch.Name))
                                ),
                            ]
                    ),
                ]
            );
        }

        var renewals = designs.Select(Renewals).OfType<string>().ToList();
        if (renewals.Count > 0)
        {
            yield return new Paragraph($"Worn equipment is bought again by {string.Join("; ", renewals)}.");
        }

        List<string> failures =
        [
            .. from design in designs
            from same in futures
                .Zip(design.Fates)
                .Where(each => each.Second.Failure is not null)
                .GroupBy(each => each.Second.Failure, each => each.First.Name)
            select $"The design {Name(design)} fails in {List(same, most: 3)}: {same.Key}.",
        ];
        if (failures.Count > 0)
        {
            yield return new Bullets(failures);
        }
    }
}
