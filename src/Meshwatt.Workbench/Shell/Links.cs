namespace Meshwatt.Workbench.Shell;

/// <summary>The addresses of the pages.</summary>
internal static class Links
{
    public static string Edit(string file) => $"case?file={Uri.EscapeDataString(file)}";

    public static string Start(string file) => $"run?file={Uri.EscapeDataString(file)}";
}
