using System.Runtime.InteropServices;
using Meshwatt.IO.Cases;
using Meshwatt.Optimization.Lp.Highs;

namespace Meshwatt.Tests.Planning;

public sealed class MpsTests
{
    private delegate int ReadModel(nint highs, [MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    [Theory]
    [InlineData("chp-units", 247_760, "site.chp.new_units")]
    [InlineData("demand-charge", 136_233.33, "site.battery.energy_balance[17]")]
    [InlineData("fixed-cost", 175_200, "site.pv.bought")]
    public void The_file_alone_gives_the_optimum(string name, double cost, string readable)
    {
        var site = CaseReader.Read(Path.Combine(Places.Root, "tests", "Meshwatt.Tests", "Acceptance", "core", name + ".yaml"), []);
        var path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName() + ".mps");
        try
        {
            using (var writer = new StreamWriter(path))
            {
                Meshwatt.Studies.Plans.Planning.WriteMps(site, new(), writer);
            }

            Assert.Contains(readable, File.ReadAllText(path), StringComparison.Ordinal);
            using var highs = new HighsHandle();
            Assert.Equal(0, HighsApi.Highs_setBoolOptionValue(highs, "output_flag", 0));
            var read = Marshal.GetDelegateForFunctionPointer<ReadModel>(NativeLibrary.GetExport(HighsApi.Load(), "Highs_readModel"));
            Assert.Equal(0, read(highs.DangerousGetHandle(), path));
            Assert.Equal(0, HighsApi.Highs_run(highs));
            Assert.Equal(cost, HighsApi.Highs_getObjectiveValue(highs), 0.01);
        }
        finally
        {
            File.Delete(path);
        }
    }
}
