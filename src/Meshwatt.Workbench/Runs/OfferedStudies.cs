using System.Text.RegularExpressions;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;

namespace Meshwatt.Workbench.Runs;

/// <summary>Looks up the declared studies that have a place in the menu, and their options that have a label.</summary>
internal static partial class OfferedStudies
{
    public static IReadOnlyList<StudyCommand> All { get; } =
    [.. StudyCommand.All.Where(study => study.Menu is not null).OrderBy(study => study.Menu!.Place)];

    public static StudyCommand? Find(string name) => All.FirstOrDefault(study => study.Name == name);

    public static CommandOption? Option(string name) =>
        All.SelectMany(study => study.FormOptions).FirstOrDefault(option => option.Name == name);

    public static string TitleOf(string study) => Find(study)?.Menu!.Title ?? study;

    public static string LabelOf(string option) => Option(option)?.Label ?? option;

    /// <summary>The command line's words with each option and study called what the form calls it.</summary>
    public static string InFormWords(string text)
    {
        static string Quoted(string? words, Match otherwise) => words is null ? otherwise.Value : $"“{words}”";
        text = OptionName().Replace(text, match => Quoted(Option(match.Groups[1].Value)?.Label, match));
        return CommandName().Replace(text, match => Quoted(Find(match.Groups[1].Value)?.Menu!.Title, match));
    }

    [GeneratedRegex(@"(?<![\w-])'?--([a-z]+(?:-[a-z]+)*)'?")]
    private static partial Regex OptionName();

    /// <summary>One in backticks is for the terminal, as <c>meshwatt hvac fit</c> is.</summary>
    [GeneratedRegex(@"(?<![\w`])meshwatt ([a-z]+)")]
    private static partial Regex CommandName();
}
