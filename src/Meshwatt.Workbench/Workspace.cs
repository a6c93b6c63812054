using System.Buffers;
using System.IO.Enumeration;
using System.Security.Cryptography;
using System.Text;
using Meshwatt.IO;

namespace Meshwatt.Workbench;

/// <summary>A file's text, and the version that <see cref="Workspace.Save"/> needs to replace it.</summary>
internal sealed record VersionedText(string Text, string Version);

/// <summary>
/// The folder that is served. Its files are named by relative paths with forward slashes.
/// Whatever cannot be done throws a <see cref="WorkspaceException"/> whose message can be shown as it is.
/// </summary>
internal sealed class Workspace
{
    public const int MaxUploadMegabytes = 100;
    public const long MaxUploadBytes = (long)MaxUploadMegabytes << 20;
    public const int MostFiles = 5000;

    /// <summary>What messages call it.</summary>
    public const string Name = "the workbench's folder";

    private const int MostDepth = 6;

    /// <summary>What some system does not take in a name.</summary>
    private static readonly SearchValues<char> Forbidden = SearchValues.Create([
        .. "<>:\"|?*\\",
        .. Enumerable.Range(0, ' ').Select(code => (char)code),
    ]);

    private readonly Lock saving = new();
    private readonly Fence fence;

    public Workspace(string folder) => fence = new(Attempt(folder, () => Directory.CreateDirectory(folder).FullName), Name);

    /// <summary>Tells the relative path of each file that was written, moved or deleted, on the writer's thread.</summary>
    public event Action<string>? Changed;

    /// <summary>The full path.</summary>
    public string Folder => fence.Folder;

