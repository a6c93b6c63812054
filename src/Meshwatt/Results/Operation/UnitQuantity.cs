namespace Meshwatt.Results;

/// <summary>
/// The traces of equipment that is switched on and off. Where units are scheduled one by one, each has its own beside the totals.
/// </summary>
public static class UnitQuantity
{
    /// <summary>How many units run.</summary>
    public const string On = "units_on";

    public static string OnOf(int unit) => Invariant($"unit{unit}_on");

    public static string OutputOf(int unit) => Invariant($"unit{unit}_kw");

    public static string HeatOf(int unit) => Invariant($"unit{unit}_heat_kw");
}
