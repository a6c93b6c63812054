using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The reliability indices, and what each failure does.</summary>
internal static class ContingencySection
{
    private const int MostInTerminal = 10;
    private const int MostNames = 3;

    /// <summary>What follows the answer of <c>meshwatt reliability</c>.</summary>
    public static string Answer(ReliabilityReport? report)
    {
        var (tested, passed) = (report?.Tested.Count() ?? 0, report?.Tested.Count(each => each.Test!.Passed) ?? 0);
        var span = report?.Tested.Select(each => each.Test!.Hours).Distinct().ToList() is [var hours]
            ? $" for {Amount(hours)} h"
            : ", each for the time that it lasts";
        return (tested > 1 ? $" It survives {(passed == tested ? "all" : $"{Whole(passed)} of")} {Whole(tested)} contingencies{span}." : "")
            + (
                report?.Total is { Saifi: { } saifi, Saidi: { } saidi }
                    ? $" In a year a customer has {Amount(saifi)} interruptions, and is out for {Amount(saidi)} hours in all."
                    : ""
            );
    }

    /// <summary>A plan's test of its <c>n_minus_1_hours</c>.</summary>
    /// <summary>
    /// The contingencies that a plan was tried against. Where it reports none as a whole, they are those of all its stages and futures.
    /// </summary>
    public static List<ContingencyReport> Tested(PlanResult plan) =>
        plan.Reliability?.Tested.ToList() is [_, ..] own ? own : [.. plan.Runs.SelectMany(run => run.Reliability?.Tested ?? [])];

    public static Fact? Check(StudyResult result) =>
        result is not PlanResult plan || Tested(plan) is not [_, ..] tested ? null
        : tested.TrueForAll(each => each.Test!.Passed)
            ? new(
                "N-1",
                $"passed: the critical load survives {Count(tested.Count, "contingency", "contingencies")} "
                    + $"for {Amount(tested.Min(each => each.Test!.Hours))} hours from every start, and the worst of each passes the AC flow",
                Tone.Good
            )
        : new(
            "N-1",
            $"FAILED: {Whole(tested.Count(each => !each.Test!.Passed))} of {Count(tested.Count, "contingency", "contingencies")}",
            Tone.Bad
        )
        {
            Details =
            [
                .. tested
                    .Where(each => !each.Test!.Passed)
                    .Take(MostInTerminal)
                    .Select(each =>
                        $"{each.Failure.Title} at {each.Test!.WorstStart}: {(each.Test.ShortKwh > 0 ? Outcome(each.Test) : each.Test.Ac!.Findings[0])}"
                    ),
            ],
        };

    public static Section? FewIndices(StudyResult result) => Indices(result, MostInTerminal);

    public static Section? AllIndices(StudyResult result) => Indices(result, int.MaxValue);

    public static Section? Indices(StudyResult result, int most)
    {
        if (result.Reliability is not { Total: { } total } report)
        {
            return null;
        }

        string[] Row(string name, Indices each) =>
            [
                name,
                Amount(each.Customers),
                Number(each.Saifi),
                Number(each.Saidi),
                Number(each.Caidi),
                Amount(each.UnservedKwh),
                total.Cost > 0 ? Whole(each.Cost) : "",
            ];
        var nodes =
            report.Nodes.Count == 1 ? []
            : report.Nodes.Count > most ? report.Nodes.OrderByDescending(node => node.Saidi).Take(most).ToList()
            : [.. report.Nodes];
        string?[] notes =
        [
            nodes.Count > 0 && nodes.Count < report.Nodes.Count
                ? $"These are the {Whole(most)} nodes that are out longest; result.json has all."
                : null,
            total.Weighted(result.Site.Goals.WeightedIndex) is { } weighted ? $"The weighted index is {Amount(weighted)}." : null,
            report.RunningCost >= 0.5
                ? $"The site's cost includes {Whole(report.RunningCost)} {result.Site.Currency} for running generators in place of the usual supply."
            : report.Total?.Cost > 0 && !result.Site.Network.FailureRunningCost
                ? "The cost leaves out what generators burn in a failure; network.failure_running_cost counts it."
            : null,
            report.Favours is { } goal ? $"Load is dropped so as to keep goals.{goal}, and not in the usual order." : null,
        ];
        var table = new Table(
            [
                new("Node"),
                new("Customers", true),
                new("SAIFI", true),
                new("SAIDI, h", true),
                new("CAIDI, h", true),
                new("Unserved, kWh", true),
                new($"Cost, {result.Site.Currency}", true),
            ],
            [.. nodes.Select(node => Row(node.Node, node)), Row("Site", total)]
        )
        {
            EndsWithTotal = nodes.Count > 0,
        };
        return new("Interruptions in a year", [table.WithoutEmptyColumns(), .. notes.OfType<string>().Select(note => new Paragraph(note))]);
    }

