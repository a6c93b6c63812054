using Meshwatt.Domain;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections;
using Meshwatt.Reports.Sections.Inputs;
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

    private static Section Loads(CaseCheckResult check)
    {
        Column[] columns = [new("Node"), new("Carrier"), new("kWh a year", true), new("Peak kW", true), new("Peak at"), new("Critical")];
        var rows = check.Loads.Select(load =>
            new[] { load.Node, load.Carrier, Whole(load.AnnualKwh), Amount(load.PeakKw), load.PeakAt, Share(load.Critical) }
        );
        return Listing("Loads", new Table(columns, [.. rows]).WithoutEmptyColumns());
    }

    private static Section Listing(string title, Table table) => new(title, [table.Rows.Count > 0 ? table : new Paragraph("None.")]);

    private static string Share(Series? share) =>
        share is null ? ""
        : share.IsConstant ? Percent(share.Max)
        : $"{Percent(share.Min)} to {Percent(share.Max)}";

    /// <summary>The first series of each file says how it was read; a case may take a hundred columns from one.</summary>
    private static Section? Files(CaseCheckResult check)
    {
        List<string> lines = [];
        foreach (var file in check.Site.FilesRead.GroupBy(read => read.File))
        {
            lines.AddRange(file.Take(MostSeriesOfFile).Select(read => $"{read.Key}: {read.File}: {read.How}"));
            var unlisted = file.Count() - MostSeriesOfFile;
            if (unlisted > 0)
            {
                lines.Add($"{Whole(unlisted)} more series from {file.Key}; --json lists them all");
            }
        }

        return lines.Count == 0 ? null : new("Files", [new Bullets(lines)]);
    }

    private static Section? Prices(CaseCheckResult check) =>
        CaseFacts.Prices(check.Site) is { Count: > 0 } facts ? new($"Prices in {check.Site.Currency}", [new Facts(facts)]) : null;

    private static Section Equipment(CaseCheckResult check)
    {
        Column[] columns = [new("Node"), new("Technology"), new("Type"), new("Existing"), new("May buy")];
        var rows = check.Equipment.Select(item =>
        {
            var existing = SizeSection.Describe(item.Existing?.Kw, item.Existing?.Kwh);
            return new[] { item.Node, item.Technology, item.Type, existing, Describe(item.Candidate) };
        });
        return Listing("Equipment", new Table(columns, [.. rows]));
    }

    private static Section Network(CaseCheckResult check)
    {
        var site = check.Site;
        var connections = site.Grid.Select(grid => Describe(grid)).DefaultIfEmpty("none, so the site is isolated");
        List<Fact> facts = [.. connections.Select(text => new Fact("Grid", text)), .. Electric(check)];
        var extras = Extras(site);
        if (extras.Count > 0)
        {
            facts.Add(new("With", List(extras)));
        }

        if (site.Nodes.Count > 1)
        {
            facts.Add(new("Thermal", Thermal(site)));
        }

        return new("Network", [new Facts(facts)]);
    }

    private static Fact[] Electric(CaseCheckResult check)
    {
        var (nodes, network) = (Count(check.Site.Nodes.Count, "node"), check.Site.Network);
        if (check.Shape == NetworkShape.SingleBus)
        {
            return [new("Electric", $"{nodes} on one bus, without losses or voltage limits")];
        }

        var shape = check.Shape == NetworkShape.Meshed ? $"meshed with {Count(check.Loops, "loop")}" : "radial";
        var transformers = network.Transformers.Count > 0 ? $", {Count(network.Transformers.Count, "transformer")}" : "";
        var islands = check.Islands > 1 ? $", in {Count(check.Islands, "island")}" : "";
        var model =
            network.Model == NetworkModel.Ac
                ? $"AC with losses; voltages from {Range(network.Voltage.Min, network.Voltage.Max)} pu"
                : "transport: lossless, with ratings only";
        return [new("Electric", $"{nodes}, {Count(network.Lines.Count, "line")}{transformers}; {shape}{islands}"), new("Model", model)];
    }

    private static List<string> Extras(Site site)
    {
        (int Count, string Noun, string Plural)[] extras =
        [
            (site.Network.Branches.Count(branch => branch.IsCandidate), "candidate branch", "candidate branches"),
            (site.Network.Shunts.Count, "shunt", "shunts"),
            (site.Network.Injections.Count, "fixed injection", "fixed injections"),
        ];
        return [.. extras.Where(extra => extra.Count > 0).Select(extra => Count(extra.Count, extra.Noun, extra.Plural))];
    }

    private static string Thermal(Site site) =>
        site switch
        {
            { IsCollapsed: true } => "one pool of each carrier",
            { Network.Heat: HeatSharing.Shared } => $"one pool of heat; {Count(site.Network.Pipes.Count, "pipe")}",
            { Network.Pipes.Count: > 0 } => Count(site.Network.Pipes.Count, "pipe"),
            _ => "no pipes, so heat and cooling stay at their node",
        };

    private static Section Model(CaseCheckResult check)
    {
        var model = check.Model;
        var about = model.IsEstimate ? "about " : "";
        var counts = $"{about}{Count(model.Rows, "constraint")} and {Count(model.Columns, "variable")}";
        var size = new Fact("Size", $"{Count(model.Steps, "step")}, {counts}, {Whole(model.Integers)} of them integer");
        var refusal = model.Fits ? "" : "too large to plan: ";
        Fact[] memory = model.IsEstimate ? [new("Memory", $"{refusal}it needs {model.Memory}")] : [];
        var method =
            model.Method == SolveMethod.Decomposed ? $"decomposed into {Count(model.Blocks, "block")}" : ResultFormat.Word(model.Method);
        return new("Model", [new Facts([size, .. memory, new("Method", method)])]);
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
