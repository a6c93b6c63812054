namespace Meshwatt;

/// <summary>One key of a case.</summary>
public sealed record KeyFormat
{
    internal KeyFormat(string name, string help, ValueFormat value) => (Name, Help, Value) = (name, help, value);

    /// <summary>As a case spells it.</summary>
    public string Name { get; }

    /// <summary>What it means. Backticks mark what is typed.</summary>
    public string Help { get; }

    /// <summary>How its value is written.</summary>
    public ValueFormat Value { get; }

    /// <summary>As it would be typed; null where there is none, or where <see cref="Help"/> gives it in words.</summary>
    public string? Default { get; internal init; }

    /// <summary>Whether a technology's catalogue entry gives the <see cref="Default"/>.</summary>
    public bool IsFromCatalogue { get; internal init; }

    /// <summary>Whether leaving it out is a mistake.</summary>
    public bool IsRequired { get; internal init; }
}
