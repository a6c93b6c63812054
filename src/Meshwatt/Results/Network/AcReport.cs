namespace Meshwatt.Results;

/// <summary>The exact AC power flow of every step. Voltages are per unit, and loadings are shares of the rating.</summary>
internal sealed record AcReport
{
    /// <summary>How far a voltage or a loading may pass its limit.</summary>
    public const double Tolerance = 1e-4;

    /// <summary>Broken limits, steps with no solution, and losses that the plan got wrong; each names the place and time.</summary>
    public required IReadOnlyList<string> Findings { get; init; }

    public bool Passed => Findings.Count == 0;

    /// <summary>The first finding that is not about a rating which the case asks to ignore.</summary>
    public string? Breach { get; init; }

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
            Taps =
            [
                .. all.SelectMany(each => each.Ac.Taps)
                    .GroupBy(
                        tap => tap.Name,
                        (name, uses) =>
                            new TapUse(
                                name,
                                uses.Min(use => use.MinPosition),
                                uses.Max(use => use.MaxPosition),
                                uses.Max(use => use.Moves),
                                uses.Max(use => use.HoursAtEnd)
                            )
                    ),
            ],
        };

    /// <summary>Null where no step has a live bus with a solution.</summary>
    public double? MinVoltage { get; init; }

    public double? MaxVoltage { get; init; }

    public double MaxLoading { get; init; }

    /// <summary>Over the weighted steps.</summary>
    public double LossKwh { get; init; }

    /// <summary>The largest difference between the optimiser's voltages and the exact ones; 0 where it models none.</summary>
    public double MaxVoltageError { get; init; }

    public IReadOnlyList<BusExtremes> Buses { get; init; } = [];

    public IReadOnlyList<BranchExtremes> Branches { get; init; } = [];

    public IReadOnlyList<TapUse> Taps { get; init; } = [];

    public IReadOnlyList<ShuntUse> Shunts { get; init; } = [];
}

/// <summary>The positions that a controlled tap takes. Its moves, and its hours at an end of its range, are over the weighted steps.</summary>
internal sealed record TapUse(string Name, int MinPosition, int MaxPosition, double Moves, double HoursAtEnd);

/// <summary>What a switched shunt does over the weighted steps.</summary>
internal sealed record ShuntUse(string Name, double HoursOn, double Switchings);

/// <summary>A bus's lowest and highest voltage, and when each occurs.</summary>
internal sealed record BusExtremes(string Name, double MinVoltage, string MinAt, double MaxVoltage, string MaxAt);

/// <summary>A branch's highest flow and when it occurs. <paramref name="MaxLoading"/> is null without a rating.</summary>
internal sealed record BranchExtremes(string Name, double MaxKva, double? MaxLoading, string MaxAt, double LossKwh)
{
    /// <summary>The highest flow while active power runs toward its <c>from</c> end.</summary>
    public double MaxReverseKva { get; init; }

    /// <summary>How long it is above its rating, over the weighted steps.</summary>
    public double OverloadedHours { get; init; }
}
