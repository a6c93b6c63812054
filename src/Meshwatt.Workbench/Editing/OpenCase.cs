using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>A case file as one browser tab has it: its draft, and the version on disk that the draft began from.</summary>
public sealed class OpenCase
{
    private VersionedText saved;
    private bool isChecking;
    private bool filesChanged;

    /// <exception cref="WorkspaceException">The file cannot be read.</exception>
    internal OpenCase(Workspace workspace, string file)
    {
        (Workspace, File, saved) = (workspace, file, workspace.Read(file));
        Draft = new(new(saved.Text));
        ListFiles();
    }

    internal Workspace Workspace { get; }

    internal string File { get; }

    internal Draft Draft { get; }

    internal string Version => saved.Version;

    /// <summary>The last reading, which may be of an earlier text.</summary>
    internal CaseCheck? Check { get; private set; }

    internal bool IsChecked => Check?.Text == Draft.Text && !filesChanged && !isChecking;

    internal bool IsUnsaved => Draft.Text.Text != saved.Text.TrimStart('\uFEFF');

    /// <summary>What stopped the last save.</summary>
    internal Conflict? Conflict { get; private set; }

    internal Slot Top => new(Draft, CaseForms.Site);

    /// <summary>Empty, or the case's folder with a slash at its end.</summary>
    private string Folder => File[..(File.LastIndexOf('/') + 1)];

    /// <summary>The workspace's name for a file that the case names.</summary>
    internal string Beside(string name) => Folder + name;

    internal void ListFiles()
    {
        Draft.Files = [.. Workspace.Files().Except(Workspace.Cases()).Where(file => file.StartsWith(Folder, StringComparison.Ordinal) && Path.GetExtension(file).ToUpperInvariant() is not (".MD" or ".HTML")).Select(file => file[Folder.Length..])];
        filesChanged = true;
        Draft.Refresh();
    }

    /// <summary>Reads the draft until the reading is of its latest text. One reading runs at a time, off the page's thread. False if this call had none to make.</summary>
    internal async Task<bool> CheckAsync()
    {
        var hasRead = false;
        while (!IsChecked && !isChecking)
        {
            var text = Draft.Text;
            (isChecking, hasRead, filesChanged) = (true, true, false);
            try
            {
                Check = await Task.Run(() => new CaseCheck(Workspace, File, text));
                (Draft.Findings, Draft.OtherNodes) = (Check.Findings, Check.Imported?.Nodes.Keys.AsEnumerable() ?? []);
            }
            finally
            {
                isChecking = false;
            }
        }

        return hasRead;
    }

    /// <summary>Takes up the work that this tab had before it was reloaded, on the version that it began from.</summary>
    internal void Restore(VersionedText work)
    {
        Draft.Edit(_ => new(work.Text));
        saved = saved with { Version = work.Version };
    }

    /// <summary>Saves the draft, or else leaves a <see cref="Conflict"/>.</summary>
    /// <param name="overwrite">Replaces the version that the conflict showed, and no later one.</param>
    /// <exception cref="WorkspaceException">The file cannot be written.</exception>
    internal void Save(bool overwrite)
    {
        try
        {
            // Without a change of its own, a tab has nothing to put over another's.
            saved = overwrite || IsUnsaved || !Workspace.Exists(File) ? new(Draft.Text.Text, Workspace.Save(File, Draft.Text.Text, overwrite && Conflict is not null ? Conflict.Theirs?.Version : saved.Version)) : Reload();
            Conflict = null;
        }
        catch (StaleVersionException stale)
        {
            Conflict = new(stale.Message, stale.Current is null ? null : Workspace.Read(File));
        }
    }

    /// <summary>Writes the draft to a new file beside the case, and gives its name.</summary>
    internal string SaveCopy()
    {
        var extension = Path.GetExtension(File);
        var copy = Names.Free(File[..^extension.Length] + "-copy", Workspace.Files().Select(file => Path.ChangeExtension(file, null))) + extension;
        Workspace.Save(copy, Draft.Text.Text, null);
        return copy;
    }

    /// <summary>Takes the file as it is on disk. Undo brings back the draft.</summary>
    internal void TakeTheirs() => (saved, Conflict) = (Reload(), null);

    private VersionedText Reload()
    {
        var now = Workspace.Read(File);
        Draft.Edit(_ => new YamlText(now.Text));
        return now;
    }
}

/// <param name="Theirs">The file as it is now; null if it is gone.</param>
internal sealed record Conflict(string Message, VersionedText? Theirs);
