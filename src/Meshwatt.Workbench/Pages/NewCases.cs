using System.Text.RegularExpressions;

namespace Meshwatt.Workbench.Pages;

/// <summary>An example that travels in the tool.</summary>
internal sealed record Example(string Name, string Title, string Description);

/// <summary>Starts a case in a new folder of its own, where its files will be too.</summary>
internal static partial class NewCases
{
    private const string Prefix = "examples/";
    private const string Readme = "README.md";
    private const int LongestName = 60;

    private static readonly string[] Resources =
    [
        .. typeof(NewCases)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The smallest comes first.</summary>
    public static IReadOnlyList<Example> Examples { get; } =
    [
        .. Resources
            .Where(name => name.EndsWith("/" + Readme, StringComparison.Ordinal))
            .Select(Describe)
            .OrderBy(example => example.Name != "starter"),
    ];

    /// <summary>Gives the new case's path.</summary>
    public static string Empty(Workspace workspace, string title)
    {
        var stem = NotInNames().Replace(title.ToLowerInvariant(), "-").Trim('-') is { Length: > 0 } plain
            ? plain[..Math.Min(plain.Length, LongestName)]
            : "site";
        var file = $"{FreeFolder(workspace, stem)}/{stem}.yaml";
        var name = string.Concat((string.IsNullOrWhiteSpace(title) ? "New site" : title.Trim()).Select(c => char.IsControl(c) ? ' ' : c))
            .Replace("'", "''", StringComparison.Ordinal);
        workspace.Save(file, $"format: 1\nname: '{name}'\n", null);
        return file;
    }

    /// <summary>Gives the path of the copy's case, which is written last, so that it never lacks its files.</summary>
    public static async Task<string> CopyAsync(Workspace workspace, Example example)
    {
        var (source, folder, main) = ($"{Prefix}{example.Name}/", FreeFolder(workspace, example.Name), $"{example.Name}.yaml");
        foreach (
            var name in Resources
                .Where(name => name.StartsWith(source, StringComparison.Ordinal))
                .Select(name => name[source.Length..])
                .OrderBy(name => name == main)
        )
        {
            await using var content = Open(source + name);
            await workspace.UploadAsync($"{folder}/{name}", content);
        }

        return $"{folder}/{main}";
    }

    private static Stream Open(string resource) => typeof(NewCases).Assembly.GetManifestResourceStream(resource)!;

    private static string FreeFolder(Workspace workspace, string stem) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? stem : Invariant($"{stem}-{number}"))
            .First(name => !Path.Exists(Path.Combine(workspace.Folder, name)));

    /// <summary>The heading and the first sentence of its page.</summary>
    private static Example Describe(string resource)
    {
        using var reader = new StreamReader(Open(resource));
        var paragraphs = reader.ReadToEnd().ReplaceLineEndings("\n").Split("\n\n");
        return new(
            resource.Split('/')[1],
            paragraphs[0].TrimStart('#', ' '),
            paragraphs[1].Replace('\n', ' ').Split(". ")[0].TrimEnd('.') + "."
        );
    }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex NotInNames();
}
