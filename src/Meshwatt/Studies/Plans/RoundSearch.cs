using Meshwatt.Modeling;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Solving;

namespace Meshwatt.Studies.Plans;

/// <summary>The search of one round: the baselines on its days, a design to start from, and the plan.</summary>
/// <param name="solver">The study's options and clock.</param>
/// <param name="firstSizes">Sizes from which the first round of a plan of one year starts, if any are known.</param>
internal sealed class RoundSearch(Solver solver, IReadOnlyList<PlannedSize> firstSizes)
{
    /// <param name="years">The days and tightened goals of each year.</param>
    /// <param name="last">The round before, whose plan is a good start.</param>
    /// <param name="share">The share of the remaining time that the plan may take, once the baselines are solved.</param>
    public Round Run(StudyYears years, Round? last, Func<double> share)
    {
        var baselines = last?.Years.HasDaysOf(years) == true ? last.Baselines : BaselineStudy.RunAll(years, solver);
        var measured = BaselineStudy.Against(years, baselines);
        var started = last is null ? FirstStart(measured) : measured.StartingFrom(last.Plan.Years);
        var asked = started.With(year => year with { Settings = year.Settings with { KeepsCuts = year.Schedule.IsSampled } });
        var found = PaybackSearch.Solve(solver, "plan", asked, share());

        // Buying nothing more than the baseline does is a plan too.
        var plans = new[] { found.Plan, BaselineStudy.AsPlan(baselines, asked) }.OfType<SolvedPlan>();
        var best = plans.MinBy(plan => (PaybackSearch.IsLate(plan, asked), plan.ObjectiveIn(asked)));
        return new(asked, found with { Plan = best }, baselines);
    }

    private StudyYears FirstStart(StudyYears years)
    {
        if (!years.IsOneYear)
        {
            return years;
        }

        var only = years.All[0];
        var start =
            firstSizes.Count > 0 ? new WarmStart(firstSizes) : new(FirstDesign.For(only.Site, only.Schedule, solver), IsRough: true);
        return years.WithSettings(settings => settings with { WarmStart = start });
    }
}
