using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Economics;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>An expansion: what to build in which year, and how each stage runs.</summary>
internal static class ExpansionSections
{
    public static string Answer(PlanResult result)
    {
        var (builds, currency, cost) = (Builds(result), result.Site.Currency, result.Cost.Total);
        var (first, years) = (
            builds.Where(build => build.Year == 1).Sum(build => build.Outlay.Price),
            builds.Select(build => build.Year).Distinct().ToList()
        );
        var purchase =
            builds.Count == 0
                ? $"{AnswerSection.Build(result)} nothing new."
                : $"{AnswerSection.Build(result)} in year{(years.Count > 1 ? "s" : "")} "
                    + $"{List(years.Select(year => StageYears.Year(result, year)), most: 8)}, "
                    + $"for {Whole(builds.Sum(build => build.Outlay.Price))} {currency}"
                    + (years is [1, _, ..] ? $", of which {Whole(first)} in year 1." : ".");
        var mean = result.Futures.Count > 1 ? $", on average over {Count(result.Futures.Count, "scenario")}," : "";
        return $"{purchase} Over {Length(result)}{mean} the site {AnswerSection.Costs(result)} {Whole(cost)} {currency} at present value, "
            + $"capital included{Comparison(result)}.";
    }

    public static IEnumerable<(string Label, string Value, string Note)> KeyFigures(PlanResult result)
    {
        var (currency, last) = (result.Site.Currency, result.Stages[^1]);
        yield return (
            "Investment",
            Whole(Builds(result).Sum(build => build.Outlay.Price)),
            $"{currency}, {Whole(result.Stages[0].Investment)} of it in year 1"
        );
        yield return ("Present cost", Whole(result.Cost.Total), $"{currency} over {Length(result)}");
        if (CostSection.Saving(result) is { } saving)
        {
            yield return (
                saving > -0.5 ? "Present saving" : "Present extra cost",
                Whole(Math.Abs(saving)),
                $"{currency}, against the baseline"
            );
        }

        if (result.Co2Kg is >= 0.5 and var co2)
        {
            yield return ("Yearly CO₂", Amount(co2 / 1000), $"tonnes, from year {StageYears.Year(result, last.Stage.Year)}");
        }
    }

    public static Section Timeline(PlanResult result)
    {
        var (builds, rows) = (Builds(result), new List<string[]>());
        string Place(string? node) => result.Site.IsCollapsed ? "" : node ?? "";
        string Size(double? size) => size is null ? "" : Fixed(size.Value, 1);
        foreach (var (i, stage) in result.Stages.Index())
        {
            var year = StageYears.Year(result, stage.Stage.Year);
            rows.AddRange(Retirements(result, i).Select(each => (string[])[year, Place(each.Node), each.What, "", "", "", ""]));
            rows.AddRange(
                stage.Builds.Select(build =>
                    (string[])
                        [
                            StageYears.Year(result, build.Year),
                            Place(build.Node),
                            build.Technology is null ? build.Outlay.Name
                            : build.IsRenewal ? $"renew the old {build.Technology}{Scope(result, Renewing(result, build))}"
                            : build.Technology,
                            Units(stage, build),
                            Size(build.Kw),
                            Size(build.Kwh),
                            Whole(build.Outlay.Price),
                        ]
                )
            );
        }

        List<Block> blocks =
            rows.Count == 0
                ? [new Paragraph("Nothing new.")]
                :
                [
                    .. SizeSection.Caution(result),
                    new Table(
                        [
                            new("Year"),
                            new("Node"),
                            new("What"),
                            new("Units", true),
                            new("kW", true),
                            new("kWh", true),
                            new($"Price, {result.Site.Currency}", true),
                        ],
                        [.. rows, ["Total", "", "", "", "", "", Whole(builds.Sum(build => build.Outlay.Price))]]
                    )
                    {
                        EndsWithTotal = true,
                    },
                ];
        var refused = result
            .Site.Nodes.Values.SelectMany(node => node.Candidates.Keys)
            .Except(builds.Where(build => !build.IsRenewal).Select(build => build.Technology).OfType<string>())
            .Concat(
                result
                    .Site.Network.Branches.Where(branch => branch.Choice is { Built: false } && !result.Site.IsCollapsed)
                    .Select(branch => branch.Title)
            )
            .ToList();
        return new(
            "What to build, and when",
            refused.Count == 0 ? blocks : [.. blocks, new Paragraph($"Considered, but not chosen: {List(refused, most: 12)}.")]
        );
    }

