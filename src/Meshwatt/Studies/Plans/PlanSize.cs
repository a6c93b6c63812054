using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Search;

namespace Meshwatt.Studies.Plans;

/// <summary>How large a plan's model is, and whether it fits in the memory.</summary>
internal static class PlanSize
{
    /// <summary>A model with more constraints and variables takes seconds to build, so it is not built only to be counted.</summary>
    private const int MostCounted = 3_000_000;

    public static ModelSize Of(FutureSet futures, PlanOptions options)
    {
        var years = StudyYears.Of(futures, options);
        var most = AtMost(years);
        if (most > MostCounted || !ModelSize.SurelyFits(most))
        {
            var estimate = Estimate(years, options);
            if (estimate.Rows + estimate.Columns > MostCounted || !estimate.Fits)
            {
                return estimate;
            }
        }

        // A payback limit has as many rows against any baseline, and the sample's is the soonest solved.
        var searched = Searched(years, options);
        var hasPayback = years.All.Any(year => year.Site.Goals.MaxPaybackYears is not null);
        var baselines = hasPayback ? BaselineStudy.RunAll(SampledIfAsked(searched), new(options, null, default)) : [];
        var model = new PlanModel(BaselineStudy.Against(searched, baselines), options.Method);
        var (problem, steps) = (model.Problem, searched.All[0].Schedule.Steps.Count);
        var integers = problem.Shared.Columns.Count(column => column.IsInteger);
        return new(steps, problem.Blocks.Count, problem.RowCount, problem.ColumnCount, integers, model.Method);
    }

    /// <summary>How the model would be solved, without building it. Its first year settles that for all.</summary>
    public static SolveMethod MethodOf(FutureSet futures, PlanOptions options)
    {
        var first = Searched(StudyYears.Of(futures, options), options).All[0];
        return SiteModel.Estimate(first.ModelledSite, first.Schedule, options.Method, new()).Method;
    }

    /// <summary>The years of the model that a study proves, or that a screening searches.</summary>
    public static StudyYears Searched(StudyYears years, PlanOptions options) => options.SampleOnly ? years.OnSample() : years;

    /// <summary>Refuses a plan that cannot fit before any time is spent on its baseline, which is smaller.</summary>
    /// <exception cref="NoPlanException">It does not fit.</exception>
    public static void RequireMemory(StudyYears years, PlanOptions options)
    {
        if (!ModelSize.SurelyFits(AtMost(years)))
        {
            Estimate(years, options).RequireMemory(isPlan: true);
        }
    }

    private static StudyYears SampledIfAsked(StudyYears years) =>
        years.With(year => year.Site.Time.Days is DayChoice.Picked ? year.OnPickedDays() : year);

    private static double AtMost(StudyYears years) => years.All.Sum(year => ModelSize.AtMost(year.Site, year.Site.Timeline.Steps));

    private static ModelSize Estimate(StudyYears years, PlanOptions options)
    {
        var plan = Searched(years, options)
            .All.Select(year => SiteModel.Estimate(year.ModelledSite, year.Schedule, options.Method, new()))
            .Aggregate((sum, next) => sum.Plus(next));
        if (!options.SampleOnly && !years.All[0].IsReplayed(options))
        {
            return plan;
        }

        // Whatever is bought makes the year's model larger than this.
        var site = years.All[0].ModelledSite;
        return plan with { Year = SiteModel.Estimate(site, Schedule.Year(site.Timeline), SolveMethod.Auto, new() { FixedSizes = [] }) };
    }
}
