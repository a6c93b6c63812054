namespace Meshwatt.Results;

/// <summary>One thing about a file.</summary>
public sealed record FileFact
{
    internal FileFact(string key, string label, string text, double? number = null) =>
        (Key, Label, Text, Number) = (key, label, text, number);

    /// <summary>Its name in JSON.</summary>
    public string Key { get; internal init; }

    /// <summary>Its name in the terminal.</summary>
    public string Label { get; internal init; }

    /// <summary>Its value in words, with the unit.</summary>
    public string Text { get; internal init; }

    /// <summary>Its value in JSON, where that is a number.</summary>
    public double? Number { get; internal init; }
}
