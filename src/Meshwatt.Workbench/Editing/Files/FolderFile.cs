using Meshwatt.Domain;
using Meshwatt.Workbench.Editing.Yaml;

namespace Meshwatt.Workbench.Editing.Files;

/// <summary>
/// Renames or deletes a file so that no saved case is left without it. What cannot be done throws a <see cref="WorkspaceException"/>.
/// </summary>
/// <param name="workspace">The folder.</param>
/// <param name="file">Its path there.</param>
internal sealed class FolderFile(Workspace workspace, string file)
{
    private static readonly StringComparison AsSystem = OperatingSystem.IsLinux()
        ? StringComparison.Ordinal
        : StringComparison.OrdinalIgnoreCase;

    private readonly string name = Path.GetFileName(file);

    /// <summary>Its path under a new name. It keeps its folder, and its extension, which tells how it is read.</summary>
    public string Renamed(string typed)
    {
        var (wanted, extension) = (typed.Trim(), Path.GetExtension(name));
        return wanted.Length == 0 || wanted.Contains('/', StringComparison.Ordinal)
            ? throw new WorkspaceException("Type a name without a slash; the file stays in its folder.")
            : file[..^name.Length] + wanted + (wanted.EndsWith(extension, StringComparison.OrdinalIgnoreCase) ? "" : extension);
    }

    /// <summary>Where a case names it, however the path is spelt.</summary>
    public List<(KeyPath Path, string Text)> Places(string caseFile, YamlText text)
    {
        if (text.Mistake is not null && text.Text.Contains(name, AsSystem))
        {
            throw new WorkspaceException($"{caseFile} may use {name}, but cannot be read; mend that case first.");
        }

        var (folder, full) = (workspace.FolderOf(caseFile), workspace.Resolve(file));
        string Located(string path) => Workspace.Attempt(caseFile, () => Path.GetFullPath(Path.Combine(folder, path.Replace('\\', '/'))));
        return
        [
            .. from value in Values.Texts(text.Root, KeyPath.Top)
            where value.Text.EndsWith(name, AsSystem) && value.Path.Last != "name"
            where value.Path.Last == "file" || Values.Text(value.Text).IsFileName
            where Located(value.Text).Equals(full, AsSystem)
            select value,
        ];
    }

    /// <summary>A case's text with the new name in place of the old.</summary>
    public YamlText Retarget(string caseFile, YamlText text, string renamed)
    {
        try
        {
            return Places(caseFile, text)
                .Aggregate(text, (edited, place) =>
                    edited.Set(place.Path, Values.Text(place.Text[..^name.Length] + Path.GetFileName(renamed)))
                );
        }
        catch (EditException refusal)
        {
            throw new WorkspaceException($"{caseFile} uses {name}, and cannot follow it: {refusal.Message}");
        }
    }

    /// <summary>Renames it in the folder and in every saved case, or else nowhere. Gives the cases that were changed.</summary>
    public List<string> Move(string renamed)
    {
        if (renamed == file)
        {
            return [];
        }

        var edits = Users()
            .Select(user => (user.File, Old: user.Saved, New: Retarget(user.File, new(user.Saved.Text), renamed).Text))
            .ToList();
        var undo = new Stack<Action>();
        workspace.Move(file, renamed);
        undo.Push(() => workspace.Move(renamed, file));
        try
        {
            foreach (var (user, old, text) in edits)
            {
                var version = workspace.Save(user, text, old.Version);
                undo.Push(() => workspace.Save(user, old.Text, version));
            }
        }
        catch (WorkspaceException)
        {
            undo.ToList().ForEach(step => step());
            throw;
        }

        return edits.ConvertAll(edit => edit.File);
    }

    public void Delete()
    {
        if (Users().ConvertAll(user => user.File) is [_, ..] users)
        {
            throw new WorkspaceException($"{name} is used by {Prose.List(users)}. Take it out there and save; then it can be deleted.");
        }

        workspace.Delete(file);
    }

    /// <summary>The saved cases that use it. A part of an OpenDSS model is refused, since its other files are not rewritten.</summary>
    private List<(string File, VersionedText Saved)> Users()
    {
        IEnumerable<(string File, VersionedText Saved)> Naming(IEnumerable<string> files) =>
            files
                .Where(other => other != file)
                .Select(other => (File: other, Saved: workspace.Read(other)))
                .Where(other => other.Saved.Text.Contains(name, StringComparison.OrdinalIgnoreCase));

        var folder = file[..^name.Length];
        var scripts = workspace
            .Files()
            .Where(other =>
                other.EndsWith(".dss", StringComparison.OrdinalIgnoreCase)
                && (other.StartsWith(folder, AsSystem) || folder.StartsWith(other[..^Path.GetFileName(other).Length], AsSystem))
            );
        return Naming(scripts).FirstOrDefault().File is { } script
            ? throw new WorkspaceException($"{name} is part of an OpenDSS model: {script} names it. Change or delete that file first.")
            : [.. Naming(workspace.Cases()).Where(other => Places(other.File, new(other.Saved.Text)).Count > 0)];
    }
}
