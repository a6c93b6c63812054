using System.Text.RegularExpressions;
using Meshwatt.Domain;
using Meshwatt.IO.Networks.OpenDss;
using Meshwatt.Results;

namespace Meshwatt.IO.Networks;

/// <summary>Tells the formats of network files apart, reads them and says what they hold.</summary>
internal static partial class NetworkFile
{
    public const int MaxMegabytes = 128;

    /// <summary>Enough of a file to hold its header.</summary>
    private const int Opening = 20_000;

    private enum Format
    {
        Matpower,
        Pandapower,
        OpenDss,
    }

    public static bool Recognises(string path, string text) => FormatOf(path, text) is not null;

    /// <exception cref="BadInputException">It is no network file, or one that cannot be used.</exception>
    public static ImportedNetwork Read(string path, double? kvIfUnstated = null)
    {
        var text = TextFile.Read(path, MaxMegabytes);
        return (
            FormatOf(path, text) switch
            {
                Format.Matpower => MatpowerCase.Read(path, text, kvIfUnstated),
                Format.Pandapower => PandapowerNet.Read(path, text),
                Format.OpenDss => DssCircuit.Read(path, text),
                _ => throw new BadInputException(
                    $"{path} is not a network file that Meshwatt reads; "
                        + "give a MATPOWER case (.m), what pandapower's to_json writes, or an OpenDSS master file (.dss)"
                ),
            }
        ).Checked();
    }

    public static FileFacts Describe(ImportedNetwork network)
    {
        var (kw, kvar) = (network.Loads.Values.Sum(load => load.Real), network.Loads.Values.Sum(load => load.Imaginary));
        var open = network.Lines.Concat<Branch>(network.Transformers).Count(branch => branch.Switch == SwitchState.Open);
        var generation = network.Injections.Sum(injection => injection.Kw.Max);
        static FileFact Count(string key, string label, int count, string more = "") =>
            new(key, label, Invariant($"{count:N0}{more}"), count);
        FileFact[] facts =
        [
            Count(
                "nodes",
                "Nodes",
                network.Nodes.Count,
                $", at {Prose.List([.. network.Nodes.Values.Distinct().OrderDescending().Select(kv => Invariant($"{kv:G6}"))])} kV"
            ),
            Count("lines", "Lines", network.Lines.Count(line => !line.IsSourceImpedance)),
            Count("transformers", "Transformers", network.Transformers.Count),
            Count("open_branches", "Open branches", open),
            Count("shunts", "Shunts", network.Shunts.Count),
            Count(
                "sources",
                "Sources",
                network.Sources.Count,
                $": {Wording.List([.. network.Sources.Select(source => Invariant($"{source.Key} at {source.Value:G6} pu"))])}"
            ),
            new("load_kw", "Load", Invariant($"{kw:#,0.###} kW at {network.Loads.Count(load => load.Value != 0):N0} nodes"), kw),
            new("load_kvar", "Reactive load", Invariant($"{kvar:#,0.###} kvar"), kvar),
            new("injection_kw", "Other injections", Invariant($"{generation:#,0.###} kW"), generation),
        ];
        return new(network.Kind, facts, [.. network.Notes]);
    }

    private static Format? FormatOf(string path, string text)
    {
        var opening = text.AsSpan(0, Math.Min(text.Length, Opening));
        return Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".M" => Format.Matpower,
            ".DSS" => Format.OpenDss,
            ".YAML" or ".YML" => null,
            _ when opening.TrimStart().StartsWith("{") => PandapowerMark().IsMatch(opening) ? Format.Pandapower : null,
            _ when MatpowerMark().IsMatch(opening) => Format.Matpower,
            _ when DssMark().IsMatch(opening) => Format.OpenDss,
            _ => null,
        };
    }

    [GeneratedRegex("""  "_class"\s*:\s*"(pandapowerNet|DataFrame)"  """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PandapowerMark();

    [GeneratedRegex(@"^[ \t]*mpc\.(baseMVA|bus)[ \t]*=", RegexOptions.Multiline)]
    private static partial Regex MatpowerMark();

    [GeneratedRegex(
        @"^[ \t]*new[ \t]+(object[ \t]*=[ \t]*)?""?circuit\.",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DssMark();
}
