using Meshwatt.Domain;
using Meshwatt.Modeling;

namespace Meshwatt.Studies.Causes;

/// <summary>The words in which a case is said to have no plan.</summary>
internal static class InfeasibilityMessages
{
    private const int MostLimitsNamed = 6;

    public static string CannotRun(string when, IEnumerable<string> limits) =>
        $"{when}, even with every load dropped, these limits cannot all be kept: {Names(limits)}. Relax one of them.";

    public static Shortfall? Worst(IEnumerable<Shortfall> shortfalls) =>
        shortfalls.Where(shortfall => !shortfall.IsPriced).MaxBy(shortfall => Math.Round(shortfall.Kw, 4));

    public static string Describe(Site site, Schedule schedule, Shortfall worst, IEnumerable<string> limits)
    {
        var (named, remedy) = (
            limits.ToList(),
            $"or price the shortfall with lost_load_per_kwh: {{{worst.Carrier}: ...}} at {worst.Node}."
        );
        var what = Invariant($"{worst.Node} is {worst.Kw:#,0.###} kW short of {worst.Carrier} at {When(schedule, worst.Step)}");
        return named.Count > 0
            ? $"{what}. In the way: {Names(named)}. Raise a limit, offer equipment that can serve the load there, {remedy}"
            : $"{what}, and nothing that gives {worst.Carrier} can reach it. Add existing or candidate equipment, "
                + $"{(worst.Carrier != Carrier.Electricity ? "a pipe" : site.Grid.Count > 0 ? "a line" : "a grid")}, {remedy}";
    }

    public static string When(Schedule schedule, int step) => schedule.Timeline.Label(schedule.Steps[Math.Max(0, step)]);

    public static string Names(IEnumerable<string> limits) =>
        limits.Distinct().ToList() is var all && all.Count > MostLimitsNamed
            ? Invariant($"{string.Join("; ", all.Take(MostLimitsNamed))}; and {all.Count - MostLimitsNamed} more")
            : string.Join("; ", all);
}
