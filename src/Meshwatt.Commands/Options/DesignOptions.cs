using Meshwatt.Commands.Output;

namespace Meshwatt.Commands.Options;

/// <summary>The options of the studies that can take a planned design in place of the existing equipment.</summary>
public static class DesignOptions
{
    public static CommandOption<string> Design { get; } =
        Define.RunFile("design", "RESULT", OutFolder.Result, "Use the design in this result.json in place of the existing equipment.") with
        {
            Label = "Design",
            Prominence = 1,
        };

    public static CommandOption<bool> AsWritten { get; } =
        Define.Flag("as-written", "With --design: leave out the scenario and --set values that it was planned with.") with
        {
            Label = "Without the design's scenario and changes",
            Prominence = 1,
        };
}
