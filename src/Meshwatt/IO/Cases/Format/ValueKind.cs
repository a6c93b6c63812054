namespace Meshwatt;

/// <summary>How a value of a case is written. Later versions may add kinds, which a form can treat as <see cref="Other"/>.</summary>
public enum ValueKind
{
    /// <summary>Any YAML that <see cref="ValueFormat.Expects"/> describes, such as the points of a curve.</summary>
    Other,

    /// <summary>A number within <see cref="ValueFormat.Limits"/>.</summary>
    Number,

    /// <summary>One number, or a list of them.</summary>
    Numbers,

    /// <summary>A lower and an upper number, as a list.</summary>
    Band,

    /// <summary>Text, which may have to name what <see cref="ValueFormat.Refers"/> says.</summary>
    Text,

    /// <summary>A path from the case's folder.</summary>
    File,

    /// <summary>One of <see cref="ValueFormat.Choices"/>, which may be <c>true</c> and <c>false</c>.</summary>
    Choice,

    /// <summary>A date, year first.</summary>
    Date,

    /// <summary>A span of hours such as <c>[12, 18]</c>, or a list of spans.</summary>
    Hours,

    /// <summary>A word such as <c>weekdays</c>, or a list of days.</summary>
    Days,

    /// <summary>A list of months, from 1 to 12.</summary>
    Months,

    /// <summary>A list of <see cref="ValueFormat.Item"/>.</summary>
    List,

    /// <summary>An <see cref="ValueFormat.Item"/> for each of some names.</summary>
    Map,

    /// <summary>A map of <see cref="ValueFormat.Keys"/>.</summary>
    Keys,

    /// <summary>
    /// Keys that depend on its type, which is one of <see cref="ValueFormat.Choices"/>. See <see cref="ValueFormat.For"/>.
    /// </summary>
    Technology,

    /// <summary>Any one of <see cref="ValueFormat.Alternatives"/>.</summary>
    Alternatives,
}
