using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Sampling;
using Meshwatt.Studies.Stages;
using NodaTime;

namespace Meshwatt.Studies.Search;

/// <summary>A year in which a design is operated: one stage in one future.</summary>
/// <param name="Future">The future.</param>
/// <param name="Stage">The years that it stands for, with the case as it is planned in them.</param>
/// <param name="Schedule">The steps on which it is planned.</param>
internal sealed record OperatingYear(Future Future, Stage Stage, Schedule Schedule)
{
    /// <summary>The question that is asked of its model.</summary>
    public ModelSettings Settings { get; init; } = new();

    /// <summary>The dates that have joined the sampled days, because a design failed on them.</summary>
    public IReadOnlyList<LocalDate> AddedDays { get; init; } = [];

    public Site Site => Stage.Site;

    /// <summary>The case that its own model is built from.</summary>
    public Site ModelledSite => Future.IsExpansion ? OperatingSite.Of(Site) : Site;

    /// <inheritdoc cref="InWords"/>
    public string Where => InWords(Future.IsExpansion ? Stage.Year : null, Future.Scenario);

    /// <summary>Such as <c> in year 3 of scenario dry</c>; empty where a study has no other year.</summary>
    public static string InWords(int? year, string? scenario) =>
        (year, scenario) switch
        {
            (null, null) => "",
            (null, _) => $" in scenario {scenario}",
            (_, null) => Invariant($" in year {year}"),
            _ => Invariant($" in year {year} of scenario {scenario}"),
        };

    /// <summary>Whether a design that is made on its given days is then run through every step of the year.</summary>
    public bool IsReplayed(PlanOptions options) => Schedule.IsSampled && options.Replay;

    /// <summary>The year on the days that its case asks Meshwatt to pick, or else on typical days.</summary>
    public OperatingYear OnPickedDays()
    {
        var site = Site.Time.Days is DayChoice.Picked ? Site : Site with { Time = Site.Time with { Days = new DayChoice.Typical() } };
        return On(site) with { Schedule = ModelledDays.Picked(site, AddedDays) };
    }

    public OperatingYear On(Site site) => this with { Stage = Stage with { Site = site } };
}
