using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.IO.Networks;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Networks.NetworkSamples;

namespace Meshwatt.Tests.Networks;

public sealed class PandapowerTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_line_that_is_open_at_one_end_still_charges_from_the_other()
    {
        // 1 µF at 10 kV and 50 Hz gives 2π·50·10⁻⁶·10⁸ var.
        var site = CaseReader.Read(
            folder.Pandapower(
                (
                    "switch",
                    ["bus", "element", "et", "closed"],
                    [
                        [1, 0, "l", false],
                    ]
                )
            ),
            []
        );

        Assert.Equal(SwitchState.Open, site.Network.Lines[0].Switch);
        Assert.Equal(
            ("0", Math.Round(10 * Math.PI, 3)),
            site.Network.Shunts.Select(shunt => (shunt.Node, Math.Round(shunt.Kvar, 3))).Single()
        );
    }

    [Theory]
    [InlineData("\"consider_line_temperature\":true", 1)]
    [InlineData("\"consider_line_temperature\":false,\"numba\":true", 0)]
    public void A_saved_option_of_pandapower_is_named_if_it_changes_the_flow(string options, int warnings)
    {
        var text = File.ReadAllText(folder.Pandapower())
            .Replace("\"f_hz\"", $"\"user_pf_options\":{{{options}}},\"f_hz\"", StringComparison.Ordinal);
        Assert.Equal(warnings, NetworkFile.Read(folder.Write("x.json", text)).Notes.Count());
    }

    [Fact]
    public void A_pandapower_file_that_is_damaged_is_refused()
    {
        Refused(
            folder.Pandapower(
                (
                    "load",
                    ["bus", "p_kw"],
                    [
                        [1, 5],
                    ]
                )
            ),
            0,
            "load 0 has no number in p_mw"
        );
        Refused(
            folder.Pandapower(
                (
                    "load",
                    ["bus", "p_mw"],
                    [
                        [9, 5],
                    ]
                )
            ),
            0,
            "bus 9"
        );
        Refused(folder.Write("cut.json", File.ReadAllText(folder.Pandapower())[..200]), 1, "cut short");
    }
}
