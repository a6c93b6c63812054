using System.Collections.Immutable;
using Meshwatt.Auditing;
using Meshwatt.Billing;
using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Feeders;
using Meshwatt.Optimization;
using Meshwatt.PowerFlow.Checking;
using Meshwatt.Results;
using Meshwatt.Studies.Causes;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Dispatching;

/// <summary>
/// Schedules the existing equipment over some steps: in one solve, or window by window, each starting from the state that the last one
/// left.
/// </summary>
internal sealed class DispatchStudy(
    Site site,
    Goals goals,
    DispatchRun run,
    PlanOptions options,
    IProgress<PlanProgress>? progress,
    CancellationToken cancellation
)
{
    /// <summary>A window of up to this many hours is solved as one programme.</summary>
    private const double LongestWholeHours = 72;

    private readonly List<Proof> proofs = [];
    private readonly List<string> missedTargets = [];
    private readonly SecurityFallback fallback = new(goals);

    /// <summary>The nodes without a decision at which a limit has bound in some window.</summary>
    private ImmutableHashSet<string> congested = [];

    /// <exception cref="NoPlanException">
    /// A window is infeasible or unbounded, or its search was stopped before it had a schedule.
    /// </exception>
    public static DispatchResult Run(
        Site site,
        DispatchRun run,
        PlanOptions options,
        IProgress<PlanProgress>? progress,
        CancellationToken cancellation
    )
    {
        try
        {
            var result = new DispatchStudy(
                OperatedSite.Of(options.SingleNode ? OneNode.Collapse(site) : site),
                site.Goals,
                run,
                options,
                progress,
                cancellation
            ).Run();
            return result with { StudyWarnings = [.. result.StudyWarnings, .. IgnoredCandidates.Warnings(site)] };
        }
        catch (NoPlanException failure) when (failure.Reason == NoPlanReason.Infeasible)
        {
            throw IgnoredCandidates.Explain(failure, site);
        }
    }

    private DispatchResult Run()
    {
        var clock = new Budget(double.PositiveInfinity);
        var (opening, windows) = (Opening(), run.Windows(site.Timeline));
        var (state, totals, ends) = (opening, new RollingTotals(run.Schedule(site.Timeline)), BoundaryConditions.None);
        var isOne = windows is [var only] && only.Keep == only.Count;
        foreach (var (first, keep, count) in windows)
        {
            if (cancellation.IsCancellationRequested)
            {
                throw new NoPlanException(NoPlanReason.Stopped, "Stopped on request before every step was scheduled.");
            }

            var (solved, isEndFree, solver) = Solve(
                Peaks.Paid(site, state.Peaks),
                From(state, ends, isOne),
                first,
                count,
                isLast: first + keep == run.End && keep == count
            );
            if (first == run.First)
            {
                // What the case leaves free to start anywhere ends, from now on, where it did start.
                var (period, point) = (solved.Model.Periods[0], solved.Outcome.Best!.Points[0]);
                opening = opening with
                {
                    Carried = opening
                        .Carried.Concat(period.Operation.Carried.Select(each => KeyValuePair.Create(each.Key, point[each.Value.Before, 0])))
                        .Concat(new FinalDemandState(period.Site, solved.Readout!.Dispatch).Before())
                        .DistinctBy(each => each.Key)
                        .ToDictionary(),
                };
                ends = new() { Targets = FinalState.Aims(solved) };
            }

            totals.Add(
                solved,
                keep,
                new(options.Gap, new(Math.Max(solver.Budget.SecondsLeft, 0.02 * options.TimeLimit.TotalSeconds), cancellation))
                {
                    Threads = options.Threads,
                }
            );
            state = FinalState.Of(solved, keep) with { Peaks = Peaks.After(site, state.Peaks, solved.Readout!.Dispatch, keep) };
            ends = first + keep < run.End ? ends : ends with { IsEndFree = isEndFree || keep < count };
        }

        var whole = Peaks.Paid(site, opening.Peaks);
        var readout = totals.Total(whole, From(opening, ends, isOne), isOne);
        var (sizes, dispatch) = (readout.Sizes, readout.Dispatch);
        var overall = isOne ? proofs[0] : new(false, null, null, "rolling", proofs.Max(proof => proof.Stop));
        var flow = new AcCheck(whole, [.. windows.Select(window => window.First)]).Report(sizes, dispatch);
        var result = new DispatchResult(whole, overall, readout.Cost, readout.Energy, Supplies.Of(whole, sizes, dispatch), dispatch, flow)
        {
            Sizes = sizes,
            Co2Kg = readout.Co2Kg,
            Demand = Demand.DemandSummary.Of(whole, dispatch),
            Reserve = ReserveAudit.Report(whole, dispatch, sizes),
            Commitment = UnitUse.Of(whole, sizes, dispatch),
            Bills = Metering.Bills(whole, dispatch, sizes),
            Prices = totals
                .Prices()
                .ToDictionary(price => price.Key, IReadOnlyList<double> (price) => price.Value.AsReadOnly())
                .AsReadOnly(),
            Closing = state,
            Rolling = isOne
                ? null
                : new(
                    windows.Count,
                    run.LookAheadHours,
                    proofs.Max(proof => proof.Gap ?? double.PositiveInfinity),
                    proofs.Count(proof => !proof.IsOptimal)
                ),
            StudyWarnings = [.. Warnings(isOne, state)],
        };
        return result with { Audit = Audit.Run(result), Seconds = clock.Elapsed.TotalSeconds };
    }

    /// <summary>The saved state, and for what that leaves out, the case's.</summary>
    private RunState Opening()
    {
        var state = run.State ?? new();
        var stated = site.Nodes.SelectMany(node =>
            node.Value.Existing.Select(each => KeyValuePair.Create(RunState.NameOf(node.Key, each.Key), each.Value.HoursRun))
        );
        var full = FinalState.FuelOnSite(site).Select(fuel => KeyValuePair.Create(RunState.StockOf("", fuel.Name), fuel.Kwh));
        return state with
        {
            Carried = state.Carried.UnionBy(full, each => each.Key).ToDictionary(),
            HoursRun = state.HoursRun.UnionBy(stated, each => each.Key).ToDictionary(),
            Peaks = run.State is null ? [.. Peaks.Stated(site, site.Timeline[run.First].Date)] : state.Peaks,
        };
    }

    /// <summary>Starts from a state. Flexible demand is cyclic only in a run that stands alone.</summary>
    private BoundaryConditions From(RunState state, BoundaryConditions ends, bool isOne) =>
        ends with
        {
            Initial = state,
            InitialDemand = isOne && run.State is null ? null : new(state.Carried),
        };

    private (Solved Solved, bool IsEndFree, Solver Solver) Solve(Site paid, BoundaryConditions boundary, int first, int count, bool isLast)
    {
        var timeline = site.Timeline;
        var method =
            options.Method == SolveMethod.Auto && count * timeline.StepHours <= LongestWholeHours ? SolveMethod.Whole : options.Method;
        var solver = new Solver(options with { Method = method }, progress, cancellation);
        var schedule = new Schedule(timeline, [new(first, count, 1, [first])], reportsYear: false);
        var stage = $"dispatch from {timeline.Label(first)}";

        // Only the case's own final charge, asked of a run in one piece, is worth failing for.
        var mayMiss = !isLast || first > run.First || run.State is not null;
        var settings = new ModelSettings { Boundary = boundary, ToleratedKwh = fallback.ToleratedKwh(paid) };
        var endFree = settings with { Boundary = boundary with { IsEndFree = true } };
        Solved Solve(Site ready, ModelSettings asked) =>
            Priceable(kept => solver.Solve(stage, ready, schedule, 0.9, asked with { KeptNodes = kept }));
        Solved Attempt(Site ready)
        {
            var closed = Solve(ready, settings);
            var opens = mayMiss && closed.Outcome is { Best: null, Termination: Termination.Infeasible or Termination.Exhausted };
            return opens ? Solve(ready, endFree) : closed;
        }

        var solved = fallback.Keep(paid, timeline.Label(first), Attempt);
        if (solved.Model.Design.Settings.Boundary.IsEndFree)
        {
            settings = endFree;
            missedTargets.Add(timeline.Label(first));
        }

        if (solved.Outcome is { Best: null, Termination: Termination.Exhausted } && site.Network.HasVoltages)
        {
            solved = Solve(paid, settings with { Omitted = Omissions.AcCheck });
        }

        if (solved is not { Outcome: { Best: not null } outcome })
        {
            throw solved.Outcome.Termination == Termination.Unbounded
                ? Diagnosis.Unbounded(solved)
                : (solved.Outcome.Termination == Termination.Stopped ? null : Diagnosis.Infeasible(paid, schedule, solved, solver))
                    ?? solver.NoPlan(solved.Outcome.Termination, $"schedule from {timeline.Label(first)}", "use --roll");
        }

        proofs.Add(solver.ProofOf(outcome.Termination, outcome.Bound, solved.Readout!.Cost.Total, solved.Model.Method));
        return (solved, settings.Boundary.IsEndFree, solver);
    }

    /// <summary>Solves until no limit binds at a bus that the model leaves out, where prices could not see it.</summary>
    private Solved Priceable(Func<ImmutableHashSet<string>, Solved> solveKeeping)
    {
        while (true)
        {
            var solved = solveKeeping(congested);
            var reduced = solved.Model.Periods.Zip(solved.Outcome.Best?.Points ?? []).Where(each => each.First.Feeders is not null);
            List<string> found = [.. reduced.SelectMany(each => RemovedPrices.Congested(each.First.Feeders!, each.Second))];
            if (found.Count == 0)
            {
                return solved;
            }

            congested = congested.Union(found);
        }
    }

    /// <summary>The units, stores and fuels of which a saved state says nothing.</summary>
    private static List<string> MissingFrom(RunState saved, RunState final)
    {
        const string suffix = ".stored";
        var stocks = final.Carried.Keys.Except(saved.Carried.Keys).Where(name => name.EndsWith(suffix, StringComparison.Ordinal));
        return [.. final.Units.Keys.Except(saved.Units.Keys), .. stocks.Select(name => name[..^suffix.Length].TrimStart('.'))];
    }

    private IEnumerable<string> Warnings(bool isOne, RunState closing)
    {
        if (run.State is { } saved && MissingFrom(saved, closing) is [_, ..] missing)
        {
            yield return $"The saved state says nothing of {Prose.List(missing)}, so the case's initial values hold there.";
        }

        foreach (var warning in fallback.Warnings)
        {
            yield return warning;
        }

        if (missedTargets.Count > 0)
        {
            var others = missedTargets.Count > 1 ? Invariant($" and in {missedTargets.Count - 1} more") : "";
            yield return $"Storage could not reach its final charge in the window from {missedTargets[0]}{others}, "
                + "so its end was left free.";
        }

        if (run.State is not null && Peaks.Stated(site, site.Timeline[run.First].Date).Any())
        {
            yield return "peak_so_far_kw is not used, since the saved state has the peaks.";
        }

        var monthly = Metering
            .Of(site)
            .Select(meter => meter.Tariff)
            .Distinct()
            .Where(name =>
                site.Tariffs[name]
                    is { Energy.HasTiers: true }
                        or { NetMetering: not null }
                        or { CarryForward: not null }
                        or { MinimumPerMonth: > 0 }
            )
            .ToList();
        if (monthly.Count > 0 && (!isOne || run.Steps * site.Timeline.StepHours < 28 * 24))
        {
            yield return $"Tariff {Prose.List(monthly)} has tiers, credits or a minimum that depend on the whole month or year. "
                + "Each solve sees only its own steps, as if they were the whole bill.";
        }

        if (
            !isOne
            && site.Nodes.Values.SelectMany(node => node.Existing.Keys)
                .Any(name => site.Technologies[name] is { Rules.MaxHoursPerYear: not null })
        )
        {
            yield return "A rolling run spends max_hours_per_year as soon as that pays, and keeps none for later days.";
        }
    }
}
