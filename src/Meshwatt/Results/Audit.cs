namespace Meshwatt.Results;

internal static class Audit
{
    public static AuditReport Run(StudyResult result) => throw new NotImplementedException();
}
