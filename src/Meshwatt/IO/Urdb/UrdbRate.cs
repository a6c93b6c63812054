using NodaTime;

namespace Meshwatt.IO.Urdb;

/// <summary>One record of a URDB file, and what tells it from the others.</summary>
internal sealed record UrdbRate(UrdbValue Record)
{
    public string Label => Record["label"]?.Text ?? "";

    public string Name => Record["name"]?.Text ?? "";

    public string Utility => Record["utility"]?.Text ?? "";

    public LocalDate? Start => Record["startdate"]?.Date;

    public LocalDate? End => Record["enddate"]?.Date;

    /// <summary>Its utility and name, or else its file's name.</summary>
    public string Title =>
        string.Join(": ", new[] { Utility, Name }.Where(part => part != "")) is { Length: > 0 } title
            ? title
            : Path.GetFileName(Record.File.Path);

    /// <summary>When it is in force; empty where it does not say.</summary>
    public string Period =>
        (Start, End) switch
        {
            (null, null) => "",
            (_, null) => Invariant($"from {Start:uuuu-MM-dd}"),
            (null, _) => Invariant($"until {End:uuuu-MM-dd}"),
            _ => Invariant($"{Start:uuuu-MM-dd} to {End:uuuu-MM-dd}"),
        };

    /// <summary>All that tells it apart, on one line.</summary>
    public string Summary =>
        Title
        + (
            string.Join(", ", new[] { Period, Label == "" ? "" : $"label {Label}" }.Where(part => part != "")) is { Length: > 0 } more
                ? $" ({more})"
                : ""
        );

    public bool IsInForceOn(LocalDate date) => !(Known("startdate") > date) && !(Known("enddate") < date);

    /// <summary>A date that cannot be read must not pass for an open end.</summary>
    private LocalDate? Known(string field) =>
        Record[field] is not { } given
            ? null
            : given.Date ?? throw given.Bad($"is {Wording.Quote(given.Text)}, and a choice by date needs it written as 2017-01-31");
}
