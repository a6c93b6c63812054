using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Meshwatt.Tests.Architecture;

/// <summary>One type's use of another. Folders are paths under <c>src</c>, such as <c>Meshwatt/IO/Cases</c>.</summary>
internal sealed record Use(string From, string To, string Example);

/// <summary>
/// What the compiled code uses, by the folders in which its types are declared. Namespaces would hide the public types of <c>Meshwatt</c>.
/// </summary>
internal static partial class Folders
{
    private static readonly string[] Projects = ["Meshwatt", "Meshwatt.Optimization", "Meshwatt.Reports"];
    private static readonly string Source = Path.Combine(Places.Root, "src");
    private static readonly ILookup<string, string> FolderOfType = Declarations().ToLookup(type => type.Name, type => type.Folder);

    public static IReadOnlyList<Use> Uses { get; } = FindUses();

    public static bool IsIn(this string folder, string outer) => $"{folder}/".StartsWith($"{outer}/", StringComparison.Ordinal);

    private static List<Use> FindUses()
    {
        var code = new ArchLoader().LoadAssemblies([.. Projects.Select(name => System.Reflection.Assembly.Load(name))]).Build();
        var uses =
            from type in code.Types
            from dependency in type.Dependencies
            from used in WithArguments(dependency.Target, dependency.TargetGenericArguments)
            from origin in FolderOf(type)
            from target in FolderOf(used)
            where origin != target
            select new Use(origin, target, $"{type.Name} uses {used.Name}");
        return [.. uses.Distinct()];
    }

    private static IEnumerable<IType> WithArguments(IType type, IEnumerable<GenericArgument> arguments) =>
        arguments.SelectMany(argument => WithArguments(argument.Type, argument.GenericArguments)).Prepend(type);

    /// <summary>A nested type lies with its outermost one, and a partial one may lie in several folders.</summary>
    private static IEnumerable<string> FolderOf(IType type) => FolderOfType[type.FullName.Split('+', '`', '[', '&')[0]].Distinct();

    private static IEnumerable<(string Name, string Folder)> Declarations() =>
        from project in Projects
        from file in Directory.EnumerateFiles(Path.Combine(Source, project), "*.cs", SearchOption.AllDirectories)
        let text = File.ReadAllText(file)
        let folder = Path.GetRelativePath(Source, Path.GetDirectoryName(file)!).Replace('\\', '/')
        from declaration in Declaration().Matches(text)
        select ($"{Namespace().Match(text).Groups[1]}.{declaration.Groups[1]}", folder);

    [GeneratedRegex(@"^namespace (.+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal) (?:[a-z]+ )+(?:\S+ (?=\w+\())?([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
