namespace Meshwatt.Domain;

/// <summary>A form of energy with a balance of its own. A site lists its carriers in <see cref="Site.AllCarriers"/>.</summary>
public sealed record Carrier
{
    public const string Electricity = "electricity";
    public const string Heat = "heat";
    public const string Cooling = "cooling";

    /// <summary>Only a load can name it: any of <see cref="MeetEither"/> meets it, kWh for kWh.</summary>
    public const string Either = "either";

    private const double TypicalChillerCop = 4;

    internal Carrier(string name, string title, string colour) => (Name, Title, Colour) = (name, title, colour);

    /// <summary>Its name in a case and in results.</summary>
    public string Name { get; internal init; }

    /// <summary>Its name in a heading.</summary>
    public string Title { get; internal init; }

    /// <summary>Its colour in charts.</summary>
    public string Colour { get; internal init; }

    private static readonly Carrier[] BuiltIn =
    [
        new(Electricity, "Electricity", "#3d4f60") { TypicalElectricKwPerKw = 1 },
        new(Heat, "Heat", "#b5403f") { HasGrades = true },
        new(Cooling, "Cooling", "#2b7bba")
        {
            HasGrades = true,
            RemovesHeat = true,
            TypicalElectricKwPerKw = 1 / TypicalChillerCop,
        },
    ];

    /// <summary>The carriers that every case has.</summary>
    public static IReadOnlyList<string> BuiltInNames { get; } = [.. BuiltIn.Select(carrier => carrier.Name)];

    /// <summary>The carriers that can meet a load of <see cref="Either"/>.</summary>
    public static IReadOnlyList<string> MeetEither { get; } = [Electricity, Heat];

    /// <summary>The lower grade that it can serve; null at the end of a chain.</summary>
    public string? Feeds { get; internal init; }

    /// <summary>Whether all nodes share one lossless balance of it.</summary>
    public bool IsPooled { get; internal init; }

    /// <summary>Whether a case may define higher grades that feed it.</summary>
    internal bool HasGrades { get; init; }

    /// <summary>Whether it is supplied by taking heat away.</summary>
    public bool RemovesHeat { get; internal init; }

    /// <summary>
    /// The electricity that a kW of its load usually takes. It only ranks days by their likely peak; no cost depends on it.
    /// </summary>
    internal double TypicalElectricKwPerKw { get; init; }

    /// <summary>The description of a built-in carrier, or a neutral one for any other name.</summary>
    internal static Carrier Named(string name) =>
        Array.Find(BuiltIn, carrier => carrier.Name == name) ?? new(name, name == Either ? "Electricity or heat" : name, "#7a5c3e");
}
