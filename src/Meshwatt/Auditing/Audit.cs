using Meshwatt.Results;

namespace Meshwatt.Auditing;

internal static class Audit
{
    public static AuditReport Run(StudyResult result) => throw new NotImplementedException();
}
