using Meshwatt.Results;

namespace Meshwatt;

/// <summary>A plan: what to build, what it costs in a year, how it runs, and how far it can be trusted. It never changes.</summary>
public sealed class PlanResult
{
    private readonly StudyResult result;
    private readonly Lazy<IReadOnlyDictionary<string, IReadOnlyList<double>>> dispatch;

    internal PlanResult(StudyResult result)
    {
        if (result is not { Proof: { } proof, Cost: { } cost, Dispatch.Schedule: var schedule, Audit: { } audit })
        {
            throw new ArgumentException("A plan has a proof, a cost, a dispatch and an audit.", nameof(result));
        }

        this.result = result;
        Status = result.Status!.Value;
        FailedChecks = result.FailedChecks;
        Gap = proof.Gap;
        Bound = proof.Bound;
        TotalCost = cost.Total;
        Costs = Enum.GetValues<CostCategory>()
            .ToDictionary(category => ResultJsonWriter.Word(category), category => cost[category])
            .AsReadOnly();
        Sizes = [.. result.Sizes.Select(size => new PlannedSize(size))];
        Audit = new(audit.Findings);
        Ac = new([.. (result.Ac?.Findings ?? []).Union(result.Year?.Ac.Findings ?? [])]);
        Warnings = result.AllWarnings;
        Steps =
        [
            .. schedule.Steps.Select(
                (step, i) => new PlanStep(schedule.Timeline[step].ToDateTimeUnspecified(), schedule.Timeline.StepHours, schedule.Weights[i])
            ),
        ];
        dispatch = new(() =>
            DispatchColumns
                .Of(result)
                .ToDictionary(column => column.Name, IReadOnlyList<double> (column) => column.Values.AsReadOnly())
                .AsReadOnly()
        );
    }

    /// <summary>How far the plan can be relied on.</summary>
    public PlanStatus Status { get; }

    /// <summary>Whether the plan passes every check, and is proved to be within the gap that was asked for.</summary>
    public bool IsOptimal => Status == PlanStatus.Optimal;

    /// <summary>Why the plan must not be built as it is; empty unless its status is <see cref="PlanStatus.FailsChecks"/>.</summary>
    public IReadOnlyList<string> FailedChecks { get; }

    /// <summary>(cost − bound)/|cost|; null without a bound.</summary>
    public double? Gap { get; }

    /// <summary>No plan costs less than this in a year; null if the search ended before it proved a bound.</summary>
    public double? Bound { get; }

    /// <summary>The yearly cost, annualised capital included.</summary>
    public double TotalCost { get; }

    /// <summary>The parts of <see cref="TotalCost"/> under their names in <c>result.json</c>, such as <c>capital</c> and <c>demand</c>. Earnings are negative.</summary>
    public IReadOnlyDictionary<string, double> Costs { get; }

    /// <summary>The baseline's yearly cost less the plan's; null where there is no baseline.</summary>
    public double? Saving => result.Saving;

    /// <summary>The yearly emissions from fuels and imports, in kg.</summary>
    public double Co2Kg => result.Co2Kg ?? 0;

    /// <summary>All equipment, existing or candidate, also at size 0.</summary>
    public IReadOnlyList<PlannedSize> Sizes { get; }

    /// <summary>Balances, limits and costs, recomputed without the optimiser. A plan that fails must not be used.</summary>
    public PlanCheck Audit { get; }

    /// <summary>The exact AC power flow of every modelled step, and of the whole year where the design was run through it.</summary>
    public PlanCheck Ac { get; }

    /// <summary>What looks doubtful in the case or the plan.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The steps that were modelled.</summary>
    public IReadOnlyList<PlanStep> Steps { get; }

    /// <summary>A value for each of <see cref="Steps"/>, under the column names of <c>dispatch.csv</c>, such as <c>hotel.battery.stored_kwh</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Dispatch => dispatch.Value;

    /// <summary>The size of one technology at one node.</summary>
    /// <exception cref="KeyNotFoundException">The node neither has that technology nor lists it as a candidate.</exception>
    public PlannedSize Size(string node, string technology) =>
        Sizes.FirstOrDefault(size => size.Node == node && size.Technology == technology)
        ?? throw new KeyNotFoundException($"The case has no '{technology}' at '{node}', existing or candidate.");

    /// <summary>The text of <c>result.json</c>, which also holds energy totals, voltages, the baseline and the run through the whole year.</summary>
    public string ToJson() => ResultJson.Write(result);
}
