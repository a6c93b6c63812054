using Meshwatt.Billing;

namespace Meshwatt.Results;

internal sealed partial record StudyResult
{
    /// <summary>One for each meter. Together they are the energy, demand, fixed and export costs at today's prices.</summary>
    public IReadOnlyList<MeterBill> Bills { get; init; } = [];

    /// <summary>How much more the loads pay for demand at their files' own step than at the study's; null where the files are no finer.</summary>
    public double? HiddenDemandCharge { get; init; }

    /// <summary>Whether it is the calculator's, which prices the horizon as it is and plans nothing.</summary>
    public bool IsBill => Study == "bill";
}
