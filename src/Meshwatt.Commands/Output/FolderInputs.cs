using Meshwatt.Commands.Options;
using Meshwatt.IO;

namespace Meshwatt.Commands.Output;

/// <summary>Which files of the <c>--out</c> folder a command reads.</summary>
internal sealed class FolderInputs(string folder, Given given)
{
    /// <summary>Whether the command line names it, or it has been read.</summary>
    public bool Has(string name) =>
        Named().Concat(Snapshot.Open?.Paths ?? []).Any(path => Fence.Holds(Real(Path.Combine(folder, name)), Real(path)));

    /// <summary>The same, or whether a case that is not yet read has its name in it.</summary>
    public bool MayHave(string name) =>
        Has(name) || (Path.GetExtension(name) is ".csv" or ".xlsx" && Texts().Any(text => text.Contains(name, StringComparison.Ordinal)));

    private static string Real(string path) => new Fence(path).Folder;

    /// <summary>A folder stands for the result or the state in it.</summary>
    private static string FileIn(string path, string name) => Directory.Exists(path) ? Path.Combine(path, name) : path;

    private static string TextOf(string path)
    {
        try
        {
            return CaseDocument.ReadText(path);
        }
        catch (CaseException)
        {
            // The command itself will say what is wrong with it.
            return "";
        }
    }

    private IEnumerable<string> Arguments() => given.Arguments.Where(path => path.Length > 0);

    private IEnumerable<string> Named()
    {
        var ofOptions =
            from each in given.Options
            where each.Option.RunFile is not null
            from path in each.Words
            where path.Length > 0
            select FileIn(path, each.Option.RunFile!);
        return Arguments().Select(path => FileIn(path, OutFolder.Result)).Concat(ofOptions);
    }

    private IEnumerable<string> Texts() => Arguments().Select(TextOf).Concat(given.Options.SelectMany(each => each.Words));
}
