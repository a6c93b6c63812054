using System.Text;
using System.Text.Unicode;

namespace Meshwatt.IO;

/// <summary>Reads text in the encodings that editors and spreadsheets save.</summary>
internal static class TextFile
{
    private const int BeginningLength = 1 << 18;

    public static string Read(string path, int maxMegabytes) => Text(path, Bytes(path, maxMegabytes));

    public static string Text(string path, ArraySegment<byte> bytes)
    {
        using var reader = Open(bytes);
        var text = reader.ReadToEnd();

        // OpenDSS passes over stray NULs, and published circuits have them.
        text = path.EndsWith(".dss", StringComparison.OrdinalIgnoreCase) ? text.Replace('\0', ' ') : text;
        return text.Contains('\0', StringComparison.Ordinal) ? throw NotText(path) : text;
    }

    /// <summary>Enough of a file's text to tell its kind.</summary>
    public static string Beginning(ArraySegment<byte> bytes)
    {
        using var reader = Open(bytes);
        var letters = new char[Math.Min(bytes.Count, BeginningLength)];
        return new(letters, 0, reader.ReadBlock(letters));
    }

    /// <summary>A byte order mark overrules the encoding given here.</summary>
    public static StreamReader Open(ArraySegment<byte> bytes) =>
        new(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false),
            Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!
        );

    public static BadInputException NotText(string path) =>
        new($"{path} is not a text file; if it is a workbook or an archive, save what it holds as plain text or CSV, in UTF-8");

    public static ArraySegment<byte> Bytes(string path, int maxMegabytes) => Snapshot.Read(path, () => FromDisk(path, maxMegabytes));

    private static ArraySegment<byte> FromDisk(string path, int maxMegabytes)
    {
        try
        {
            // Pipes and devices have no length, so the limit is applied while reading.
            using var file = new FileStream(Fence.Admit(path), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var limit = (long)maxMegabytes << 20;
            var length = file.CanSeek ? file.Length : 0;
            using var bytes = new MemoryStream(length > limit ? 0 : (int)length);
            var buffer = new byte[81920];
            for (int count; (count = file.Read(buffer)) > 0; )
            {
                bytes.Write(buffer, 0, count);
                if (Math.Max(length, bytes.Length) > limit)
                {
                    throw new BadInputException(
                        $"{path} is larger than the limit of {maxMegabytes} MB; cut it down to what the study needs"
                    );
                }
            }

            return new(bytes.GetBuffer(), 0, (int)bytes.Length);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new BadInputException($"there is no file {path}; {Neighbour(path)}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                Directory.Exists(path)
                    ? $"{path} is a folder; name a file in it"
                    : $"{Wording.Quote(path)} cannot be read; check the path, the file's permissions, "
                        + "and that no other program has locked it"
            );
        }
    }

    private static string Neighbour(string path)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path));
        var names =
            folder is not null && Fence.Allows(folder) && Directory.Exists(folder)
                ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000).Select(file => Path.GetFileName(file))
                : [];
        return Wording.Nearest(Path.GetFileName(path), names.Order(StringComparer.Ordinal)) is { } near
            ? $"did you mean {Wording.Quote(near)}?"
            : "check the path (those inside a case are relative to the case file)";
    }
}
