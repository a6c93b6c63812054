using System.CommandLine;
using Meshwatt.Reading;

namespace Meshwatt.Cli;

/// <summary><c>--design</c>, for the commands that can take a planned design in place of the existing equipment.</summary>
internal sealed class DesignOption : Option<string>
{
    public DesignOption()
        : base("--design") => (HelpName, Description) = ("RESULT", "Use the design in this result.json in place of the existing equipment.");

    public SavedDesign? Read(CaseRun run) => run.Arguments.GetValue(this) is { } path ? SavedDesign.Read(path) : null;
}
