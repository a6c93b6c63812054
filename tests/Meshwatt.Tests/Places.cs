namespace Meshwatt.Tests;

/// <summary>Where tests find the checkout and the public data beside it.</summary>
internal static class Places
{
    public static string Root { get; } = FindRoot();

    /// <summary>A path under <c>../shared</c>. Skips the test where that folder is absent, except in CI.</summary>
    public static string Shared(string path)
    {
        var folder = Path.GetFullPath(Path.Combine(Root, "..", "shared"));
        Assert.SkipWhen(!Directory.Exists(folder) && !InCi, "Needs the public data in ../shared, which is not part of the checkout.");
        return Path.Combine(folder, path);
    }

    public static bool InCi => Environment.GetEnvironmentVariable("CI") == "true";

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Meshwatt.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests run from inside the checkout.");
        }

        return folder.FullName;
    }
}
