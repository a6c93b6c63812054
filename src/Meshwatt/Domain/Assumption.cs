namespace Meshwatt.Domain;

/// <summary>How an input was worked out, with the defaults that shaped it.</summary>
public sealed record Assumption
{
    internal Assumption(string key, string text) => (Key, Text) = (key, text);

    /// <summary>A short label, such as "Yield pv".</summary>
    public string Key { get; internal init; }

    /// <summary>The facts in words.</summary>
    public string Text { get; internal init; }
}
