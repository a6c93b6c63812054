using Meshwatt.Results;

namespace Meshwatt.Studies;

internal static class Appraisal
{
    public static StudyResult Add(StudyResult plan, BaselineStudy baseline) => plan;
}
