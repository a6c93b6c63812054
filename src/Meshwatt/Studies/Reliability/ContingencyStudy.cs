using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Contingencies;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Results;

namespace Meshwatt.Studies.Reliability;

/// <summary>
/// Tries a finished design against every contingency from every start, and puts the worst start of each through the exact AC power flow.
/// </summary>
internal static class ContingencyStudy
{
    /// <summary>In kWh: ten times what a plan may leave, so that sizes rounded in a file still pass.</summary>
    private const double Noise = 1e-3;

    /// <summary>
    /// The study cannot be cut short. It takes about this many seconds of one core for each branch and node, since each failure has a model
    /// and a power flow.
    /// </summary>
    private const double SecondsPerPair = 2.5e-4;

    /// <summary>About how long the study of these sites takes after a search.</summary>
    public static double SecondsFor(IEnumerable<Site> sites, int threads)
    {
        var studied = sites.Where(site => site.Goals.NMinus1Hours > 0);
        var pairs = studied.Sum(site => (double)site.Network.Branches.Count() * site.Nodes.Count);
        return SecondsPerPair * pairs / Math.Min(2, threads);
    }

    /// <summary>Null for a plan with neither N-1 nor failure rates.</summary>
    /// <param name="site">The case as it is built.</param>
    /// <param name="plan">The plan.</param>
    /// <param name="run">Its dispatch: through the whole year, where it has been run so.</param>
    /// <param name="threads">How many to use.</param>
    public static ReliabilityReport? OfPlan(Site site, Readout plan, Dispatch run, int threads)
    {
        if (!(site.Goals.NMinus1Hours > 0))
        {
            return plan.Reliability is { } rated
                ? rated with
                {
                    Contingencies = [.. rated.Contingencies.Where(each => each.Failure.IsRated)],
                }
                : null;
        }

        var (design, parallel) = (
            new ContingencySet(site, plan.Sizes, run.Schedule, run.PreContingencyStates),
            new ParallelOptions { MaxDegreeOfParallelism = threads }
        );
        return Test(design, plan.Reliability ?? Interruptions.Of(design, parallel), parallel);
    }

    public static ReliabilityReport Run(ContingencySet design, ParallelOptions parallel) =>
        Test(design, Interruptions.Of(design, parallel), parallel);

    /// <summary>Where goals may be missed, the worst start of each contingency that a solution fails.</summary>
    public static IEnumerable<OutageFailure> Failing(Solved solved, int threads) =>
        Failed(solved, threads)
            .Where(each => each.Test!.ShortKwh > 0)
            .Select(each => new OutageFailure(each.Test!.WorstStep, each.Test.ShortKwh, each.Test.Shortest));

    /// <summary>Where goals may be missed, those about failures that a solution misses, in words.</summary>
    public static IEnumerable<string> Missed(Solved solved, int threads) =>
        Failed(solved, threads)
            .OrderByDescending(each => Math.Round(each.Test!.ShortKwh, 3))
            .Take(1)
            .Select(worst => Describe(solved.Model.Design.Site, worst))
            .Concat(solved.Model.Contingencies?.Missed(solved.Outcome.Best!) ?? []);

    private static IEnumerable<ContingencyReport> Failed(Solved solved, int threads) =>
        solved.Readout is { } readout && (solved.Model.Contingencies?.FailsNMinus1(solved.Outcome.Best!) ?? false)
            ? OfPlan(readout.AsBuilt(solved.Model.Design.Site), readout, readout.Dispatch, threads)!
                .Tested.Where(each => !each.Test!.Passed)
            : [];

    private static string Describe(Site site, ContingencyReport worst)
    {
        var (test, asked) = (worst.Test!, Invariant($"goals.n_minus_1_hours asks for {site.Goals.NMinus1Hours:G6} hours"));
        if (test.ShortKwh == 0)
        {
            return $"{asked}, and at best the loss of {worst.Failure.Title} fails the exact AC power flow: {test.Ac!.Findings[0]}";
        }

        var what = test.Shortest is var (node, carrier) ? $"critical {carrier} unserved, most of it at {node}" : "what storage loses unmet";
        var hint =
            worst.Dead.Count > 0
                ? $" (it has no switch, so the fault keeps {Prose.List([.. worst.Dead.Take(4)])} dead; switch: closed isolates a branch)"
            : worst.Failure.Kind == FailureKind.Unit && site.Technologies[worst.Failure.Name].UnitKw is null
                ? " (it has no unit_kw, so it fails whole)"
            : "";
        return $"{asked}, and at best the loss of {worst.Failure.Title} at {test.WorstStart} "
            + Invariant($"leaves {test.ShortKwh:#,0.###} kWh of {what}{hint}");
    }

