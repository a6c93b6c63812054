using Meshwatt.Cases;
using Meshwatt.Technologies;

namespace Meshwatt.Economics;

/// <summary>How tariffs tell equipment apart.</summary>
internal static class Metering
{
    public static bool PaysStandby(Technology technology) => technology is Generator;
}
