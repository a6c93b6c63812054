using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Operations;
using Meshwatt.Reports.Sections.Outages;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>How far the result can be trusted.</summary>
internal static class CheckSection
{
    private const int MostFindings = 8;

    private static readonly Func<StudyResult, Fact?>[] Checks =
    [
        result => result is DispatchResult { Rolling: { } rolling } ? ScheduleSections.Search(rolling, result.Seconds) : Search(result),
        Audit,
        Ac,
        ScheduleSections.Reserve,
        SurvivalSection.Check,
        ContingencySection.Check,
        result => result is PlanResult { IsSampled: true } plan ? Replay(plan) : null,
        result => result is PlanResult plan ? Sample(plan) : null,
        YearAc,
    ];

    public static Section? Of(StudyResult result)
    {
        var facts = Checks.Select(check => check(result)).OfType<Fact>().ToList();
        return facts.Count == 0 ? null : new("Checks", [new Facts(facts)]);
    }

    public static Tone ToneOf(PlanStatus? status) =>
        status switch
        {
            PlanStatus.Optimal => Tone.Good,
            PlanStatus.FailsChecks => Tone.Bad,
            _ => Tone.Doubtful,
        };

    private static Fact? Search(StudyResult result)
    {
        if (result.Proof is not { } proof)
        {
            return null;
        }

        var status = proof switch
        {
            _ when result.Status == PlanStatus.FailsChecks => "FAILED to find a plan that passes its checks",
            { IsOptimal: true } => "optimal",
            { Stop: StopReason.Screened } => "feasible, a screening",
            { Stop: StopReason.TimeLimit } => "feasible, stopped by the time limit",
            { Stop: StopReason.Cancelled } => "feasible, stopped on request",
            _ => "feasible, stopped because the bound cannot be raised further",
        };
        var gap = result.Status != PlanStatus.FailsChecks && proof.Gap is { } share && double.IsFinite(share) ? $"gap {Gap(share)}, " : "";
        var measure = result is PlanResult { Risk.Weight: > 0 } ? "with the weight on the dearest futures " : "";
        var bound =
            proof.Bound is { } least && double.IsFinite(least)
                ? $"{measure}no plan costs less than {Whole(Math.Floor(least + 1e-6))}"
                : "no bound was proved";
        return new("Search", $"{status}: {gap}{bound} ({proof.Method}, {Fixed(result.Seconds, 1)} s)", ToneOf(result.Status));
    }

    private static Fact? Audit(StudyResult result) =>
        result.Audit is { } audit
            ? Verdict("Audit", audit.Findings, $"{Count(audit.Checks, "check")} of balances, limits and costs, made without the optimiser")
            : null;

    private static Fact? Ac(StudyResult result) =>
        result.AcFlow switch
        {
            null => null,
            { Passed: true } when result.Site.IsCollapsed => new(
                "AC flow",
                "the network is ignored, so its voltages and ratings are not tested",
                Tone.Doubtful
            ),
            var ac => Verdict("AC flow", ac.Findings, Describe(ac)),
        };

    private static Fact? Sample(PlanResult result)
    {
        if (result.Sample is not { } sample)
        {
            return null;
        }

        var added = result.Year?.AddedDays is [_, ..] days ? $" ({Count(days.Count, "failing day")} added: {List(days, most: 3)})" : "";
        var scope = result.IsSampled ? "" : "; every other figure is the whole year's";
        return new("Sample", $"the search began on {Count(sample.Days, "day")}{added}, which gave {Whole(sample.Cost)}{scope}");
    }

    private static Fact Replay(PlanResult result)
    {
        if (result.Year is not { } year)
        {
            return MissingYear(result);
        }

        var served = year.UnservedKwh < 0.5;
        var load = served ? "all load served" : $"{Whole(year.UnservedKwh)} kWh unserved";
        var text = $"{load}, at {Whole(year.Cost)} {result.Site.Currency}; designed on {SampledDays(result)}";
        return result.Runs.Any(run => run.MissedInYear.Count > 0)
            ? new("Whole year", $"FAILED: {text}", Tone.Bad)
            : new("Whole year", text, served ? Tone.Good : Tone.Doubtful);
    }

    private static Fact MissingYear(PlanResult result) =>
        result.Runs.Any(run => run is { Year: null, MissedInYear.Count: > 0 })
            ? new("Whole year", "FAILED: the design cannot be run through it", Tone.Bad)
            : new("Whole year", $"not run: the design was tested on {SampledDays(result)} only", Tone.Doubtful);

    private static Fact? YearAc(StudyResult result) =>
        result.Year?.Ac switch
        {
            null or { Branches.Count: 0, Passed: true } => null,
            _ when result is not PlanResult { IsSampled: true } => null,
            var ac => Verdict("AC flow, year", ac.Findings, Describe(ac)),
        };

    private static string SampledDays(PlanResult result) =>
        result.Operation is { } dispatch ? Count(dispatch.Schedule.Stretches.Count, "sampled day") : "sampled days";

    private static string Describe(AcReport ac)
    {
        if (ac is not { MinVoltage: { } low, MaxVoltage: { } high })
        {
            return "no step has a live bus with a solution";
        }

        var loading = ac.MaxLoading > 0 ? $", loading up to {Percent(ac.MaxLoading)}" : "";
        return ac switch
        {
            { Branches.Count: 0 } => $"one bus, so no voltage drops or losses{loading}",
            { LossKwh: 0 } when high == low => $"the branches drop no voltage and lose nothing, so only their ratings are tested{loading}",
            _ => $"voltages {Fixed(low, 4)} to {Fixed(high, 4)} pu{loading}, losses {Amount(ac.LossKwh)} kWh",
        };
    }

    private static Fact Verdict(string label, IReadOnlyList<string> findings, string text)
    {
        if (findings.Count == 0)
        {
            return new(label, $"passed: {text}", Tone.Good);
        }

        var unlisted = findings.Count - MostFindings;
        var details = unlisted > 0 ? [.. findings.Take(MostFindings), $"and {Whole(unlisted)} more, in result.json"] : findings;
        return new(label, $"FAILED: {text}", Tone.Bad) { Details = details };
    }
}
