namespace Meshwatt.Importers;

/// <summary>One quantity as a file holds it, before it is laid on the timeline. Every format of series file is read into this.</summary>
/// <param name="File">The file as messages name it.</param>
/// <param name="Heading">What the file calls the quantity; empty if nothing.</param>
/// <param name="Values">One for each row.</param>
/// <param name="Lines">The line of each row.</param>
/// <param name="Stamps">The time of each row; null where the file has none.</param>
internal sealed record Readings(string File, string Heading, IReadOnlyList<double> Values, IReadOnlyList<int> Lines, IReadOnlyList<Stamp>? Stamps);

/// <summary>A file that holds one or more series.</summary>
internal interface ISeriesFile
{
    /// <param name="column">A name or a position from 1; null for the file's only quantity.</param>
    Readings Read(string? column);
}

/// <summary>The series files of one case. It picks each file's format, and reads it once however many series name it.</summary>
internal sealed class SeriesFiles(string folder)
{
    private readonly Dictionary<string, Lazy<ISeriesFile>> files = [];

    /// <summary>Cases move between systems, so either slash divides a path.</summary>
    public string Locate(string file) => Path.Combine(folder, file.Replace('\\', '/'));

    public Readings Read(string file, string? column)
    {
        var path = Locate(file);
        if (!files.TryGetValue(path, out var opened))
        {
            // Lazy remembers a failure too, so a bad file is not read again.
            files[path] = opened = new(() => new PlainCsv(Table.Read(path)));
        }

        return opened.Value.Read(column);
    }
}
