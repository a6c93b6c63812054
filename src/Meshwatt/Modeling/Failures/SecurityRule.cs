using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Failures;

/// <summary><c>goals.n_minus_1_hours</c>: no contingency drops critical load, from any step of the real days that a period stands for.</summary>
/// <param name="period">The period.</param>
/// <param name="contingencies">The failures.</param>
/// <param name="excess">The kWh that any of them may drop.</param>
/// <param name="uses">The design decisions that they rest on.</param>
/// <param name="isLarge">Whether there are too many to try them all in every solve.</param>
internal sealed class SecurityRule(Period period, IEnumerable<Contingency> contingencies, Linear excess, IReadOnlyList<Linear> uses, bool isLarge)
    : FailureRule(period, contingencies, [excess, .. uses], isLarge)
{
    /// <summary>A plan is confirmed at a wider tolerance than rows are made at, so that rounding cannot undo a confirmation.</summary>
    private const double Confirmed = 1e-4;

    private readonly Family family = new("n_minus_1_hours", "goals.n_minus_1_hours");

    protected override bool Test(Watch watch, Aftermath aftermath, Trial trial)
    {
        var hours = Period.Site.Goals.NMinus1Hours!.Value;
        if (watch.Exposures.Count == 0)
        {
            watch.Exposures.AddRange(Days.SelectMany(day => day.RealDays()).Select(day => new Exposure(aftermath, day, null, hours, mayJoin: excess.IsZero)));
        }

        watch.IsHarmless = trial.Cleared.Contains(aftermath.Remains) || Survives(watch, aftermath, hours, trial);
        if (watch.IsHarmless)
        {
            trial.Cleared.Add(aftermath.Remains);
        }

        return watch.IsHarmless;
    }

    private bool Survives(Watch watch, Aftermath aftermath, double hours, Trial trial)
    {
        var allowed = trial.Value(excess) + (trial.Confirms ? Confirmed : Exposure.Noise);
        var isCutOff = aftermath.Intact.Nodes.Keys.Any(node => !aftermath.Critical.CanBeLive(node));
        var certain = isCutOff ? watch.Exposures.Max(exposure => Enumerable.Range(0, exposure.Day.Count).Max(start => exposure.Certain(start).Sum(each => each.Harm.CriticalKwh))) : 0;
        if (certain > allowed)
        {
            Note(family, certain * (1 - aftermath.Otherwise), excess, trial);
            return false;
        }

        if (watch.Exposures.Count > 1 && IsCleared(aftermath, isWhole: false, hours, trial))
        {
            return true;
        }

        foreach (var exposure in watch.Exposures)
        {
            var passed = true;
            foreach (var loss in exposure.Losses(trial.Value, trial.Handed, () => allowed, skip: IsLarge && !trial.Confirms ? 3 : 0))
            {
                passed = false;
                if (double.IsFinite(loss.Amount))
                {
                    Note(family, Unless(Tangent(exposure, loss, trial), loss.Most, aftermath.Otherwise), excess, trial);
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
                exposure.Dispose();
            }
        }

        return true;
    }
}
