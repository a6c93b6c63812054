using System.Runtime;

namespace Meshwatt.Cli;

/// <summary>
/// Has the runtime's multicore JIT prepare, on another core, the methods that the last run of a command used.
/// The profile lists methods and nothing else, so it changes no result.
/// </summary>
/// <param name="kept">The command's profile.</param>
internal sealed class StartupProfile(string kept)
{
    /// <summary>The runtime reads and writes its profile in place, so each process gets one of its own.</summary>
    private readonly string own = $"{kept}.{Environment.ProcessId}";

    /// <summary>Null where the command line names no command, or the user has no folder for the profile.</summary>
    public static StartupProfile? Start(IReadOnlyList<string> arguments)
    {
        var data = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        if (data.Length == 0 || arguments is not [[_, ..] command, _, ..] || command.AsSpan().ContainsAnyExceptInRange('a', 'z'))
        {
            return null;
        }

        var profile = new StartupProfile(Path.Combine(data, "meshwatt", "startup", command));
        return Attempt(profile.Play) ? profile : null;
    }

    /// <summary>Ends the recording. That of a run which failed would be too short to help.</summary>
    public void Stop(bool keep)
    {
        ProfileOptimization.StartProfile(null);
        _ = keep && Attempt(() => File.Move(own, kept, overwrite: true));
        Attempt(() => File.Delete(own));
    }

    private static bool Attempt(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>It takes the profile away, so a damaged one is met only once.</summary>
    private void Play()
    {
        ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.GetDirectoryName(kept)!).FullName);
        _ = File.Exists(kept) && Attempt(() => File.Move(kept, own, overwrite: true));
        ProfileOptimization.StartProfile(Path.GetFileName(own));
        File.Delete(own);
    }
}
