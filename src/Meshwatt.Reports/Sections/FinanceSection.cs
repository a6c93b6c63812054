using Meshwatt.Reports.Documents;
using Meshwatt.Results;

namespace Meshwatt.Reports.Sections;

internal static class FinanceSection
{
    public static Section? Brief(StudyResult result) => null;

    public static Section? Full(StudyResult result) => null;
}
