using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>
/// Holds a period to what failures do. What a failure drops is convex in the sizes and in what is handed over, so each trial gives a row that every plan keeps,
/// and the plan's bound stays valid. A row that rests on which branches are built is let go, by all that could be dropped, in designs that build others.
/// </summary>
internal abstract class ContingencyCutGenerator : LazyConstraint
{
    /// <summary>In a large search a failure that has passed is looked at ever more seldom, up to once in this many solves. A plan is always confirmed on all.</summary>
    private const int LongestRest = 32;

    /// <summary>While a large search asks for no better accuracy than this, a solve has few trials. Its bound holds with any number.</summary>
    private const double Coarse = 0.01;
    private const int CoarseTrials = 2;

    private readonly IReadOnlyList<Linear> uses;
    private readonly List<Watch> watches;
    private readonly List<Row> known = [];
    private readonly Dictionary<double, ContingencyScreen> screens = [];
    private readonly ContingencyScreen? year;
    private int trials;

    /// <param name="period">The period whose steps start failures.</param>
    /// <param name="contingencies">The failures.</param>
    /// <param name="uses">The design decisions that they rest on.</param>
    /// <param name="year">Where there are too many to try them all in every solve, a screen of every step.</param>
    protected ContingencyCutGenerator(
        Period period,
        IEnumerable<Contingency> contingencies,
        IReadOnlyList<Linear> uses,
        ContingencyScreen? year
    )
    {
        (Period, this.uses, this.year) = (period, uses, year);
        Days = [.. DayOfStarts.Of(period.Design.Schedule, period.StandsFor, period.Steps, 0, period.WeightedHours / period.Hours)];
        watches = [.. contingencies.Select((contingency, i) => new Watch(contingency, i))];
        period.Block.Require(this, uses);
    }

    protected Period Period { get; }

    protected IReadOnlyList<DayOfStarts> Days { get; }

    protected bool IsLarge => year is not null;

    /// <summary>Whether the search runs fractions of generator sets, so that a plan must be tried again with whole ones.</summary>
    protected bool HasSets => GeneratorSets.AreIn(Period.Design);

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        // Trials are dear, so they wait until the point keeps every other row.
        var count = known.Count;
        if (AddBroken(point, 0, rows) || rows.Count > 0)
        {
            return;
        }

        if (!IsLarge || accuracy < Coarse || trials < CoarseTrials)
        {
            var trial = TrialOf(point, accuracy, confirms: false);
            foreach (var watch in watches.Where(watch => --watch.Resting < 0))
            {
                var passed = Try(watch, trial);
                watch.Resting = watch.Rest = IsLarge && passed && watch.IsHarmless ? Math.Clamp(2 * watch.Rest, 2, LongestRest) : 0;
            }
        }

