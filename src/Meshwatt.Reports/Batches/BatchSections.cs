using Meshwatt.Reports.Documents;
using Meshwatt.Reports.Sections.Inputs;
using Meshwatt.Reports.Sections.Operations;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;

namespace Meshwatt.Reports.Batches;

/// <summary>The runs of a batch, in words and tables.</summary>
internal static class BatchSections
{
    private const int MostColumns = 8;

    public static string Kind(BatchResult batch) =>
        batch.Kind switch
        {
            BatchKind.Compare => "Comparison",
            BatchKind.Sweep => "Sweep",
            BatchKind.Alternatives => "Alternatives",
            _ => "Trade-off",
        };

    public static string Answer(BatchResult batch) => string.Join(' ', BreakEvenSection.Lead(batch).Append(CostRange(batch)));

    private static string CostRange(BatchResult batch)
    {
        var (cheapest, dearest) = (batch.Planned.MinBy(run => run.Plan!.Cost), batch.Planned.MaxBy(run => run.Plan!.Cost));
        if (cheapest is null || dearest is null)
        {
            return "No run has a plan.";
        }

        if (batch.Within is not null)
        {
            return AlternativeSections.Answer(batch);
        }

        var (least, most) = (Whole(cheapest.Plan!.Cost), Whole(dearest.Plan!.Cost));
        var (plans, unit) = (batch.Planned.Count(), $"{batch.Currency} {batch.CostBasis}");
        var subject = plans == 1 ? "The one plan" : "Every plan";
        return least == most
            ? $"{subject} costs {least} {unit}."
            : $"The {Count(plans, "plan")} cost from {least} {unit} ({Which(batch, cheapest)}) to {most} ({Which(batch, dearest)}).";
    }

    public static IEnumerable<string> Doubts(BatchResult batch)
    {
        (Func<BatchRun, bool> Applies, string Text)[] doubts =
        [
            (run => run.Plan is { IsAudited: false }, "Do not use these plans, which failed their audit"),
            (run => run.Plan is { IsAudited: true, FailsChecks: true }, "Do not build these plans, which fail their checks"),
            (run => run.Plan is { PassesAc: false }, "These plans do not pass the exact AC power flow"),
            (run => run.Plan is { IsScreening: true }, "These plans are screenings, and are not proved, so much cheaper ones may exist"),
            (
                run => run.Plan is { } plan && SavedPlan.HasSampledFigures(plan.Json),
                "These plans' figures and gaps are those of sampled days, and not of the whole year"
            ),
            (
                run => run.Plan is { IsOptimal: false, FailsChecks: false, IsScreening: false },
                "These searches ended before the gap asked for, so cheaper plans may exist"
            ),
            (
                run => (run.Plan?.Number("year", "unserved_kwh") ?? run.Plan?.Number("energy", "unserved_kwh")) >= 0.5,
                "These plans leave load unserved"
            ),
            (run => run.Plan is null, "These runs have no plan"),
        ];
        return doubts
            .Where(doubt => batch.Runs.Any(doubt.Applies))
            .Select(doubt => $"{doubt.Text}: {List(batch.Runs.Where(doubt.Applies).Select(run => run.Name), most: 6)}.");
    }

    public static IEnumerable<Section> ForTerminal(BatchResult result)
    {
        var batch = result.WithEveryPlan();
        var lead = Doubts(batch).Append(Answer(batch)).Select(text => new Paragraph(text));
        return Tables(batch).Prepend(new(batch.Name, [.. lead]));
    }

    public static IEnumerable<Section> ForPage(BatchResult batch)
    {
        var overview = BatchCharts.Of(batch) is [_, ..] charts ? new Section("Overview", charts) : null;
        Section?[] sections = [overview, SpreadSection.Of(batch), Costs(batch), Designs(batch), Places(batch), Energy(batch)];
        return sections.OfType<Section>().Concat(Findings(batch));
    }

    /// <summary>The technologies that any run buys, each with the unit of its size.</summary>
    public static List<(string Name, string Unit)> Technologies(BatchResult batch) =>
        [.. Purchases(batch).DistinctBy(size => size.Technology).Select(size => (size.Technology, Unit(size)))];

