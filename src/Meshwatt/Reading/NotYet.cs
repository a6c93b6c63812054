using Meshwatt.Cases;

namespace Meshwatt.Reading;

/// <summary>What format 1 has and this version lacks. A case that uses any of it is refused, since a plan without it would answer another question.</summary>
internal static class NotYet
{
    /// <summary>Keys, by the record or the <c>type</c> of technology that will hold them.</summary>
    public static IReadOnlyList<(string Owner, string Keys)> Keys { get; } =
    [
        (nameof(Site), "expansion"),
        ("battery", "lifetime_cycles"),
        (nameof(Node), "from_year"),
    ];

    /// <summary>Values, by what they are a kind of.</summary>
    public static IReadOnlyList<(string Kind, string Value)> Values { get; } = [("value", "by_year")];

    /// <summary>The keys that a record will have, with those of its base records.</summary>
    public static IEnumerable<string> KeysOf(Type record, string? technologyType)
    {
        var owners = new List<string?> { technologyType };
        for (var type = record; type is not null; type = type.BaseType)
        {
            owners.Add(type.Name);
        }

        return Keys.Where(entry => owners.Contains(entry.Owner)).SelectMany(entry => entry.Keys.Split(' '));
    }

    /// <summary>The message for a value that is not supported yet; null for any other.</summary>
    public static string? Value(string kind, string value) => Values.Contains((kind, value)) ? Message(value) : null;

    public static string Message(string word) => $"'{word}' is part of format 1 but this version does not support it yet; remove it to plan without it";
}
