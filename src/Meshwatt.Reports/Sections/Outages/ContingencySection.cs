using Meshwatt.Domain;
using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Outages;

/// <summary>The reliability indices, and what each failure does.</summary>
internal static class ContingencySection
{
    private const int MostInTerminal = 10;
    private const int MostNames = 3;

    /// <summary>What follows the answer of <c>meshwatt reliability</c>.</summary>
    public static string Answer(ReliabilityReport? report)
    {
        if (report is null)
        {
            return "";
        }

        var indices = report.Total is { Saifi: { } saifi, Saidi: { } saidi }
            ? $" In a year a customer has {Amount(saifi)} interruptions, and is out for {Amount(saidi)} hours in all."
            : "";
        return Survived(report) + indices;
    }

    /// <summary>
    /// The contingencies that a plan was tried against. Where it reports none as a whole, they are those of all its stages and futures.
    /// </summary>
    public static List<ContingencyReport> Tested(PlanResult plan) =>
        plan.Reliability?.Tested.ToList() is [_, ..] own ? own : [.. plan.Runs.SelectMany(run => run.Reliability?.Tested ?? [])];

    /// <summary>A plan's test of its <c>n_minus_1_hours</c>.</summary>
    public static Fact? Check(StudyResult result)
    {
        var tested = result is PlanResult plan ? Tested(plan) : [];
        if (tested.Count == 0)
        {
            return null;
        }

        var contingencies = Count(tested.Count, "contingency", "contingencies");
        var failed = tested.FindAll(each => !each.Test!.Passed);
        if (failed.Count == 0)
        {
            var hours = Amount(tested.Min(each => each.Test!.Hours));
            var text =
                $"passed: the critical load survives {contingencies} for {hours} hours from every start, "
                + "and the worst of each passes the AC flow";
            return new("N-1", text, Tone.Good);
        }

        return new("N-1", $"FAILED: {Whole(failed.Count)} of {contingencies}", Tone.Bad)
        {
            Details = [.. failed.Take(MostInTerminal).Select(Finding)],
        };
    }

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
        var ordered = report.Nodes.Count > most ? report.Nodes.OrderByDescending(node => node.Saidi) : report.Nodes.AsEnumerable();
        var nodes = report.Nodes.Count == 1 ? [] : ordered.Take(most).ToList();
        string?[] notes =
        [
            nodes.Count > 0 && nodes.Count < report.Nodes.Count
                ? $"These are the {Whole(most)} nodes that are out longest; result.json has all."
                : null,
            total.Weighted(result.Site.Goals.WeightedIndex) is { } weighted ? $"The weighted index is {Amount(weighted)}." : null,
            RunningCostNote(result.Site, report),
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

    public static Section? Brief(StudyResult result)
    {
        if (result.Reliability is not { Contingencies.Count: > 0 } report)
        {
            return null;
        }

        var count = report.Contingencies.Count;
        if (count <= MostInTerminal)
        {
            return new("Contingencies", [Facts(result.Site, report.Contingencies)]);
        }

        var note = new Paragraph($"These are the worst {MostInTerminal} of {Whole(count)}; report.html and result.json have all.");
        return new("Contingencies", [Facts(result.Site, WorstFirst(report).Take(MostInTerminal)), note]);
    }

    public static Section? Full(StudyResult result) =>
        result.Reliability is { Contingencies.Count: > 0 } report ? new("Contingencies", Table(result.Site, report)) : null;

    public static IReadOnlyList<Block> Table(Site site, ReliabilityReport report)
    {
        Column[] columns =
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
        ];
        var rows = WorstFirst(report).Select(each => Cells(site, each)).ToList();
        var note = new Paragraph(
            "Hours out are for one failure, and the cost is for a year. "
                + "Voltage and loading are from the exact AC power flow at the worst start, against emergency ratings."
        );
        return [new Table(columns, rows).WithoutEmptyColumns(), note];
    }

    private static string[] Cells(Site site, ContingencyReport report) =>
        [
            report.Failure.Title,
            report.Failure.IsRated ? Amount(report.PerYear) : "",
            Trips(site, report),
            Switching(report),
            HoursOut(report),
            Outcome(report.Test),
            Voltage(site, report),
            Loading(report),
            report.Cost > 0 ? Whole(report.Cost) : "",
        ];

    private static string Survived(ReliabilityReport report)
    {
        var tests = report.Tested.Select(each => each.Test!).ToList();
        if (tests.Count < 2)
        {
            return "";
        }

        var passed = tests.Count(test => test.Passed);
        var share = passed == tests.Count ? "all" : $"{Whole(passed)} of";
        var durations = tests.Select(test => test.Hours).Distinct().ToList();
        var span = durations is [var hours] ? $" for {Amount(hours)} h" : ", each for the time that it lasts";
        return $" It survives {share} {Whole(tests.Count)} contingencies{span}.";
    }

