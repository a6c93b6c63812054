namespace Meshwatt.Results;

internal static class BillJson
{
    public static void Write(ResultJsonWriter json, StudyResult result)
    {
    }
}
