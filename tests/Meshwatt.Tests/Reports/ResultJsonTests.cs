using System.Globalization;
using System.IO.Compression;
using System.Text.Json.Nodes;
using Meshwatt.Results;

namespace Meshwatt.Tests.Reports;

public sealed class ResultJsonTests
{
    private static readonly PlanResult Plan = SamplePlan.Create();

    [Theory]
    [InlineData("format", "1")]
    [InlineData("status", "\"optimal\"")]
    [InlineData("stop", "\"gap_reached\"")]
    [InlineData("gap", "0.0025")]
    [InlineData("bound", "79800")]
    [InlineData("cost.total", "80000")]
    [InlineData("cost.export", "-500")]
    [InlineData("cost.fuel", "0")]
    [InlineData("investment", "100000")]
    [InlineData("sizes.shop.pv", """{"kw":120,"new_kw":100,"investment":100000}""")]
    [InlineData("sizes.shop.battery", """{"kw":0,"kwh":0,"new_kw":0,"new_kwh":0,"investment":0}""")]
    // 120 kW at a yield of 0.5 could give 60 kW in all 8,760 hours, and give it in a third of them.
    [InlineData(
        "energy",
        """{"import_kwh":700800,"export_kwh":0,"loss_kwh":0,"pipe_loss_kwh":0,"fuel_kwh":0,"unserved_kwh":0,"renewable_"""
            + """share":0.2,"curtailed_kwh":350400,"renewables":{"pv":{"available_kwh":525600,"curtailed_kwh":350400}},"fuels":{},"served_"""
            + """kwh":{"electricity":876000}}"""
    )]
    [InlineData("baseline.cost.total", "100000")]
    [InlineData("savings", """{"cost":20000,"co2_kg":1000}""")]
    [InlineData("audit", """{"passed":true,"checks":96,"findings":[]}""")]
    [InlineData("synthetic", """["technologies.pv.yield"]""")]
    [InlineData("warnings", """["case:7: a doubt about the case","a doubt about the plan"]""")]
    public void A_field_keeps_its_name_and_has_no_noise(string path, string expected) =>
        Assert.Equal(expected, path.Split('.').Aggregate(Json(Plan), (node, key) => node[key]!).ToJsonString());

    [Fact]
    public void Every_cost_category_is_present() =>
        Assert.Equal(
            "total capital om fuel energy demand fixed export co2 lost_load commitment flexibility comfort interruption pollution",
            string.Join(' ', Json(Plan)["cost"]!.AsObject().Select(entry => entry.Key))
        );

    [Fact]
    public void A_plan_without_a_bound_is_feasible_with_nulls()
    {
        var json = Json(Plan with { Proof = new(false, double.NegativeInfinity, double.NaN, "whole", StopReason.TimeLimit) }).AsObject();

        Assert.Equal("feasible time_limit", $"{json["status"]} {json["stop"]}");
        Assert.All(["gap", "bound"], key => Assert.True(json.ContainsKey(key) && json[key] is null));
    }

    [Fact]
    public void Without_a_baseline_there_is_a_reason_and_no_saving()
    {
        var json = Json(Plan with { Baseline = new("it cannot be heated", null, null, []) });

        Assert.Equal("""{"description":"it cannot be heated"}""", json["baseline"]!.ToJsonString());
        Assert.Null(json["savings"]);
    }

    [Fact]
    public void No_file_depends_on_the_culture()
    {
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NumberGroupSeparator, culture.NumberFormat.NegativeSign) = (
            ",",
            ".",
            "−"
        );
        (culture.DateTimeFormat.TimeSeparator, culture.DateTimeFormat.AbbreviatedDayNames) = (
            ".",
            ["So", "Mo", "Di", "Mi", "Do", "Fr", "Sa"]
        );
        var (before, expected) = (CultureInfo.CurrentCulture, Files());
        try
        {
            CultureInfo.CurrentCulture = culture;
            Assert.Equal(expected, Files());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        static string[] Files() => [.. Meshwatt.Reports.Report.Files(Plan).SelectMany(Texts)];
    }

    /// <summary>A workbook's archive and properties carry the time of writing, so only its sheets and styles are read.</summary>
    private static IEnumerable<string> Texts(Meshwatt.Reports.ReportFile file)
    {
        if (file.Name != "report.xlsx")
        {
            yield return file.ToText();
            yield break;
        }

        using var bytes = new MemoryStream();
        file.WriteTo(bytes);
        using var archive = new ZipArchive(bytes);
        foreach (var entry in archive.Entries.Where(entry => entry.FullName.StartsWith("xl/", StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(entry.Open());
            yield return reader.ReadToEnd();
        }
    }

    private static JsonNode Json(PlanResult result) => JsonNode.Parse(result.ToJson())!;
}
