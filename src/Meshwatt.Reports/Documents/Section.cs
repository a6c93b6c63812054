namespace Meshwatt.Reports.Documents;

/// <summary>A titled part of an output. It holds plain text only, and each renderer makes that safe for its medium.</summary>
public sealed record Section(string Title, IReadOnlyList<Block> Blocks)
{
    /// <summary>The heading under which a page gathers it with its neighbours.</summary>
    public string? Chapter { get; init; }
}

/// <summary>One part of a section.</summary>
public abstract record Block;

/// <summary>Running text.</summary>
public sealed record Paragraph(string Text) : Block;

/// <summary>A list.</summary>
public sealed record Bullets(IReadOnlyList<string> Items) : Block;

/// <summary>Short statements, each with a label.</summary>
public sealed record Facts(IReadOnlyList<Fact> Items) : Block;

/// <summary>One statement.</summary>
public sealed record Fact(string Label, string Text, Tone Tone = Tone.Plain)
{
    /// <summary>The findings that it lists.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];
}

/// <summary>Whether a statement is good news.</summary>
public enum Tone
{
    /// <summary>Neither good nor bad.</summary>
    Plain,

    /// <summary>A check that passed.</summary>
    Good,

    /// <summary>Something that was not proved or not tested.</summary>
    Doubtful,

    /// <summary>A check that failed.</summary>
    Bad,
}

/// <summary>Rows of cells, each already formatted.</summary>
public sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<IReadOnlyList<string>> Rows) : Block
{
    /// <summary>Whether its last row sums the others.</summary>
    public bool EndsWithTotal { get; init; }

    /// <summary>The same table without the columns that are empty in every row.</summary>
    public Table WithoutEmptyColumns()
    {
        var kept = Enumerable.Range(0, Columns.Count).Where(i => Rows.Any(row => row[i].Length > 0)).ToList();
        return this with { Columns = [.. kept.Select(i => Columns[i])], Rows = [.. Rows.Select(row => kept.Select(i => row[i]).ToList())] };
    }
}

/// <summary>A table's heading, and whether its cells align as numbers.</summary>
public sealed record Column(string Heading, bool IsNumber = false);

/// <summary>A drawing, which only a page can show.</summary>
/// <param name="Kind">The function of the page's scripts that draws it.</param>
/// <param name="Caption">What it shows.</param>
/// <param name="Data">What that function takes, as an object that becomes JSON.</param>
internal sealed record Chart(string Kind, string Caption, object Data) : Block;
