using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.Domain;
using Meshwatt.Results;
using Meshwatt.Tests.Planning;
using static System.FormattableString;

namespace Meshwatt.Tests.AsBuilt;

/// <summary>
/// What is not bought has no effect. Two solve methods cannot show that, since they share the model, so each design is also written
/// as existing equipment and planned with nothing to buy. MESHWATT_SAMPLES=50 draws 50 times as many sites.
/// </summary>
public sealed class AsBuiltTests
{
    private const double Gap = 1e-4;
    private const double Room = 1e-3;
    private const double Unaffordable = 1e8;

    public static TheoryData<Feature> Features => [.. Enum.GetValues<Feature>()];

    [Theory]
    [MemberData(nameof(Features))]
    public void A_plan_costs_what_its_design_costs_as_built_and_no_design_costs_less(Feature feature) => Sample(feature, 6, site =>
        {
            var least = LeastOfEveryDesign(site);
            foreach (var method in new[] { SolveMethod.Whole, SolveMethod.Decomposed })
            {
                var offered = site.Offered();
                if (Plan(offered, method) is not { } plan)
                {
                    Expect(double.IsInfinity(least), $"{method}: called infeasible, but a design costs {least:0}", offered);
                    continue;
                }

                var (cost, bound) = (plan.Cost.Total, plan.Proof.Bound);
                var own = DesignsOf(site, plan).Select((design, year) => CostAsBuilt(site, year, design)).Sum();
                Expect(plan is not { Site.Network.Model: NetworkModel.Ac, AcFlow.Passed: false }, $"{method}: fails the AC check", offered);
                Expect(Math.Abs(own - cost) <= Room * cost, $"{method}: costs {cost:0}, but as built {own:0}", offered);
                Expect(cost <= (1 + Room) * least, $"{method}: costs {cost:0}, but a design costs {least:0}", offered);
                Expect(!(bound > (1 + Room) * least), $"{method}: has a bound of {bound:0}, but a design costs {least:0}", offered);
            }
        });

    [Theory]
    [MemberData(nameof(Features))]
    public void The_order_of_nodes_and_lines_changes_nothing(Feature feature) => AssertSame(feature, site =>
        {
            var nodes = site["nodes"]!.AsObject().Reverse().Select(node => KeyValuePair.Create(node.Key, node.Value?.DeepClone()));
            site["nodes"] = new JsonObject([.. nodes]);
            site["network"]!["lines"] = new JsonArray([
                .. site["network"]!["lines"]!.AsArray().Reverse().Select(line => line!.DeepClone()),
            ]);
            return site;
        });

    [Theory]
    [MemberData(nameof(Features))]
    public void Names_change_nothing(Feature feature) => AssertSame(feature, site =>
        {
            (string Old, string New)[] names =
            [
                ("north", "zoo"),
                ("south", "abbey"),
                ("engine", "z_set"),
                ("store", "a_bank"),
                ("tie", "bridge"),
            ];
            return JsonNode.Parse(
                names.Aggregate(site.ToJsonString(), (text, name) =>
                    text.Replace($"\"{name.Old}\"", $"\"{name.New}\"", StringComparison.Ordinal)
                )
            )!;
        });

    [Theory]
    [MemberData(nameof(Features))]
    public void Offers_that_nobody_can_afford_change_nothing(Feature feature) => AssertSame(feature, site =>
        {
            site["technologies"]!["gold_store"] = JsonNode.Parse("""{"type": "battery", "c_rate": 1}""");
            site["technologies"]!["gold_engine"] = JsonNode.Parse("""{"type": "generator", "om_per_kwh": 0.01}""");
            new EquipmentOffer("gold_store", "south", 500, 100, Unaffordable, IsWhole: false).WriteOffered(site);
            new EquipmentOffer("gold_engine", "middle", 500, 100, Unaffordable, IsWhole: true).WriteOffered(site);
            const string Line = """{"from": "middle", "to": "south", "r_ohm": 0.01, "x_ohm": 0.01, "kva": 400}""";
            new BranchOffer("gold_tie", "lines", Line, Unaffordable).WriteOffered(site);
            return site;
        });

    private static void Sample(Feature feature, int count, Action<DrawnSite> check) =>
        Seeded.Sample(Gen.Int[0, 1_000_000], count, seed => check(new(seed + (int)feature, feature)));

    private static void AssertSame(Feature feature, Func<JsonNode, JsonNode> change) => Sample(feature, 4, site =>
        {
            if (Plan(site.Offered(), SolveMethod.Auto)?.Cost!.Total is { } cost)
            {
                var changed = change(site.Offered());
                var other = Plan(changed, SolveMethod.Auto)?.Cost!.Total ?? double.PositiveInfinity;
                Expect(Math.Abs(other - cost) <= Room * cost, $"costs {other:0}, but unchanged {cost:0}", changed);
            }
        });

    private static void Expect(bool holds, FormattableString otherwise, JsonNode site) =>
        Assert.True(holds, $"{Invariant(otherwise)}\n{site.ToJsonString()}");

    /// <summary>Over all designs in the usual sizes, where each year has all that the year before had.</summary>
    private static double LeastOfEveryDesign(DrawnSite site)
    {
        var designs = Enumerable.Range(0, 1 << site.Offers.Count).ToList();
        double[] Sizes(int design) => [.. site.Offers.Select((offer, i) => (design >> i & 1) * offer.Usual)];
        var soFar = designs.ConvertAll(_ => 0.0);
        for (var year = 0; year < site.Years; year++)
        {
            soFar = designs.ConvertAll(design =>
                CostAsBuilt(site, year, Sizes(design)) + designs.Where(before => (before & design) == before).Min(before => soFar[before])
            );
        }

        return soFar.Min();
    }

    private static IEnumerable<double[]> DesignsOf(DrawnSite site, PlanResult plan) =>
        from year in plan.Stages.Count == 0 ? [(Run: plan, plan.Sizes)] : plan.Stages.Select(stage => (stage.Run, stage.Sizes))
        select site.Offers.Select(offer => offer.BoughtIn(year.Run, year.Sizes)).ToArray();

    private static double CostAsBuilt(DrawnSite site, int year, double[] design) =>
        (Plan(site.Built(year, design), SolveMethod.Whole)?.Cost!.Total ?? double.PositiveInfinity)
        + site.Offers.Zip(design, (offer, size) => size > 0 ? offer.Price(size) / Offer.Lifetime : 0).Sum();

    /// <summary>Null where the case is infeasible.</summary>
    private static PlanResult? Plan(JsonNode site, SolveMethod method)
    {
        try
        {
            return Plans.Run(
                site.ToJsonString(),
                new PlanOptions
                {
                    Gap = Gap,
                    Method = method,
                    Threads = 1,
                }
            );
        }
        catch (NoPlanException none)
        {
            Expect(none.Reason == NoPlanReason.Infeasible, $"{method}: {none.Message}", site);
            return null;
        }
    }
}
