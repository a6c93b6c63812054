using Meshwatt.Cases;
using Meshwatt.Results;

namespace Meshwatt.Auditing;

/// <summary>Runs a dispatch through the exact AC power flow. One instance serves any number of threads.</summary>
internal sealed class AcCheck(Site site)
{
    public AcReport Report(IReadOnlyList<EquipmentSize> sizes, Dispatch dispatch) => throw new NotImplementedException(site.Name);

    public IReadOnlyList<AcViolation> Violations(IReadOnlyList<EquipmentSize> sizes, Dispatch dispatch) => throw new NotImplementedException(site.Name);
}