    private static string Finding(ContingencyReport failed)
    {
        var test = failed.Test!;
        var reason = test.ShortKwh > 0 ? Outcome(test) : test.Ac!.Findings[0];
        return $"{failed.Failure.Title} at {test.WorstStart}: {reason}";
    }

    private static string? RunningCostNote(Site site, ReliabilityReport report)
    {
        if (report.RunningCost >= 0.5)
        {
            var cost = $"{Whole(report.RunningCost)} {site.Currency}";
            return $"The site's cost includes {cost} for running generators in place of the usual supply.";
        }

        return report.Total?.Cost > 0 && !site.Network.FailureRunningCost
            ? "The cost leaves out what generators burn in a failure; network.failure_running_cost counts it."
            : null;
    }

    private static IEnumerable<ContingencyReport> WorstFirst(ReliabilityReport report) =>
        report
            .Contingencies.OrderBy(each => each.Test?.Passed ?? true)
            .ThenByDescending(each => Math.Round(each.Test?.ShortKwh ?? 0, 2))
            .ThenByDescending(each => Math.Round(each.UnservedKwh, 2))
            .ThenByDescending(each => Math.Round(each.Test?.Ac?.MaxLoading ?? 0, 3));

    private static Facts Facts(Site site, IEnumerable<ContingencyReport> reports) =>
        new([.. reports.Select(each => Statement(site, each))]);

    private static Fact Statement(Site site, ContingencyReport report)
    {
        var voltage = Voltage(site, report);
        (string Before, string Text)[] parts =
        [
            ("critical load ", Outcome(report.Test)),
            ("interrupts ", Trips(site, report)),
            ("", Switching(report)),
            ("hours out: ", HoursOut(report)),
            ("voltage ", voltage == "" ? "" : $"{voltage} pu"),
            ("loading ", Loading(report)),
        ];
        var clauses = parts.Where(part => part.Text.Length > 0).Select(part => part.Before + part.Text);
        var text = string.Join("; ", clauses.DefaultIfEmpty("no electricity is lost"));
        return new(report.Failure.Title, text, report.Test is { Passed: false } ? Tone.Bad : Tone.Plain);
    }

    private static string Outcome(ContingencyTest? test) =>
        test switch
        {
            null => "",
            { Passed: true } => $"served for {Amount(test.Hours)} h",
            { ShortKwh: 0 } => "served, but fails the AC flow",
            { ShortKwh: double.PositiveInfinity } => "lost: the network cannot be run within its limits",
            _ => Shortfall(test),
        };

    private static string Shortfall(ContingencyTest test)
    {
        var place = test.Shortest is var (node, _) ? $", most at {node}" : "";
        return $"{Amount(test.ShortKwh)} kWh short in {Amount(test.Hours)} h{place}";
    }

    private static string Trips(Site site, ContingencyReport report) =>
        report.Trips.Count == site.Nodes.Count ? "the whole site"
        : report.Trips.Count == 0 ? ""
        : List(report.Trips, MostNames);

    private static string Switching(ContingencyReport report)
    {
        (string Verb, IReadOnlyList<string> Names)[] actions =
        [
            ("opens", report.Opens),
            ("closes", report.Closes),
            ("no switch frees", report.Dead),
        ];
        var clauses = actions.Where(action => action.Names.Count > 0).Select(action => $"{action.Verb} {List(action.Names, MostNames)}");
        return string.Join("; ", clauses);
    }

    private static string HoursOut(ContingencyReport report)
    {
        var nodesByHours = report
            .HoursOut.OrderByDescending(each => each.Hours)
            .GroupBy(each => Amount(Math.Round(each.Hours, 3)), each => each.Node);
        return string.Join("; ", nodesByHours.Take(MostNames).Select(nodes => $"{nodes.Key} at {List(nodes, MostNames)}"));
    }

    private static string Voltage(Site site, ContingencyReport report) =>
        site.Network.HasVoltages && report.Test?.Ac is { MinVoltage: { } low, MaxVoltage: { } high }
            ? Range(Math.Round(low, 3), Math.Round(high, 3))
            : "";

    private static string Loading(ContingencyReport report) => report.Test?.Ac is { MaxLoading: > 1e-4 } ac ? Percent(ac.MaxLoading) : "";

    private static string Number(double? value) => value is { } known ? Amount(known) : "";
}
