using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Checking;

/// <summary>What <c>check</c> prints.</summary>
internal static class CheckSummary
{
    private const int MostSeriesOfFile = 3;

    private static readonly Func<CaseCheckResult, Section?>[] Parts = [Basics, Loads, Files, Prices, Equipment, Network, Model, Notes];

    public static IEnumerable<Section> Of(CaseCheckResult check) => Parts.Select(part => part(check)).OfType<Section>();

    private static Section Basics(CaseCheckResult check) =>
        new($"{check.Site.Name}: the case is valid", [new Facts(CaseFacts.Basics(check.Site))]);

    private static Section Loads(CaseCheckResult check) =>
        new(
            "Loads",
            check.Loads.Count == 0
                ? [new Paragraph("None.")]
                :
                [
                    new Table(
                        [new("Node"), new("Carrier"), new("kWh a year", true), new("Peak kW", true), new("Peak at"), new("Critical")],
                        [
                            .. check.Loads.Select(load =>
                                (string[])
                                    [load.Node, load.Carrier, Whole(load.AnnualKwh), Amount(load.PeakKw), load.PeakAt, Share(load.Critical)]
                            ),
                        ]
                    ).WithoutEmptyColumns(),
                ]
        );

    private static string Share(Series? share) =>
        share is null ? ""
        : share.IsConstant ? Percent(share.Max)
        : $"{Percent(share.Min)} to {Percent(share.Max)}";

    /// <summary>The first series of each file says how it was read; a case may take a hundred columns from one.</summary>
    private static Section? Files(CaseCheckResult check) =>
        check.Site.FilesRead.Count == 0
            ? null
            : new(
                "Files",
                [
                    new Bullets([
                        .. check
                            .Site.FilesRead.GroupBy(read => read.File)
                            .SelectMany(file =>
                                file.Take(MostSeriesOfFile)
                                    .Select(read => $"{read.Key}: {read.File}: {read.How}")
                                    .Concat(
                                        file.Count() > MostSeriesOfFile
                                            ?
                                            [
                                                $"{Count(file.Count() - MostSeriesOfFile, "more series", "more series")} from {file.Key}; --json lists them all",
                                            ]
                                            : []
                                    )
                            ),
                    ]),
                ]
            );

    private static Section? Prices(CaseCheckResult check) =>
        CaseFacts.Prices(check.Site) is { Count: > 0 } facts ? new($"Prices in {check.Site.Currency}", [new Facts(facts)]) : null;

    private static Section Equipment(CaseCheckResult check) =>
        new(
            "Equipment",
            check.Equipment.Count == 0
                ? [new Paragraph("None.")]
                :
                [
                    new Table(
                        [new("Node"), new("Technology"), new("Type"), new("Existing"), new("May buy")],
                        [
                            .. check.Equipment.Select(item =>
                                (string[])
                                    [
                                        item.Node,
                                        item.Technology,
                                        item.Type,
                                        SizeSection.Describe(item.Existing?.Kw, item.Existing?.Kwh),
                                        Describe(item.Candidate),
                                    ]
                            ),
                        ]
                    ),
                ]
        );

    private static Section Network(CaseCheckResult check)
    {
        var (site, network) = (check.Site, check.Site.Network);
        var shape = check.Shape == NetworkShape.Meshed ? $"meshed with {Count(check.Loops, "loop")}" : "radial";
        var transformers = network.Transformers.Count > 0 ? $", {Count(network.Transformers.Count, "transformer")}" : "";
        var islands = check.Islands > 1 ? $", in {Count(check.Islands, "island")}" : "";
        List<Fact> facts =
            site.Grid.Count == 0
                ? [new("Grid", "none, so the site is isolated")]
                : [.. site.Grid.Select(grid => new Fact("Grid", Describe(grid)))];
        if (check.Shape == NetworkShape.SingleBus)
        {
            facts.Add(new("Electric", $"{Count(site.Nodes.Count, "node")} on one bus, without losses or voltage limits"));
        }
        else
        {
            facts.Add(
                new("Electric", $"{Count(site.Nodes.Count, "node")}, {Count(network.Lines.Count, "line")}{transformers}; {shape}{islands}")
            );
            facts.Add(
                new(
                    "Model",
                    network.Model == NetworkModel.Ac
                        ? $"AC with losses; voltages from {Range(network.Voltage.Min, network.Voltage.Max)} pu"
                        : "transport: lossless, with ratings only"
                )
            );
        }

        (int Count, string Noun, string Plural)[] extras =
        [
            (network.Branches.Count(branch => branch.IsCandidate), "candidate branch", "candidate branches"),
            (network.Shunts.Count, "shunt", "shunts"),
            (network.Injections.Count, "fixed injection", "fixed injections"),
        ];
        if (extras.Any(extra => extra.Count > 0))
        {
            facts.Add(
                new("With", List(extras.Where(extra => extra.Count > 0).Select(extra => Count(extra.Count, extra.Noun, extra.Plural))))
            );
        }

        if (site.Nodes.Count > 1)
        {
            facts.Add(
                new(
                    "Thermal",
                    site.IsCollapsed ? "one pool of each carrier"
                        : network.Heat == HeatSharing.Shared ? $"one pool of heat; {Count(network.Pipes.Count, "pipe")}"
                        : network.Pipes.Count > 0 ? Count(network.Pipes.Count, "pipe")
                        : "no pipes, so heat and cooling stay at their node"
                )
            );
        }

        return new("Network", [new Facts(facts)]);
    }

    private static Section Model(CaseCheckResult check)
    {
        var model = check.Model;
        var counts = $"{(model.IsEstimate ? "about " : "")}{Count(model.Rows, "constraint")} and {Count(model.Columns, "variable")}";
        Fact[] memory = model.IsEstimate ? [new("Memory", $"{(model.Fits ? "" : "too large to plan: ")}it needs {model.Memory}")] : [];
        return new(
            "Model",
            [
                new Facts([
                    new("Size", $"{Count(model.Steps, "step")}, {counts}, {Whole(model.Integers)} of them integer"),
                    .. memory,
                    new(
                        "Method",
                        model.Method == SolveMethod.Decomposed
                            ? $"decomposed into {Count(model.Blocks, "block")}"
                            : ResultFormat.Word(model.Method)
                    ),
                ]),
            ]
        );
    }

    private static Section? Notes(CaseCheckResult check) =>
        NoteSection.Of(check.Site, check.Site.Warnings.Select(warning => warning.ToString()));

    private static string Describe(GridConnection grid) =>
        string.Join(
            "; ",
            new[]
            {
                $"at {grid.Node}, " + (grid.Tariff is null ? "with nothing billed" : $"on tariff {grid.Tariff}"),
                grid.ImportLimitKw is { } import ? $"import up to {Amount(import)} kW" : null,
                grid.ExportLimitKw is { } export ? $"export up to {Amount(export)} kW" : null,
                grid.Kva is { } kva ? $"up to {Amount(kva)} kVA" : null,
                grid.Available.Min < 1 ? "not always available" : null,
            }.OfType<string>()
        );

    private static string Describe(Candidate? candidate) =>
        candidate switch
        {
            null => "",
            { MaxKw: null, MaxKwh: null, MaxUnits: null } => "yes",
            _ => "up to " + SizeSection.Describe(candidate.MaxKw, candidate.MaxKwh, candidate.MaxUnits),
        };
}
