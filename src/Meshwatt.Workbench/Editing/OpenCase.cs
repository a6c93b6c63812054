using Meshwatt.Workbench.Editing.Files;
using Meshwatt.Workbench.Editing.Forms;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing;

/// <summary>A case file as one browser tab has it: its draft, and the version on disk that the draft began from.</summary>
public sealed class OpenCase
{
    /// <summary>The file as this tab last read or wrote it.</summary>
    private string saved;
    private bool isChecking;
    private bool filesChanged;

    /// <exception cref="WorkspaceException">The file cannot be read.</exception>
    internal OpenCase(Workspace workspace, string file)
    {
        var (text, version) = workspace.Read(file);
        (Workspace, File, saved) = (workspace, file, text);
        Draft = new(new(text), version);
        ListFiles();
    }

    internal Workspace Workspace { get; }

    internal string File { get; }

    internal Draft Draft { get; }

    internal string Version => Draft.Basis.Version;

    /// <summary>The last reading, which may be of an earlier text.</summary>
    internal CaseCheck? Check { get; private set; }

    internal bool IsChecked => Check?.Text == Draft.Text && !filesChanged && !isChecking;

    internal bool IsUnsaved => Draft.Text.Text != saved.TrimStart('\uFEFF');

    /// <summary>What stopped the last save.</summary>
    internal Conflict? Conflict { get; private set; }

    internal Slot Top => new(Draft, CaseForms.Site);

    /// <summary>Empty, or the case's folder with a slash at its end.</summary>
    private string Folder => File[..(File.LastIndexOf('/') + 1)];

    /// <summary>The name under which a browser tab keeps its unsaved work on a case.</summary>
    internal static string StorageKey(Workspace workspace, string file) => $"draft {workspace.Folder} {file}";

    /// <summary>The workspace's name for a file that the case names.</summary>
    internal string Beside(string name) => Folder + name;

    internal void ListFiles()
    {
        Draft.Files =
        [
            .. Workspace
                .Files()
                .Except(Workspace.Cases())
                .Where(file =>
                    file.StartsWith(Folder, StringComparison.Ordinal)
                    && Path.GetExtension(file).ToUpperInvariant() is not (".MD" or ".HTML")
                )
                .Select(file => file[Folder.Length..]),
        ];
        filesChanged = true;
        Draft.Refresh();
    }

    /// <summary>
    /// Reads the draft until the reading is of its latest text. One reading runs at a time, off the page's thread. False if this call had
    /// none to make.
    /// </summary>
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
                (Draft.Findings, Draft.Imported) = (Check.Findings, Check.Imported);
            }
            finally
            {
                isChecking = false;
            }
        }

        return hasRead;
    }

    /// <summary>Takes up the work that this tab had before it was reloaded, on the version that it began from.</summary>
    internal void Restore(VersionedText? work, Typing? typing)
    {
        if (work is not null && work.Text != Draft.Text.Text)
        {
            Draft.Load(work);
        }

        typing?.Enter(this);
        if (work is null && typing is not null && IsUnsaved)
        {
            Draft.Load(new(Draft.Text.Text, typing.Version));
        }
    }

    /// <summary>Takes the whole text from a browser, which ends every line with a line feed.</summary>
    internal void Retype(string typed) =>
        Draft.Retype(
            Draft.Text.Text.Replace("\r\n", "\n", StringComparison.Ordinal) == typed ? Draft.Text.Text
            : Draft.Text.Text.Contains("\r\n", StringComparison.Ordinal) ? typed.Replace("\n", "\r\n", StringComparison.Ordinal)
            : typed
        );

    /// <summary>Gives a node, or another thing that the case names, a new name, and shows it.</summary>
    internal void Rename(KeyPath path, string name)
    {
        bool IsInFile(YamlText text) =>
            path.Steps is ["nodes", _] && CaseCheck.NetworkOf(Workspace, File, text)?.Nodes.ContainsKey(name) == true;
        YamlText Renamed(YamlText text) =>
            IsInFile(text)
                ? throw new EditException("The network file has a node of that name; choose another.")
                : Names.Rename(text, path, name);
        if (name != path.Last)
        {
            Draft.Sought = path.Parent / name;
            if (!Top.At(path).Edit(Renamed))
            {
                Draft.Show(path);
            }
        }
    }

    /// <summary>Saves the draft. False if it leaves a <see cref="Conflict"/>, or has loaded a version that the user has not seen.</summary>
    /// <param name="overwrite">Replaces the version that the conflict showed, and no later one.</param>
    /// <exception cref="WorkspaceException">The file cannot be written.</exception>
    internal bool Save(bool overwrite)
    {
        // Without a change of its own, a tab has nothing to put over another's.
        if (!overwrite && !IsUnsaved && Workspace.Exists(File))
        {
            var shown = Draft.Text;
            TakeTheirs();
            return Draft.Text == shown;
        }

        try
        {
            var expected = overwrite && Conflict is not null ? Conflict.Theirs?.Version : Version;
            Draft.Basis.Version = Workspace.Save(File, Draft.Text.Text, expected);
            (saved, Conflict) = (Draft.Text.Text, null);
        }
        catch (StaleVersionException stale)
        {
            Conflict = new(stale.Message, stale.Current is null ? null : Workspace.Read(File));
        }

        return Conflict is null;
    }

    /// <summary>Writes the draft to a new file beside the case, and gives its name.</summary>
    internal string SaveCopy()
    {
        var extension = Path.GetExtension(File);
        var copy =
            Names.Free(File[..^extension.Length] + "-copy", Workspace.Files().Select(file => Path.ChangeExtension(file, null))) + extension;
        Workspace.Save(copy, Draft.Text.Text, null);
        return copy;
    }

    /// <summary>Takes the file as it is on disk. Undo brings back the draft.</summary>
    internal void TakeTheirs()
    {
        var now = Workspace.Read(File);
        var isOther = now.Text.TrimStart('\uFEFF') != Draft.Text.Text;
        (saved, Conflict) = (now.Text, null);
        Draft.Load(now, isOther ? "Another tab or program has changed this case. This tab now shows that version." : null);
    }

    /// <summary>Renames a data file, in the saved cases and in the draft too, and gives the name by which the case knows it.</summary>
    internal string RenameFile(string name, string typed)
    {
        var file = new FolderFile(Workspace, Beside(name));
        var renamed = file.Renamed(typed);
        var draft = file.Retarget(File, Draft.Text, renamed);
        var wasCurrent = Workspace.Exists(File) && Workspace.Read(File).Version == Version;
        var users = file.Move(renamed);
        if (wasCurrent)
        {
            (saved, Draft.Basis.Version) = Workspace.Read(File);
        }

        var others = users.Count == 0 ? null : $"The new name has been saved in {Domain.Prose.List(users)}.";
        Draft.Edit(_ => draft, notice: others);
        ListFiles();
        return renamed[Folder.Length..];
    }

    internal void DeleteFile(string name)
    {
        var file = new FolderFile(Workspace, Beside(name));
        if (file.Places(File, Draft.Text).Count > 0)
        {
            throw new WorkspaceException($"This case uses {name}. Take it out of the case and save; then it can be deleted.");
        }

        file.Delete();
        ListFiles();
    }
}

/// <param name="Theirs">The file as it is now; null if it is gone.</param>
internal sealed record Conflict(string Message, VersionedText? Theirs);
