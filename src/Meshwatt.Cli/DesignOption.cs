using System.CommandLine;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Saved;

namespace Meshwatt.Cli;

/// <summary><c>--design</c>, for the commands that can take a planned design in place of the existing equipment.</summary>
internal sealed class DesignOption : Option<string>
{
    public DesignOption()
        : base("--design") =>
        (HelpName, Description) = ("RESULT", "Use the design in this result.json in place of the existing equipment.");

    public Option<bool> AsWritten { get; } =
        new("--as-written") { Description = "With --design: leave out the scenario and --set values that it was planned with." };

    /// <summary>The design, and the run on the case that it was planned on, with a warning of whatever differs.</summary>
    public (CaseRun Run, SavedDesign? Design) Apply(CaseRun run)
    {
        var design = Read(run);
        if (design?.PlannedOn() is not { } planned)
        {
            return (run, design);
        }

        var (file, brought) = run.Arguments.GetValue(AsWritten) ? (run.File, null) : (planned.Under(run.File), planned.Brought(run.File));
        try
        {
            var site = run.Read(file.Read);
            Diagnostic?[] notes = [brought, planned.Changes(IO.Cases.CaseInputs.Of(site)!)];
            return (run with { File = file, Site = site with { Warnings = [.. notes.OfType<Diagnostic>(), .. site.Warnings] } }, design);
        }
        catch (CaseException mistakes) when (brought is not null)
        {
            throw new CaseException([.. mistakes.Problems, brought]);
        }
    }

    private SavedDesign? Read(CaseRun run) =>
        run.Arguments.GetValue(this) is not { } path ? null
        : run.Folder is not null
        && Path.GetFullPath(Path.Combine(run.Folder, "result.json"))
            == Path.GetFullPath(Directory.Exists(path) ? Path.Combine(path, "result.json") : path)
            ? throw new UsageException($"--out {run.Folder} would overwrite the design that --design names; give another folder.")
        : SavedDesign.Read(path);
}
