using System.Collections.ObjectModel;
using Meshwatt.Domain;
using Meshwatt.IO.Json;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>A schedule of the existing equipment: its set-points, what they cost, and the state that they leave.</summary>
public sealed record DispatchResult : StudyResult, IOperationResult
{
    internal DispatchResult(Site site, Proof proof, Costs cost, EnergyTotals energy, Supply supply, Dispatch operation, AcReport acFlow)
        : base(site) => (Proof, Cost, Energy, Supply, Operation, AcFlow) = (proof, cost, energy, supply, operation, acFlow);

    /// <summary>How far the schedule can be relied on.</summary>
    public PlanStatus Status => Verdicts.Status(Proof, FailedChecks);

    /// <summary>Why the schedule must not be used as it is; empty unless its status is <see cref="PlanStatus.FailsChecks"/>.</summary>
    public IReadOnlyList<string> FailedChecks => Verdicts.FailedChecks(this);

    /// <summary>How close to the optimum it provably is. A rolling run has no bound.</summary>
    public Proof Proof { get; internal init; }

    /// <summary>Null where the schedule is one whole solve.</summary>
    public RollingReport? Rolling { get; internal init; }

    /// <summary>The cost of the scheduled steps, by category.</summary>
    public Costs Cost { get; internal init; }

    /// <summary>All equipment that is scheduled.</summary>
    public IReadOnlyList<PlannedSize> Sizes { get; internal init; } = [];

    /// <summary>Imports, exports, losses and fuel in the scheduled steps.</summary>
    public EnergyTotals Energy { get; internal init; }

    /// <summary>Renewables, fuels and the load that is served.</summary>
    public Supply Supply { get; internal init; }

    /// <summary>The emissions from fuels and imports in the scheduled steps, in kg.</summary>
    public double Co2Kg { get; internal init; }

    /// <summary>Null where the case gives no factor for SO₂ or NOx.</summary>
    public Pollution? Pollution => Pollution.In(Site, Operation);

    /// <summary>Null without flexible demand.</summary>
    public DemandReport? Demand { get; internal init; }

    /// <summary>Null where the case asks for no reserve.</summary>
    public ReserveReport? Reserve { get; internal init; }

    /// <summary>One for each meter. Together they are the energy, demand, fixed and export costs at today's prices.</summary>
    public IReadOnlyList<MeterBill> Bills { get; internal init; } = [];

    /// <summary>How the site runs.</summary>
    public Dispatch Operation { get; internal init; }

    /// <summary>The steps that were modelled.</summary>
    public IReadOnlyList<PlanStep> Steps => PlanStep.Of(Operation.Schedule);

    /// <summary>The traces in the order of <c>dispatch.csv</c>.</summary>
    public IReadOnlyList<DispatchColumn> Columns => DispatchColumns.Of(Site, Sizes, Operation);

    /// <summary>
    /// A value for each of <see cref="Steps"/>, under the column names of <c>dispatch.csv</c>, such as <c>hotel.battery.stored_kwh</c>.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Dispatch => DispatchColumns.ByName(this, () => Columns);

    /// <summary>The starts and running hours of equipment that is switched on and off.</summary>
    public IReadOnlyList<UnitUse> Commitment { get; internal init; } = [];

    /// <summary>What one more kWh would cost in each step, with the commitment held; NaN where no more can be served.</summary>
    public IReadOnlyDictionary<(string Node, string Carrier), IReadOnlyList<double>> Prices { get; internal init; } =
        ReadOnlyDictionary<(string, string), IReadOnlyList<double>>.Empty;

    /// <summary>Balances, limits and costs, recomputed without the optimiser. A result that fails must not be used.</summary>
    public PlanCheck Audit { get; internal init; } = PlanCheck.NotMade;

    /// <summary>The exact AC power flow of every step.</summary>
    public AcReport AcFlow { get; internal init; }

    /// <summary>The state after the last step.</summary>
    internal RunState Closing { get; init; } = new();

    /// <summary>The text of <c>dispatch.json</c>: the set-points and marginal prices of every step.</summary>
    public string SetPointsToJson() => OperationJson.SetPoints(Site, Operation.Schedule, Columns, Prices, Audit);

    /// <summary>The text of <c>state.json</c>, from which the next dispatch may start.</summary>
    public string StateToJson() => OperationJson.State(Site, Operation.Schedule, Sizes, Closing);
}
