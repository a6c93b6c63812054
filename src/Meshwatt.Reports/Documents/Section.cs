namespace Meshwatt.Reports.Documents;

/// <summary>A titled part of an output. It holds plain text only, and each renderer makes that safe for its medium.</summary>
internal sealed record Section(string Title, IReadOnlyList<Block> Blocks)
{
    /// <summary>The heading under which a page gathers it with its neighbours.</summary>
    public string? Chapter { get; init; }
}

internal abstract record Block;

internal sealed record Paragraph(string Text) : Block;

internal sealed record Bullets(IReadOnlyList<string> Items) : Block;

/// <summary>Short statements, each with a label.</summary>
internal sealed record Facts(IReadOnlyList<Fact> Items) : Block;

internal sealed record Fact(string Label, string Text, Tone Tone = Tone.Plain)
{
    public IReadOnlyList<string> Details { get; init; } = [];
}

internal enum Tone
{
    Plain,
    Good,
    Doubtful,
    Bad,
}

internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<string>> Rows) : Block
{
    public bool EndsWithTotal { get; init; }

    /// <summary>The same table without the columns that are empty in every row.</summary>
    public Table WithoutEmptyColumns()
    {
        var kept = Enumerable.Range(0, Columns.Count).Where(i => Rows.Any(row => row[i].Length > 0)).ToList();
        return this with { Columns = [.. kept.Select(i => Columns[i])], Rows = [.. Rows.Select(row => kept.Select(i => row[i]).ToList())] };
    }
}

internal sealed record Column(string Heading, bool IsNumber = false);

/// <summary>A drawing, which only a page can show.</summary>
/// <param name="Kind">The function of the page's scripts that draws it.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Data">What that function takes, as an object that becomes JSON.</param>
internal sealed record Chart(string Kind, string Caption, object Data) : Block;
