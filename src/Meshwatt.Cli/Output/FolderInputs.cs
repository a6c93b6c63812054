using System.CommandLine;
using System.CommandLine.Parsing;
using Meshwatt.IO;
using Meshwatt.IO.Cases;

namespace Meshwatt.Cli.Output;

/// <summary>Which files of the <c>--out</c> folder a command reads.</summary>
internal sealed class FolderInputs(string folder, ParseResult arguments)
{
    /// <summary>Whether the command line names it, or it has been read.</summary>
    public bool Has(string name) =>
        Named().Concat(Snapshot.Open?.Paths ?? []).Any(path => Fence.Holds(Real(Path.Combine(folder, name)), Real(path)));

    /// <summary>The same, or whether a case that is not yet read has its name in it.</summary>
    public bool MayHave(string name) =>
        Has(name) || (Path.GetExtension(name) is ".csv" or ".xlsx" && Texts().Any(text => text.Contains(name, StringComparison.Ordinal)));

    private static string Real(string path) => new Fence(path).Folder;

    private static string TextOf(string path)
    {
        try
        {
            return CaseReader.Text(path);
        }
        catch (CaseException)
        {
            // The command itself will say what is wrong with it.
            return "";
        }
    }

    private IEnumerable<(string? Option, string Value)> Given() =>
        from given in arguments.CommandResult.Children
        from token in given.Tokens
        where token.Value.Length > 0
        select ((given as OptionResult)?.Option.Name, token.Value);

    /// <summary>A folder stands for the result or the state in it.</summary>
    private IEnumerable<string> Named() =>
        Given()
            .Where(given => given.Option is null or "--design" or "--state")
            .Select(given =>
                !Directory.Exists(given.Value)
                    ? given.Value
                    : Path.Combine(given.Value, given.Option == "--state" ? OutFolder.State : OutFolder.Result)
            );

    private IEnumerable<string> Texts() => Given().Select(given => given.Option is null ? TextOf(given.Value) : given.Value);
}
