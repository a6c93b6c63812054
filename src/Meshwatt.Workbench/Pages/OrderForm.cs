using System.Text.Json;
using Meshwatt.Commands;
using Meshwatt.Commands.Options;
using Meshwatt.Workbench.Runs;

namespace Meshwatt.Workbench.Pages;

/// <summary>What has been typed for a run. It keeps the options of other studies, for a user who looks around.</summary>
internal sealed class OrderForm
{
    private readonly Dictionary<string, string> texts = [];
    private readonly Dictionary<string, List<Change>> changes = [];

    public OrderForm(Order like)
    {
        (Case, Study) = (like.Case, like.Study);
        foreach (var name in like.Options?.Keys ?? [])
        {
            texts[name] = like.Values(name) is [var first, ..] ? first : "";
            changes[name] =
            [
                .. like.Values(name).Select(value => value.Split('=', 2)).Select(parts => new Change { Key = parts[0], Value = parts[^1] }),
            ];
        }
    }

    public string Case { get; }

    public string Study { get; set; }

    public string this[string option]
    {
        get => texts.GetValueOrDefault(option, "");
        set => texts[option] = value;
    }

    /// <summary>The rows of an option that takes keys; at least one.</summary>
    public List<Change> Rows(string option) => changes.GetValueOrDefault(option) is [_, ..] rows ? rows : changes[option] = [new()];

    public Order ToOrder(StudyCommand study)
    {
        var typed = study.FormOptions.Select(option => (option.Name, Value: Typed(option))).Where(pair => pair.Value is not null);
        return new(Case, study.Name, typed.ToDictionary(pair => pair.Name, pair => JsonSerializer.SerializeToElement(pair.Value)));
    }

    private object? Typed(CommandOption option) =>
        option.Kind switch
        {
            OptionKind.Keys => Assignments(option),
            _ when string.IsNullOrWhiteSpace(this[option.Name]) => null,
            OptionKind.Flag => true,
            _ => this[option.Name].Trim(),
        };

    private List<string>? Assignments(CommandOption option)
    {
        // The command line would take a forgotten value as the default, and so drop a goal or a limit.
        if (Rows(option.Name).Find(row => row.LacksValue) is { } lacking)
        {
            throw new WorkspaceException(
                $"“{option.Label}” has no value for {lacking.Key.Trim()}; type one, or null to leave it out of the case."
            );
        }

        var assignments = Rows(option.Name).Select(row => $"{row.Key.Trim()}={row.Value.Trim()}").Where(row => row != "=").ToList();
        return assignments.Count > 0 ? assignments : null;
    }

    internal sealed class Change
    {
        public string Key { get; set; } = "";

        public string Value { get; set; } = "";

        public bool LacksValue => !string.IsNullOrWhiteSpace(Key) && string.IsNullOrWhiteSpace(Value);
    }
}
