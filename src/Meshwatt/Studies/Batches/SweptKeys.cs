using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases;
using Meshwatt.Results;

namespace Meshwatt.Studies.Batches;

/// <summary>Finds the slips that would spoil every run of a key, before any is planned. One bad value spoils only its own run.</summary>
internal static class SweptKeys
{
    /// <exception cref="CaseException">A key does not fit the case, or the case has a mistake that no value mends.</exception>
    public static void Check(CaseFile file, IReadOnlyList<IReadOnlyList<Setting>> points)
    {
        var axes = points.Where(point => point.Count > 0).GroupBy(point => point[0].Key).ToList();
        var keys = axes.SelectMany(axis => axis.First()).Select(value => value.Key).ToList();
        Diagnostic AsVaried(Diagnostic mistake) =>
            keys.Find(key => mistake.File == $"--set {key}") is { } varied ? mistake with { File = $"--vary {varied}" } : mistake;
        List<Diagnostic> mistakes = [.. UnknownNames(file, keys, [.. points.SelectMany(point => point).Distinct()])];
        mistakes = mistakes.Count > 0 ? mistakes : [.. axes.SelectMany(axis => Lasting(file, [.. axis])).Select(AsVaried).Distinct()];
        if (mistakes.Count > 0)
        {
            throw new CaseException(mistakes);
        }
    }

    /// <summary>The mistakes that are in the same place at the first, the middle and the last of some points.</summary>
    private static List<Diagnostic> Lasting(CaseFile file, List<IReadOnlyList<Setting>> points)
    {
        IReadOnlyList<Diagnostic> At(int point) => Batch.MistakesIn(new RunOrder("", file, points[point]).Changed);
        var lasting = At(0).ToList();
        foreach (var point in new[] { points.Count / 2, points.Count - 1 }.Distinct().Where(point => point > 0 && lasting.Count > 0))
        {
            var places = At(point).Select(mistake => (mistake.File, mistake.Line)).ToHashSet();
            lasting.RemoveAll(mistake => !places.Contains((mistake.File, mistake.Line)));
        }

        return lasting;
    }

    /// <summary>A misspelt name would add a fuel or a tariff that nothing uses, and every plan would be the same.</summary>
    private static IEnumerable<Diagnostic> UnknownNames(CaseFile file, List<string> keys, List<Setting> values) =>
        from site in SoundCase(file)
        from key in keys
        let parts = key.Split('.', 2)
        let names = NamesIn(site, parts[0])
        where names is not null && parts.Length == 2 && parts[1].Contains('.', StringComparison.Ordinal)
        where !names.Exists(known => $"{parts[1]}.".StartsWith($"{known}.", StringComparison.Ordinal))
        let name = parts[1].Split('.')[0]
        where !values.Exists(value => value.Key != key && value.Text.Contains(name, StringComparison.Ordinal))
        select new Diagnostic(
            $"--vary {key}",
            0,
            $"the case has no {Wording.Quote(name)} among its {parts[0]}; "
                + (names.Count > 0 ? Wording.Choose(name, names) : "add it to the case first")
        );

    private static List<string>? NamesIn(Site site, string section) =>
        section switch
        {
            "fuels" => [.. site.Fuels.Keys],
            "tariffs" => [.. site.Tariffs.Keys],
            "technologies" => [.. site.Technologies.Keys],
            "nodes" => [.. site.Nodes.Keys],
            _ => null,
        };

    /// <summary>None where the case is complete only with the values that are swept.</summary>
    private static Site[] SoundCase(CaseFile file)
    {
        try
        {
            return [file.Read()];
        }
        catch (CaseException)
        {
            return [];
        }
    }
}
