namespace Meshwatt.Reports.Documents;

/// <summary>What a page says, from its top down.</summary>
internal sealed record PageContent(
    string Kind,
    string Name,
    IEnumerable<string> Doubts,
    string Answer,
    IEnumerable<(string Label, string Value, string Note)> Figures,
    IReadOnlyList<Section> Sections
)
{
    public bool IsSynthetic { get; init; }

    /// <summary>The statements that follow the figures.</summary>
    public IReadOnlyList<Fact> Highlights { get; init; } = [];
}
