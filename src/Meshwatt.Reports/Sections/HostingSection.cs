using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>The most PV that the network and each node take, and which limit binds.</summary>
internal static class HostingSection
{
    private const int MostInTerminal = 40;
    private const int MostBars = 60;

    public static string Answer(HostingReport hosting) =>
        hosting.Placed switch
        {
            { Kw: { } kw, Limit: { } limit } when hosting.Even.Kw is { } even && Kw(even) != Kw(kw) =>
                $"The network takes {Kw(kw)} kW of new PV where it fits best, and {Kw(even)} kW spread in proportion to load, limited by {Words(hosting.Even.Limit ?? limit)}.",
            { Kw: { } kw, Limit: { } limit } => $"The network takes {Kw(kw)} kW of new PV, limited by {Words(limit)}.",
            _ => "No voltage or rating in this case limits new PV at its sites.",
        };

    public static IEnumerable<(string Label, string Value, string Note)> KeyFigures(HostingReport hosting) =>
        [
            ("Best placed", Kw(hosting.Placed.Kw), "kW of new PV"),
            ("In proportion to load", Kw(hosting.Even.Kw), "kW of new PV"),
            ("Weakest node, alone", Kw(hosting.Nodes.Min(node => node.Alone.Kw)), "kW of new PV"),
        ];

    public static Section Brief(HostingResult result) => Of(result, result.Hosting, MostInTerminal, null);

    public static Section Full(HostingResult result) => Of(result, result.Hosting, int.MaxValue, Bars(result.Hosting));

    private static Section Of(HostingResult result, HostingReport hosting, int most, Chart? chart)
    {
        string[] Cells(HostingCapacity capacity) =>
            [
                Kw(capacity.Kw),
                (capacity.Limit is { } limit ? Words(limit) : "") + (capacity.IsProved ? "" : " (not proved)"),
                capacity.Limit is null ? "" : result.Site.Timeline.Label(capacity.Limit.Step),
            ];
        var shown = hosting.Nodes.Count > most ? [.. Weakest(hosting).Take(most)] : hosting.Nodes;
        var sun = hosting.Technology is null ? "its full kW" : $"the yield of {hosting.Technology}";
        return new(
            "Hosting capacity",
            [
                new Paragraph(
                    $"New PV gives {sun} at unity power factor, and is never curtailed. Each amount passes the exact AC power flow of every step. The checks and flows that follow are with the best-placed total."
                ),
                new Table(
                    [new("Whole network"), new("kW", true), new("Limit"), new("At")],
                    [(string[])["Best placed", .. Cells(hosting.Placed)], (string[])["In proportion to load", .. Cells(hosting.Even)]]
                ),
                .. chart is null ? [] : (Block[])[chart],
                new Table(
                    [
                        new(shown.Count < hosting.Nodes.Count ? $"Node (weakest {Whole(most)} of {Whole(hosting.Nodes.Count)})" : "Node"),
                        new("Alone, kW", true),
                        new("Limit"),
                        new("At"),
                        new("Best placed, kW", true),
                    ],
                    [.. shown.Select(node => (string[])[node.Node, .. Cells(node.Alone), node.PlacedKw is null ? "" : Kw(node.PlacedKw)])]
                ).WithoutEmptyColumns(),
            ]
        );
    }

    private static IEnumerable<NodeHosting> Weakest(HostingReport hosting) =>
        hosting.Nodes.Where(node => node.Alone.Kw is not null).OrderBy(node => node.Alone.Kw);

    private static Chart? Bars(HostingReport hosting)
    {
        var nodes = Weakest(hosting).Take(MostBars).ToList();
        var parts = nodes
            .Select(node => Kind(node.Alone.Limit!.Kind))
            .Distinct()
            .Select(
                (kind, i) =>
                    new
                    {
                        Name = kind,
                        Colour = Palette.Hue(i),
                        Values = nodes
                            .Select(node => Kind(node.Alone.Limit!.Kind) == kind ? Math.Floor(10 * node.Alone.Kw!.Value) / 10 : 0)
                            .ToList(),
                    }
            );
        var caption =
            nodes.Count < Weakest(hosting).Count()
                ? $"What the weakest {Whole(MostBars)} nodes take alone, by the limit that binds"
                : "What each node takes alone, by the limit that binds";
        return nodes.Count < 2
            ? null
            : new(
                "bars",
                caption,
                new
                {
                    Unit = "kW",
                    Labels = nodes.ConvertAll(node => node.Node),
                    Parts = parts.ToList(),
                }
            );
    }

    /// <summary>Rounded down, so that the amount shown still passes.</summary>
    private static string Kw(double? kw) => kw is { } value ? Fixed(Math.Floor(10 * value) / 10, 1) : "no limit";

    private static string Kind(AcLimit kind) =>
        kind switch
        {
            AcLimit.HighVoltage or AcLimit.LowVoltage or AcLimit.NoSolution => "Voltage",
            AcLimit.GridExport => "Export limit",
            _ => "Rating",
        };

    private static string Words(HostingLimit limit) =>
        limit.Kind switch
        {
            AcLimit.HighVoltage => $"high voltage at {limit.Name}",
            AcLimit.LowVoltage => $"low voltage at {limit.Name}",
            AcLimit.BranchLoading => $"the rating of {limit.Name}",
            AcLimit.GridLoading => $"the kva of {limit.Name}",
            AcLimit.GridExport => $"the export limit of {limit.Name}",
            _ => "voltage collapse",
        } + (limit.WasBroken ? ", already without it" : "");
}
