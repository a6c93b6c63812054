using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Meshwatt.Commands.Terminals;

/// <summary>
/// Keeps standard output for Meshwatt alone.
/// HiGHS 1.12 prints a stray line there now and then, whatever its settings, which would spoil <c>--json</c>.
/// </summary>
internal static class StandardOutput
{
    private const int Descriptor = 1;
    private const int WriteOnly = 1;

    /// <summary>Gives a writer on standard output, and sends what native code prints to nowhere.</summary>
    public static TextWriter Reserve()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.IsOutputRedirected ? ReserveOnWindows() : Console.Out;
        }

        // The console's writer holds its own copy of the descriptor.
        // A terminal is left alone, since its width is read through the original.
        var output = Console.Out;
        if (Console.IsOutputRedirected && File.Exists("/dev/null"))
        {
            using var nowhere = File.OpenHandle("/dev/null", FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            _ = Dup2((int)nowhere.DangerousGetHandle(), Descriptor);
        }

        return output;
    }

    private static TextWriter ReserveOnWindows()
    {
        var (copy, nowhere) = (WindowsDup(Descriptor), WindowsOpen("NUL\0"u8.ToArray(), WriteOnly));
        return copy < 0 || nowhere < 0 || WindowsDup2(nowhere, Descriptor) < 0
            ? Console.Out
            : new StreamWriter(new FileStream(new SafeFileHandle(WindowsHandle(copy), ownsHandle: false), FileAccess.Write))
            {
                AutoFlush = true,
            };
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int Dup2(int from, int to);

    [DllImport("ucrtbase", EntryPoint = "_dup")]
    private static extern int WindowsDup(int descriptor);

    [DllImport("ucrtbase", EntryPoint = "_dup2")]
    private static extern int WindowsDup2(int from, int to);

    [DllImport("ucrtbase", EntryPoint = "_open")]
    private static extern int WindowsOpen(byte[] path, int flags);

    [DllImport("ucrtbase", EntryPoint = "_get_osfhandle")]
    private static extern nint WindowsHandle(int descriptor);
}
