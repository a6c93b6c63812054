using System.Runtime.InteropServices;

namespace Meshwatt.Optimization.Lp.Highs;

/// <summary>The part of HiGHS's C API that is used, for a build with 32-bit indices.</summary>
internal static unsafe partial class HighsApi
{
    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, (name, _, _) => name == Library ? Load() : 0);

    [LibraryImport(Library)]
    public static partial nint Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_run(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial double Highs_getRunTime(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_clearSolver(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_getModelStatus(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial double Highs_getObjectiveValue(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_changeObjectiveOffset(HighsHandle highs, double offset);

    [LibraryImport(Library)]
    public static partial int Highs_addCols(
        HighsHandle highs,
        int count,
        double[] costs,
        double[] lower,
        double[] upper,
        int nonzeros,
        int[]? starts,
        int[]? index,
        double[]? value
    );

    [LibraryImport(Library)]
    public static partial int Highs_addRows(
        HighsHandle highs,
        int count,
        double[] lower,
        double[] upper,
        int nonzeros,
        int[] starts,
        int[] index,
        double[] value
    );

    [LibraryImport(Library)]
    public static partial int Highs_changeColsIntegralityByRange(HighsHandle highs, int from, int to, int[] integrality);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsCostBySet(HighsHandle highs, int count, int[] columns, double[] costs);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(
        HighsHandle highs,
        [Out] double[]? values,
        [Out] double[]? reducedCosts,
        [Out] double[]? activities,
        [Out] double[]? duals
    );

    [LibraryImport(Library)]
    public static partial int Highs_setSolution(
        HighsHandle highs,
        double[] values,
        double[]? activities,
        double[]? reducedCosts,
        double[]? duals
    );

    [LibraryImport(Library)]
    public static partial int Highs_getBasis(HighsHandle highs, [Out] int[] columns, [Out] int[] rows);

    [LibraryImport(Library)]
    public static partial int Highs_setBasis(HighsHandle highs, int[] columns, int[] rows);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setBoolOptionValue(HighsHandle highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setIntOptionValue(HighsHandle highs, string option, int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setDoubleOptionValue(HighsHandle highs, string option, double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setStringOptionValue(HighsHandle highs, string option, string value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(HighsHandle highs, string info, out int value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(HighsHandle highs, string info, out double value);

    [LibraryImport(Library)]
    public static partial int Highs_setCallback(
        HighsHandle highs,
        delegate* unmanaged<int, nint, nint, int*, nint, void> callback,
        nint state
    );

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(HighsHandle highs, int type);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void* Highs_getCallbackDataOutItem(nint data, string item);

    /// <summary>Loads this platform's library from beside the program.</summary>
    public static nint Load()
    {
        var (system, file) =
            OperatingSystem.IsWindows() ? ("win", "highs.dll")
            : OperatingSystem.IsMacOS() ? ("osx", "libhighs.1.dylib")
            : ("linux", "libhighs.so.1");
        var platform = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string[] places =
        [
            Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native", file),
            Path.Combine(AppContext.BaseDirectory, file),
        ];
        return places.FirstOrDefault(File.Exists) is { } path ? NativeLibrary.Load(path)
            : NativeLibrary.TryLoad(file, typeof(HighsApi).Assembly, null, out var handle) ? handle
            : throw new PlatformNotSupportedException(
                $"The HiGHS solver for {platform} was not found; put {file} in {AppContext.BaseDirectory}."
            );
    }
}

internal sealed class HighsHandle : SafeHandle
{
    public HighsHandle()
        : base(0, ownsHandle: true) => SetHandle(HighsApi.Highs_create());

    public override bool IsInvalid => handle == 0;

    protected override bool ReleaseHandle()
    {
        HighsApi.Highs_destroy(handle);
        return true;
    }
}
