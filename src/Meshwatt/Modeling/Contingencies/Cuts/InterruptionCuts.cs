using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies.Cuts;

/// <summary>Optimality cuts that hold a variable for each failure up to its yearly impact, from the starts of one period.</summary>
internal sealed class InterruptionCuts : ContingencyCutGenerator
{
    /// <summary>
    /// The relative error of each variable in a verified plan, in a large plan's money at worst, and in a search at best.
    /// </summary>
    private const double VerifiedError = 2e-4;
    private const double LoosestError = 2.5e-3;
    private const double FinestError = 1e-6;

    /// <summary>Money is worked out anew for the result, so it needs cuts from every single start only once in this many checks.</summary>
    private const int ExactOnceIn = 8;

    private readonly IReadOnlyList<ComponentOutage> outages;
    private readonly ImpactWeights weights;
    private readonly double scale;
    private readonly NamedGroup group;
    private readonly Linear[] impacts;
    private readonly Dictionary<PostContingencyState, double> unavoidable = [];
    private readonly HashSet<(PostContingencyState, int Count)> constantCuts = [];
    private readonly int[] verifications;
    private double searchError;

    /// <param name="period">The period.</param>
    /// <param name="name">Names the constraints and variables.</param>
    /// <param name="outages">The failures, which have rates.</param>
    /// <param name="measured">What counts, and what that is multiplied by.</param>
    /// <param name="uses">The design decisions that failures depend on.</param>
    /// <param name="policy">Which of them each round checks.</param>
    public InterruptionCuts(
        Period period,
        string name,
        IReadOnlyList<ComponentOutage> outages,
        (ImpactWeights Weights, double Scale) measured,
        IReadOnlyList<Linear> uses,
        ScreenedSeparation policy
    )
        : base(period, outages, uses, policy)
    {
        (this.outages, (weights, scale), group, verifications) = (outages, measured, new(name), new int[outages.Count]);

        // A limit must hold with whole sets. Money is worked out anew for the result.
        VerificationStages = [HasSets && !IsMoney ? CheckStage.IntegerVerification : CheckStage.Verification];

        // Variables come a step at a time, so each step holds other failures.
        Linear Variables(int count, int i) =>
            period.Block.Variable(new(Invariant($"{name}.{i}")), 0, period.Each(step => step < count ? double.PositiveInfinity : 0));
        impacts = [.. outages.Chunk(period.Steps).Select((chunk, i) => Variables(chunk.Length, i))];
    }

    /// <summary>Summed over the steps, the period's part of the year's impact.</summary>
    public Linear Impact => Linear.Sum(impacts);

    protected override IReadOnlyList<CheckStage> VerificationStages { get; }

    protected override double RelativeTolerance => 1e-9;

    private bool IsMoney => weights.Money > 0;

    protected override bool Check(MonitoredContingency monitored, PostContingencyState state, Iterate iterate)
    {
        var outage = outages[monitored.Number];
        var (count, fewer) = outage.CountAt(iterate);
        var hours = outage.Failure.RepairHours!.Value;
        if (monitored.Evaluators.Count == 0)
        {
            var joining = Policy.IsLarge ? StartJoining.Always : StartJoining.WhereExact;
            monitored.Evaluators.AddRange(Days.Select(day => new ContingencyEvaluator(state, day, weights, hours, joining)));
        }

        if (!unavoidable.TryGetValue(state, out var least))
        {
            unavoidable[state] = least = monitored.Evaluators.Sum(day => day.Unavoidable.All.Sum(each => weights.Of(each.Impact)));
        }

        var needsDispatch = count > 0 && !IsScreenedOut(monitored, state, LoadScope.All, hours, iterate);
        var (tangents, amount, most) = (new List<Linear> { least }, least, least);
        foreach (var evaluator in needsDispatch ? EvaluatorsFor(monitored, hours, iterate) : [])
        {
            foreach (var shed in evaluator.Evaluate(iterate, FidelityOf(iterate), () => ContingencyEvaluator.Noise))
            {
                if (!shed.IsFinite)
                {
                    monitored.IsBinding = true;
                    return false;
                }

                tangents.Add(evaluator.Tangent(shed, iterate, Period));
                (amount, most) = (amount + shed.Amount, most + evaluator.UpperBound(shed));
            }
        }

        monitored.IsBinding = tangents.Count > 1;
        var perYear = scale * count * outage.Failure.PerYear * Days[0].Share;
        var impact = perYear * Conditional(Linear.Sum(tangents), state.TopologyMismatch + fewer, () => most);
        var cut = Cut(group, impact, impacts[monitored.Number / Period.Steps][monitored.Number % Period.Steps]);
        var tolerance = (RelativeError(iterate) * perYear * amount) + ((iterate.IsVerified ? 10 : 1) * ContingencyEvaluator.Noise);
        var passed = !AddIfViolated(cut, iterate, isBackOff: monitored.IsBinding && !IsConvex(state, iterate), tolerance);
        if (passed && least > 0 && !monitored.IsBinding && constantCuts.Add((state, count)))
        {
            // A failure that needs no dispatch is not checked again, so its cut must be in the pool.
            Add(cut);
        }

        return passed;
    }

    /// <summary>Pooled starts give only a lower bound, so where it matters each start is solved by itself.</summary>
    private IEnumerable<ContingencyEvaluator> EvaluatorsFor(MonitoredContingency monitored, double hours, Iterate iterate)
    {
        var isExact = IsMoney
            ? iterate.IsVerified && verifications[monitored.Number]++ % ExactOnceIn == 1
            : !Policy.IsRough(iterate.Accuracy);
        return monitored.Evaluators.Select(kept => isExact && kept.IsPooled ? new(kept.State, kept.Day, weights, hours) : kept);
    }

    /// <summary>A large plan's money need only be as near as the gap, since it is worked out anew for the result.</summary>
    private double RelativeError(Iterate iterate)
    {
        if (!iterate.IsVerified)
        {
            return searchError = Math.Max(iterate.Accuracy / 4, FinestError);
        }

        return Policy.IsLarge && IsMoney ? Math.Clamp(2 * searchError, VerifiedError, LoosestError) : VerifiedError;
    }
}
