using Meshwatt.Auditing;
using Meshwatt.IO.Cases;
using static Meshwatt.Tests.Planning.Plans;

namespace Meshwatt.Tests.Auditing;

public sealed class RenewableAuditTests
{
    /// <summary>The battery fills from the grid at night, and the site imports far more than it exports.</summary>
    private const string Case =
        OneDay
        + $$$"""
            tariffs: {t: {energy: [{rate: 0.05, hours: [0, 6]}, {rate: 0.3}]}}
            grid: {tariff: t}
            technologies:
              pv: {type: pv, yield: {{{Sun}}}}
              battery: {type: battery, c_rate: 1}
            nodes:
              site: {loads: {electricity: 10}, existing: {pv: 1, battery: 50}}
            """;

    [Theory]
    [InlineData("technologies.battery.charge_from=renewables", "renewable-only")]
    [InlineData("goals.zero_net_energy=true", "zero_net_energy")]
    public void A_plan_fails_under_a_rule_that_it_was_not_made_for(string rule, string finding)
    {
        var audit = Audit.Run(Run(Case, SolveMethod.Whole) with { Site = CaseReader.Parse(Case, "case.yaml", Places.Root, [rule]) });
        Assert.Contains(audit.Findings, each => each.Contains(finding, StringComparison.Ordinal));
    }
}
