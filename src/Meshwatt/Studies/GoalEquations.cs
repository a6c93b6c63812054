using Meshwatt.Modeling;

namespace Meshwatt.Studies;

/// <summary>The case's goals as limits on the model.</summary>
internal static class GoalEquations
{
    public static IReadOnlyList<YearlyLimit> Require(Design design, IReadOnlyList<Period> periods) =>
        design.Site.Goals.MaxCo2Kg is { } cap ? [YearlyLimit.Require("max_co2_kg", cap, periods, period => period.Co2)] : [];
}
