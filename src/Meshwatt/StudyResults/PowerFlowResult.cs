using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>The exact AC power flow of the electric loads as they are, in every step of the horizon.</summary>
public sealed record PowerFlowResult : StudyResult
{
    internal PowerFlowResult(Site site, Dispatch operation, AcReport acFlow, EnergyTotals energy)
        : base(site) => (Operation, AcFlow, Energy) = (operation, acFlow, energy);

    /// <summary>The extremes of every bus and branch, and the limits that are broken.</summary>
    public AcReport AcFlow { get; internal init; }

    /// <summary>Imports, exports and losses over the horizon.</summary>
    public EnergyTotals Energy { get; internal init; }

    /// <summary>Every voltage and flow.</summary>
    public Dispatch Operation { get; internal init; }

    /// <summary>The steps that were modelled.</summary>
    public IReadOnlyList<PlanStep> Steps => PlanStep.Of(Operation.Schedule);

    /// <summary>The traces in the order of <c>dispatch.csv</c>.</summary>
    public IReadOnlyList<DispatchColumn> Columns => DispatchColumns.Of(Site, [], Operation);

    /// <summary>
    /// A value for each of <see cref="Steps"/>, under the column names of <c>dispatch.csv</c>, such as <c>hotel.battery.stored_kwh</c>.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Dispatch => DispatchColumns.ByName(this, () => Columns);
}
