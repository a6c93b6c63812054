namespace Meshwatt.Workbench.Shell;

/// <summary>The addresses of the pages.</summary>
internal static class Links
{
    public static string Edit(string file) => $"case?file={Uri.EscapeDataString(file)}";

    public static string Start(string file) => $"run?file={Uri.EscapeDataString(file)}";

    public static string Run(int id) => Invariant($"runs/{id}");

    public static string Again(int id) => Invariant($"run?like={id}");

    public static string Compare(int first, int second) => Invariant($"compare?a={first}&b={second}");

    public static string File(int id, string name) => Invariant($"api/runs/{id}/files/{Uri.EscapeDataString(name)}");
}
