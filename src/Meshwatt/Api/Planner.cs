using Meshwatt.Studies.Plans;

namespace Meshwatt;

/// <summary>Chooses, sizes and sites a case's equipment. Any number of plans may run at once.</summary>
public static class Planner
{
    /// <summary>Searches for the plan with the least yearly cost. It blocks until the search ends.</summary>
    /// <param name="case">The site.</param>
    /// <param name="options">How to search; by default to a gap of 0.5%, for at most ten minutes, on all cores.</param>
    /// <param name="progress">Told of better plans and bounds, possibly from other threads. What it throws is thrown here.</param>
    /// <param name="cancellationToken">Ends the search early. The best plan so far is then returned.</param>
    /// <returns>The best plan found. Look at <see cref="PlanResult.Audit"/> and <see cref="PlanResult.Ac"/> before relying on it.</returns>
    /// <exception cref="ArgumentOutOfRangeException">An option is out of its range.</exception>
    /// <exception cref="CaseException">The case has equipment to buy and a grid, but no tariff.</exception>
    /// <exception cref="NoPlanException">The case is infeasible, unbounded or too large, or no plan was found in time.</exception>
    public static PlanResult Plan(
        Case @case,
        PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(@case);
        options ??= new();
        Require(options.Gap is >= 0 and < 1, options.Gap, "Gap is a share from 0 to below 1, such as 0.005.");
        Require(
            options.TimeLimit > TimeSpan.Zero || options.TimeLimit == Timeout.InfiniteTimeSpan,
            options.TimeLimit,
            "TimeLimit must be above zero, or Timeout.InfiniteTimeSpan."
        );
        Require(options.Threads > 0, options.Threads, "Threads must be 1 or more.");
        Require(Enum.IsDefined(options.Method), options.Method, "Method must be Auto, Whole or Decomposed.");
        if (options.TimeLimit == Timeout.InfiniteTimeSpan || options.TimeLimit > LongestSearch)
        {
            options = options with { TimeLimit = LongestSearch };
        }

        return Planning.Run(IO.Cases.Checks.GridSupply.Priced(@case.Site), options, progress, cancellationToken);

        static void Require(bool holds, object value, string message)
        {
            if (!holds)
            {
                throw new ArgumentOutOfRangeException(nameof(options), value, message);
            }
        }
    }

    /// <summary>Timers take at most 2³¹ milliseconds.</summary>
    internal static TimeSpan LongestSearch { get; } = TimeSpan.FromDays(24);
}
