using static Meshwatt.OptionRange;

namespace Meshwatt;

/// <summary>Which equipment a dispatch schedules, and over which hours.</summary>
public sealed record DispatchOptions
{
    /// <summary>Ten years, which no case is longer than.</summary>
    public const int MostHours = IO.Cases.Horizon.MaxHours;

    /// <summary>In place of the existing equipment.</summary>
    public PlannedDesign? Design { get; init; }

    /// <summary>What an earlier dispatch left.</summary>
    public DispatchState? State { get; init; }

    /// <summary>The first step, as <c>2017-07-01</c> or <c>2017-07-01T06:00</c>; by default that of the state, else the case's.</summary>
    public string? Start { get; init; }

    /// <summary>How many hours to schedule; by default to the end of the case.</summary>
    public double? Hours { get; init; }

    /// <summary>The same in calendar days, which follow clock changes.</summary>
    public int? Days { get; init; }

    /// <summary>Solves window by window, and keeps this many hours of each; by default there is one window.</summary>
    public double? RollHours { get; init; }

    /// <summary>How far each solve looks beyond what it keeps; by default 24 with <see cref="RollHours"/>, else 0.</summary>
    public double? LookAheadHours { get; init; }

    internal DispatchOptions Checked()
    {
        const string Length = "above 0, and at most ten years";
        Require(Hours is null or (> 0 and <= MostHours), Hours, Length);
        Require(Days is null or (> 0 and <= MostHours / 24), Days, Length);
        Require(RollHours is null or (> 0 and <= MostHours), RollHours, Length);
        Require(LookAheadHours is null or (>= 0 and <= MostHours), LookAheadHours, "from 0 to ten years");
        return this;
    }
}
