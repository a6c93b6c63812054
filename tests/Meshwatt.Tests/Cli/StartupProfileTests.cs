using System.Diagnostics;

namespace Meshwatt.Tests.Cli;

public sealed class StartupProfileTests : IDisposable
{
    private const string Profiles = "data/meshwatt/startup";

    private readonly Scratch scratch = new();

    public StartupProfileTests() =>
        Assert.SkipUnless(OperatingSystem.IsLinux() && Environment.ProcessorCount > 1, "It needs XDG_DATA_HOME, and a second core.");

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_damaged_profile_is_replaced_and_a_failed_command_leaves_none()
    {
        Directory.CreateDirectory(scratch[Profiles]);
        scratch.Write($"{Profiles}/init", "not a profile");

        Assert.Equal(0, Run("init", scratch["site.yaml"]));
        Assert.Equal(2, Run("plna", scratch["site.yaml"]));

        Assert.Equal(["init"], scratch.Names(Profiles));
        Assert.True(new FileInfo(scratch[$"{Profiles}/init"]).Length > 1000);
    }

    [Fact]
    public void A_command_runs_where_no_profile_can_be_kept()
    {
        scratch.Write("data", "a file, where the folder should be");

        Assert.Equal(0, Run("init", scratch["site.yaml"]));
    }

    private int Run(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Meshwatt.Cli.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["XDG_DATA_HOME"] = scratch["data"] },
        };
        using var process = Process.Start(start)!;
        process.WaitForExit();
        return process.ExitCode;
    }
}
