namespace Meshwatt.Domain;

/// <summary>Joins words as a sentence does.</summary>
public static class Prose
{
    /// <summary>Gives "a, b and c".</summary>
    public static string List(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.SkipLast(1))} and {items[^1]}";
}
