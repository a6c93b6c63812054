namespace Meshwatt.Domain;

/// <summary>
/// Makes a property a key of the case file, named in snake_case. The reader, the JSON Schema and the reference page all come from it,
/// and the property's initial value is the key's default.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class KeyAttribute(string help) : Attribute
{
    public string Help { get; } = help;

    /// <summary>The key's name, where it is not the property's.</summary>
    public string? Name { get; init; }

    /// <summary>The allowed values of a number, or of every number in a series, list or map.</summary>
    public Allowed Allow { get; init; }

    /// <summary>What the text must name. On a map, it applies to the map's keys.</summary>
    public Refers To { get; init; }

    public bool Required { get; init; }
}

internal enum Allowed
{
    Any,
    NotNegative,
    Positive,

    /// <summary>From 0 to 1; <c>8%</c> is accepted.</summary>
    Share,

    /// <summary>Above 0, up to 1.</summary>
    PositiveShare,

    /// <summary>A yearly rate above −1 and below 1; <c>8%</c> is accepted.</summary>
    Rate,

    /// <summary>A <see cref="Rate"/> that may also be 1, which doubles.</summary>
    Growth,

    ZeroOrOne,

    /// <summary>Above 0, and possibly above 1; <c>120%</c> is accepted.</summary>
    Ratio,
}

/// <summary>The section of a case that must define a name.</summary>
public enum Refers
{
    Nothing,
    Node,
    Fuel,
    Tariff,
    Technology,
    Carrier,
}
