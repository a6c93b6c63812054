using Meshwatt.Domain;
using Meshwatt.IO;
using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt.Workbench.Editing.Yaml;

/// <summary>Keeps each change of a scenario, which is a path with dots, pointing at the thing that it was written for.</summary>
internal static class ScenarioPaths
{
    public const string Section = "scenarios";

    /// <summary>Where each change is written. The last step is the path that it sets.</summary>
    public static List<KeyPath> Changes(YamlText text) =>
        [
            .. from scenario in KeyPath.Children(text.Root[Section])
            from change in KeyPath.Children(scenario.Value["set"] as YamlMap)
            select new KeyPath(Section, scenario.Step, "set", change.Step),
        ];

    /// <summary>Splits a path at its dots, but for those within the given name or another that the case has.</summary>
    public static IEnumerable<string> Steps(string dotted, YamlNode? node, string name)
    {
        while (dotted.Length > 0)
        {
            var known = (node as YamlMap)?.FindStartOf(dotted)?.Key;
            var isNamed =
                name.Length > 0 && (dotted + ".").StartsWith(name + ".", StringComparison.Ordinal) && !(known?.Length > name.Length);
            var step = isNamed ? name : known ?? dotted.Split('.')[0];
            yield return step;
            (dotted, node) = (dotted[Math.Min(step.Length + 1, dotted.Length)..], KeyPath.Child(node, step));
        }
    }

    /// <summary>Takes out the changes to something that is going, which would otherwise make it anew or fall on its neighbour.</summary>
    public static YamlText Forget(YamlText text, KeyPath gone) =>
        Within(text, gone.Parent, gone.Last)
            .Where(change => change.Target.StartsWith(gone))
            .Aggregate(text, (edited, change) => edited.Remove(change.Place));

    /// <summary>Follows the items of a list to their new indexes. An index past its end is an item that the scenario adds.</summary>
    public static YamlText Renumber(YamlText text, KeyPath list, Func<int, int> next)
    {
        var depth = list.Steps.Length;
        var moves = (
            from change in Within(text, list, list.Last)
            let index = KeyPath.Index(change.Target.Steps[depth])
            where index >= 0 && next(index) != index
            let steps = (list / next(index)).Steps.Concat(change.Target.Steps[(depth + 1)..])
            select (change.Place, Path: string.Join('.', steps))
        ).ToList();

        // Two changes may swap their paths, so each goes by way of one that nothing has.
        text = moves.Aggregate(text, (edited, move) => edited.Rename(move.Place, move.Path + "_moving"));
        return moves.Aggregate(text, (edited, move) => edited.Rename(move.Place.Parent / (move.Path + "_moving"), move.Path));
    }

    /// <summary>Says which scenarios an edit has left with fewer changes; null if none.</summary>
    public static string? Losses(YamlText before, YamlText after)
    {
        var left = Changes(after).ToLookup(change => change.Steps[1]);
        var names = Changes(before)
            .CountBy(change => change.Steps[1])
            .Where(had => had.Value > left[had.Key].Count())
            .Select(had => Wording.Quote(had.Key))
            .ToList();
        return names.Count == 0
            ? null
            : $"What was removed had changes in the {(names.Count == 1 ? "scenario" : "scenarios")} {Prose.List(names)}, "
                + "which went with it. Undo brings all of it back.";
    }

    /// <summary>The changes to parts of a list or a map, but for those in a scenario that has first replaced all of it.</summary>
    private static List<(KeyPath Place, KeyPath Target)> Within(YamlText text, KeyPath owner, string name) =>
        [
            .. Changes(text)
                .Select(place => (Place: place, Target: new KeyPath([.. Steps(place.Last, text.Root, name)])))
                .GroupBy(change => change.Place.Parent)
                .SelectMany(scenario => scenario.TakeWhile(change => !owner.StartsWith(change.Target)))
                .Where(change => change.Target.StartsWith(owner)),
        ];
}
