using Meshwatt.IO.Meters.Columns;
using Meshwatt.IO.Meters.Espi;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Meters;

/// <summary>A file that holds one or more series.</summary>
internal interface ISeriesFile
{
    /// <summary>Its series, each with the value of <c>column</c> that picks it.</summary>
    IReadOnlyList<(string Key, string Heading)> Columns { get; }

    Readings Read(ReadingKeys keys, Purpose purpose);
}

/// <summary>The series files of one case. It picks each file's format, and reads it once however many series name it.</summary>
internal sealed class SeriesFiles(string folder)
{
    private const double Largest = 1e20;

    private readonly Dictionary<
        (ISeriesFile File, string?, IReadOnlyDictionary<string, string>?, bool?, string?, Purpose),
        Readings
    > columns = [];
    private readonly Dictionary<(string Path, string? Sheet, DecimalMark?, DateOrder?, StampMarks?, int? Year), Lazy<ISeriesFile>> files =
    [];

    /// <summary>Cases move between systems, so either slash divides a path.</summary>
    public string Locate(string file) => Path.Combine(folder, file.Replace('\\', '/'));

    public Readings Read(ReadingKeys keys, Purpose purpose)
    {
        if (keys.Year is < 1900 or > 2200)
        {
            throw new BadInputException($"year is {keys.Year}; write it in full, as in 2017");
        }

        // The horizon needs a load's timestamps before the load is read, so each column is kept.
        var key = (File: Open(keys), keys.Column, keys.Where, keys.Cumulative, keys.Unit, purpose);
        if (!columns.TryGetValue(key, out var readings))
        {
            readings = key.File.Read(keys, purpose);
            if (Array.FindIndex(readings.Values, value => Math.Abs(value) > Largest) is >= 0 and var row)
            {
                throw readings.At(
                    row,
                    Invariant(
                        $"{readings.Values[row]:G4} is too large to be a reading; if it stands for a missing one, leave the cell empty"
                    )
                );
            }

            columns[key] = readings;
        }

        return readings.Stamps is null && keys.Year is { } year ? Unstamped.InYear(readings, year) : readings;
    }

    public ISeriesFile Open(ReadingKeys keys)
    {
        var path = Locate(keys.File!);
        var key = (path, keys.Sheet, keys.Decimal, keys.DateOrder, keys.Stamps, keys.Year);
        if (!files.TryGetValue(key, out var opened))
        {
            // Lazy remembers a failure too, so a bad file is not read again.
            files[key] = opened = new(() => Open(path, keys));
        }

        return opened.Value;
    }

    private static ISeriesFile Open(string path, ReadingKeys keys)
    {
        var bytes = TextFile.Bytes(path, Table.MaxMegabytes);
        var beginning = TextFile.Beginning(bytes);
        return beginning.AsSpan().TrimStart().StartsWith('<') ? new GreenButton(path, TextFile.Text(path, bytes))
            : Nem12.Recognises(beginning) ? new Nem12(Csv.Split(path, bytes))
            : SideBySide.Of(Table.Of(path, bytes, keys.Sheet, keys.Decimal == DecimalMark.Comma), keys);
    }
}
