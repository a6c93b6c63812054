using Meshwatt.Cases;
using NodaTime;

namespace Meshwatt.Studies;

internal static class TypicalDays
{
    public static Schedule Pick(Site site, IReadOnlySet<LocalDate> alone) => throw new NotImplementedException();
}
