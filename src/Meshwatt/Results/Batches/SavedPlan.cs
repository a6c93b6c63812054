using System.Text.Json;
using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>A plan's or a dispatch's <c>result.json</c>, with the few figures that are compared.</summary>
public sealed class SavedPlan
{
    /// <summary>In kW or kWh: no more than this is not counted as a purchase.</summary>
    public const double Negligible = 0.05;

    /// <summary>Two designs are really different from this <see cref="Difference"/> on.</summary>
    public const double LeastDifference = 0.2;

    /// <exception cref="KeyNotFoundException">It is not the result of a plan.</exception>
    /// <exception cref="InvalidOperationException">A field has the wrong type.</exception>
    public SavedPlan(JsonElement json)
    {
        Json = json;
        (Name, Currency) = (json.GetProperty("name").ToString(), json.GetProperty("currency").ToString());
        Cost = json.GetProperty("cost").GetProperty("total").GetDouble();
        Investment = json.GetProperty("investment").GetDouble();
        Co2Kg = json.GetProperty("co2_kg").GetDouble();
        (Status, IsAudited) = (json.GetProperty("status").GetString()!, json.GetProperty("audit").GetProperty("passed").GetBoolean());
        PassesAc = At("ac", "passed")?.ValueKind != JsonValueKind.False && At("year", "ac", "passed")?.ValueKind != JsonValueKind.False;
        Warnings = [.. json.GetProperty("warnings").EnumerateArray().Select(warning => warning.ToString())];
        Files = At("inputs", "files") is { } files ? [.. files.EnumerateArray().Select(HashOf)] : [];
        Sizes = SizesIn(json);
        Branches = At("branches") is not { ValueKind: JsonValueKind.Object } branches
            ? []
            :
            [
                .. branches
                    .EnumerateObject()
                    .Where(branch => At("branches", branch.Name, "built")?.ValueKind == JsonValueKind.True)
                    .Select(branch => (branch.Name, Number("branches", branch.Name, "investment") ?? 0)),
            ];
    }

    public JsonElement Json { get; }

    public string Name { get; }

    public string Currency { get; }

    public double Cost { get; }

    public double Investment { get; }

    public double Co2Kg { get; }

    /// <summary>For a dispatch, the time that its figures cover; null for a plan.</summary>
    public string? Horizon => At("study")?.ToString() == "dispatch" ? $"from {At("start")} to {At("end")}" : null;

    /// <summary>What its cost is for, in words.</summary>
    public string CostBasis =>
        At("stages") is not null ? "at present value"
        : Horizon is null ? "a year"
        : "over the horizon";

    public Costs Costs =>
        new(Enum.GetValues<CostCategory>().Select(category => (category, Number("cost", ResultFormat.Word(category)) ?? 0)));

    public double? Gap => Number("gap");

    public string Status { get; }

    public bool IsOptimal => Status == ResultFormat.Word(PlanStatus.Optimal);

    public bool FailsChecks => Status == ResultFormat.Word(PlanStatus.FailsChecks);

    /// <summary>Whether its design was chosen on sampled days alone, so that nothing is proved.</summary>
    public bool IsScreening => At("stop")?.ToString() == ResultFormat.Word(StopReason.Screened);

    /// <summary>Whether it may be built: it has failed neither its audit nor any other check.</summary>
    public bool IsUsable => IsAudited && !FailsChecks;

    public bool IsAudited { get; }

    public bool PassesAc { get; }

    public IReadOnlyList<PlannedSize> Sizes { get; }

