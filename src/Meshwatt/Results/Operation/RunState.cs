using System.Collections.ObjectModel;
using Meshwatt.Domain;
using NodaTime;

namespace Meshwatt.Results;

/// <summary>The state of a site between two steps: all that a run needs to go on from there.</summary>
internal sealed record RunState
{
    /// <summary>Each state that periods carry, under its name there.</summary>
    public IReadOnlyDictionary<string, double> Carried { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>By <see cref="NameOf"/>.</summary>
    public IReadOnlyDictionary<string, UnitState> Units { get; init; } = ReadOnlyDictionary<string, UnitState>.Empty;

    /// <summary>By <see cref="NameOf"/>, the hours that all the units together have run in this calendar year.</summary>
    public IReadOnlyDictionary<string, double> HoursRun { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The highest import of each meter, demand rule and billing period.</summary>
    public IReadOnlyList<PastPeak> Peaks { get; init; } = [];

    /// <summary>Names all the units of a technology at a node, or one of them, counted from 1.</summary>
    public static string NameOf(string node, string technology, int? unit = null) =>
        unit is null ? $"{node}.{technology}" : Invariant($"{node}.{technology}.unit{unit}");

    /// <summary>
    /// The name under which periods carry what a store holds above its <c>min_soc</c>, or with no node, the fuel on site.
    /// </summary>
    public static string StockOf(string node, string name) => $"{node}.{name}.stored";

    /// <summary>The name of the part of a stock that came from renewables.</summary>
    public static string RenewablePartOf(string stock) => $"{stock}_renewable";
}

/// <summary>Like units at one moment.</summary>
/// <param name="On">How many are running.</param>
internal sealed record UnitState(int On)
{
    /// <summary>Their output; null where it is not known.</summary>
    public double? Kw { get; init; }

    /// <summary>One for each running unit that is still within its minimum time.</summary>
    public IReadOnlyList<double> StartedHoursAgo { get; init; } = [];

    /// <summary>One for each idle unit that is still within its minimum time.</summary>
    public IReadOnlyList<double> StoppedHoursAgo { get; init; } = [];
}

/// <summary>A meter's highest import in the hours of one demand rule, which is counted from 0.</summary>
internal sealed record PastPeak(string Meter, int Rule, LocalDate Date, double Kw);
