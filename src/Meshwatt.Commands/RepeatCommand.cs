using Meshwatt.Commands.Options;

namespace Meshwatt.Commands;

/// <summary>Gives the command that repeats a study from its case's folder.</summary>
internal static class RepeatCommand
{
    /// <param name="given">What was typed.</param>
    /// <param name="casePath">Null where the study has no one case, so that paths stay as they were typed.</param>
    public static string Of(Given given, string? casePath)
    {
        var folder = casePath is null ? null : Path.GetDirectoryName(Path.GetFullPath(casePath));
        string Place(string path) => folder is null ? path : Path.GetRelativePath(folder, path).Replace('\\', '/');

        List<string> words = ["meshwatt", given.Command, .. given.Arguments.Select(Place)];
        foreach (var (option, values) in given.Options.Where(each => !each.Option.IsIncidental))
        {
            var written = option.Kind == OptionKind.Run ? values.Select(Place) : values;
            words.AddRange(values.Count == 0 ? [option.Flag] : written.SelectMany(value => new[] { option.Flag, value }));
        }

        return string.Join(' ', words.Select(Quoted));
    }

    /// <summary>As a POSIX shell takes it.</summary>
    private static string Quoted(string word) =>
        word.Length > 0 && word.All(c => char.IsLetterOrDigit(c) || "-_.,/=:%+".Contains(c, StringComparison.Ordinal))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
