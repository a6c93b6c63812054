using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Tests.Reading;

public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(CaseSchema.Write());

    [Fact]
    public void The_committed_schema_is_current() => AssertCurrent("schema/case.schema.json", _ => CaseSchema.Write());

    [Fact]
    public void The_reference_page_is_current() =>
        AssertCurrent("docs/case-reference.md", page =>
            page[..(page.IndexOf("-->\n", StringComparison.Ordinal) + 4)] + CaseReference.Write()
        );

    [Theory]
    [InlineData("acceptance/core")]
    [InlineData("benchmarks")]
    public void The_shared_cases_fit_the_schema_and_read_without_warnings(string folder)
    {
        var files = Directory
            .GetFiles(Places.Shared(folder), "*.yaml")
            .Where(file => Path.GetFileNameWithoutExtension(file) is not ("reports-every-mistake" or "community"))
            .ToList();

        Assert.NotEmpty(files);
        Assert.All(files, file =>
        {
            Assert.True(Fits(File.ReadAllText(file)));
            Assert.Empty(Case.Load(file).Warnings);
        });
    }

    [Theory]
    [InlineData("technologies: {a: {type: battery, charge_efficiency: 95%}}", true)]
    [InlineData("technologies: {a: {type: battery, charge_efficiency: 95}}", false)]
    [InlineData("technologies: {a: {type: battery, cost_pr_kwh: 1}}", false)]
    [InlineData("technologies: {a: {type: battery, yield: 1}}", false)]
    [InlineData("technologies: {a: {type: boiler}}", false)]
    [InlineData("technologies: {a: {type: watermill}}", false)]
    [InlineData("fuels: {gas: {price: {sum: [1, {file: x.csv, column: 2}]}}}", true)]
    [InlineData("fuels: {gas: {price: {sum: [{fil: x.csv}]}}}", false)]
    [InlineData("tariffs: {t: {energy: [{rate: 1, hours: [8, 25]}]}}", false)]
    [InlineData("grid: [{node: 1}, {}]", true)]
    [InlineData("scenarios: {today: {}}", true)]
    [InlineData("network: {model: dc}", false)]
    public void The_schema_tells_right_from_wrong(string yaml, bool fits) => Assert.Equal(fits, Fits("format: 1\nnodes: {1: }\n" + yaml));

    private static void AssertCurrent(string file, Func<string, string> generate)
    {
        var path = Path.Combine(Places.Root, file);
        var current = generate(File.ReadAllText(path));
        if (Environment.GetEnvironmentVariable("MESHWATT_REGENERATE") == "1")
        {
            File.WriteAllText(path, current);
        }

        Assert.True(
            current == File.ReadAllText(path),
            $"{file} is stale. Run the tests once with MESHWATT_REGENERATE=1, and commit the file."
        );
    }

    private static bool Fits(string yaml) =>
        Schema
            .Evaluate(
                JsonSerializer.SerializeToElement(
                    ToJson(YamlParser.Parse(yaml, line => new("case", (int)line), problem => Assert.Fail(problem.Message)))
                )
            )
            .IsValid;

    /// <summary>The document as an editor sees it, with YAML's own types.</summary>
    private static JsonNode? ToJson(YamlNode node) =>
        node switch
        {
            YamlMap map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))),
            YamlList list => new JsonArray([.. list.Items.Select(ToJson)]),
            { IsBlank: true } => null,
            YamlScalar { IsQuoted: false, Text: "true" or "false" } word => word.Text == "true",
            YamlScalar { IsQuoted: false } scalar when Numerals.Plain(scalar.Text) is { } number => number,
            _ => ((YamlScalar)node).Text,
        };
}
