using System.Text.Json;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>What was typed into controls and had not reached the draft when the tab was reloaded. editor.js keeps it.</summary>
/// <param name="Version">The version on disk that the draft was based on.</param>
/// <param name="Texts">By the mark of each control.</param>
internal sealed record Typing(string Version, Dictionary<string, string> Texts)
{
    /// <summary>The mark of the control that holds the whole text.</summary>
    public static string WholeText { get; } = Mark("text", KeyPath.Top);

    public static string ValueOf(KeyPath path) => Mark("value", path);

    public static string NameOf(KeyPath path) => Mark("name", path);

    /// <summary>Does what leaving each control would have done.</summary>
    public void Enter(OpenCase open)
    {
        foreach (var (mark, text) in Texts)
        {
            switch (JsonSerializer.Deserialize<string[]>(mark))
            {
                case ["value", .. var steps]:
                    open.Draft.Sought = new(steps);
                    open.Top.At(new(steps)).Enter(text);
                    break;
                case ["name", .. var steps] when open.Draft.Text[new(steps)] is not null:
                    open.Rename(new(steps), text.Trim());
                    break;
                case ["text"]:
                    open.Retype(text);
                    break;
            }
        }
    }

    private static string Mark(string kind, KeyPath path) => JsonSerializer.Serialize<string[]>([kind, .. path.Steps]);
}