        trials = AddBroken(point, count, rows) ? trials + 1 : 0;
    }

    public override Verification Verify(Point point, List<Row> backOffs)
    {
        if (known.Exists(row => row.Activity(point.Values) > row.Upper + (100 * ContingencyEvaluator.Noise) + (1e-6 * Math.Abs(row.Upper))))
        {
            return Verification.CutOff;
        }

        var (count, trial) = (known.Count, TrialOf(point, 0, confirms: true));
        var failed = watches.Count(watch => !Try(watch, trial));
        backOffs.AddRange(trial.BackOffs);
        return failed == 0 ? Verification.Passed
            : known.Count > count ? Verification.CutOff
            : trial.BackOffs.Count > 0 ? Verification.BackedOff
            : Verification.Rejected;
    }

    public void Release() => watches.ForEach(watch => watch.Close());

    /// <summary>Tries a failure, notes rows where the point is wrong about it, and tells whether it was right.</summary>
    protected abstract bool Test(Watch watch, PostContingencyState aftermath, Trial trial);

    /// <summary>Notes that <paramref name="amount"/> is no more than <paramref name="limit"/>, and tells whether the point breaks that by more than <paramref name="error"/>.</summary>
    protected bool Note(NamedGroup family, Linear amount, Linear limit, Trial trial, double error = 0, bool isBackOff = false)
    {
        var row = Period.Block.RowOf(family, 0, double.NegativeInfinity, 0, (amount, 1), (limit, -1));
        var isBroken = row.Activity(trial.Point.Values) > row.Upper + error;
        if (isBroken)
        {
            (isBackOff ? trial.BackOffs : known).Add(isBackOff ? Period.Block.WithinReach(row, trial.Point.Values) : row);
        }

        return isBroken;
    }

    /// <summary>A tangent that is brought to 0 or below, by no more than it takes, wherever <paramref name="otherwise"/> is 1 or more. No design loses over <paramref name="most"/>.</summary>
    protected Linear Unless(Linear tangent, double most, Linear otherwise)
    {
        // No size, choice or charge is negative.
        var row = Period.Block.RowOf(new("tangent"), 0, 0, 0, (tangent, 1));
        var highest =
            row.Columns.Zip(row.Factors, (column, factor) => factor > 0 ? factor * Period.Block.Model.Columns[column].Upper : 0).Sum()
            - row.Upper;
        return tangent - (Math.Min(most, highest) * otherwise);
    }

    /// <summary>While a loss is held, what is never more than it is in any design, and equals it in this one.</summary>
    /// <remarks>With whole generator sets it is only a guess at that, for a back-off.</remarks>
    protected Linear Tangent(ContingencyEvaluator exposure, Loss loss, Trial trial)
    {
        exposure.FindSlopes(loss, trial.InitialState);
        return loss.Amount
            + (
                loss.Unit
                * exposure.Window.Change(key =>
                    Period.PreContingencyStates.TryGetValue(key, out var handed)
                        ? Linear.Sum(
                            Enumerable
                                .Range(exposure.Day.Place + loss.From, loss.To - loss.From + 1)
                                .Select(step => exposure.Left(key, handed[step], trial.Point[handed, step]))
                        )
                        : null
                )
            );
    }

    /// <summary>Whether a failure takes a running unit from what is handed over. The search then relaxes that, and a plan backs off from what it really takes.</summary>
    protected bool Weakens(PostContingencyState aftermath) => Period.PreContingencyStates.Keys.Any(aftermath.Weakens);

    /// <summary>Whether the worst step that the period could have clears a failure.</summary>
    protected bool IsCleared(Watch watch, PostContingencyState aftermath, bool isWhole, double hours, Trial trial)
    {
        if (aftermath.Left(isWhole).IsEmpty)
        {
            return true;
        }

        if (year is null || (trial.Confirms && !ContingencyScreen.IsProof(aftermath)))
        {
            return false;
        }

        var screen = screens.TryGetValue(hours, out var made) ? made : screens[hours] = new(Period.Site.Timeline, Days, hours);
        return watch.Contingency.NeedsNoEquipment(aftermath, isWhole, year, trial.Value)
            || (
                watch.IsHarmless
                && screen.Clears(aftermath, isWhole, trial.Value, key =>
                    Period.PreContingencyStates.TryGetValue(key, out var handed) ? trial.Point[handed].Min() : null
                )
            );
    }

    /// <summary>What each failure that the design can have leaves of it.</summary>
    protected IEnumerable<PostContingencyState> AftermathsIn(Trial trial) =>
        watches.Select(watch => watch.Contingency.In(trial.Value, trial.Pattern)).OfType<PostContingencyState>();

    /// <summary>Whether a quick lower bound will do.</summary>
    protected bool IsRough(Trial trial) => IsLarge && trial.Accuracy >= Coarse;

    protected Trial TrialOf(Point point, double accuracy, bool confirms) =>
        new(point, accuracy, confirms)
        {
            InitialState = (key, place) => Period.PreContingencyStates.TryGetValue(key, out var handed) ? point[handed, place] : null,
            Pattern = Contingency.PatternOf(Period.Design, decision => point[decision, 0]),
            Design = [.. uses.Select(use => point[use, 0])],
            State = [.. Period.PreContingencyStates.Values.SelectMany(handed => point[handed])],
        };

    private bool Try(Watch watch, Trial trial)
    {
        if (watch.Contingency.In(trial.Value, trial.Pattern) is not { } aftermath)
        {
            return true;
        }

        // More stored is never worse.
        if (
            watch.IsHarmless
            && watch.Passed is { } last
            && last.Design.Zip(trial.Design).All(each => Math.Abs(each.First - each.Second) < 1e-9)
            && last.State.Zip(trial.State).All(each => each.First < each.Second + 1e-9)
        )
        {
            return true;
        }

        if (watch.Exposures.Count > 0 && watch.Exposures[0].PostContingencyState != aftermath)
        {
            watch.Close();
            watch.Exposures.Clear();
        }

        var passed = Test(watch, aftermath, trial);
        watch.Passed = passed && (trial.Confirms || !(IsLarge || HasSets || Weakens(aftermath))) ? (trial.Design, trial.State) : null;
        if (IsLarge && watch.IsHarmless)
        {
            watch.Close();
        }

        return passed;
    }

    private bool AddBroken(Point point, int from, List<Row> rows)
    {
        var count = rows.Count;
        rows.AddRange(
            known
                .Skip(from)
                .Where(row => row.Activity(point.Values) > row.Upper + (0.5 * ContingencyEvaluator.Noise) + (1e-9 * Math.Abs(row.Upper)))
        );
        return rows.Count > count;
    }

    /// <summary>A point that is being tried, to what relative accuracy, and whether for the last time.</summary>
    protected sealed record Trial(Point Point, double Accuracy, bool Confirms)
    {
        public required InitialState InitialState { get; init; }

        public required string Pattern { get; init; }

        public required double[] Design { get; init; }

        public required double[] State { get; init; }

        /// <summary>What has been found of failures that leave the same as others.</summary>
        public HashSet<string> Cleared { get; } = [];

        public List<Row> BackOffs { get; } = [];

        public double Value(Linear decision) => Point[decision, 0];
    }

    /// <summary>What is remembered of one failure.</summary>
    protected sealed class Watch(Contingency contingency, int number)
    {
        public Contingency Contingency => contingency;

        public int Number => number;

        public List<ContingencyEvaluator> Exposures { get; } = [];

        /// <summary>Whether the last trial dropped nothing that the point must answer for.</summary>
        public bool IsHarmless { get; set; } = true;

        public (double[] Design, double[] State)? Passed { get; set; }

        public int Rest { get; set; }

        public int Resting { get; set; }

        public void Close() => Exposures.ForEach(exposure => exposure.Release());
    }
}
