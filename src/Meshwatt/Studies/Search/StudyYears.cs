using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Sampling;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Search;

/// <summary>All the years that one plan must serve: every stage of every future. An ordinary plan has one.</summary>
/// <param name="All">Future by future, and within each stage by stage.</param>
/// <param name="Risk">How much the dearest futures count.</param>
internal sealed record StudyYears(IReadOnlyList<OperatingYear> All, Risk? Risk)
{
    /// <summary>Lets the stages pass their budgets, at a penalty of 1, to find out by how much those fall short.</summary>
    public bool MayOverspend { get; init; }

    public bool IsExpansion => All[0].Future.IsExpansion;

    /// <summary>Whether it has neither stages nor further futures, so that one site's model is all of it.</summary>
    public bool IsOneYear => All.Count == 1 && !IsExpansion;

    public int StageCount => All[0].Future.Stages.Count;

    public int FutureCount => All.Count / StageCount;

    public IReadOnlyList<IReadOnlyList<OperatingYear>> ByFuture => [.. All.Chunk(StageCount)];

    public IEnumerable<Future> Futures => ByFuture.Select(years => years[0].Future);

    /// <summary>The years of a study, each on all its steps or on the days of its file.</summary>
    public static StudyYears Of(FutureSet futures, PlanOptions options)
    {
        var years =
            from future in futures.Futures
            from stage in future.Stages
            let site = AsPlanned(stage.Site, options)
            select new OperatingYear(future, stage with { Site = site }, ModelledDays.Of(site));
        return new([.. years], futures.Risk);
    }

    /// <summary>The years of one future, where that is sure to come.</summary>
    public static StudyYears Alone(IEnumerable<OperatingYear> future) =>
        new([.. future.Select(year => year with { Future = year.Future.Certain })], null);

    public StudyYears With(Func<OperatingYear, OperatingYear> change) => this with { All = [.. All.Select(change)] };

    public StudyYears WithSettings(Func<ModelSettings, ModelSettings> change) =>
        With(year => year with { Settings = change(year.Settings) });

    /// <summary>The same years on days that Meshwatt picks, but for those whose days are given.</summary>
    public StudyYears OnSample() =>
        With(year => year.Site.Time.Days is DayChoice.Given ? year with { Schedule = ModelledDays.Of(year.Site) } : year.OnPickedDays());

    public StudyYears OnEveryDay() => With(year => year with { Schedule = Schedule.Year(year.Site.Timeline) });

    /// <summary>The same years, with the search starting from all that a plan decides in each.</summary>
    public StudyYears StartingFrom(SolvedPlan plan) =>
        StartingFrom(
            from future in plan.Futures
            from year in future.Years
            select new WarmStart(future.SizesIn(year)) { Branches = year.Readout.Branches }
        );

    public StudyYears StartingFrom(IEnumerable<WarmStart> starts)
    {
        static OperatingYear Started(OperatingYear year, WarmStart start) =>
            year with
            {
                Settings = year.Settings with { WarmStart = start },
            };
        return this with { All = [.. All.Zip(starts, Started)] };
    }

    private static Site AsPlanned(Site site, PlanOptions options)
    {
        site = site.Goals.IslandAllYear ? AllYearIsland.Of(site) : site;
        return options.SingleNode ? OneNode.Collapse(NoiseLimit.AsCandidateLimits(site)) : site;
    }
}
