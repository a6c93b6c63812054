using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>What a plan and a dispatch have in common: equipment, how it runs, what that costs, and its checks.</summary>
public interface IOperationResult : IStudyResult
{
    /// <summary>The case as it was solved.</summary>
    Site Site { get; }

    /// <summary>How close to the optimum it provably is.</summary>
    Proof Proof { get; }

    /// <summary>How far it can be relied on.</summary>
    PlanStatus Status { get; }

    /// <summary>Why it must not be used as it is.</summary>
    IReadOnlyList<string> FailedChecks { get; }

    /// <summary>The cost by category.</summary>
    Costs Cost { get; }

    /// <summary>All equipment, also at size 0.</summary>
    IReadOnlyList<PlannedSize> Sizes { get; }

    /// <summary>Imports, exports, losses and fuel.</summary>
    EnergyTotals Energy { get; }

    /// <summary>Renewables, fuels and the load that is served.</summary>
    Supply Supply { get; }

    /// <summary>The emissions from fuels and imports.</summary>
    double Co2Kg { get; }

    /// <summary>How the site runs; null for a design that several scenarios share.</summary>
    Dispatch? Operation { get; }

    /// <summary>One for each meter.</summary>
    IReadOnlyList<MeterBill> Bills { get; }

    /// <summary>Null without flexible demand.</summary>
    DemandReport? Demand { get; }

    /// <summary>Null where the case asks for no reserve.</summary>
    ReserveReport? Reserve { get; }

    /// <summary>The exact AC power flow of every modelled step.</summary>
    AcReport AcFlow { get; }

    /// <summary>Balances, limits and costs, recomputed without the optimiser.</summary>
    PlanCheck Audit { get; }
}
