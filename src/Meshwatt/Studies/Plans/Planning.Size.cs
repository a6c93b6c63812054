using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Studies.Stages;
using NodaTime;

namespace Meshwatt.Studies.Plans;

internal sealed partial class Planning
{
    /// <summary>A model with more rows and columns takes seconds to build, so it is not built only to be counted.</summary>
    private const int MostCounted = 3_000_000;

    public static ModelSize Measure(Site site, PlanOptions options)
    {
        var sites = ModelledIn(site, options);
        if (
            AtMost(sites) is var most
            && (most > MostCounted || !ModelSize.SurelyFits(most))
            && Estimate(sites, options) is var size
            && (size.Rows + size.Columns > MostCounted || !size.Fits)
        )
        {
            return size;
        }

        var model = ModelOf(site, options, options.Method);
        var (problem, steps) = (model.Problem, model.Design.Schedule.Steps.Count);
        var integers = problem.Shared.Columns.Count(column => column.IsInteger);
        return new(steps, problem.Blocks.Count, problem.RowCount, problem.ColumnCount, integers, model.Method);
    }

    /// <summary>Refuses a plan that cannot fit before any time is spent on its baseline, which is smaller.</summary>
    private static void RequireMemory(IEnumerable<Site> cases, PlanOptions options)
    {
        List<Site> sites = [.. cases.SelectMany(site => ModelledIn(site, options))];
        if (!ModelSize.SurelyFits(AtMost(sites)))
        {
            Estimate(sites, options).RequireMemory(isPlan: true);
        }
    }

    private static List<Site> ModelledIn(Site site, PlanOptions options) =>
        site.Stages.Count > 0 ? [.. site.Stages.Select(stage => OperatingSite.Of(Prepare(stage.Site, options)))] : [Prepare(site, options)];

    private static double AtMost(List<Site> sites) => sites.Sum(site => ModelSize.AtMost(site, site.Timeline.Steps));

    private static ModelSize Estimate(List<Site> sites, PlanOptions options)
    {
        var schedules = sites.ConvertAll(site => ScheduleOf(site, new HashSet<LocalDate>()));
        var plan = sites
            .Zip(schedules, (site, days) => SiteModel.Estimate(site, days, options.Method, new()))
            .Aggregate((sum, next) => sum.Plus(next));

        // Whatever is bought makes the year's model larger than this.
        var first = sites[0];
        return schedules[0].IsSampled && (first.Time.Days is DayChoice.Picked || options.Replay)
            ? plan with
            {
                Year = SiteModel.Estimate(first, Schedule.Year(first.Timeline), SolveMethod.Auto, new() { FixedSizes = [] }),
            }
            : plan;
    }
}
