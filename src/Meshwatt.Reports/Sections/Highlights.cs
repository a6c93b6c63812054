using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>What a client asks after the price, in plain words: when it pays back, what it emits, what an outage does, and how sure all that is.</summary>
internal static class Highlights
{
    public static IReadOnlyList<Fact> Of(StudyResult result)
    {
        Fact?[] facts = result is PlanResult plan
            ? [Builds(plan), Payback(plan), Carbon(plan), EnergySection.Statement(plan), Resilience(plan), .. Assurance(plan)]
            : Assurance(result);
        return [.. facts.OfType<Fact>()];
    }

    /// <summary>Null where the plan invests no more than its baseline, so that there is nothing to pay back.</summary>
    public static Returns? Repayment(PlanResult result) =>
        result is { Finance: { Returns: { } returns } finance, Baseline.Accounts: { } baseline }
        && finance.Accounts.Investment - baseline.Investment >= 0.5
            ? finance.WithoutLoan ?? returns
            : null;

    /// <summary>A plan of one year names its purchases in its answer, and an expansion has too many for a sentence.</summary>
    private static Fact? Builds(PlanResult result)
    {
        static string Item(IGrouping<string, Build> same) =>
            same.First().Technology is null ? same.Key
            : same.Sum(build => build.Kwh) > 0 ? $"{SizeSection.Total(same.Select(build => build.Kwh))} kWh of {same.Key}"
            : $"{SizeSection.Total(same.Select(build => build.Kw))} kW of {same.Key}";
        List<string> years =
        [
            .. result
                .Stages.SelectMany(stage => stage.Builds)
                .GroupBy(build => build.Year)
                .OrderBy(year => year.Key)
                .Select(year =>
                {
                    var items = year.GroupBy(build => build.Technology ?? build.Outlay.Name)
                        .OrderByDescending(same => same.Sum(build => build.Outlay.Price))
                        .Select(Item);
                    return $"In year {StageYears.Year(result, year.Key)}: {List(items, most: 5)}.";
                }),
        ];
        return years.Count == 0
            ? null
            : new(result.Status == PlanStatus.FailsChecks ? "It would build" : "To build", string.Join(' ', years));
    }

    private static Fact? Payback(PlanResult result)
    {
        if (Repayment(result) is not { } returns)
        {
            return result.Baseline is { Cost: null } baseline
                ? new("Payback", $"There is no baseline to measure savings against: {baseline.Description.TrimEnd('.')}.")
                : null;
        }

        var (currency, before) = (result.Site.Currency, result.Baseline.Accounts!.Investment);
        var subject =
            before >= 0.5
                ? $"The {Whole(Math.Round(result.Finance!.Accounts.Investment) - Math.Round(before))} {currency} invested beyond the baseline"
            : result.Stages.Count > 0 ? "What is invested"
            : "The investment";
        var verb = returns.PaybackYears switch
        {
            null when returns.Npv is null => "never pays back",
            null => "does not pay back within the study",
            0 => "pays back at once",
            var years => $"pays back in {Fixed(years.Value, 1)} years",
        };
        return new(
            "Payback",
            returns.Npv is not { } npv
                ? $"{subject} {verb}, without tax, interest or replacements."
                : $"{subject} {verb}{(result.Finance!.WithoutLoan is null ? "" : ", if it is paid for without the loan")}. Over {Count(result.Site.Finance.Years!.Value, "year")} its net present value is {Whole(npv)} {currency}"
                    + (returns.Irr is { } irr ? $", and its rate of return {Percent(irr)}." : ".")
        );
    }

    private static Fact Carbon(PlanResult result)
    {
        var (site, kg) = (result.Site, result.Co2Kg);
        if (site.Fuels.Values.All(fuel => fuel.Co2KgPerKwh == 0) && site.Grid.All(grid => grid.Co2KgPerKwh.Max == 0))
        {
            return new("Carbon", "Not counted: the inputs give no emission factors.");
        }

        var change =
            result.Baseline.Co2Kg is not { } before ? ""
            : Math.Abs(kg - before) < 0.5 ? ", the same as the baseline"
            : $": {Tonnes(Math.Abs(kg - before))}{(before >= 0.5 ? $" ({Percent(Math.Abs(kg - before) / before)})" : "")} {(kg > before ? "more" : "less")} than the baseline";
        var omitted =
            result.Energy.ImportKwh >= 0.5 && site.Grid.All(grid => grid.Co2KgPerKwh.Max == 0)
                ? " Imports are not counted: the grid has no emission factor."
            : result.Energy.FuelKwh >= 0.5 && site.Fuels.Values.All(fuel => fuel.Co2KgPerKwh == 0)
                ? " Fuel is not counted: it has no emission factor."
            : "";
        var start = result.Stages is [.., var last] ? $"From year {StageYears.Year(result, last.Stage.Year)} the" : "The";
        return new("Carbon", $"{start} site emits {Tonnes(kg)} of CO₂ a year{change}.{omitted}");

        static string Tonnes(double kg) => $"{Amount(kg / 1000)} tonnes";
    }

