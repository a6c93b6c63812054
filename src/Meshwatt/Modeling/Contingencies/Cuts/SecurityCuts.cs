using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary><c>goals.n_minus_1_hours</c>: no contingency drops critical load, from any step of the real days that a period stands for.</summary>
/// <param name="period">The period.</param>
/// <param name="contingencies">The failures.</param>
/// <param name="excess">The kWh that any of them may drop.</param>
/// <param name="uses">The design decisions that they rest on.</param>
/// <param name="year">Where there are too many to try them all in every solve, a screen of every step.</param>
internal sealed class SecurityCuts(
    Period period,
    IEnumerable<Contingency> contingencies,
    Linear excess,
    IReadOnlyList<Linear> uses,
    ContingencyScreen? year
) : ContingencyCutGenerator(period, contingencies, [excess, .. uses], year)
{
    /// <summary>A plan is confirmed at a wider tolerance than rows are made at, so that rounding cannot undo a confirmation.</summary>
    public const double Confirmed = 1e-4;

    private readonly NamedGroup family = new("n_minus_1_hours", "goals.n_minus_1_hours");
    private readonly Dictionary<PostContingencyState, double> cutOff = [];
    private List<DayOfStarts>? heaviestFirst;

    /// <summary>Whether a plan must also pass the exact AC power flow from the <see cref="Heaviest"/> start.</summary>
    public bool ChecksAc { get; set; }

    public (DayOfStarts Start, double Kw) Heaviest => DayOfStarts.Heaviest(Period.Site, Days.SelectMany(day => day.RealDays()));

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        var verdict = base.Verify(point, backOffs);
        if (verdict != Verification.Passed || !ChecksAc || !Period.Design.Branches.AreDecidedIn(decision => point[decision, 0]))
        {
            return verdict;
        }

        var (trial, start) = (TrialOf(point, 0, confirms: true), Heaviest.Start);
        foreach (var aftermath in AftermathsIn(trial).DistinctBy(each => each.Remains))
        {
            var exposure = ContingencyAcCheck.Tightened(
                aftermath,
                start,
                Period.Site.Goals.NMinus1Hours!.Value,
                trial.Value,
                trial.InitialState
            );
            foreach (
                var loss in exposure
                    ?.Losses(trial.Value, trial.InitialState, () => trial.Value(excess) + Confirmed)
                    .Where(loss => double.IsFinite(loss.Amount))
                    ?? []
            )
            {
                Note(family, Unless(Tangent(exposure!, loss, trial), loss.Most, aftermath.Otherwise), excess, trial, isBackOff: true);
            }
        }

        backOffs.AddRange(trial.BackOffs);
        return trial.BackOffs.Count > 0 ? Verification.BackedOff : Verification.Passed;
    }

    protected override bool Test(Watch watch, PostContingencyState aftermath, Trial trial)
    {
        var hours = Period.Site.Goals.NMinus1Hours!.Value;
        if (!aftermath.CutsOff && aftermath.Left(isWhole: false).IsEmpty)
        {
            return watch.IsHarmless = true;
        }

        if (watch.Exposures.Count == 0)
        {
            heaviestFirst ??= [.. Days.SelectMany(day => day.RealDays()).OrderByDescending(Peak)];
            watch.Exposures.AddRange(
                heaviestFirst.Select(day => new ContingencyEvaluator(aftermath, day, null, hours, mayJoin: excess.IsZero))
            );
        }

        watch.IsHarmless = trial.Cleared.Contains(aftermath.Remains) || Survives(watch, aftermath, hours, trial);
        if (watch.IsHarmless)
        {
            trial.Cleared.Add(aftermath.Remains);
        }

        return watch.IsHarmless;
    }

    private double Peak(DayOfStarts day) =>
        Enumerable
            .Range(0, day.Count)
            .Max(step =>
                Period.Site.Nodes.Values.SelectMany(node => node.Loads.Values).Sum(load => day.At(load, step, Period.Site.Timeline))
            );

    private bool Survives(Watch watch, PostContingencyState aftermath, double hours, Trial trial)
    {
        var allowed = trial.Value(excess) + (trial.Confirms ? Confirmed : ContingencyEvaluator.Noise);
        if (!cutOff.TryGetValue(aftermath, out var certain) && aftermath.CutsOff)
        {
            cutOff[aftermath] = certain = watch.Exposures.Max(exposure =>
                Enumerable
                    .Range(0, exposure.Day.Count)
                    .Max(start => exposure.Certain(start).Sum(each => each.InterruptionImpact.CriticalKwh))
            );
        }

        if (certain > allowed)
        {
            Note(family, certain * (1 - aftermath.Otherwise), excess, trial);
            return false;
        }

        if (IsCleared(watch, aftermath, isWhole: false, hours, trial))
        {
            return true;
        }

        // The search tries the likeliest day to fail, and a plan is confirmed on all.
        CommitmentEffort?[] cares = trial.Confirms && HasSets ? [null, CommitmentEffort.Promise] : [null];
        foreach (
            var (care, exposure) in cares.SelectMany(care =>
                watch.Exposures.Take(IsLarge && !trial.Confirms ? 1 : int.MaxValue).Select(each => (care, each))
            )
        )
        {
            var passed = true;
            (exposure.IsRelaxed, exposure.Sets) = (!trial.Confirms, care);
            foreach (var loss in exposure.Losses(trial.Value, trial.InitialState, () => allowed, IsRough(trial)))
            {
                passed = false;
                if (double.IsFinite(loss.Amount))
                {
                    var dropped = Unless(Tangent(exposure, loss, trial), loss.Most, aftermath.Otherwise);
                    Note(family, dropped, excess, trial, isBackOff: care is not null || (trial.Confirms && Weakens(aftermath)));
                }
            }

            if (!passed)
            {
                // One day is enough to move the design, and it is the likeliest to fail next time.
                watch.Exposures.Remove(exposure);
                watch.Exposures.Insert(0, exposure);
                return false;
            }

            if (IsLarge)
            {
                exposure.Release();
            }
        }

        return true;
    }
}