    /// <summary>Alternatives may differ only in where things stand.</summary>
    private static IEnumerable<Section> Tables(BatchResult batch) =>
        new[] { SpreadSection.Of(batch), Costs(batch), Designs(batch), batch.Within is null ? null : Places(batch), Energy(batch) }
            .OfType<Section>()
            .Concat(Findings(batch));

    private static IEnumerable<Section> Findings(BatchResult batch) =>
        new[] { BreakEvenSection.Of(batch), AlternativeSections.Rejected(batch), Notes(batch) }.OfType<Section>();

    private static Section? Costs(BatchResult batch)
    {
        var (runs, hasCo2) = (batch.Planned.ToList(), batch.Planned.Any(run => run.Plan!.Co2Kg >= 0.5));
        Column[] columns =
        [
            .. Headings(batch),
            new(CostHeading(batch), true),
            new("Change", true),
            new("Investment", true),
            new("CO2, t", true),
            new("Gap", true),
            new(ReachedHeading(batch), true),
            new(StepHeading(batch), true),
        ];
        string[] Row(BatchRun run, int index)
        {
            var plan = run.Plan!;
            var co2Kg = batch.Against == Tradeoff.Co2 && hasCo2 ? plan.Reached(Tradeoff.Co2) : plan.Co2Kg;
            var gap = plan.Gap is { } share && !plan.FailsChecks ? Gap(share) : "";
            return
            [
                .. Names(batch, run),
                Whole(plan.Cost),
                index == 0 ? "" : Change(runs[0].Plan!.Cost, plan.Cost),
                plan.Horizon is null ? Whole(plan.Investment) : "",
                hasCo2 ? Amount(co2Kg / 1000) : "",
                plan.FailsChecks ? "fails" : gap,
                Reached(batch, plan),
                batch.StepCost(run) is { } step ? Amount(step) : "",
            ];
        }

        return runs.Count == 0 ? null : new($"Cost, {batch.Currency}", [new Table(columns, [.. runs.Select(Row)]).WithoutEmptyColumns()]);
    }

    /// <summary>Whether each run sets every key, so that its values name it.</summary>
    private static bool IsGrid(BatchResult batch) => batch is { Kind: BatchKind.Sweep, IsOneAtATime: false };

    private static IEnumerable<Column> Headings(BatchResult batch) =>
        IsGrid(batch)
            ? batch.Runs[0].Values.Select(value => new Column(batch.Runs[0].Values.Count == 1 ? value.Key : value.ShortKey))
            : [new("Run")];

    private static IEnumerable<string> Names(BatchResult batch, BatchRun run) =>
        IsGrid(batch) ? run.Values.Select(value => value.Text) : [run.Name];

    private static string Which(BatchResult batch, BatchRun run) =>
        IsGrid(batch) && run.Values is [var only] ? $"{only.ShortKey}={only.Text}" : run.Name;

    private static string ReachedHeading(BatchResult batch) =>
        batch.Against switch
        {
            Tradeoff.RenewableShare => "Renewable",
            Tradeoff.IslandHours => "Island hours",
            _ => "Differs by",
        };

    private static string CostHeading(BatchResult batch) =>
        batch.CostBasis switch
        {
            "a year" => "A year",
            "at present value" => "Present value",
            _ => "Cost",
        };

    /// <summary>An expansion's step sets a present value against the tonnes of one year, so it is no price per tonne.</summary>
    private static string StepHeading(BatchResult batch) =>
        batch.Against switch
        {
            Tradeoff.Co2 => batch.CostBasis == "a year" ? "Per further t" : "Per further t a year",
            Tradeoff.RenewableShare => "Per further %",
            _ => "Per further hour",
        };

    /// <summary>How far a plan gets by the batch's own measure, where the other columns do not show it.</summary>
    private static string Reached(BatchResult batch, SavedPlan plan) =>
        batch switch
        {
            { Against: Tradeoff.RenewableShare } => Percent(plan.Reached(Tradeoff.RenewableShare)),
            { Against: Tradeoff.IslandHours } => Amount(plan.Reached(Tradeoff.IslandHours)),
            { Within: not null, Runs: [{ Plan: { } best }, ..] } when best != plan => Percent(best.Difference(plan), 0),
            _ => "",
        };