    /// <summary>Turns what the system refuses into a message.</summary>
    public static T Attempt<T>(string name, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refused(name, error);
        }
    }

    /// <summary>The full path of a file, which need not exist. Hidden files, and all that is outside the folder, are refused.</summary>
    public string Resolve(string relative)
    {
        var parts = relative.Split('/');
        var outside = new WorkspaceException(
            $"{Wording.Quote(relative)} is outside the workbench's folder; name a file in it by a relative path."
        );
        if (Path.IsPathRooted(relative) || parts.Contains(".."))
        {
            throw outside;
        }

        if (parts.Any(part => part.Length == 0 || part[0] == '.' || part[^1] is '.' or ' ' || part.AsSpan().ContainsAny(Forbidden)))
        {
            const string Remedy = "give one that neither starts nor ends with a dot, and has none of < > : \" | ? * \\";
            throw new WorkspaceException($"{Wording.Quote(relative)} cannot be a file's name; {Remedy}.");
        }

        return Attempt(relative, () => fence.Inside(Path.Combine(Folder, relative))) ?? throw outside;
    }

    /// <summary>
    /// The full path of something that the workbench itself names. A folder may come from anyone, so its links are checked there too.
    /// </summary>
    public string Own(string relative) =>
        Attempt(relative, () => fence.Inside(Path.Combine(Folder, relative)))
        ?? throw new WorkspaceException($"{relative} leads outside the workbench's folder; remove the link.");

    /// <summary>The full path of the folder that a case's own paths start from.</summary>
    public string FolderOf(string relative) => Path.GetDirectoryName(Resolve(relative))!;

    public string Relative(string full) => Path.GetRelativePath(Folder, full).Replace(Path.DirectorySeparatorChar, '/');

    public bool Exists(string relative) => File.Exists(Resolve(relative));

    /// <summary>The files that are not hidden, in order, at most <see cref="MostFiles"/>. Links to folders are not followed.</summary>
    public IReadOnlyList<string> Files()
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = MostDepth };
        var files = new FileSystemEnumerable<string>(Folder, (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) =>
                !entry.IsDirectory && entry.FileName[0] != '.' && (!IsLink(ref entry) || fence.Inside(entry.ToFullPath()) is not null),
            ShouldRecursePredicate = (ref entry) => entry.FileName[0] != '.' && !IsLink(ref entry),
        };
        return Attempt(Folder, () => files.Take(MostFiles).Select(Relative).Order(StringComparer.OrdinalIgnoreCase).ToList());

        static bool IsLink(ref FileSystemEntry entry) => entry.Attributes.HasFlag(FileAttributes.ReparsePoint);
    }

    /// <summary>The YAML files, and the JSON files that are cases.</summary>
    public IReadOnlyList<string> Cases() => [.. Files().Where(IsCase)];

    public VersionedText Read(string relative) => ReadOwn(Resolve(relative));

    /// <param name="path">As <see cref="Own"/> gives it.</param>
    public VersionedText ReadOwn(string path)
    {
        try
        {
            var read = new Snapshot();
            var text = Confined(() => read.During(() => CaseDocument.ReadText(path)));
            return new(text, VersionOf(read.Files[0].Value.Span));
        }
        catch (CaseException error)
        {
            throw new WorkspaceException(Local(error.Problems[0].Message));
        }
    }

    /// <summary>Writes a file whole, as UTF-8, and gives its new version.</summary>
    /// <param name="relative">The file.</param>
    /// <param name="text">All that it is to hold.</param>
    /// <param name="version">What <see cref="Read"/> or the last save gave; null for a file that must not exist yet.</param>
    /// <exception cref="StaleVersionException">The file has another version.</exception>
    public string Save(string relative, string text, string? version)
    {
        var (path, bytes) = (Resolve(relative), Encoding.UTF8.GetBytes(text));
        if (bytes.Length > CaseDocument.MaxMegabytes << 20)
        {
            throw new TooLargeException(relative, CaseDocument.MaxMegabytes);
        }

        var saved = Attempt(relative, () =>
        {
            lock (saving)
            {
                Expect(relative, path, version);
                AtomicFile.Write(Target(path), bytes);
                return VersionOf(bytes);
            }
        });
        Changed?.Invoke(relative);
        return saved;
    }

    /// <summary>Stores a file of at most <see cref="MaxUploadMegabytes"/>, whole or not at all.</summary>
    /// <exception cref="StaleVersionException">The name is taken, and <paramref name="overwrite"/> is false.</exception>
    public async Task UploadAsync(string relative, Stream content, bool overwrite = false, CancellationToken cancellation = default)
    {
        var path = Resolve(relative);
        try
        {
            using var file = new AtomicFile(Target(path));
            var buffer = new byte[81920];
            for (int count; (count = await content.ReadAsync(buffer, cancellation)) > 0; )
            {
                await file.Stream.WriteAsync(
                    file.Stream.Position + count > MaxUploadBytes
                        ? throw new TooLargeException(relative, MaxUploadMegabytes)
                        : buffer.AsMemory(0, count),
                    cancellation
                );
            }

            lock (saving)
            {
                if (!overwrite)
                {
                    Expect(relative, path, null);
                }

                file.Commit();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refused(relative, error);
        }

        Changed?.Invoke(relative);
    }

    /// <summary>Gives a file a name that is not taken.</summary>
    public void Move(string relative, string renamed)
    {
        var (from, to) = (Resolve(relative), Resolve(renamed));
        if (Path.Exists(to))
        {
            throw new WorkspaceException($"{renamed} already exists; choose another name.");
        }

        Alter(relative, () => File.Move(from, to));
    }

    public void Delete(string relative) => Alter(relative, () => File.Delete(Resolve(relative)));

    /// <summary>
    /// Runs any of the library's readers, which then open nothing outside the folder. Give them paths from <see cref="Resolve"/>.
    /// </summary>
    public T Confined<T>(Func<T> read) => fence.Around(read);

    /// <summary>Reads a case as it is saved, or as it would be with the given text.</summary>
    /// <exception cref="CaseException">The case has mistakes, whose files are named by relative paths.</exception>
    public Case ReadCase(string relative, string? text = null)
    {
        var (folder, written) = (FolderOf(relative), text ?? Read(relative).Text);
        try
        {
            return Confined(() => new CaseDocument(written).ToCase(relative, folder));
        }
        catch (CaseException mistakes)
        {
            throw new CaseException([.. mistakes.Problems.Select(Local)]);
        }
    }

    /// <summary>A message with the folder's own path taken out.</summary>
    public string Local(string message) =>
        message.Replace(Path.TrimEndingDirectorySeparator(Folder) + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    public Diagnostic Local(Diagnostic problem) => problem with { File = Local(problem.File), Message = Local(problem.Message) };

    private static string VersionOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    /// <summary>Saving through a link changes the file and keeps the link.</summary>
    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName : path;

    private static WorkspaceException Refused(string name, Exception error) => new($"cannot use {name}: {error.Message.TrimEnd('.')}.");

    private static void Expect(string relative, string path, string? version)
    {
        using var file = File.Exists(path) ? File.OpenRead(path) : null;
        var current = file is null ? null : Convert.ToHexStringLower(SHA256.HashData(file));
        if (current != version)
        {
            var what =
                version is null ? "already exists"
                : current is null ? "was deleted or moved since it was opened"
                : "was changed elsewhere since it was opened";
            throw new StaleVersionException($"{relative} {what}, so nothing was saved.", current);
        }
    }

    private void Alter(string relative, Action change)
    {
        try
        {
            lock (saving)
            {
                change();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new WorkspaceException(Local(Refused(relative, error).Message));
        }

        Changed?.Invoke(relative);
    }

    private bool IsCase(string relative)
    {
        var extension = Path.GetExtension(relative).ToUpperInvariant();
        try
        {
            return extension is ".YAML" or ".YML"
                || (
                    extension == ".JSON"
                    && new FileInfo(Resolve(relative)).Length is > 0 and < 1 << 20
                    && Read(relative).Text is var text
                    && text.Contains("\"format\"", StringComparison.Ordinal)
                    && text.Contains("\"nodes\"", StringComparison.Ordinal)
                    && !text.Contains("\"command\"", StringComparison.Ordinal)
                );
        }
        catch (Exception error) when (error is WorkspaceException or IOException)
        {
            return false;
        }
    }
}
