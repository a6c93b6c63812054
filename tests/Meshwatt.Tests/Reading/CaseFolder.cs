using System.Text;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;

namespace Meshwatt.Tests.Reading;

/// <summary>A temporary folder for a case's files.</summary>
internal sealed class CaseFolder : IDisposable
{
    /// <summary>A sound case that tests change with overrides.</summary>
    public const string Sound = """
        format: 1
        time: {hours: 24}
        fuels: {gas: {price: 0.03}}
        tariffs: {t: {energy: 0.1}}
        grid: {tariff: t}
        technologies:
          pv: {type: pv, yield: 0.2, cost_per_kw: 1000}
          store: {type: battery, c_rate: 0.5, min_soc: 0.1, cost_per_kwh: 300}
          engine: {type: generator, fuel: gas, efficiency: 0.3, unit_kw: 100, cost_per_kw: 900}
        nodes:
          a: {loads: {electricity: 100}, candidates: [pv, store, engine]}
          b: {}
        network: {kv: 12, lines: [{from: a, to: b, r_ohm: 1, kva: 500}]}
        """;

    public string Path { get; } = Directory.CreateTempSubdirectory("meshwatt-").FullName;

    public static Site Parse(string yaml, params string[] overrides) => CaseReader.Parse(yaml, "case.yaml", "", overrides);

    public static IReadOnlyList<Diagnostic> Mistakes(string yaml, params string[] overrides) =>
        Assert.Throws<CaseException>(() => Parse(yaml, overrides)).Problems;

    public static double[] Values(Site site, Series series) => [.. Enumerable.Range(0, site.Timeline.Steps).Select(step => series[step])];

    public static double[] Load(Site site) => Values(site, site.Nodes["a"].Loads[Carrier.Electricity]);

    public string Write(string name, string text, Encoding? encoding = null)
    {
        var path = System.IO.Path.Combine(Path, name);
        File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
        return path;
    }

    /// <summary>Reads a case whose only load is a series that may name <c>x.csv</c>.</summary>
    public Site WithLoad(string csv, string time, string series = "x.csv")
    {
        Write("x.csv", csv);
        return CaseReader.Parse(
            $"format: 1\ntime: {{{time}}}\nnodes:\n  a:\n    loads:\n      electricity: {series}",
            "case.yaml",
            Path,
            []
        );
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