    private static ReliabilityReport Test(ContingencySet design, ReliabilityReport report, ParallelOptions parallel)
    {
        var (site, days) = (design.Site, design.Days.SelectMany(day => day.RealDays()).ToList());
        var peak = DayOfStarts.Heaviest(site, days).Start;
        double Hours(Failure failure) =>
            site.Timeline.StepHours
            * Math.Max(1, site.Timeline.StepsCovering(site.Goals.NMinus1Hours is > 0 and var goal ? goal : failure.RepairHours ?? 0));
        var alike = design
            .Failures.Select(each => each.State)
            .Where(each => each.Failure.IsContingency)
            .GroupBy(each => (each.Key, Hours: Hours(each.Failure)))
            .ToList();
        var tests = new ContingencyTest[alike.Count];
        Parallel.For(0, alike.Count, parallel, i =>
            tests[i] = Worst(design, alike[i].First(), alike[i].Key.Hours, days, peak, parallel.CancellationToken)
        );
        var byFailure = alike.Zip(tests).SelectMany(each => each.First.Select(state => (state.Failure, each.Second))).ToDictionary();
        return report with
        {
            Contingencies = [.. report.Contingencies.Select(each => each with { Test = byFailure.GetValueOrDefault(each.Failure) })],
        };
    }

    private static ContingencyTest Worst(
        ContingencySet design,
        PostFaultState state,
        double hours,
        List<DayOfStarts> days,
        DayOfStarts peak,
        CancellationToken cancellation
    )
    {
        var steps = design.Site.Timeline.StepsCovering(hours);
        bool Passes(DayOfStarts day) => new DayScreen(state, day, steps).PassesAll(design.Point, relaxesLostUnit: false, Noise);
        var (worst, most, unscreened) = (peak, Noise, design.Unscreened(state, LoadScope.Critical, hours, days, Passes).ToHashSet());
        var isCutOff = state.DeEnergisesLoad;

        // A bad day comes first, so that most others need only be shown to be no worse.
        foreach (
            var day in days.Where(day => isCutOff || unscreened.Contains(day)).OrderBy(day => Math.Abs(day.Firsts[0] - peak.Firsts[0]))
        )
        {
            cancellation.ThrowIfCancellationRequested();
            var effort = design.Site.Goals.NMinus1Hours > 0 && most == Noise ? CommitmentEffort.Thorough : CommitmentEffort.Amount;
            var evaluator = new ContingencyEvaluator(state, day, null, hours);
            var kwh = evaluator.Unavoidable.CriticalKwh;
            var unavoidable = kwh.Max();
            double Allowed() => Math.Max(Noise, most - unavoidable);
            foreach (var starts in unscreened.Contains(day) ? evaluator.Screen!.InDoubt(design.Point, Allowed) : [])
            {
                var solved = starts == day ? evaluator : new(state, starts, null, hours);
                foreach (var shed in solved.Evaluate(design.Point, new() { Commitment = effort }, Allowed))
                {
                    var start = starts.Place - day.Place + shed.Span.From;
                    Consider(start, kwh[start] + shed.Amount);
                }
            }

            Consider(Array.IndexOf(kwh, unavoidable), unavoidable);

            void Consider(int start, double amount) =>
                (worst, most) = amount > most + (Noise / 10) ? (day.Only(start), amount) : (worst, most);
        }

        return Flow(design, state, hours, worst, most > Noise ? most : 0);
    }

    private static (string, string)? MostShedWithWholeSets(ContingencySet design, ContingencyEvaluator evaluator) =>
        evaluator
            .Evaluate(design.Point, new() { Commitment = CommitmentEffort.Amount }, () => 0)
            .Select(_ => evaluator.Window.MostShed())
            .FirstOrDefault();

    private static ContingencyTest Flow(ContingencySet design, PostFaultState state, double hours, DayOfStarts start, double kwh)
    {
        var test = new ContingencyTest(hours, design.Site.Timeline.Label(start.Firsts[0]), kwh) { WorstStep = start.Firsts[0] };
        var acCheck = new ContingencyAcCheck(state, start, hours);
        if (acCheck.Run(design.Point, kwh > 0 ? null : Noise) is not { } ac)
        {
            return test with { ShortKwh = double.PositiveInfinity };
        }

        var cutOff = acCheck
            .Evaluator.Unavoidable.From(0)
            .Where(each => each.Impact.CriticalKwh > 0)
            .OrderByDescending(each => each.Impact.CriticalKwh)
            .Select(each => ((string, string)?)(each.Node, Carrier.Electricity));
        (string, string)? Shortest() =>
            cutOff.FirstOrDefault()
            ?? acCheck.Evaluator.Window.MostShed()
            ?? MostShedWithWholeSets(design, new(state, start, null, hours, system: state.Unreduced()));

        return test with
        {
            Shortest = kwh > 0 ? Shortest() : null,
            Ac = ac,
        };
    }
}
