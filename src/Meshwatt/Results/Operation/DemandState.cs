using Meshwatt.Domain;

namespace Meshwatt.Results;

/// <summary>
/// Where flexible demand stands before the first step, when a run is part of a longer one. Whatever it does not name starts afresh.
/// </summary>
internal sealed record DemandState(IReadOnlyDictionary<string, double> Values)
{
    /// <summary>Load that was put off earlier in the day, less what was brought forward.</summary>
    public static string ShiftedKwh(string node) => $"{node}.shift.put_off_kwh";

    public static string ControlHoursToday(string node) => $"{node}.direct_control.hours_today";

    public static string ControlHoursThisYear(string node) => $"{node}.direct_control.hours_this_year";

    /// <summary>How far a fleet's batteries are ahead of charging evenly through their stay.</summary>
    public static string AheadKwh(string node, string fleet) => $"{node}.vehicles.{fleet}.ahead_kwh";

    /// <summary>A zone's temperature some steps before the last.</summary>
    public static string Celsius(string node, string zone, int earlier) =>
        earlier > 0 ? Invariant($"{node}.zones.{zone}.temperature_c-{earlier}") : $"{node}.zones.{zone}.temperature_c";

    public double this[string name] => Values.GetValueOrDefault(name);

    /// <summary>The latest first; null where it has none.</summary>
    public IReadOnlyList<double>? Temperatures(string node, string zone)
    {
        var names = Enumerable.Range(0, ZoneRegression.MostLags).Select(earlier => Celsius(node, zone, earlier));
        var known = names.TakeWhile(Values.ContainsKey).Select(name => Values[name]).ToList();
        return known.Count > 0 ? known : null;
    }
}
