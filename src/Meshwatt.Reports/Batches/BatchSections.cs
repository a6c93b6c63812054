using Meshwatt.Reports.Documents;
using Meshwatt.Results;
using static Meshwatt.Reports.Documents.Wording;
using Numerals = Meshwatt.Importers.Numerals;

namespace Meshwatt.Reports.Batches;

/// <summary>The runs of a batch, in words and tables.</summary>
internal static class BatchSections
{
    /// <summary>In kW or kWh.</summary>
    private const double Negligible = 0.05;

    public static string Kind(BatchResult batch) => batch.Study switch { "compare" => "Comparison", "sweep" => "Sweep", _ => "Trade-off" };

    public static string Answer(BatchResult batch)
    {
        var (cheapest, dearest) = (batch.Planned.MinBy(run => run.Plan!.Cost), batch.Planned.MaxBy(run => run.Plan!.Cost));
        return cheapest is null || dearest is null ? "No run has a plan."
            : Whole(cheapest.Plan!.Cost) == Whole(dearest.Plan!.Cost) ? $"{(batch.Planned.Count() == 1 ? "The one plan costs" : "Every plan costs")} {Whole(cheapest.Plan.Cost)} {batch.Currency} {batch.CostBasis}."
            : $"The {Count(batch.Planned.Count(), "plan")} cost from {Whole(cheapest.Plan.Cost)} {batch.Currency} {batch.CostBasis} ({cheapest.Name}) to {Whole(dearest.Plan.Cost)} ({dearest.Name}).";
    }

    public static IEnumerable<string> Doubts(BatchResult batch)
    {
        (Func<BatchRun, bool> Applies, string Text)[] doubts =
        [
            (run => run.Plan is { IsAudited: false }, "Do not use these plans, which failed their audit"),
            (run => run.Plan is { PassesAc: false }, "These plans do not pass the exact AC power flow"),
            (run => run.Plan is { IsOptimal: false }, "These searches ended before the gap asked for, so cheaper plans may exist"),
            (run => (run.Plan?.Number("year", "unserved_kwh") ?? run.Plan?.Number("energy", "unserved_kwh")) >= 0.5, "These plans leave load unserved"),
            (run => run.Plan is null, "These runs have no plan"),
        ];
        return doubts.Where(doubt => batch.Runs.Any(doubt.Applies)).Select(doubt => $"{doubt.Text}: {List(batch.Runs.Where(doubt.Applies).Select(run => run.Name), most: 6)}.");
    }

    public static IEnumerable<Section> ForTerminal(BatchResult batch) => Tables(batch).Prepend(new(batch.Name, [.. Doubts(batch).Append(Answer(batch)).Select(text => new Paragraph(text))]));

    public static IEnumerable<Section> ForPage(BatchResult batch) => BatchCharts.Of(batch) is [_, ..] charts ? Tables(batch).Prepend(new("Overview", charts)) : Tables(batch);

    /// <summary>The technologies that any run buys, each with the unit of its size.</summary>
    public static List<(string Name, string Unit)> Technologies(BatchResult batch) =>
    [
        .. batch.Planned.SelectMany(run => run.Plan!.Sizes).Where(size => (size.NewKwh ?? size.NewKw) > Negligible).DistinctBy(size => size.Technology)
            .Select(size => (size.Technology, size.NewKwh is null ? "kW" : "kWh")),
    ];

    public static bool Buys(SavedPlan plan, string technology) => plan.Bought(technology) > Negligible;

    private static IEnumerable<Section> Tables(BatchResult batch) => new[] { Costs(batch), Designs(batch), Entries(batch), Notes(batch) }.OfType<Section>();

    private static Section? Costs(BatchResult batch)
    {
        var (runs, hasCo2) = (batch.Planned.ToList(), batch.Planned.Any(run => run.Plan!.Co2Kg >= 0.5));
        Column[] columns = [new(Heading(batch)), new(batch.CostBasis == "a year" ? "A year" : "Cost", true), new("Change", true), new("Investment", true), new("CO2, t", true), new("Gap", true), new(StepHeading(batch), true)];
        var rows = runs.Select((run, i) => new[]
        {
            run.Name, Whole(run.Plan!.Cost), i == 0 ? "" : Signed(run.Plan.Cost - runs[0].Plan!.Cost), Whole(run.Plan.Investment), hasCo2 ? Amount(run.Plan.Co2Kg / 1000) : "",
            run.Plan.Gap is { } gap ? Gap(gap) : "", i > 0 && batch.Against is { } against ? Step(runs[i - 1].Plan!, run.Plan, against) : "",
        });
        return runs.Count == 0 ? null : new($"Cost, {batch.Currency}", [new Table(columns, [.. rows]).WithoutEmptyColumns()]);
    }

    private static string Heading(BatchResult batch) => batch is { Study: "sweep", IsOneAtATime: false, Keys: [var key] } ? key : "Run";

    private static string StepHeading(BatchResult batch) => batch.Against switch { Tradeoff.Co2 => "Per further t", Tradeoff.RenewableShare => "Per further %", _ => "Per further hour" };

    private static string Step(SavedPlan before, SavedPlan plan, Tradeoff against) =>
        Amount((plan.Cost - before.Cost) / Math.Abs(plan.Reached(against) - before.Reached(against)) * against switch { Tradeoff.Co2 => 1000, Tradeoff.RenewableShare => 0.01, _ => 1 });

    private static Section? Designs(BatchResult batch) => Technologies(batch) is not [_, ..] bought ? null : new("What each builds",
    [
        new Table(
            [new(Heading(batch)), .. bought.Select(each => new Column($"{each.Name}, {each.Unit}", true))],
            [.. batch.Planned.Select(IReadOnlyList<string> (run) => [run.Name, .. bought.Select(each => Buys(run.Plan!, each.Name) ? Amount(run.Plan!.Bought(each.Name)) : "-")])]),
    ]);

    /// <summary>Along one key, the neighbouring values between which a technology starts or stops being bought.</summary>
    private static Section? Entries(BatchResult batch)
    {
        if (batch is not { Study: "sweep", Keys: [var key] })
        {
            return null;
        }

        var runs = batch.Planned.Where(run => run.Values is [var value] && Numerals.Plain(value.Text) is not null).OrderBy(run => Numerals.Plain(run.Values[0].Text)).ToList();
        List<string> lines = [.. from technology in Technologies(batch)
                                 from pair in runs.Zip(runs.Skip(1))
                                 let buys = Buys(pair.First.Plan!, technology.Name)
                                 where buys != Buys(pair.Second.Plan!, technology.Name)
                                 select $"{technology.Name} {(buys ? "leaves" : "enters")} the plan as {key} rises from {pair.First.Values[0].Text} to {pair.Second.Values[0].Text}."];
        return lines.Count == 0 ? null : new("Break-even", [new Bullets(lines)]);
    }

    private static Section? Notes(BatchResult batch)
    {
        var warnings = batch.Planned.SelectMany(run => run.Plan!.Warnings.Select(text => (run.Name, Text: text))).GroupBy(each => each.Text, each => each.Name);
        List<string> lines =
        [
            .. batch.Runs.Where(run => run.Failure is not null).Select(run => $"{run.Name}: {run.Failure!.Message}"),
            .. batch.Warnings,
            .. warnings.Select(runs => runs.Count() == batch.Planned.Count() ? runs.Key : $"{List(runs, most: 3)}: {runs.Key}"),
        ];
        return lines.Count == 0 ? null : new("Warnings", [new Bullets(lines)]);
    }
}