    private static Section? Designs(BatchResult batch)
    {
        var (bought, hasBranches) = (Technologies(batch), batch.Planned.Any(run => run.Plan!.Branches.Count > 0));
        if (bought.Count == 0 && !hasBranches)
        {
            return null;
        }

        var noBranch = hasBranches ? "-" : "";
        string[] Row(BatchRun run)
        {
            var plan = run.Plan!;
            var branches = plan.Branches.Count > 0 ? List(plan.Branches.Select(branch => branch.Name), most: 4) : noBranch;
            return [.. Names(batch, run), .. bought.Select(each => Size(plan.Bought(each.Name))), branches];
        }

        Column[] columns = [.. Headings(batch), .. bought.Select(each => new Column($"{each.Name}, {each.Unit}", true)), new("Branches")];
        var table = new Table(columns, [.. batch.Planned.Select(Row)]);
        return new("What each builds", [table.WithoutEmptyColumns()]);
    }

    private static Section? Energy(BatchResult batch)
    {
        EnergyRow Row(BatchRun run)
        {
            var plan = run.Plan!;
            var (share, curtailed) = (plan.Number("energy", "renewable_share"), plan.Number("energy", "curtailed_kwh"));
            return new(Names(batch, run), share, curtailed, plan.Fuels(), plan.Fuels("baseline"));
        }

        var title = batch.CostBasis switch
        {
            "a year" => "Energy in a year",
            "over the horizon" => "Energy",
            _ => "Energy in a year of the last stage",
        };
        return EnergySection.Across(title, [.. Headings(batch)], [.. batch.Planned.Select(Row)]);
    }

    /// <summary>Each purchase at its node, where there are several nodes and few runs.</summary>
    private static Section? Places(BatchResult batch)
    {
        var runs = batch.Planned.ToList();
        var nodes = Purchases(batch).DistinctBy(size => (size.Node, size.Technology)).GroupBy(size => size.Node).ToList();
        if (nodes.Count < 2 || runs.Count > MostColumns)
        {
            return null;
        }

        string[] Row(PlannedSize place)
        {
            bool IsHere(PlannedSize size) => (size.Node, size.Technology) == (place.Node, place.Technology);
            var sizes = runs.Select(run => run.Plan!.Sizes.Where(IsHere).Sum(NewSize));
            return [place.Node, $"{place.Technology}, {Unit(place)}", .. sizes.Select(Size)];
        }

        Column[] columns = [new("Node"), new("Technology"), .. runs.Select(run => new Column(run.Name, true))];
        var rows = nodes.SelectMany(node => node).Select(Row);
        return new("Where each builds it", [new Table(columns, [.. rows])]);
    }

    private static IEnumerable<PlannedSize> Purchases(BatchResult batch) =>
        batch.Planned.SelectMany(run => run.Plan!.Sizes).Where(size => NewSize(size) > SavedPlan.Negligible);

    private static double NewSize(PlannedSize size) => size.NewKwh ?? size.NewKw;

    private static string Unit(PlannedSize size) => size.NewKwh is null ? "kW" : "kWh";

    private static string Size(double size) => size > SavedPlan.Negligible ? Amount(size) : "-";

    private static Section? Notes(BatchResult batch)
    {
        var warnings = batch
            .Planned.SelectMany(run => run.Plan!.Warnings.Select(text => (run.Name, Text: text)))
            .GroupBy(each => each.Text, each => each.Name);
        List<string> lines =
        [
            .. batch.Runs.Where(run => run.Failure is not null).Select(run => $"{run.Name}: {run.Failure!.Message}"),
            .. batch.Warnings,
            .. warnings.Select(runs => runs.Count() == batch.Planned.Count() ? runs.Key : $"{List(runs, most: 3)}: {runs.Key}"),
        ];
        return lines.Count == 0 ? null : new("Warnings", [new Bullets(lines)]);
    }

    public static PageContent Content(BatchResult result)
    {
        var batch = result.WithEveryPlan();
        return new(
            Kind(batch),
            batch.Name,
            Doubts(batch),
            Answer(batch),
            [],
            [.. ForPage(batch), .. InputSection.Of(batch.Inputs, isSearch: true)]
        );
    }
}
