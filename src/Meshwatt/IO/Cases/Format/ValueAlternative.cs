using Meshwatt.IO.Cases.Yaml;

namespace Meshwatt;

/// <summary>One of the ways in which a value may be given.</summary>
public sealed class ValueAlternative
{
    internal ValueAlternative(string name, ValueFormat value, Func<YamlNode, bool>? fits = null) =>
        (Name, Value, Fits) = (name, value, fits);

    /// <summary>A word that later versions keep, such as <c>constant</c>, <c>file</c> or <c>rules</c>.</summary>
    public string Name { get; }

    /// <summary>How the value is then written.</summary>
    public ValueFormat Value { get; }

    /// <summary>Whether a value is written in this way; null for the first way, which takes whatever no other does.</summary>
    internal Func<YamlNode, bool>? Fits { get; }
}
