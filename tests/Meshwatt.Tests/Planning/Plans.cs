using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Results;

namespace Meshwatt.Tests.Planning;

/// <summary>Plans small cases exactly.</summary>
internal static class Plans
{
    /// <summary>Six hours of full sun.</summary>
    public const string Sun = "[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0]";

    /// <summary>One day that stands for a year, without interest.</summary>
    public const string OneDay = "format: 1\ntime: {hours: 24}\nfinance: {discount_rate: 0}\n";

    public static TheoryData<SolveMethod> Methods => [SolveMethod.Whole, SolveMethod.Decomposed];

    /// <summary>Chooses the design on sampled days alone.</summary>
    public static PlanResult Screen(string yaml, SolveMethod method, params string[] overrides) =>
        Run(
            yaml,
            new PlanOptions
            {
                Gap = 1e-6,
                Method = method,
                SampleOnly = true,
            },
            overrides
        );

    public static PlanResult Run(string yaml, SolveMethod method, params string[] overrides) =>
        Run(yaml, new PlanOptions { Gap = 1e-6, Method = method }, overrides);

    /// <summary>Plans, and insists on the audit.</summary>
    public static PlanResult Run(string yaml, PlanOptions options, params string[] overrides)
    {
        var site = CaseReader.Parse(yaml, "case.yaml", Places.Root, overrides);
        var result = Meshwatt.Studies.Plans.Planning.Run(
            site,
            options with
            {
                Why = WhyEffort.None,
            },
            null,
            TestContext.Current.CancellationToken
        );
        Assert.True(result.Audit.Passed, string.Join('\n', result.Audit.Findings) + '\n' + yaml);
        return result;
    }

    public static string List(IEnumerable<double> values) =>
        $"[{string.Join(", ", values.Select(value => FormattableString.Invariant($"{value:0.####}")))}]";

    /// <summary>A plan with nothing in it, for a test to fill.</summary>
    public static PlanResult Blank(Site site) =>
        new(
            site,
            new(true, null, null, "whole", StopReason.GapReached),
            new([]),
            new(0, 0, 0, 0, 0, 0),
            new(null, [], [], []),
            new() { Findings = [] },
            new("there is none", null, null, [])
        );
}
