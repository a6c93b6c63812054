namespace Meshwatt.Results;

internal static class FinanceJson
{
    public static void Write(ResultJsonWriter json, StudyResult result)
    {
    }
}
