using System.ComponentModel;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;

namespace Meshwatt.Workbench.Runs;

/// <summary>A study as the API lists it.</summary>
internal sealed record Study(string Name, string Title, string Purpose, IReadOnlyList<StudyOption> Options)
{
    public static Study Of(StudyCommand study) =>
        new(study.Name, study.Menu!.Title, study.Menu.Purpose, [.. study.FormOptions.Select(StudyOption.Of)]);
}

internal sealed record StudyOption(
    string Name,
    [property: Description("A flag takes true; keys, a list of KEY=VALUE; run, a run's number or a file in the folder.")] OptionKind Kind,
    string Help
)
{
    public string Label { get; init; } = "";

    public IReadOnlyList<string> Choices { get; init; } = [];

    public static StudyOption Of(CommandOption option) =>
        new(option.Name, option.Kind, option.Help) { Label = option.Label!, Choices = option.Choices };
}
