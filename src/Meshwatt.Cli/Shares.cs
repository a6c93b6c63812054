namespace Meshwatt.Cli;

internal static class Shares
{
    /// <summary>Reads <c>0.05</c> or <c>5%</c>; null for anything else.</summary>
    public static double? Parse(string text) =>
        text.EndsWith('%') ? CaseCommand.ParseNumber(text[..^1]) / 100 : CaseCommand.ParseNumber(text);
}
