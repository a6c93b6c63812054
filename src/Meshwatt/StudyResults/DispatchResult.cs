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
    internal Proof Proof { get; init; }

    /// <summary>Null where the schedule is one whole solve.</summary>
    internal RollingReport? Rolling { get; init; }

    /// <summary>The cost of the scheduled steps, by category.</summary>
    internal Costs Cost { get; init; }

    /// <summary>All equipment that is scheduled.</summary>
    public IReadOnlyList<PlannedSize> Sizes { get; internal init; } = [];

    /// <summary>Imports, exports, losses and fuel in the scheduled steps.</summary>
    internal EnergyTotals Energy { get; init; }

    /// <summary>Renewables, fuels and the load that is served.</summary>
    internal Supply Supply { get; init; }

    /// <summary>The emissions from fuels and imports in the scheduled steps, in kg.</summary>
    public double Co2Kg { get; internal init; }

    /// <summary>Null where the case gives no factor for SO₂ or NOx.</summary>
    internal Pollution? Pollution => Pollution.In(Site, Operation);

    /// <summary>Null without flexible demand.</summary>
    internal DemandReport? Demand { get; init; }

    /// <summary>Null where the case asks for no reserve.</summary>
    internal ReserveReport? Reserve { get; init; }

    /// <summary>One for each meter. Together they are the energy, demand, fixed and export costs at today's prices.</summary>
    internal IReadOnlyList<MeterBill> Bills { get; init; } = [];

    /// <summary>How the site runs.</summary>
    internal Dispatch Operation { get; init; }

    /// <summary>The steps that were modelled.</summary>
    public IReadOnlyList<PlanStep> Steps => PlanStep.Of(Operation.Schedule);

    /// <summary>The traces in the order of <c>dispatch.csv</c>.</summary>
    internal IReadOnlyList<DispatchColumn> Columns => DispatchColumns.Of(Site, Sizes, Operation);

    /// <summary>A value for each of <see cref="Steps"/>, under the column names of <c>dispatch.csv</c>, such as <c>hotel.battery.stored_kwh</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Dispatch => DispatchColumns.ByName(this, () => Columns);

    /// <summary>The starts and running hours of equipment that is switched on and off.</summary>
    internal IReadOnlyList<UnitUse> Commitment { get; init; } = [];

    /// <summary>What one more kWh would cost in each step, with the commitment held; NaN where no more can be served.</summary>
    internal IReadOnlyDictionary<(string Node, string Carrier), IReadOnlyList<double>> Prices { get; init; } =
        ReadOnlyDictionary<(string, string), IReadOnlyList<double>>.Empty;

    /// <summary>Balances, limits and costs, recomputed without the optimiser. A result that fails must not be used.</summary>
    public PlanCheck Audit { get; internal init; } = PlanCheck.NotMade;

    /// <summary>The exact AC power flow of every step.</summary>
    internal AcReport AcFlow { get; init; }

    /// <summary>The state after the last step.</summary>
    internal RunState Closing { get; init; } = new();

    Site IOperationResult.Site => Site;

    Proof IOperationResult.Proof => Proof;

    Costs IOperationResult.Cost => Cost;

    EnergyTotals IOperationResult.Energy => Energy;

    Supply IOperationResult.Supply => Supply;

    Dispatch? IOperationResult.Operation => Operation;

    IReadOnlyList<MeterBill> IOperationResult.Bills => Bills;

    DemandReport? IOperationResult.Demand => Demand;

    ReserveReport? IOperationResult.Reserve => Reserve;

    AcReport IOperationResult.AcFlow => AcFlow;

    /// <summary>The text of <c>dispatch.json</c>: the set-points and marginal prices of every step.</summary>
    public string SetPointsToJson() => OperationJson.SetPoints(Site, Operation.Schedule, Columns, Prices, Audit);

    /// <summary>The text of <c>state.json</c>, from which the next dispatch may start.</summary>
    public string StateToJson() => OperationJson.State(Site, Operation.Schedule, Sizes, Closing);
}
