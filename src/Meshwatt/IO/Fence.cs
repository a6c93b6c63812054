namespace Meshwatt.IO;

/// <summary>
/// Keeps the library from opening any file outside one folder, whatever a case or a link names. A server puts one around cases that others
/// wrote. There is none by default.
/// </summary>
/// <param name="folder">The folder.</param>
/// <param name="name">What messages call it.</param>
public sealed class Fence(string folder, string name = "the folder that may be read")
{
    private const int MostLinks = 40;

    private static readonly AsyncLocal<Fence?> Local = new();
    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    private readonly string name = name;

    /// <summary>The fence of all code that has none of its own.</summary>
    public static Fence? AroundProcess { get; set; }

    /// <summary>The folder, with its links followed.</summary>
    public string Folder { get; } = Followed(Path.GetFullPath(folder)) ?? Path.GetFullPath(folder);

    /// <summary>
    /// Takes the full path of each file that is let through, and gives the one to open in its place, such as a copy.
    /// To refuse the file it throws <see cref="InvalidDataException"/>, whose message becomes a mistake of the case.
    /// </summary>
    public Func<string, string>? Substitute { get; init; }

    private static Fence? Current => Local.Value ?? AroundProcess;

    /// <summary>The path to open in place of the one that the user gave.</summary>
    /// <exception cref="BadInputException">It leads outside the fence.</exception>
    internal static string Admit(string path)
    {
        if (Current is not { } fence)
        {
            return path;
        }

        var inside = fence.Inside(path)
            ?? throw new BadInputException($"{path} is outside {fence.name}; put the file in the folder, and name it by a relative path");
        try
        {
            return fence.Substitute?.Invoke(inside) ?? inside;
        }
        catch (InvalidDataException refusal)
        {
            throw new BadInputException(refusal.Message);
        }
    }

    /// <summary>Whether code may look at a path, even only to see if it exists.</summary>
    internal static bool Allows(string path) => Current is not { } fence || fence.Inside(path) is not null;

    /// <summary>Whether a full path is a folder or under it, as it is spelled.</summary>
    public static bool Holds(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var relative && !Path.IsPathRooted(relative) && relative.Split(Separators)[0] != "..";

    /// <summary>Runs code, and whatever it starts, inside this fence.</summary>
    public T Around<T>(Func<T> read)
    {
        ArgumentNullException.ThrowIfNull(read);
        var outer = Local.Value;
        Local.Value = this;
        try
        {
            return read();
        }
        finally
        {
            Local.Value = outer;
        }
    }

    /// <summary>The full path, or null where it or a link on its way leads outside.</summary>
    public string? Inside(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        // The spelling is judged first, so that a path to another machine is never touched.
        var full = Path.GetFullPath(path.Length > 0 ? path : ".");
        return Holds(Folder, full) && Followed(full) is { } real && Holds(Folder, real) ? full : null;
    }

    /// <summary>A full path with every link followed as the system would. Null for links that form a circle.</summary>
    private static string? Followed(string path)
    {
        var (real, links) = (Path.GetPathRoot(path)!, 0);
        var ahead = new Stack<string>(Parts(path));
        while (ahead.TryPop(out var part))
        {
            var next = part == ".." ? Path.GetDirectoryName(real) ?? real : Path.Combine(real, part);
            if (new FileInfo(next).LinkTarget is not { } target)
            {
                real = next;
                continue;
            }

            if (++links > MostLinks)
            {
                return null;
            }

            real = Path.IsPathRooted(target) ? Path.GetPathRoot(target)! : real;
            Parts(target).ForEach(ahead.Push);
        }

        return real;
    }

    /// <summary>The last part first.</summary>
    private static List<string> Parts(string path) =>
        [
            .. path[Path.GetPathRoot(path)!.Length..]
                .Split(Separators, StringSplitOptions.RemoveEmptyEntries)
                .Where(part => part != ".")
                .Reverse(),
        ];
}
