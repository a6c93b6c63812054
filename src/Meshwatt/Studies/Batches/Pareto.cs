using Meshwatt.Auditing;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Batches;

/// <summary>Plans from the cheapest design to the best one by another measure, with that as a goal in even steps.</summary>
/// <param name="Against">The other measure.</param>
/// <param name="Points">How many plans, both ends included.</param>
/// <param name="To">The far end; null for the best that can be reached, or the case's own <c>island_hours</c>.</param>
internal sealed record Pareto(Tradeoff Against, int Points, double? To)
{
    /// <summary>The far end is eased by this share of the way, since a goal that can only just be met leaves the solver no room.</summary>
    private const double Ease = 1e-6;

    private string Key =>
        Against switch
        {
            Tradeoff.Co2 => "goals.max_co2_kg",
            Tradeoff.RenewableShare => "goals.min_renewable_share",
            _ => "goals.island_hours",
        };

    public BatchResult Run(CaseFile file, Batch batch)
    {
        var site = file.Read();
        var islandHours = site.Stages.Select(stage => stage.Site).Append(site).Max(year => year.Goals.IslandHours);
        if (Against == Tradeoff.IslandHours && !((To ?? islandHours) > 0))
        {
            throw new CaseException([
                new(file.Path, 0, "a front of island hours needs its far end; add --to HOURS, or goals.island_hours"),
            ]);
        }

        if (Against == Tradeoff.RenewableShare && To > 1)
        {
            throw new CaseException([new("--to", 0, "a share is at most 1; write it as 0.8 or 80%")]);
        }

        List<BatchRun> runs = [batch.Run("cheapest", file, [new(Key, Against == Tradeoff.Co2 ? "null" : "0")])];
        List<string> warnings = [];
        if (runs[0].Plan?.Reached(Against) is { } from)
        {
            var to = To
                ?? (Against == Tradeoff.IslandHours ? islandHours : from + ((1 - Ease) * (Utmost(site, batch, warnings) - from)))
                ?? from;
            var goals = Enumerable
                .Range(1, Points - 1)
                .Select(point => Round(from + ((to - from) * point / (Points - 1)), site.Timeline))
                .Distinct();
            runs.AddRange(
                batch.RunAll([
                    .. goals
                        .Where(goal => Gain(goal, from) > 1e-6 * Math.Abs(from))
                        .Select(goal => new RunOrder(Name(goal), file, [new(Key, Invariant($"{goal:R}"))])),
                ])
            );
        }

        if (runs is [{ Plan: not null }] && warnings.Count == 0)
        {
            warnings.Add(
                To is null
                    ? "The cheapest plan is also the best by this measure, so there is nothing to trade."
                    : "The cheapest plan already reaches the value of --to, so there is nothing to trade."
            );
        }

        if (site.Stages.Count > 1)
        {
            warnings.Add($"{Key} holds in every stage, so each plan is placed by its worst stage.");
        }

        var dominated = runs.Index()
            .Where(each => runs.Index().Any(other => Beats(other.Item, each.Item, other.Index < each.Index)))
            .Select(each => each.Item)
            .ToList();
        warnings.AddRange(dominated.Select(run => $"'{run.Name}' is left out, since another plan costs no more and is at least as good."));
        return Batch.Result(BatchKind.Pareto, file, [.. runs.Except(dominated)]) with { Against = Against, Warnings = warnings };
    }

    /// <summary>The best that any design reaches in its worst stage while it serves every load, whatever it costs.</summary>
    private double? Utmost(Site site, Batch batch, List<string> warnings)
    {
        static Site Served(Site year) =>
            year with
            {
                Nodes = Completion.Map(year.Nodes, (_, node) => node with { LostLoadPerKwh = new Dictionary<string, double>() }),
            };
        Goals Strictest(Goals goals) => Against == Tradeoff.Co2 ? goals with { MaxCo2Kg = 0 } : goals with { MinRenewableShare = 1 };
        PlanOutcome Nearest(StudyYears years) =>
            new PlanSolver(new Solver(batch.Options, null, batch.Cancellation), "the far end", batch.Options.Gap).Solve(years, 1);

        // A screening's goals hold in the year, also where its sample is a file of days.
        var stated = StudyYears.Of(site, batch.Options);
        var asked = (batch.Options.SampleOnly ? stated.OnEveryDay() : stated)
            .With(year => year.On(year.Site with { Goals = Strictest(year.Site.Goals) }))
            .WithSettings(_ => new() { Objective = Objective.Least(Key["goals.".Length..]) });
        var found = Nearest(asked.With(year => year.On(Served(year.Site)))) is { Plan: not null } served ? served : Nearest(asked);
        if (found.Outcome.Termination != Termination.GapReached)
        {
            var isOutOfTime = found.Outcome.Termination == Termination.Stopped && !batch.Cancellation.IsCancellationRequested;
            var remedy = isOutOfTime ? "Raise --time-limit, or give it with --to." : "Give it with --to.";
            warnings.Add($"The far end of the front was not {(found.Plan is null ? "found" : "proved to be the best")}. {remedy}");
        }

        return Against == Tradeoff.Co2
            ? found.Plan?.Years.Max(year => year.Readout.Co2Kg)
            : found.Plan?.Years.Min(year => RenewableShare.Of(year.Site, year.Readout.Dispatch).Share);
    }

    private double Round(double goal, Timeline timeline) =>
        Against == Tradeoff.IslandHours ? timeline.StepsCovering(goal) * timeline.StepHours : goal;

    private double Gain(double value, double over) => Against == Tradeoff.Co2 ? over - value : value - over;

    /// <summary>Of two plans that are alike, the earlier stays.</summary>
    private bool Beats(BatchRun run, BatchRun other, bool isEarlier)
    {
        if ((run.Plan, other.Plan) is not ({ IsUsable: true } a, { } b) || (b.PassesAc && !a.PassesAc))
        {
            return false;
        }

        var (saves, gains) = (
            (b.Cost - a.Cost) / Math.Max(Math.Abs(b.Cost), 1),
            Gain(a.Reached(Against), b.Reached(Against)) / Math.Max(b.Reached(Against), 1)
        );
        return Math.Min(saves, gains) > -1e-9 && (isEarlier || Math.Max(saves, gains) > 1e-9);
    }

    private string Name(double goal) =>
        Against switch
        {
            Tradeoff.Co2 => Invariant($"{goal:N0} kg"),
            Tradeoff.RenewableShare => Invariant($"{100 * goal:0.#}% renewable"),
            _ => Invariant($"{goal:0.##} hours"),
        };
}
