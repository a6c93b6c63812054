using System.Runtime.InteropServices;
using Meshwatt.IO.Cases;
using Meshwatt.Optimization.Lp.Highs;
using Meshwatt.Studies.Futures;

namespace Meshwatt.Tests.Planning;

public sealed class MpsTests
{
    private delegate int ReadModel(nint highs, [MarshalAs(UnmanagedType.LPUTF8Str)] string path);

    [Theory]
    [InlineData("expansion/payback-of-stages", 663_340.11, "year5.site.engine.new_kw")]
    [InlineData("expansion/stages-across-futures", 569_400, "boom.year3.site.engine.new_kw", true)]
    [InlineData("core/chp-units", 247_760, "site.chp.new_units")]
    [InlineData("core/demand-charge", 136_233.33, "site.battery.energy_balance[17]")]
    [InlineData("core/fixed-cost", 175_200, "site.pv.bought")]
    public void The_file_alone_gives_the_optimum(string name, double cost, string readable, bool isAcrossScenarios = false)
    {
        var file = Path.Combine(Places.Root, "tests", "Meshwatt.Tests", "Acceptance", name + ".yaml");
        var futures = isAcrossScenarios ? FutureSet.OfScenarios(new(file, []), null) : CaseReader.Read(file, []);
        var path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName() + ".mps");
        try
        {
            using (var writer = new StreamWriter(path))
            {
                Meshwatt.Studies.Plans.Planning.WriteMps(futures, new(), writer);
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
