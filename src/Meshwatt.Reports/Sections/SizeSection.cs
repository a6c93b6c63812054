using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>What to build, and where.</summary>
internal static class SizeSection
{
    /// <summary>A size below this, in kW or kWh, would print as 0.</summary>
    private const double Negligible = 5e-5;

    public static Section Of(PlanResult result)
    {
        var bought = result.Sizes.Where(IsBought).ToList();
        List<Block> blocks =
            bought.Count + Others(result).Count == 0 ? [new Paragraph("Nothing new.")] : [.. Caution(result), Purchases(result, bought)];
        string Place(PlannedSize size) => HasPlaces(result) ? $" at {size.Node}" : "";
        var existing = result
            .Sizes.Where(size => Existing(size) != "")
            .Select(size => $"{size.Technology}{Place(size)} ({Existing(size)})")
            .ToList();
        if (existing.Count > 0)
        {
            blocks.Add(new Paragraph($"Already there: {List(existing, most: 12)}."));
        }

        var candidates = result.Site.Nodes.Values.SelectMany(node => node.Candidates.Keys);
        var unbuilt = result.Site.Network.Branches.Where(branch => branch.Choice is { Built: false } && HasPlaces(result));
        List<string> refused = [.. candidates.Except(bought.Select(size => size.Technology)), .. unbuilt.Select(branch => branch.Title)];
        if (refused.Count > 0)
        {
            blocks.Add(new Paragraph($"Considered, but not chosen: {List(refused)}."));
        }

        return new("What to build", blocks);
    }

    /// <summary>What is bought at the start besides new equipment.</summary>
    public static List<Outlay> Others(PlanResult result) => [.. result.Purchases.Where(outlay => outlay.Start == 0)];

    public static bool IsBought(PlannedSize size) => size.NewKw > Negligible || size.NewKwh > Negligible;

    /// <summary>The sum of sizes as their tables print them, so that a sentence agrees with those.</summary>
    public static string Total(IEnumerable<double?> sizes)
    {
        var text = Fixed(sizes.Sum(size => Math.Round(size ?? 0, 1)), 1);
        return text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text;
    }

    /// <summary>What stands before the purchases of a plan that must not be built.</summary>
    public static Block[] Caution(PlanResult result) =>
        result.Status == PlanStatus.FailsChecks ? [new Paragraph("This plan fails its checks, so do not build it as it is.")] : [];

    /// <summary>Gives the parts that are stated, as in <c>400 kWh, 100 kW</c>.</summary>
    public static string Describe(double? kw, double? kwh, int? units = null) =>
        string.Join(
            ", ",
            new[]
            {
                kwh is null ? null : $"{Amount(kwh.Value)} kWh",
                kw is null ? null : $"{Amount(kw.Value)} kW",
                units is null ? null : Count(units.Value, "unit"),
            }.OfType<string>()
        );

    /// <summary>Under <c>--single-node</c> everything stands at one node, which says nothing about where to put it.</summary>
    private static bool HasPlaces(PlanResult result) => !result.Site.IsCollapsed;

    private static Table Purchases(PlanResult result, List<PlannedSize> bought)
    {
        var hasPlaces = HasPlaces(result);
        string[] Row(PlannedSize size) =>
            [
                hasPlaces ? size.Node : "",
                size.Technology,
                NewUnits(size),
                Fixed(size.NewKw, 1),
                size.NewKwh is { } kwh ? Fixed(kwh, 1) : "",
                Whole(size.Investment),
            ];
        static string[] Lump(string node, string name, double price) => [node, name, "", "", "", Whole(price)];

        Column[] columns =
        [
            new("Node"),
            new("Technology"),
            new("Units", true),
            new("kW", true),
            new("kWh", true),
            new($"Investment, {result.Site.Currency}", true),
        ];
        var others = Others(result).Select(outlay => Lump("", outlay.Name, outlay.Price));
        var total = hasPlaces ? Lump("Total", "", result.Investment) : Lump("", "Total", result.Investment);
        return new(columns, [.. bought.Select(Row), .. others, total]) { EndsWithTotal = true };
    }

    private static string NewUnits(PlannedSize size)
    {
        var newShare = size.Kwh > 0 ? (size.NewKwh ?? 0) / size.Kwh.Value : size.NewKw / size.Kw;
        return size.Units is { } units ? Amount(units * newShare) : "";
    }

    private static string Existing(PlannedSize size)
    {
        var (kw, kwh) = (size.Kw - size.NewKw, size.Kwh - (size.NewKwh ?? 0));
        return kw > Negligible || kwh > Negligible ? Describe(kw, kwh) : "";
    }
}
