using System.Text.RegularExpressions;
using Meshwatt.Reports;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Tests.Reports;

public sealed class SummaryTests
{
    private static readonly PlanResult Plan = SamplePlan.Create();

    [Theory]
    [InlineData(
        "Build 100 kW of pv, for 100,000 EUR. The site then costs 80,000 EUR a year, capital included: 20,000 EUR (20%) less than the baseline."
    )]
    [InlineData("shop pv 100.0 100,000")]
    [InlineData("Already there: pv at shop (20 kW).")]
    [InlineData("not chosen: battery.")]
    [InlineData("Energy charges 70,500 100,000 -29,500")]
    [InlineData("Total 80,000 100,000 -20,000")]
    [InlineData("optimal: gap 0.25%, no plan costs less than 79,800")]
    [InlineData("case:7: a doubt about the case")]
    [InlineData("synthetic, not measured: technologies.pv.yield")]
    public void It_gives_the_answer(string expected) => Assert.Contains(expected, Text(Plan));

    [Theory]
    [InlineData((int)StopReason.TimeLimit, "time limit")]
    [InlineData((int)StopReason.Cancelled, "on request")]
    [InlineData((int)StopReason.Exhausted, "bound cannot be raised")]
    public void An_unproved_plan_is_never_called_optimal(int stop, string reason)
    {
        var text = Text(Plan with { Proof = new(false, 70_000, 0.125, "whole", (StopReason)stop) });

        Assert.DoesNotContain("optimal", text, StringComparison.OrdinalIgnoreCase);
        Assert.Contains(reason, text);
        Assert.Contains("gap 12.5%", text);
    }

    [Fact]
    public void Failed_checks_come_before_the_answer()
    {
        var ac = new AcReport { Findings = ["far is at 0.9 pu"], Breach = "far is at 0.9 pu" };
        var text = Text(Plan with { Audit = new(96, ["heat is short"]), AcFlow = ac, Year = new(81_000, 42, 3000, [], ac) });

        Assert.Matches(
            "failed its audit.*fails the exact AC.*42 kWh of load unserved.*would build 100 kW.*heat is short.*far is at 0.9 pu",
            text
        );
    }

    [Fact]
    public void A_dearer_plan_is_not_called_a_saving() =>
        Assert.Contains(
            "16,000 EUR (25%) more than the baseline",
            Text(Plan with { Baseline = new("as it is", new([(CostCategory.Energy, 64_000)]), 0, []) })
        );

    [Theory]
    [InlineData(0.005, "0.5%")]
    [InlineData(0.00501, "0.51%")]
    [InlineData(1e-15, "0%")]
    public void A_gap_is_rounded_up(double gap, string text) => Assert.Equal(text, Wording.Gap(gap));

    [Fact]
    public void Control_characters_are_spelt_out() => Assert.Equal(@"\u001b[2J\u000d\u009b\u202eé", PlainText.Safe("\e[2J\r\u009b\u202eé"));

    private static string Text(PlanResult result) => Regex.Replace(string.Join(' ', PlainText.Lines(Report.Summary(result))), " +", " ");
}
