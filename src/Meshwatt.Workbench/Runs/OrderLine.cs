using System.Globalization;
using System.Text.Json;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;
using Meshwatt.IO;

namespace Meshwatt.Workbench.Runs;

/// <summary>The command line of an order.</summary>
internal sealed class OrderLine
{
    private readonly Order order;
    private readonly Workspace workspace;
    private readonly StudyCommand study;

    /// <exception cref="WorkspaceException">The order names what there is not, or an option has a bad value.</exception>
    public OrderLine(Order order, int id, Workspace workspace)
    {
        (this.order, this.workspace) = (order, workspace);
        _ = workspace.Resolve(order.Case);
        study = OfferedStudies.Find(order.Study)
            ?? throw Unknown("there is no study", order.Study, OfferedStudies.All.Select(each => each.Name));
        var options = order.Options?.SelectMany(option => WordsOf(option.Key, option.Value)) ?? [];
        Words = [study.Name, $"{CommonOptions.Out.Flag}={RunStore.Output(id)}", .. options, "--", order.Case];
        if (study.MistakesIn(Words) is [_, ..] mistakes)
        {
            throw new WorkspaceException(string.Join('\n', mistakes));
        }
    }

    public IReadOnlyList<string> Words { get; }

    /// <summary>Reads every file that the run will, so that a fence can copy them.</summary>
    /// <exception cref="WorkspaceException">A file is missing.</exception>
    /// <exception cref="CaseException">The case has mistakes.</exception>
    public void ReadInputs(Fence fence)
    {
        if (!workspace.Exists(order.Case))
        {
            throw new WorkspaceException($"there is no file {Wording.Quote(order.Case)} in the workbench's folder.");
        }

        foreach (var option in study.FormOptions.Where(option => option.Kind == OptionKind.Run))
        {
            foreach (var value in order.Values(option.Name))
            {
                var source = workspace.Own(SourceOf(option, value));
                Workspace.Attempt(value, () => File.Exists(source) ? fence.Substitute!(source) : throw Missing(option, value));
            }
        }

        try
        {
            var path = workspace.Resolve(order.Case);
            fence.Around(() =>
            {
                study.ReadInputs(Words, path);
                return path;
            });
        }
        catch (CaseException mistakes)
        {
            throw new CaseException([.. mistakes.Problems.Select(workspace.Local)]);
        }
    }

    private static WorkspaceException Unknown(string lead, string name, IEnumerable<string> known) =>
        new($"{lead} {Wording.Quote(name)}; {Wording.Choose(name, [.. known])}");

    private static WorkspaceException Missing(CommandOption option, string value) =>
        new(
            $"{option.Flag} cannot be {Wording.Quote(value)}; "
                + $"give the number of a run that has a {option.RunFile}, or such a file in the folder."
        );

    private IEnumerable<string> WordsOf(string name, JsonElement given)
    {
        var option = study.FormOptions.FirstOrDefault(each => each.Name == name)
            ?? throw Unknown($"{study.Name} has no option", name, study.FormOptions.Select(each => each.Name));
        var values = order.Values(name);
        var isText = given.ValueKind is JsonValueKind.String or JsonValueKind.Number && !string.IsNullOrWhiteSpace(values[0]);
        var (fits, expected) = option.Kind switch
        {
            OptionKind.Flag => (given.ValueKind is JsonValueKind.True or JsonValueKind.False, "true or false"),
            OptionKind.Keys => (values.All(value => value.IndexOf('=', StringComparison.Ordinal) > 0), "a list of KEY=VALUE"),
            _ => (isText, "a text or a number"),
        };
        if (!fits && given.ValueKind != JsonValueKind.Null)
        {
            throw new WorkspaceException($"{option.Flag} takes {expected}.");
        }

        // Joined to its option, a value cannot pass for another option.
        return values.Select(value =>
            option.Kind switch
            {
                OptionKind.Flag => option.Flag,
                OptionKind.Run => $"{option.Flag}={SourceOf(option, value)}",
                _ => $"{option.Flag}={value}",
            }
        );
    }

    /// <summary>The path in the folder of a file that is named by an earlier run's number, or by itself.</summary>
    private string SourceOf(CommandOption option, string value) =>
        int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? $"{RunStore.Output(id)}/{option.RunFile}"
            : workspace.Relative(workspace.Resolve(value));
}