    public static Section Stages(PlanResult result)
    {
        string IfAny(Func<StageResult, double> of, StageResult stage, Func<double, string> format) =>
            result.Stages.Any(each => of(each) > 1e-3) ? format(of(stage)) : "";
        var hasVoltages = result.Site.Network.HasVoltages && !result.Site.IsCollapsed;
        return new(
            "Stages",
            [
                new Table(
                    [
                        new("Years"),
                        new("Investment", true),
                        new("Running", true),
                        new("Baseline's", true),
                        new("Import MWh", true),
                        new("CO2 t", true),
                        new("Lowest pu", true),
                        new("Loading", true),
                        new("SAIDI", true),
                        new("Checks"),
                    ],
                    [
                        .. result.Stages.Select(stage =>
                            (string[])
                                [
                                    StageYears.Years(stage),
                                    Whole(stage.Investment),
                                    Whole(stage.Running.Total),
                                    stage.BaselineRunning is { } before ? Whole(before.Total) : "",
                                    IfAny(each => each.Run.Energy.ImportKwh / 1000, stage, Amount),
                                    IfAny(each => each.Run.Co2Kg / 1000, stage, Amount),
                                    hasVoltages && stage.Run.AcFlow.MinVoltage is { } low ? Fixed(low, 4) : "",
                                    IfAny(each => each.Run.AcFlow.MaxLoading, stage, share => Percent(share)),
                                    stage.Run.Reliability?.Total?.Saidi is { } saidi ? Amount(saidi) : "",
                                    Passes(stage.Run) ? "passed" : "FAILED",
                                ]
                        ),
                    ]
                ),
                new Paragraph(StageNote(result)),
            ]
        );
    }

    public static Section Cost(PlanResult result) =>
        new($"Cost over {Length(result)}, {result.Site.Currency} at present value", [.. CostSection.Of(result).Blocks.Take(2)]);

    /// <summary>What a stage begins to do without. Equipment may wear out sooner in some scenarios, which are then named.</summary>
    private static IEnumerable<(string Node, string What)> Retirements(PlanResult result, int stage)
    {
        IEnumerable<PlannedSize> RetiredIn(PlanResult run) =>
            run.Stages[stage].Sizes.Where((size, at) => size.IsRetired && (stage == 0 || !run.Stages[stage - 1].Sizes[at].IsRetired));
        return from future in result.Futures.Select(future => (future.Name, future.Run)).DefaultIfEmpty((Name: "", Run: result))
            from size in RetiredIn(future.Run)
            group future.Name by (size.Node, size.Technology) into names
            select (names.Key.Node, $"retire the old {names.Key.Technology}{Scope(result, [.. names])}");
    }

    /// <summary>The scenarios that make a renewal at its time.</summary>
    private static List<string> Renewing(PlanResult result, Build renewal) =>
        [
            .. from future in result.Futures
            where Builds(future.Run).Exists(own => (own.Outlay.Name, own.Outlay.Start) == (renewal.Outlay.Name, renewal.Outlay.Start))
            select future.Name,
        ];

    private static string Scope(PlanResult result, List<string> scenarios) =>
        scenarios.Count < result.Futures.Count ? $", in {List(scenarios, most: 3)}" : "";

    private static string Comparison(PlanResult result)
    {
        if (CostSection.Saving(result) is not { } saving)
        {
            return "";
        }

        var share = result.Baseline.Cost!.Total is >= 1 and var before ? $" ({Percent(Math.Abs(saving) / before)})" : "";
        return Math.Abs(saving) < 0.5
            ? ", the same as the baseline"
            : $": {Whole(Math.Abs(saving))} {result.Site.Currency}{share} {(saving > 0 ? "less" : "more")} than the baseline";
    }

    private static string StageNote(PlanResult result)
    {
        var basis = result.Site.Finance.Years is null ? "" : ", before escalation and tax";
        var last = StageYears.Year(result, result.Stages[^1].Stage.Year);
        var scope =
            result.Futures.Count > 0
                ? "They are weighted means over the scenarios, which all make the same purchases in the same years."
                : $"Bills, dispatch and flows, here and in the files, are those of year {last}.";
        var calendar = result.Site.Expansion?.StartYear is null
            ? " Calendar years count from that of the case's data; expansion.start_year sets another."
            : "";
        return $"Running costs, energy and CO2 are for one year of each stage{basis}. {scope}{calendar}";
    }

    private static bool Passes(PlanResult run) =>
        run is { FailedChecks: [], AcFlow.Passed: true, Year: null or { Ac.Passed: true }, Reliability: null or { IsSecure: true } };

    private static List<Build> Builds(PlanResult result) => [.. result.Stages.SelectMany(stage => stage.Builds)];

    private static string Length(PlanResult result) => Count(result.Stages[^1].Stage.LastYear, "year");

    private static string Units(StageResult stage, Build build) =>
        build.Technology is { } name
        && stage.Stage.Site.Technologies[name] is var technology
        && (build.Kwh / technology.Energy?.Unit ?? build.Kw / technology.UnitKw) is { } units
            ? Amount(units)
            : "";
}
