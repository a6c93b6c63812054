using System.Runtime.InteropServices;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>The files that an OpenDSS script names: other scripts, and lists of numbers.</summary>
internal static class DssFiles
{
    /// <summary>Scripts written on Windows spell their paths with backslashes, and in any letter case.</summary>
    public static string Locate(DssValue name)
    {
        var written = name.Text.Trim();
        var root = Path.GetPathRoot(written) ?? "";
        var path = root.Length > 0 ? root : name.Folder;
        foreach (var part in written[root.Length..].Split('/', '\\'))
        {
            var (folder, exact) = (path.Length > 0 ? path : ".", Path.Combine(path, part));
            var alike =
                !IsFolder(folder) || Path.Exists(exact)
                    ? null
                    : Directory
                        .EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
                        .Select(Path.GetFileName)
                        .Order(StringComparer.Ordinal)
                        .FirstOrDefault(each => part.Equals(each, StringComparison.OrdinalIgnoreCase));
            path = alike is null ? exact : Path.Combine(path, alike);
        }

        return path;
    }

    public static bool IsFolder(string path) => Fence.Allows(path) && Directory.Exists(path);

    /// <summary>A script's path and text. Its name may lack the ending <c>.dss</c>.</summary>
    public static (string Path, string Text) Script(DssValue name)
    {
        var path = Locate(name);
        if (!Path.HasExtension(path) && Fence.Allows(path) && !File.Exists(path))
        {
            path = Locate(name with { Text = $"{name.Text.Trim()}.dss" });
        }

        return (path, At(name, () => TextFile.Read(path, NetworkFile.MaxMegabytes)));
    }

    /// <summary>Numbers that are written out, or are in a file as in <c>(file=load.csv, column=2, header=yes)</c>.</summary>
    public static double[] Numbers(DssValue list)
    {
        if (list.Parameters is not [{ Property.Length: > 0 } file, .. var options])
        {
            return Array.ConvertAll(list.Items, item => item.Number);
        }

        DssValue? Option(string name) =>
            Array.FindLast(options, option => option.Property.Length > 0 && name.StartsWith(option.Property, StringComparison.Ordinal));
        return Column(file, (Option("column")?.Count(1, 1000) ?? 1) - 1, Option("header")?.IsYes ?? false);
    }

    /// <summary>
    /// One column of a text file; or of a binary <c>sngfile</c> or <c>dblfile</c>, which has <paramref name="width"/> of them.
    /// </summary>
    public static double[] Column(DssValue file, int column, bool hasHeader = false, int width = 1)
    {
        var path = Locate(file);
        var bytes = At(file, () => TextFile.Bytes(path, NetworkFile.MaxMegabytes));
        if (file.Property is ['s' or 'd', ..])
        {
            var all =
                file.Property[0] == 's'
                    ? Array.ConvertAll(MemoryMarshal.Cast<byte, float>(bytes.AsSpan()).ToArray(), single => (double)single)
                    : MemoryMarshal.Cast<byte, double>(bytes.AsSpan()).ToArray();
            return [.. all.Where((_, i) => i % width == column)];
        }

        var rows = At(file, () => TextFile.Text(path, bytes))
            .ReplaceLineEndings("\n")
            .Split('\n')
            .Select((row, i) => new DssValue(Invariant($"column {column + 1}"), row, path, i + 1));
        return
        [
            .. rows.Skip(hasHeader ? 1 : 0)
                .Where(row => row.Word.Length > 0)
                .Select(row => (row.Items.ElementAtOrDefault(column) ?? throw row.Mistake("there")).Number),
        ];
    }

    private static T At<T>(DssValue name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException error) when (error.Diagnostic is null)
        {
            throw new BadInputException(name.File, name.Line, error.Message);
        }
    }
}
