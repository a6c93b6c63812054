namespace Meshwatt.Reading;

internal static class CaseSchema
{
    public static string Write() => throw new NotImplementedException();
}
