using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Meshwatt.IO.Tables;

/// <summary>The cells of a sheet in an xlsx or xls workbook. Formulas give the values that were saved with them.</summary>
internal static class Workbook
{
    public const int MaxUnpackedMegabytes = 1024;

    /// <summary>Whether the bytes begin as a zip archive or an old Office document does.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="sheet">A name or a position from 1; null for the only sheet with a table of numbers.</param>
    public static Cells Read(string path, ArraySegment<byte> bytes, string? sheet)
    {
        var sheets = Sheets(path, bytes);
        string[] names = [.. sheets.Select(found => found.Name)];
        if (sheet is not null)
        {
            var index =
                Array.FindIndex(names, name => name.Trim().Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase)) is >= 0 and var named
                    ? named
                : int.TryParse(sheet, NumberStyles.None, CultureInfo.InvariantCulture, out var position) ? position - 1
                : -1;
            return index >= 0 && index < names.Length
                ? sheets[index].Cells
                : throw new BadInputException($"{path} has no sheet {Wording.Quote(sheet)}; {Wording.Choose(sheet, names)}");
        }

        return sheets.FindAll(found => found.HasNumbers) switch
        {
            [var only] => only.Cells,
            [] => throw new BadInputException(
                $"no sheet of {path} holds numbers; if they come from formulas, open the workbook and save it again"
            ),
            var several => throw new ChoiceException(path, "sheet", [.. several.Select(found => found.Name)]),
        };
    }

    private static List<(string Name, Cells Cells, bool HasNumbers)> Sheets(string path, ArraySegment<byte> bytes)
    {
        MemoryStream Open() => new(bytes.Array!, bytes.Offset, bytes.Count, writable: false);
        try
        {
            if (bytes[0] == 0x50)
            {
                CheckArchive(path, Open());
            }

            // The reader asks for Windows-1252 by number.
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using var reader = ExcelReaderFactory.CreateReader(Open());
            var sheets = new List<(string, Cells, bool)>();
            do
            {
                var cells = new Cells(path, '\t');
                var numericRows = 0;
                for (var line = 1; reader.Read(); line++)
                {
                    var hasNumber = false;
                    for (var column = 0; column < reader.FieldCount; column++)
                    {
                        var text = Text(reader.GetValue(column));
                        hasNumber = hasNumber || Numerals.IsNumber(text);
                        cells.Add(text);
                    }

                    cells.EndRow(line);
                    numericRows += hasNumber ? 1 : 0;
                }

                sheets.Add((reader.Name ?? "", cells, numericRows > 1));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (BadInputException or OutOfMemoryException))
        {
            // A damaged workbook fails in the library with any of a dozen kinds of exception.
            throw new BadInputException(
                $"{path} cannot be read as a workbook; if it is damaged or has a password, open it and save the sheet as xlsx or CSV"
            );
        }
    }

    private static void CheckArchive(string path, Stream stream)
    {
        using var archive = new ZipArchive(stream);
        if (archive.Entries.Sum(entry => (double)entry.Length) > (double)MaxUnpackedMegabytes * (1 << 20))
        {
            throw new BadInputException(
                $"{path} unpacks to more than the limit of {MaxUnpackedMegabytes} MB; save the sheet that the study needs by itself"
            );
        }

        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadInputException(
                $"{path} is an archive, but not an xlsx workbook; unpack it and name a file in it, or save the sheet as xlsx or CSV"
            );
        }
    }

    private static string Text(object? value) =>
        value switch
        {
            // A time alone is a fraction of day 0. A column made by adding 1/24 drifts by milliseconds.
            DateTime { Year: < 1901 } time => Text(time - new DateTime(1899, 12, time.Day == 30 ? 30 : 31)),
            DateTime time => time.AddMilliseconds(500)
                .ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)
                .Replace(" 00:00:00", "", StringComparison.Ordinal),
            TimeSpan span when (long)Math.Round(span.TotalSeconds) is var seconds => Invariant(
                $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}"
            ),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
