using System.Text;
using Meshwatt.IO.Networks;
using Meshwatt.Tests.Reading;
using static Meshwatt.Tests.Networks.NetworkSamples;

namespace Meshwatt.Tests.Networks;

public sealed class MatpowerTests : IDisposable
{
    private readonly CaseFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("0.1 0 0", "(0.3 - 0.1)/2, 0, 0")]
    [InlineData("0.1 0 0", "1e-1 ... the rest\n -0 +0")]
    [InlineData("0.1 0 0", "10^-1 0 0")]
    [InlineData("define_constants;", "[~, ~, ~, ~, ~, ~, PD, QD] = idx_bus;\n%{\nmpc.bus = [];\n%}")]
    [InlineData(
        "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;",
        "k = sqrt(1e6); mpc.bus(2:end, 3) = mpc.bus(end, 3) ./ k;\nmpc.bus_name = {'a % b'; 'it''s ]'};"
    )]
    [InlineData("mpc", "net")]
    [InlineData("1 3 0 ", "1 2 0 ")]
    [InlineData("mpc.gen = [", "mpc.gen = [1 0 0 9 -9 1.1 1 1 9 0; ")]
    [InlineData("\n", "\r\n")]
    public void Matlab_may_spell_the_same_case_in_many_ways(string old, string spelling) =>
        Assert.Equal(25, LossOf(folder.Write("x.m", Matpower.Replace(old, spelling, StringComparison.Ordinal), Encoding.Unicode)), 1e-6);

    [Theory]
    [InlineData("define_constants;", "mpc = scale_load(2, mpc);", 9, "'scale_load' cannot be read")]
    [InlineData("define_constants;", "for k = 1:2", 9, "savecase")]
    [InlineData("define_constants;", "mpc.bus(3, 3) = 1;", 9, "no row or column 3")]
    [InlineData("7 1 475 ", "7 1 475,5 ", 5, "decimal points")]
    [InlineData("7 1 475 ", "7 1 NaN ", 5, "column 3")]
    [InlineData("7 1 475 ", "1 1 475 ", 5, "listed twice")]
    [InlineData("[1 7 0.1", "[1 8 0.1", 8, "no bus 8")]
    [InlineData("1 3 0 ", "1 1 0 ", 0, "no source")]
    [InlineData("mpc.gen =", "mpc.gens =", 0, "no mpc.gen")]
    public void A_matpower_case_that_cannot_be_read_as_written_is_refused_at_its_line(string old, string changed, int line, string words) =>
        Refused(folder.Write("x.m", Matpower.Replace(old, changed, StringComparison.Ordinal)), line, words);

    [Theory]
    [InlineData("2 0 3", 3000.0)]
    [InlineData("2 0 0", null)]
    public void A_matpower_branch_has_its_emergency_rating(string ratings, double? kva)
    {
        var path = folder.Write("x.m", Matpower.Replace("0.1 0 0 0 0 0", $"0.1 0 0 {ratings}", StringComparison.Ordinal));
        Assert.Equal(kva, NetworkFile.Read(path).Lines.Single().EmergencyKva);
    }
}
