namespace Meshwatt.Results;

/// <summary>The exact AC power flow of every step. Voltages are per unit, and loadings are shares of the rating.</summary>
public sealed record AcReport
{
    /// <summary>How far a voltage or a loading may pass its limit.</summary>
    internal const double Tolerance = 1e-4;

    internal AcReport() { }

    /// <summary>Broken limits, steps with no solution, and losses that the plan got wrong; each names the place and time.</summary>
    public required IReadOnlyList<string> Findings { get; init; }

    public bool Passed => Findings.Count == 0;

    /// <summary>The first finding that is not about a rating which the case asks to ignore.</summary>
    public string? Breach { get; internal init; }

    /// <summary>The last report's buses and branches, with the findings and extremes of all.</summary>
    public static AcReport Worst(IReadOnlyList<(string Name, AcReport Ac)> all) =>
        all[^1].Ac with
        {
            Findings = [.. all.SelectMany(each => each.Ac.Findings.Select(finding => $"{each.Name}: {finding}"))],
            Breach = all.Where(each => each.Ac.Breach is not null).Select(each => $"{each.Name}: {each.Ac.Breach}").FirstOrDefault(),
            MinVoltage = all.Min(each => each.Ac.MinVoltage),
            MaxVoltage = all.Max(each => each.Ac.MaxVoltage),
            MaxLoading = all.Max(each => each.Ac.MaxLoading),
            MaxVoltageError = all.Max(each => each.Ac.MaxVoltageError),
            Taps = [.. all.SelectMany(each => each.Ac.Taps).GroupBy(tap => tap.Name, WorstUse)],
        };

    private static TapUse WorstUse(string name, IEnumerable<TapUse> uses) =>
        new(
            name,
            uses.Min(use => use.MinPosition),
            uses.Max(use => use.MaxPosition),
            uses.Max(use => use.Moves),
            uses.Max(use => use.HoursAtEnd)
        );

    /// <summary>Null where no step has a live bus with a solution.</summary>
    public double? MinVoltage { get; internal init; }

    public double? MaxVoltage { get; internal init; }

    public double MaxLoading { get; internal init; }

    /// <summary>Over the weighted steps.</summary>
    public double LossKwh { get; internal init; }

    /// <summary>The largest difference between the optimiser's voltages and the exact ones; 0 where it models none.</summary>
    public double MaxVoltageError { get; internal init; }

    public IReadOnlyList<BusExtremes> Buses { get; internal init; } = [];

    public IReadOnlyList<BranchExtremes> Branches { get; internal init; } = [];

    public IReadOnlyList<TapUse> Taps { get; internal init; } = [];

    public IReadOnlyList<ShuntUse> Shunts { get; internal init; } = [];
}

/// <summary>
/// The positions that a controlled tap takes. Its moves, and its hours at an end of its range, are over the weighted steps.
/// </summary>
public sealed record TapUse
{
    internal TapUse(string name, int minPosition, int maxPosition, double moves, double hoursAtEnd) =>
        (Name, MinPosition, MaxPosition, Moves, HoursAtEnd) = (name, minPosition, maxPosition, moves, hoursAtEnd);

    public string Name { get; internal init; }

    public int MinPosition { get; internal init; }

    public int MaxPosition { get; internal init; }

    public double Moves { get; internal init; }

    public double HoursAtEnd { get; internal init; }
}

/// <summary>What a switched shunt does over the weighted steps.</summary>
public sealed record ShuntUse
{
    internal ShuntUse(string name, double hoursOn, double switchings) => (Name, HoursOn, Switchings) = (name, hoursOn, switchings);

    public string Name { get; internal init; }

    public double HoursOn { get; internal init; }

    public double Switchings { get; internal init; }
}

/// <summary>A bus's lowest and highest voltage, and when each occurs.</summary>
public sealed record BusExtremes
{
    internal BusExtremes(string name, double minVoltage, string minAt, double maxVoltage, string maxAt) =>
        (Name, MinVoltage, MinAt, MaxVoltage, MaxAt) = (name, minVoltage, minAt, maxVoltage, maxAt);

    public string Name { get; internal init; }

    public double MinVoltage { get; internal init; }

    public string MinAt { get; internal init; }

    public double MaxVoltage { get; internal init; }

    public string MaxAt { get; internal init; }
}

/// <summary>A branch's highest flow and when it occurs. <see cref="MaxLoading"/> is null without a rating.</summary>
public sealed record BranchExtremes
{
    internal BranchExtremes(string name, double maxKva, double? maxLoading, string maxAt, double lossKwh) =>
        (Name, MaxKva, MaxLoading, MaxAt, LossKwh) = (name, maxKva, maxLoading, maxAt, lossKwh);

    public string Name { get; internal init; }

    public double MaxKva { get; internal init; }

    public double? MaxLoading { get; internal init; }

    public string MaxAt { get; internal init; }

    public double LossKwh { get; internal init; }

    /// <summary>The highest flow while active power runs toward its <c>from</c> end.</summary>
    public double MaxReverseKva { get; internal init; }

    /// <summary>How long it is above its rating, over the weighted steps.</summary>
    public double OverloadedHours { get; internal init; }
}
