using Meshwatt.Results;

namespace Meshwatt.Studies;

internal static class Billing
{
    public static StudyResult Add(StudyResult plan, BaselineStudy baseline) => plan;
}
