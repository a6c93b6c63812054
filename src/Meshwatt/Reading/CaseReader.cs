using Meshwatt.Cases;

namespace Meshwatt.Reading;

internal static class CaseReader
{
    public static Site Read(string path, IReadOnlyList<string> overrides) => throw new NotImplementedException();

    public static Site Parse(string text, string fileName, string folder, IReadOnlyList<string> overrides) => throw new NotImplementedException();
}
