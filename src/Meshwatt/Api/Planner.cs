using Meshwatt.Domain;
using Meshwatt.IO.Cases.Checks;
using Meshwatt.Studies.Plans;

namespace Meshwatt;

/// <summary>Runs the studies. Each call blocks until its study ends, and any number may run at once.</summary>
public static partial class Planner
{
    /// <summary>Searches for the plan with the least yearly cost.</summary>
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
        options = Checked(options);
        var plan = Planning.Run(GridSupply.Priced(@case.Site), options, progress, cancellationToken);
        return plan.MadeFrom(@case, options);
    }

    /// <summary>Searches for the one design that serves all of a case's scenarios best. In all else it is as <see cref="Plan"/>.</summary>
    public static PlanResult PlanAcrossScenarios(
        ScenarioSet scenarios,
        PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        options = Checked(options);
        var plan = Planning.Run(scenarios.Futures, options, progress, cancellationToken);
        return plan.MadeFrom(scenarios.Case, options, plan.Futures.SelectMany(future => future.Run.Site.Inputs?.Files() ?? []));
    }

    /// <summary>Writes the whole model of a plan as MPS, for another solver.</summary>
    /// <exception cref="NoPlanException">The model would not fit in memory.</exception>
    public static void WriteMps(Case @case, PlanOptions? options, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(@case);
        ArgumentNullException.ThrowIfNull(writer);
        Planning.WriteMps(GridSupply.Priced(@case.Site), Checked(options), writer);
    }

    /// <summary>Writes the whole model of a plan across scenarios as MPS.</summary>
    /// <exception cref="NoPlanException">The model would not fit in memory.</exception>
    public static void WriteMps(ScenarioSet scenarios, PlanOptions? options, TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(scenarios);
        ArgumentNullException.ThrowIfNull(writer);
        Planning.WriteMps(scenarios.Futures, Checked(options), writer);
    }

    private static PlanOptions Checked(PlanOptions? options) => (options ?? new()).Checked();

    /// <summary>For the studies that do not look at <see cref="PlanOptions.SingleNode"/> themselves.</summary>
    private static Site AsAsked(Case @case, PlanOptions options) =>
        options.SingleNode ? @case.Site with { IsCollapsed = true } : @case.Site;
}
