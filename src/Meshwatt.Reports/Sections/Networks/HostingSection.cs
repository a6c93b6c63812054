using Meshwatt.Reports.Charts;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections.Networks;

/// <summary>The most PV that the network and each node take, and which limit binds.</summary>
internal static class HostingSection
{
    private const int MostInTerminal = 40;
    private const int MostBars = 60;

    public static string Answer(HostingReport hosting) =>
        hosting.Placed switch
        {
            { Kw: { } kw, Limit: { } limit } when hosting.Even.Kw is { } even && Kw(even) != Kw(kw) =>
                $"The network takes {Kw(kw)} kW of new PV where it fits best, "
                    + $"and {Kw(even)} kW spread in proportion to load, limited by {Words(hosting.Even.Limit ?? limit)}.",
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
        string[] Row(string name, HostingCapacity capacity)
        {
            var (limit, at) = capacity.Limit is { } binding ? (Words(binding), result.Site.Timeline.Label(binding.Step)) : ("", "");
            var doubt = capacity.IsProved ? "" : " (not proved)";
            return [name, Kw(capacity.Kw), limit + doubt, at];
        }

        string[] NodeRow(NodeHosting node) => [.. Row(node.Node, node.Alone), node.PlacedKw is null ? "" : Kw(node.PlacedKw)];

        var network = new Table(
            [new("Whole network"), new("kW", true), new("Limit"), new("At")],
            [Row("Best placed", hosting.Placed), Row("In proportion to load", hosting.Even)]
        );
        var shown = hosting.Nodes.Count > most ? [.. Weakest(hosting).Take(most)] : hosting.Nodes;
        var heading = shown.Count < hosting.Nodes.Count ? $"Node (weakest {Whole(most)} of {Whole(hosting.Nodes.Count)})" : "Node";
        var nodes = new Table(
            [new(heading), new("Alone, kW", true), new("Limit"), new("At"), new("Best placed, kW", true)],
            [.. shown.Select(NodeRow)]
        );
        var sun = hosting.Technology is null ? "its full kW" : $"the yield of {hosting.Technology}";
        var method = new Paragraph(
            $"New PV gives {sun} at unity power factor, and is never curtailed. "
                + "Each amount passes the exact AC power flow of every step. "
                + "The checks and flows that follow are with the best-placed total."
        );
        Block[] drawn = chart is null ? [] : [chart];
        return new("Hosting capacity", [method, network, .. drawn, nodes.WithoutEmptyColumns()]);
    }

    private static IEnumerable<NodeHosting> Weakest(HostingReport hosting) =>
        hosting.Nodes.Where(node => node.Alone.Kw is not null).OrderBy(node => node.Alone.Kw);

    private static Chart? Bars(HostingReport hosting)
    {
        var nodes = Weakest(hosting).Take(MostBars).ToList();
        if (nodes.Count < 2)
        {
            return null;
        }

        static string Binding(NodeHosting node) => Kind(node.Alone.Limit!.Kind);
        double[] Amounts(string kind) => [.. nodes.Select(node => Binding(node) == kind ? RoundedDown(node.Alone.Kw!.Value) : 0)];
        var parts = nodes.Select(Binding).Distinct().Select((kind, i) => new BarPart(kind, Palette.Hue(i), Amounts(kind)));
        var caption =
            nodes.Count < Weakest(hosting).Count()
                ? $"What the weakest {Whole(MostBars)} nodes take alone, by the limit that binds"
                : "What each node takes alone, by the limit that binds";
        return BarCharts.Stacked(caption, "kW", nodes.Select(node => node.Node), parts);
    }

    /// <summary>So that the amount shown still passes.</summary>
    private static double RoundedDown(double kw) => Math.Floor(10 * kw) / 10;

    private static string Kw(double? kw) => kw is { } value ? Fixed(RoundedDown(value), 1) : "no limit";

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
