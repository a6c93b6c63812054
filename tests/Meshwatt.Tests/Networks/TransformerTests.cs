using System.Text.Json.Nodes;
using CsCheck;
using Meshwatt.Results;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Networks;

public sealed class TransformerTests
{
    private const string Street =
        OneDay
        + $$"""
            tariffs: {t: {energy: 0.2, export: 0.15} }
            grid: {tariff: t}
            technologies: {pv: {type: pv, yield: {{Sun}}, cost_per_kw: 1000, lifetime: 10} }
            nodes:
              street: {}
              pole: {}
              shop: {loads: {electricity: 30}, candidates: {pv: {max_kw: 300} } }
              flats: {loads: {electricity: 20} }
            network:
              transformers: [{name: tx, from: street, to: pole, kva: 100}]
              lines: [{from: pole, to: shop}, {from: pole, to: flats}]

            """;

    [Theory]
    [InlineData("ac")]
    [InlineData("transport")]
    public void Export_from_several_buildings_fills_the_circle_to_within_a_millionth(string model) =>
        Seeded.Sample(Gen.Select(Gen.Double[0.6, 1], Gen.Double[0.8, 1.3]), 6, pair =>
        {
            var (factor, allowed) = (Math.Round(pair.Item1, 3), Math.Round(pair.Item2, 3));
            var result = Run(
                Street,
                SolveMethod.Whole,
                $"network.model={model}",
                Set("nodes.shop.power_factor", factor),
                Set("network.transformers.0.max_loading", allowed)
            );

            var kva = double.Hypot(result.Size("shop", "pv").Kw - 50, 30 * Math.Tan(Math.Acos(factor)));
            Assert.Equal(100 * allowed, kva, 1e-4 * allowed);
            Assert.Equal(kva / 100, Assert.Single(TransformerLoading.Of(result.Site, result.AcFlow)).Loading!.Value, 1e-5);
        });

    [Theory]
    [InlineData("ac")]
    [InlineData("transport")]
    public void Import_is_held_to_the_circle_too(string model)
    {
        // At a power factor of 0.8, 100 kVA serve 80 kW.
        var result = Run(
            Street,
            SolveMethod.Whole,
            $"network.model={model}",
            "nodes.shop={}",
            "nodes.flats={loads: {electricity: 90}, power_factor: 0.8, lost_load_per_kwh: {electricity: 5}}"
        );

        Assert.Equal(80, 90 - (result.Energy.UnservedKwh / 8760), 80e-6);
    }

    [Theory]
    [InlineData("ac")]
    [InlineData("transport")]
    public void With_ratings_ignored_the_result_still_says_which_transformer_overloads(string model)
    {
        var json = JsonNode.Parse(Run(Street, SolveMethod.Whole, $"network.model={model}", "network.ratings=ignored").ToJson())!;
        var unit = json["transformers"]!["tx"]!;

        Assert.Equal(300, (double)json["sizes"]!["shop"]!["pv"]!["kw"]!, 1e-4);
        Assert.Equal(2.5, (double)unit["loading"]!, 1e-5);
        Assert.Equal(250, (double)unit["peak_reverse_kva"]!, 1e-3);
        Assert.Equal(
            (true, 6 * 365.0, false),
            ((bool)unit["overloaded"]!, (double)unit["overloaded_hours"]!, (bool)json["ac"]!["passed"]!)
        );
    }

    private static string Set(string key, double value) => FormattableString.Invariant($"{key}={value}");
}
