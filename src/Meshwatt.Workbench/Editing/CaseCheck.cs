using Meshwatt.Domain;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>A mistake or a doubt, and the value that it is about.</summary>
/// <param name="Path">Null where that is not known.</param>
/// <param name="Line">Its line in the case; 0 for none.</param>
internal sealed record Finding(KeyPath? Path, int Line, string Message, bool IsError)
{
    /// <summary>The message in the words of the form.</summary>
    public string InForm { get; init; } = Message;
}

/// <summary>The library's review of a text in the workbench's folder, with its findings worded for the forms.</summary>
internal sealed class CaseCheck
{
    private const string NoNode = "the case has no node yet; attach a meter or network file under Files, or add a node under Network";

    public CaseCheck(Workspace workspace, string file, YamlText text)
    {
        var review = workspace.Confined(() => text.Document.Review(file, workspace.FolderOf(file)));
        var top = new Slot(new(text), CaseForms.Site);
        (Text, Site, Imported) = (text, review.Site, review.Network);
        Findings = [.. review.Findings.Select(Worded)];

        Finding Worded(CaseFinding found)
        {
            var path = found.Path is null ? null : new KeyPath([.. found.Path]);
            var message = workspace.Local(found.IsMissingKey ? WithoutHelp(found) : found.Message);
            var inForm = text.Mistake is null ? FormWords.Message(message, top.At(path ?? KeyPath.Top)) : message;
            return new(path, found.Line, message, found.IsError) { InForm = inForm };
        }
    }

    public YamlText Text { get; }

    /// <summary>Null where the case has a mistake.</summary>
    public Site? Site { get; }

    /// <summary>What <c>network.file</c> holds, even where the rest of the case has mistakes.</summary>
    public FileNetwork? Imported { get; }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>What a case's network file holds; null if it has none, or one whose mistakes the case's reader reports.</summary>
    public static FileNetwork? NetworkOf(Workspace workspace, string file, YamlText text) =>
        workspace.Confined(() => text.Document.ReadNetwork(workspace.FolderOf(file)));

    /// <summary>A key that is missing has a field, where its help is already.</summary>
    private static string WithoutHelp(CaseFinding missing) =>
        missing.Path is ["nodes"] ? NoNode : missing.Message[..missing.Message.LastIndexOf("; add it", StringComparison.Ordinal)];
}
