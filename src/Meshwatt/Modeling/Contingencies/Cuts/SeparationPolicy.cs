namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>
/// Which subproblems a round of separation solves. It changes only how fast a search converges: every cut is valid whichever are
/// skipped, and a plan is verified on all.
/// </summary>
/// <param name="isLarge">Whether there are too many to solve them all in every round.</param>
internal abstract class SeparationPolicy(bool isLarge)
{
    /// <summary>A contingency is checked at least once in this many rounds.</summary>
    private protected const int LongestInterval = 32;

    public bool IsLarge => isLarge;

    public abstract IEnumerable<MonitoredContingency> Monitor(IEnumerable<Contingency> contingencies, IReadOnlyList<DayOfStarts> days);

    /// <summary>How many rounds to skip after a check.</summary>
    public abstract int NextInterval(MonitoredContingency monitored, bool passed);

    /// <summary>Whether subproblems wait until the point keeps every other constraint.</summary>
    public virtual bool WaitsForOtherConstraints => false;

    /// <summary>Whether quick lower bounds will do, and few rounds of them.</summary>
    public virtual bool IsRough(double accuracy) => false;

    /// <summary>How many starts to pass over after one that fails, for outages of some steps.</summary>
    public virtual int SkipAfterFailure(MonitoredContingency monitored, CheckStage stage, int steps) => 0;

    /// <summary>Whether a back-off asks for more than is lacking, so that few are needed.</summary>
    public virtual bool OvershootsBackOffs => false;

    /// <summary>Whether the design's branches alone are known to ride through a contingency all year.</summary>
    public virtual bool ClearsYear(MonitoredContingency monitored, PostContingencyState state, LoadScope scope, Iterate iterate) => false;

    /// <summary>Whether a <see cref="ContingencyScreen"/> is worth trying, and its word will do.</summary>
    public virtual bool MayScreen(PostContingencyState state, Iterate iterate) => false;
}

/// <summary>For one long contingency that binds on many days, as the loss of the grid does. Each day has its own interval.</summary>
/// <param name="starts">How many steps of the horizon it can start in.</param>
internal sealed class DayByDaySeparation(int starts) : SeparationPolicy(starts > FewStarts)
{
    private const int FewStarts = 750;

    /// <summary>A day whose interval is shorter is taken to be far from its final design.</summary>
    private const int SettledInterval = 8;

    public override bool OvershootsBackOffs => true;

    public override IEnumerable<MonitoredContingency> Monitor(IEnumerable<Contingency> contingencies, IReadOnlyList<DayOfStarts> days) =>
        from each in contingencies.Index()
        from day in days.SelectMany(day => day.RealDays())
        select new MonitoredContingency(each.Item, each.Index, day);

    public override int NextInterval(MonitoredContingency monitored, bool passed) =>
        IsLarge ? Math.Clamp((passed ? 4 : 2) * monitored.Interval, 1, LongestInterval) : 0;

    /// <summary>Neighbouring starts of a long outage give nearly the same cut.</summary>
    public override int SkipAfterFailure(MonitoredContingency monitored, CheckStage stage, int steps)
    {
        var isFarOff = stage == CheckStage.Separation && IsLarge && monitored.Interval < SettledInterval;
        return isFarOff || stage == CheckStage.IntegerVerification ? steps / 6 : 0;
    }
}

/// <summary>
/// For many contingencies of which few bind, as in N-1. Most are screened out, and those that pass are checked ever less.
/// </summary>
/// <param name="subproblems">The contingencies times the days that they can start on.</param>
/// <param name="year">Shared by all the policies of a model.</param>
internal sealed class ScreenedSeparation(double subproblems, YearScreen year) : SeparationPolicy(subproblems > FewSubproblems)
{
    private const int FewSubproblems = 60;

    /// <summary>While a search asks for no better accuracy than this, its design is still far off.</summary>
    private const double CoarseAccuracy = 0.01;

    public override bool WaitsForOtherConstraints => true;

    public override IEnumerable<MonitoredContingency> Monitor(IEnumerable<Contingency> contingencies, IReadOnlyList<DayOfStarts> days) =>
        contingencies.Select((contingency, i) => new MonitoredContingency(contingency, i, null));

    public override int NextInterval(MonitoredContingency monitored, bool passed) =>
        IsLarge && passed && !monitored.IsBinding ? Math.Clamp(2 * monitored.Interval, 2, LongestInterval) : 0;

    public override bool IsRough(double accuracy) => IsLarge && accuracy >= CoarseAccuracy;

    public override bool ClearsYear(MonitoredContingency monitored, PostContingencyState state, LoadScope scope, Iterate iterate) =>
        MayScreen(state, iterate) && year.Clears(monitored.Contingency, state, scope, iterate);

    public override bool MayScreen(PostContingencyState state, Iterate iterate) =>
        IsLarge && (!iterate.IsVerified || state.IsScreenConclusive);
}
