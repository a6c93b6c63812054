using Meshwatt.Reports.Common;
using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Reports.Sections.Operations;
using Meshwatt.Reports.Sections.Outages;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Sections;

/// <summary>
/// What a client asks after the price, in plain words: when it pays back, what it emits, what an outage does, and how sure all that is.
/// </summary>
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
        string Sentence(IGrouping<int, Build> year)
        {
            var items = year.GroupBy(build => build.Technology ?? build.Outlay.Name)
                .OrderByDescending(same => same.Sum(build => build.Outlay.Price))
                .Select(Item);
            return $"In year {StageYears.Year(result, year.Key)}: {List(items, most: 5)}.";
        }

        var years = result.Stages.SelectMany(stage => stage.Builds).GroupBy(build => build.Year).OrderBy(year => year.Key).ToList();
        var label = result.Status == PlanStatus.FailsChecks ? "It would build" : "To build";
        return years.Count == 0 ? null : new(label, string.Join(' ', years.Select(Sentence)));
    }

    private static Fact? Payback(PlanResult result)
    {
        if (Repayment(result) is not { } returns)
        {
            return result.Baseline is { Cost: null } baseline
                ? new("Payback", $"There is no baseline to measure savings against: {baseline.Description.TrimEnd('.')}.")
                : null;
        }

        var subject = Invested(result);
        var verb = returns.PaybackYears switch
        {
            null when returns.Npv is null => "never pays back",
            null => "does not pay back within the study",
            0 => "pays back at once",
            var years => $"pays back in {Fixed(years.Value, 1)} years",
        };
        if (returns.Npv is not { } npv)
        {
            return new("Payback", $"{subject} {verb}, without tax, interest or replacements.");
        }

        var financing = result.Finance!.WithoutLoan is null ? "" : ", if it is paid for without the loan";
        var period = Count(result.Site.Finance.Years!.Value, "year");
        var rate = returns.Irr is { } irr ? $", and its rate of return {Percent(irr)}" : "";
        var worth = $"Over {period} its net present value is {Whole(npv)} {result.Site.Currency}{rate}.";
        return new("Payback", $"{subject} {verb}{financing}. {worth}");
    }

    private static string Invested(PlanResult result)
    {
        var (plan, baseline) = (result.Finance!.Accounts.Investment, result.Baseline.Accounts!.Investment);
        if (baseline >= 0.5)
        {
            return $"The {Whole(Math.Round(plan) - Math.Round(baseline))} {result.Site.Currency} invested beyond the baseline";
        }

        return result.Stages.Count > 0 ? "What is invested" : "The investment";
    }

    private static Fact Carbon(PlanResult result)
    {
        var fuelLacksFactor = result.Site.Fuels.Values.All(fuel => fuel.Co2KgPerKwh == 0);
        var gridLacksFactor = result.Site.Grid.All(grid => grid.Co2KgPerKwh.Max == 0);
        if (fuelLacksFactor && gridLacksFactor)
        {
            return new("Carbon", "Not counted: the inputs give no emission factors.");
        }

        var change = result.Baseline.Co2Kg is { } before ? CarbonChange(before, result.Co2Kg) : "";
        var omitted = result.Energy switch
        {
            { ImportKwh: >= 0.5 } when gridLacksFactor => " Imports are not counted: the grid has no emission factor.",
            { FuelKwh: >= 0.5 } when fuelLacksFactor => " Fuel is not counted: it has no emission factor.",
            _ => "",
        };
        var start = result.Stages is [.., var last] ? $"From year {StageYears.Year(result, last.Stage.Year)} the" : "The";
        return new("Carbon", $"{start} site emits {Tonnes(result.Co2Kg)} of CO₂ a year{change}.{omitted}");
    }

    private static string Tonnes(double kg) => $"{Amount(kg / 1000)} tonnes";

    private static string CarbonChange(double beforeKg, double afterKg)
    {
        var difference = Math.Abs(afterKg - beforeKg);
        if (difference < 0.5)
        {
            return ", the same as the baseline";
        }

        var share = beforeKg >= 0.5 ? $" ({Percent(difference / beforeKg)})" : "";
        var direction = afterKg > beforeKg ? "more" : "less";
        return $": {Tonnes(difference)}{share} {direction} than the baseline";
    }

    private static Fact Resilience(PlanResult result)
    {
        var (survival, report) = (result.Survival, result.Reliability);
        List<string> sentences = [];
        if (survival is not null)
        {
            sentences.Add(Survival(survival));
        }

        var tested = ContingencySection.Tested(result);
        if (tested.Count > 0)
        {
            var passed = tested.Count(each => each.Test!.Passed);
            sentences.Add($"The critical load survives {Whole(passed)} of {Count(tested.Count, "single failure")} tried.");
        }

        if (sentences.Count > 0)
        {
            sentences.AddRange(OutageBasis.Of(result));
        }

        if (report?.Total is { Saifi: { } saifi, Saidi: { } saidi })
        {
            sentences.Add($"In a year a customer can expect {Amount(saifi)} interruptions, lasting {Amount(saidi)} hours in all.");
        }
        else if (report?.Total is null && result.Runs.Any(run => run.Reliability?.Total is not null))
        {
            sentences.Add("Interruptions were studied, and result.json has them for each stage or scenario.");
        }

        if (sentences.Count == 0)
        {
            return new("Resilience", Unstudied(result));
        }

        var survives = survival is null || SurvivalSection.Holds(survival);
        var isSecure = report is not { IsSecure: false };
        return new("Resilience", string.Join(' ', sentences), survives && isSecure ? Tone.Plain : Tone.Bad);
    }

    private static string Survival(SurvivalReport survival) =>
        SurvivalSection.Holds(survival)
            ? $"The critical load is served through a grid outage of {SurvivalSection.Hours(survival.LongestHours)}, from each of "
                + $"the {Count(survival.Starts.Count, "start")} tried."
            : $"At worst the critical load lasts {SurvivalSection.Hours(survival.Worst.Hours)} of a grid outage, short of the "
                + $"{Amount(survival.LongestHours)} asked for.";

    private static string Unstudied(PlanResult result)
    {
        var site = result.Site;
        if (site.Grid.Count == 0)
        {
            return "The site runs without a grid. Failures of its equipment were not studied.";
        }

        if (site.Goals.IslandAllYear)
        {
            return "It is planned to serve the critical load without the grid all year.";
        }

        return site.Grid.Any(grid => grid.Available.Min == 0)
            ? $"It is planned for the outages that the inputs list. No others were studied. {OutageBasis.Fuel(result.Runs[^1])}".TrimEnd()
            : "Outages were not studied, so this plan promises nothing during one.";
    }

    private static Fact?[] Assurance(StudyResult result) => [Optimality(result), Audit(result), Network(result), Warnings(result)];

    private static Fact? Warnings(StudyResult result)
    {
        var count = NoteSection.Lines(result.Site, result.Warnings).Count;
        return count == 0
            ? null
            : new("Warnings", $"This report lists {Count(count, "warning")}, which may bear on these figures.", Tone.Doubtful);
    }

    private static Fact? Optimality(StudyResult result)
    {
        if (result.Proof is not { } proof || result is DispatchResult { Rolling: not null })
        {
            return null;
        }

        var verdict = proof.IsOptimal ? "Proved" : "Not proved to the gap asked for";
        var text = proof.Gap switch
        {
            _ when result.Status == PlanStatus.FailsChecks => "Not proved: the plan fails its checks.",
            _ when proof.Stop == StopReason.Screened => "Not proved: this is a screening, which seeks no bound.",
            { } gap when double.IsFinite(gap) => gap < 1e-9
                ? $"Proved: {Scope(result)}, nothing is cheaper."
                : $"{verdict}: {Scope(result)}, nothing is more than {Gap(gap)} cheaper.",
            _ => "Not proved: the search ended before it had a bound.",
        };
        return new("Least cost", text, CheckSection.ToneOf(result.Status));
    }

    private static string Scope(StudyResult result)
    {
        var risk = result is PlanResult { Risk.Weight: > 0 } ? " and the weight on the dearest futures" : "";
        var days = result is PlanResult { IsSampled: true } ? ", on the sampled days" : "";
        return $"with these inputs{risk}{days}";
    }

    private static Fact? Audit(StudyResult result) =>
        result.Audit switch
        {
            null => null,
            { Passed: true } audit => new(
                "Audit",
                $"Passed: {Count(audit.Checks, "check")} of balances, limits and costs, made without the optimiser.",
                Tone.Good
            ),
            _ => new("Audit", "Failed: worked out again without the optimiser, the figures do not agree.", Tone.Bad),
        };

    private static Fact? Network(StudyResult result)
    {
        if (result.AcFlow is not { } ac)
        {
            return null;
        }

        var decisive = ac.Passed ? result.Year?.Ac ?? ac : ac;
        if (!decisive.Passed)
        {
            return new("AC check", $"Failed: {decisive.Findings[0]}.", Tone.Bad);
        }

        if (ac.Branches.Count == 0 || result.Proof is null)
        {
            return null;
        }

        var steps = result switch
        {
            PlanResult { Year: not null } => "every step of the year",
            PlanResult { IsSampled: true } => "every step of the sampled days",
            _ => "every step",
        };
        var limits = result.Site.Network.HasVoltages ? "every voltage and rating" : "every rating";
        return new("AC check", $"Passed: an exact power flow of {steps} keeps {limits} within its limit.", Tone.Good);
    }
}
