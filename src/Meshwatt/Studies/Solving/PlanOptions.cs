using static Meshwatt.OptionRange;

namespace Meshwatt;

/// <summary>How a plan is searched for.</summary>
public sealed record PlanOptions
{
    /// <summary>Any longer limit counts as this one, since timers take at most 2³¹ milliseconds.</summary>
    public static TimeSpan LongestTimeLimit { get; } = TimeSpan.FromDays(24);

    /// <summary>The search ends when the plan is proved to be within this share of the optimum.</summary>
    public double Gap { get; init; } = 0.005;

    /// <summary>When it is reached, the best plan so far is returned.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(600);

    /// <summary>How many cores to use; by default all.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How the model is solved.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>Ignores cables and pipes, as a one-node tool would.</summary>
    public bool SingleNode { get; init; }

    /// <summary>Runs a design made on the days of a CSV file through the whole year too.</summary>
    public bool Replay { get; init; }

    /// <summary>
    /// Screens the case: chooses the design on sampled days alone, and runs it through the year. Its figures are the year's,
    /// but it has no bound.
    /// </summary>
    public bool SampleOnly { get; init; }

    internal Optimization.CutCache? Cuts { get; init; }

    /// <summary>How much time goes into explaining a plan. The plans of a batch are not explained.</summary>
    public WhyEffort Why { get; init; }

    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    internal PlanOptions Checked()
    {
        var isEndless = TimeLimit == Timeout.InfiniteTimeSpan;
        Require(Gap is >= 0 and < 1, Gap, "a share from 0 to below 1, such as 0.005");
        Require(TimeLimit > TimeSpan.Zero || isEndless, TimeLimit, "above zero, or Timeout.InfiniteTimeSpan");
        Require(Threads > 0, Threads, "1 or more");
        Require(Enum.IsDefined(Method), Method, "Auto, Whole or Decomposed");
        Require(Enum.IsDefined(Why), Why, "Brief, None, IfSmall or Full");
        return isEndless || TimeLimit > LongestTimeLimit ? this with { TimeLimit = LongestTimeLimit } : this;
    }
}

/// <summary>Where the search stands.</summary>
/// <param name="Stage">What is being solved, in words.</param>
/// <param name="Cost">The yearly cost of the best plan so far.</param>
/// <param name="Bound">No plan costs less than this.</param>
/// <param name="Gap">(cost − bound)/|cost|.</param>
/// <param name="Elapsed">The time since planning began.</param>
public sealed record PlanProgress(string Stage, double? Cost, double? Bound, double? Gap, TimeSpan Elapsed);
