using Meshwatt.Billing;
using Meshwatt.IO;
using Meshwatt.IO.Saved;
using Meshwatt.Studies.Bills;
using Meshwatt.Studies.Demand;
using Meshwatt.Studies.Dispatching;
using Meshwatt.Studies.Hosting;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Studies.Reliability;

namespace Meshwatt;

// The studies of equipment that is there already, or of a planned design in its place.
public static partial class Planner
{
    /// <summary>Schedules the existing equipment or a design: what runs when, at what output.</summary>
    /// <param name="case">The site.</param>
    /// <param name="dispatch">Which equipment and which hours; by default the existing equipment, over the whole case.</param>
    /// <param name="options">How to search.</param>
    /// <param name="progress">Told of better schedules and bounds.</param>
    /// <param name="cancellationToken">Ends the search early, with the best schedule so far.</param>
    /// <exception cref="UsageException">The hours do not fit the case or the state.</exception>
    /// <exception cref="CaseException">The design or the state does not fit the case.</exception>
    /// <exception cref="NoPlanException">The equipment cannot serve the loads, or no schedule was found in time.</exception>
    public static DispatchResult Dispatch(
        Case @case,
        DispatchOptions? dispatch = null,
        PlanOptions? options = null,
        IProgress<PlanProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(@case);
        (dispatch, options) = ((dispatch ?? new()).Checked(), Checked(options));
        var (design, state) = (dispatch.Design, dispatch.State);
        @case = design?.AsPlanned(@case) ?? @case;
        var site = design?.Saved.AsExisting(@case.Site) ?? @case.Site;
        var run = new DispatchHorizon(site.Timeline, dispatch).Run(state is null ? null : SavedState.Parse(state.File, site));
        var schedule = DispatchStudy.Run(site, run, options, progress, cancellationToken);
        return schedule.MadeFrom(@case, options, @case.Hashes(design?.Saved.File, state?.File));
    }

    /// <summary>Prices the electric loads as they are, month by month and line by line.</summary>
    /// <exception cref="CaseException">No meter has a tariff.</exception>
    public static BillResult Bill(Case @case, PlanOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(@case);
        options = Checked(options);
        if (Metering.Of(@case.Site).Count == 0)
        {
            const string Remedy = "write grid: {tariff: NAME}, or give a node a tariff";
            throw new CaseException([new(@case.File.Path, 1, $"no meter has a tariff, so there is nothing to bill; {Remedy}")]);
        }

        return BillStudy.Run(AsAsked(@case, options)).MadeFrom(@case, options);
    }

    /// <summary>Solves the exact AC power flow of every step, with the loads as they are.</summary>
    public static PowerFlowResult PowerFlow(Case @case, PlanOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(@case);
        options = Checked(options);
        return PowerFlowStudy.Run(AsAsked(@case, options)).MadeFrom(@case, options);
    }

    /// <summary>Finds the most PV that each node, and the whole network, can take.</summary>
    /// <exception cref="UsageException">The case has no grid, or no such PV technology.</exception>
    /// <exception cref="NoPlanException">It was stopped, or its time ran out, before every node had been tried.</exception>
    public static HostingResult Hosting(
        Case @case,
        HostingOptions? hosting = null,
        PlanOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(@case);
        options = Checked(options);
        var design = hosting?.Design;
        @case = design?.AsPlanned(@case) ?? @case;
        var known = HostingStudy.Technologies(@case.Site).ToList();
        if (hosting?.Technology is { } named && !known.Contains(named))
        {
            var remedy = known.Count == 0 ? "the case has no technology of type pv" : Wording.Choose(named, known);
            throw new UsageException($"--pv cannot be {Wording.Quote(named)}; {remedy}");
        }

        if (@case.Site.Grid.All(grid => grid.Available.Max == 0))
        {
            throw new UsageException(
                "hosting capacity is what a network can send to the grid, and this case has none; "
                    + "add grid, or size an isolated site's PV with meshwatt plan"
            );
        }

        var site = AsAsked(@case, options);
        site = design?.Saved.AsExisting(site) ?? site;
        var capacity = HostingStudy.Run(site, hosting?.Technology ?? known.FirstOrDefault(), options, cancellationToken);
        return capacity.MadeFrom(@case, options, @case.Hashes(design?.Saved.File));
    }

    /// <summary>Finds how long outages are survived, what each single failure does, and SAIDI and SAIFI.</summary>
    /// <exception cref="NoPlanException">It was stopped, or its time ran out, before every outage had been tried.</exception>
    public static ReliabilityResult Reliability(
        Case @case,
        ReliabilityOptions? reliability = null,
        PlanOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(@case);
        (reliability, options) = ((reliability ?? new()).Checked(), Checked(options));
        var design = reliability.Design;
        @case = design?.AsPlanned(@case) ?? @case;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(options.TimeLimit);
        ParallelOptions parallel = new() { MaxDegreeOfParallelism = options.Threads, CancellationToken = limit.Token };
        try
        {
            var outages = ReliabilityStudy.Run(AsAsked(@case, options), design?.Saved, reliability.LongestHours, parallel);
            return outages.MadeFrom(@case, options, @case.Hashes(design?.Saved.File));
        }
        catch (OperationCanceledException)
        {
            throw new NoPlanException(
                NoPlanReason.Stopped,
                cancellationToken.IsCancellationRequested
                    ? "stopped on request before every outage was tried."
                    : "stopped before every outage was tried. Raise --time-limit, or lower --longest."
            );
        }
    }

    /// <summary>Finds the zones' best set-points against a price, beside ordinary setback.</summary>
    /// <exception cref="CaseException">No node has zones.</exception>
    public static HvacResult Thermostats(Case @case, PlanOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(@case);
        options = Checked(options);
        return HvacStudy.Run(AsAsked(@case, options), options, cancellationToken).MadeFrom(@case, options);
    }
}