    private static Fact Resilience(PlanResult result)
    {
        var (survival, report) = (result.Survival, result.Reliability);
        var tested = ContingencySection.Tested(result);
        string?[] sentences =
        [
            survival is null ? null
            : SurvivalSection.Holds(survival)
                ? $"The critical load is served through a grid outage of {SurvivalSection.Hours(survival.LongestHours)}, from each of "
                    + $"the {Count(survival.Starts.Count, "start")} tried."
            : $"At worst the critical load lasts {SurvivalSection.Hours(survival.Worst.Hours)} of a grid outage, short of the "
                + $"{Amount(survival.LongestHours)} asked for.",
            tested.Count == 0
                ? null
                : $"The critical load survives {Whole(tested.Count(each => each.Test!.Passed))} of {Count(tested.Count, "single failure")} tried.",
            .. survival is null && tested.Count == 0 ? [] : OutageBasis.Of(result),
            report?.Total is { Saifi: { } saifi, Saidi: { } saidi }
                ? $"In a year a customer can expect {Amount(saifi)} interruptions, lasting {Amount(saidi)} hours in all."
            : result.Runs.Any(run => run.Reliability?.Total is not null) && report?.Total is null
                ? "Interruptions were studied, and result.json has them for each stage or scenario."
            : null,
        ];
        return sentences.Any(sentence => sentence is not null)
            ? new(
                "Resilience",
                string.Join(' ', sentences.OfType<string>()),
                (survival is null || SurvivalSection.Holds(survival)) && report is not { IsSecure: false } ? Tone.Plain : Tone.Bad
            )
            : new(
                "Resilience",
                result.Site.Grid.Count == 0 ? "The site runs without a grid. Failures of its equipment were not studied."
                    : result.Site.Goals.IslandAllYear ? "It is planned to serve the critical load without the grid all year."
                    : result.Site.Grid.Any(grid => grid.Available.Min == 0)
                        ? (
                            "It is planned for the outages that the inputs list. No others were studied. "
                            + OutageBasis.Fuel(result.Runs[^1])
                        ).TrimEnd()
                    : "Outages were not studied, so this plan promises nothing during one."
            );
    }

    private static Fact?[] Assurance(StudyResult result) => [Optimality(result), Audit(result), Network(result), Warnings(result)];

    private static Fact? Warnings(StudyResult result) =>
        NoteSection.Lines(result.Site, result.Warnings).Count is > 0 and var count
            ? new("Warnings", $"This report lists {Count(count, "warning")}, which may bear on these figures.", Tone.Doubtful)
            : null;

    private static Fact? Optimality(StudyResult result) =>
        result.Proof is not { } proof || (result as DispatchResult)?.Rolling is not null
            ? null
            : new(
                "Least cost",
                result.Status == PlanStatus.FailsChecks ? "Not proved: the plan fails its checks."
                    : proof.Gap is not { } gap || !double.IsFinite(gap) ? "Not proved: the search ended before it had a bound."
                    : gap < 1e-9 ? $"Proved: {Scope(result)}, nothing is cheaper."
                    : $"{(proof.IsOptimal ? "Proved" : "Not proved to the gap asked for")}: {Scope(result)}, nothing is more than {Gap(gap)} cheaper.",
                CheckSection.ToneOf(result.Status)
            );

    private static string Scope(StudyResult result) =>
        $"with these inputs{(result is PlanResult { Risk.Weight: > 0 } ? " and the weight on the dearest futures" : "")}"
        + (result is PlanResult { IsSampled: true } ? ", on the sampled days" : "");

    private static Fact? Audit(StudyResult result) =>
        result.Audit is not { } audit ? null
        : audit.Passed
            ? new("Audit", $"Passed: {Count(audit.Checks, "check")} of balances, limits and costs, made without the optimiser.", Tone.Good)
        : new("Audit", "Failed: worked out again without the optimiser, the figures do not agree.", Tone.Bad);

    private static Fact? Network(StudyResult result)
    {
        if (
            result.AcFlow is not { } ac
            || (ac.Passed && result.Year is not { Ac.Passed: false } && (ac.Branches.Count == 0 || result.Proof is null))
        )
        {
            return null;
        }

        var steps =
            result.Year is not null ? "every step of the year"
            : result is PlanResult { IsSampled: true } ? "every step of the sampled days"
            : "every step";
        return ac.Passed && result.Year is not { Ac.Passed: false }
            ? new(
                "AC check",
                $"Passed: an exact power flow of {steps} keeps {(result.Site.Network.HasVoltages ? "every voltage and rating" : "every rating")} within its limit.",
                Tone.Good
            )
            : new("AC check", $"Failed: {(ac.Passed ? result.Year!.Ac : ac).Findings[0]}.", Tone.Bad);
    }
}
