namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>A contingency from some days of a period, and what the search remembers of it.</summary>
/// <param name="contingency">What fails.</param>
/// <param name="number">Its place among the contingencies.</param>
/// <param name="onlyDay">The one day that it stands for; null for all.</param>
internal sealed class MonitoredContingency(Contingency contingency, int number, DayOfStarts? onlyDay)
{
    private readonly Dictionary<(ContingencyEvaluator, bool IsInteger), SurvivedStarts> survived = [];
    private (double[] Decisions, double[][] States)? passed;
    private int roundsToWait;

    public Contingency Contingency => contingency;

    public int Number => number;

    public DayOfStarts? OnlyDay => onlyDay;

    /// <summary>One for each day, with the state that was last checked.</summary>
    public List<ContingencyEvaluator> Evaluators { get; } = [];

    /// <summary>Whether the last check found load shed that the point must answer for.</summary>
    public bool IsBinding { get; set; }

    /// <summary>How many rounds of separation are skipped after a check.</summary>
    public int Interval { get; private set; }

    /// <summary>Counts a round of separation, and tells whether it is to be checked in it.</summary>
    public bool IsDue() => --roundsToWait < 0;

    public void Wait(int rounds) => roundsToWait = Interval = rounds;

    /// <summary>Whether it has been passed in full with the same design, from a state that was no better.</summary>
    public bool IsSettledAt(Iterate iterate) =>
        !IsBinding
        && passed is var (decisions, states)
        && SurvivedStarts.IsSame(decisions, iterate.Decisions)
        && iterate.States.Zip(states).All(step => SurvivedStarts.IsNoWorse(step.First, step.Second));

    /// <summary>Notes the point that has passed in full; null where the last did not.</summary>
    public void Settle(Iterate? iterate) => passed = iterate is null ? null : (iterate.Decisions, iterate.States);

    /// <summary>The starts of one of its days that a point is known to survive at its stage.</summary>
    public SurvivedStarts SurvivedAt(Iterate iterate, ContingencyEvaluator evaluator)
    {
        var key = (evaluator, iterate.Stage == CheckStage.IntegerVerification);
        var starts = survived.TryGetValue(key, out var known) ? known : survived[key] = new();
        return starts.At(iterate.Decisions, new(iterate.States, evaluator.Day.Place, evaluator.Day.Count));
    }

    /// <summary>Forgets what was found of another state.</summary>
    public void Track(PostContingencyState state)
    {
        if (Evaluators.Count > 0 && Evaluators[0].State != state)
        {
            Evaluators.Clear();
            survived.Clear();
        }
    }

    public void Release() => Evaluators.ForEach(evaluator => evaluator.Release());
}