    public static Section? Brief(StudyResult result) =>
        result.Reliability is { Contingencies.Count: > 0 } report
            ? new(
                "Contingencies",
                report.Contingencies.Count <= MostInTerminal
                    ? [Facts(result.Site, report.Contingencies)]
                    :
                    [
                        Facts(result.Site, WorstFirst(report).Take(MostInTerminal)),
                        new Paragraph(
                            $"These are the worst {MostInTerminal} of {Whole(report.Contingencies.Count)}; report.html and result.json have all."
                        ),
                    ]
            )
            : null;

    public static Section? Full(StudyResult result) =>
        result.Reliability is { Contingencies.Count: > 0 } report ? new("Contingencies", Table(result.Site, report)) : null;

    public static IReadOnlyList<Block> Table(Site site, ReliabilityReport report) =>
        [
            new Table(
                [
                    new("Loss of"),
                    new("A year", true),
                    new("Interrupts"),
                    new("Switching"),
                    new("Hours out"),
                    new("Critical load"),
                    new("Voltage, pu", true),
                    new("Loading", true),
                    new($"Cost, {site.Currency}", true),
                ],
                [
                    .. WorstFirst(report)
                        .Select(each =>
                            new[]
                            {
                                each.Failure.Title,
                                each.Failure.IsRated ? Amount(each.PerYear) : "",
                                Trips(site, each),
                                Switching(each),
                                HoursOut(each),
                                each.Test is { } test ? Outcome(test) : "",
                                Voltage(site, each),
                                Loading(each),
                                each.Cost > 0 ? Whole(each.Cost) : "",
                            }
                        ),
                ]
            ).WithoutEmptyColumns(),
            new Paragraph(
                "Hours out are for one failure, and the cost is for a year. Voltage and loading are from the exact AC power flow at the worst start, against emergency ratings."
            ),
        ];

    private static IEnumerable<ContingencyReport> WorstFirst(ReliabilityReport report) =>
        report
            .Contingencies.OrderBy(each => each.Test?.Passed ?? true)
            .ThenByDescending(each => Math.Round(each.Test?.ShortKwh ?? 0, 2))
            .ThenByDescending(each => Math.Round(each.UnservedKwh, 2))
            .ThenByDescending(each => Math.Round(each.Test?.Ac?.MaxLoading ?? 0, 3));

    private static Facts Facts(Site site, IEnumerable<ContingencyReport> reports) =>
        new([
            .. reports.Select(each =>
            {
                (string Before, string Text)[] parts =
                [
                    ("critical load ", each.Test is { } test ? Outcome(test) : ""),
                    ("interrupts ", Trips(site, each)),
                    ("", Switching(each)),
                    ("hours out: ", HoursOut(each)),
                    ("voltage ", Voltage(site, each) is { Length: > 0 } range ? $"{range} pu" : ""),
                    ("loading ", Loading(each)),
                ];
                var text = string.Join(
                    "; ",
                    parts
                        .Where(part => part.Text.Length > 0)
                        .Select(part => part.Before + part.Text)
                        .DefaultIfEmpty("no electricity is lost")
                );
                return new Fact(each.Failure.Title, text, each.Test is { Passed: false } ? Tone.Bad : Tone.Plain);
            }),
        ]);

    private static string Outcome(ContingencyTest test) =>
        test switch
        {
            { Passed: true } => $"served for {Amount(test.Hours)} h",
            { ShortKwh: 0 } => "served, but fails the AC flow",
            { ShortKwh: double.PositiveInfinity } => "lost: the network cannot be run within its limits",
            _ =>
                $"{Amount(test.ShortKwh)} kWh short in {Amount(test.Hours)} h{(test.Shortest is var (node, _) ? $", most at {node}" : "")}",
        };

    private static string Trips(Site site, ContingencyReport report) =>
        report.Trips.Count == site.Nodes.Count ? "the whole site"
        : report.Trips.Count == 0 ? ""
        : List(report.Trips, MostNames);

    private static string Switching(ContingencyReport report) =>
        string.Join(
            "; ",
            new[] { ("opens", report.Opens), ("closes", report.Closes), ("no switch frees", report.Dead) }
                .Where(each => each.Item2.Count > 0)
                .Select(each => $"{each.Item1} {List(each.Item2, MostNames)}")
        );

    private static string HoursOut(ContingencyReport report) =>
        string.Join(
            "; ",
            report
                .HoursOut.OrderByDescending(each => each.Hours)
                .GroupBy(each => Amount(Math.Round(each.Hours, 3)), each => each.Node)
                .Take(MostNames)
                .Select(alike => $"{alike.Key} at {List(alike, MostNames)}")
        );

    private static string Voltage(Site site, ContingencyReport report) =>
        site.Network.HasVoltages && report.Test?.Ac is { MinVoltage: { } low, MaxVoltage: { } high }
            ? Range(Math.Round(low, 3), Math.Round(high, 3))
            : "";

    private static string Loading(ContingencyReport report) => report.Test?.Ac is { MaxLoading: > 1e-4 } ac ? Percent(ac.MaxLoading) : "";

    private static string Number(double? value) => value is { } known ? Amount(known) : "";
}