    /// <summary>The candidate lines, transformers and pipes that it builds.</summary>
    public IReadOnlyList<(string Name, double Investment)> Branches { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Those that it was planned on.</summary>
    public IReadOnlyList<FileHash> Files { get; }

    /// <summary>
    /// Whether an earlier release gave a result the figures and the gap of sampled days. It wrote no <c>days</c>, and a <c>year</c> only
    /// beside a sample. Their costs may agree though the year has a far cheaper plan.
    /// </summary>
    public static bool HasSampledFigures(JsonElement result) => In(result, ["days"]) is null && In(result, ["year"]) is not null;

    /// <summary>The new size of a technology over all nodes, in kWh for storage.</summary>
    public double Bought(string technology) => Sizes.Where(size => size.Technology == technology).Sum(size => size.NewKwh ?? size.NewKw);

    /// <summary>
    /// The share of two plans' investments that they do not have in common, from 0 to 1. What only stands at another node counts half.
    /// </summary>
    public double Difference(SavedPlan other)
    {
        static IEnumerable<(string Name, string Node, double Price)> Purchases(SavedPlan plan, int sign) =>
            plan
                .Sizes.Select(size => (size.Technology, size.Node, sign * size.Investment))
                .Concat(plan.Branches.Select(branch => (branch.Name, "", sign * branch.Investment)));
        var all = Purchases(this, 1).Concat(Purchases(other, -1)).ToList();
        double Apart(Func<(string Name, string Node, double Price), (string, string)> key) =>
            all.GroupBy(key).Sum(same => Math.Abs(same.Sum(each => each.Price)));
        double Share(double apart) => 2 * apart / Math.Max(all.Sum(each => Math.Abs(each.Price)) + apart, 1);
        return (Share(Apart(each => (each.Name, ""))) + Share(Apart(each => (each.Name, each.Node)))) / 2;
    }

    public bool Buys(string technology) => Bought(technology) > Negligible;

    public double InvestedIn(string technology) => Sizes.Where(size => size.Technology == technology).Sum(size => size.Investment);

    /// <summary>A goal holds in every stage, so an expansion reaches what its worst stage does.</summary>
    public double Reached(Tradeoff tradeoff)
    {
        string[] path = tradeoff switch
        {
            Tradeoff.Co2 => ["co2_kg"],
            Tradeoff.IslandHours => ["goals", "island_hours", "reached"],
            _ => ["goals", "min_renewable_share", "reached"],
        };
        var reached = Years().Select(year => NumberIn(year, path) ?? 0);
        return tradeoff == Tradeoff.Co2 ? reached.Max() : reached.Min();
    }

    /// <summary>The fuels that are burnt. Earlier releases wrote none.</summary>
    /// <param name="owner">Empty for the plan's own, or <c>baseline</c>.</param>
    public IEnumerable<(string Name, string Unit, double Amount)> Fuels(params string[] owner) =>
        At([.. owner, "energy", "fuels"]) is not { ValueKind: JsonValueKind.Object } fuels
            ? []
            : fuels
                .EnumerateObject()
                .Select(fuel => (fuel.Name, fuel.Value.GetProperty("unit").ToString(), fuel.Value.GetProperty("amount").GetDouble()));

    public double? Number(params string[] path) => NumberIn(Json, path);

    /// <summary>What stands in each stage, or in its one year.</summary>
    internal IEnumerable<(IReadOnlyList<PlannedSize> Sizes, IReadOnlyDictionary<string, BranchChoice> Branches)> Designs() =>
        Years().Select(year => (SizesIn(year), ChoicesIn(year)));

    private static IReadOnlyList<PlannedSize> SizesIn(JsonElement year) =>
        [
            .. from node in year.GetProperty("sizes").EnumerateObject()
            from size in node.Value.EnumerateObject()
            select new PlannedSize(node.Name, size.Name)
            {
                Kw = size.Value.GetProperty("kw").GetDouble(),
                NewKw = size.Value.GetProperty("new_kw").GetDouble(),
                NewKwh = NumberIn(size.Value, ["new_kwh"]),
                Investment = NumberIn(size.Value, ["investment"]) ?? 0,
                IsRetired = In(size.Value, ["retired"])?.ValueKind == JsonValueKind.True,
            },
        ];

    private static IReadOnlyDictionary<string, BranchChoice> ChoicesIn(JsonElement year)
    {
        static BranchChoice Choice(JsonProperty branch) =>
            new(In(branch.Value, ["built"])?.ValueKind == JsonValueKind.True, NumberIn(branch.Value, ["kw"]));
        JsonProperty[] branches = In(year, ["branches"]) is { ValueKind: JsonValueKind.Object } map ? [.. map.EnumerateObject()] : [];
        return branches.ToDictionary(branch => branch.Name, Choice).AsReadOnly();
    }

    private static FileHash HashOf(JsonElement file) =>
        new(file.GetProperty("path").ToString(), (long)file.GetProperty("bytes").GetDouble(), file.GetProperty("sha256").ToString());

    private static double? NumberIn(JsonElement root, string[] path) =>
        In(root, path) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;

    private static JsonElement? In(JsonElement root, string[] path) =>
        path.Aggregate((JsonElement?)root, (node, key) =>
            node is { ValueKind: JsonValueKind.Object } map && map.TryGetProperty(key, out var child) ? child : null
        );

    private List<JsonElement> Years() => At("stages") is { ValueKind: JsonValueKind.Array } stages ? [.. stages.EnumerateArray()] : [Json];

    private JsonElement? At(params string[] path) => In(Json, path);
}
