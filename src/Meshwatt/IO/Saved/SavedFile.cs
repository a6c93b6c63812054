using System.Security.Cryptography;
using Meshwatt.Domain;

namespace Meshwatt.IO.Saved;

/// <summary>The text of a file that an earlier study wrote.</summary>
/// <param name="Path">What messages call it.</param>
/// <param name="Text">What it holds.</param>
/// <param name="Hash">Null where it was never on the disk.</param>
internal sealed record SavedFile(string Path, string Text, FileHash? Hash)
{
    /// <param name="path">The file, or the folder that holds it.</param>
    /// <param name="usualName">Its name in such a folder.</param>
    /// <param name="maxMegabytes">A larger file is refused.</param>
    /// <exception cref="CaseException">It cannot be read.</exception>
    public static SavedFile Read(string path, string usualName, int maxMegabytes)
    {
        path = Directory.Exists(path) ? System.IO.Path.Combine(path, usualName) : path;
        try
        {
            var bytes = TextFile.Bytes(path, maxMegabytes);
            return new(path, TextFile.Text(path, bytes), new(path, bytes.Count, Convert.ToHexStringLower(SHA256.HashData(bytes))));
        }
        catch (BadInputException error)
        {
            throw new CaseException([new(path, 0, error.Message)]);
        }
    }
}
