using System.CommandLine;
using Meshwatt.Reading;

namespace Meshwatt.Cli;

/// <summary><c>--design</c>, for the commands that can take a planned design in place of the existing equipment.</summary>
internal sealed class DesignOption : Option<string>
{
    public DesignOption()
        : base("--design") => (HelpName, Description) = ("RESULT", "Use the design in this result.json in place of the existing equipment.");

    public SavedDesign? Read(CaseRun run) => run.Arguments.GetValue(this) is not { } path ? null
        : run.Folder is not null && Path.GetFullPath(Path.Combine(run.Folder, "result.json")) == Path.GetFullPath(Directory.Exists(path) ? Path.Combine(path, "result.json") : path)
            ? throw new UsageException($"--out {run.Folder} would overwrite the design that --design names; give another folder.")
            : SavedDesign.Read(path);
}
