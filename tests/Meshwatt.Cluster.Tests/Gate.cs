namespace Meshwatt.Cluster.Tests;

/// <summary>
/// Puts a named pipe in a file's place, so that a worker which reads it stays in the middle of its run for as long as a test likes.
/// </summary>
internal sealed class Gate : IDisposable
{
    private readonly string path;
    private readonly FileStream pipe;

    public Gate(string path)
    {
        this.path = path;
        File.Move(path, Aside);
        Running.Run("mkfifo", path);
        pipe = new(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
    }

    private string Aside => path + ".aside";

    /// <summary>The reader that waits gets the file, and later ones find it as it was.</summary>
    public void Open()
    {
        var bytes = File.ReadAllBytes(Aside);
        File.Move(Aside, path, overwrite: true);
        pipe.Write(bytes);
        pipe.Dispose();
    }

    public void Dispose() => pipe.Dispose();
}
