using Meshwatt.Cases;
using Meshwatt.Results;

namespace Meshwatt.Studies;

internal static class PowerFlowStudy
{
    public static StudyResult Run(Site site) => throw new NotImplementedException();
}
