using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Futures;

namespace Meshwatt.Studies.Search;

/// <summary>All the years of a study as one problem. With one year, it is exactly that year's <see cref="SiteModel"/>.</summary>
internal sealed class PlanModel
{
    private readonly JointModel? joint;

    /// <param name="years">The study.</param>
    /// <param name="method">How it is to be solved.</param>
    /// <param name="budget">The time for building it.</param>
    public PlanModel(StudyYears years, SolveMethod method, Budget? budget = null)
    {
        Years = years;
        joint = new(method, budget);
        var shared = years.FutureCount > 1 ? new SharedDesign(joint.Problem) : null;
        var leastGoal = years.All.Count > 1 ? years.All[0].Settings.Objective.Goal : null;
        var modelled = leastGoal is null ? years : years.WithSettings(settings => settings with { Objective = Objective.Feasibility });
        Futures = [.. modelled.ByFuture.Select(future => new FutureModel(joint, future, shared, years.MayOverspend))];
        shared?.Tie(Futures.SelectMany(future => future.Decisions));
        if (years.Risk is { Weight: > 0 } risk)
        {
            var objective = new RiskObjective(Problem, risk);
            foreach (var future in Futures)
            {
                objective.Add(future.Future, future.Models, future.Purchases);
            }
        }

        if (leastGoal is not null)
        {
            WorstYear.Minimise(leastGoal, Models);
        }
    }

    /// <summary>Around a model of one year that has been built already, perhaps for a design that is partly given.</summary>
    public PlanModel(OperatingYear year, SiteModel model)
    {
        Years = new([year.On(model.Design.Site) with { Settings = model.Design.Settings }], null);
        Futures = [new(Years.All[0], model)];
    }

    public StudyYears Years { get; }

    public IReadOnlyList<FutureModel> Futures { get; }

    /// <summary>In the order of <see cref="StudyYears.All"/>.</summary>
    public IReadOnlyList<SiteModel> Models => [.. Futures.SelectMany(future => future.Models)];

    public Problem Problem => Futures[0].Models[0].Problem;

    /// <summary>Never <see cref="SolveMethod.Auto"/>.</summary>
    public SolveMethod Method => Futures[0].Models[0].Method;

    /// <summary>Whether its solutions may run a fraction of a unit that is switched on and off.</summary>
    public bool HasFractionalUnits =>
        Models.Any(model =>
            model.Design.Settings.Commitment is { } commitment
            && (commitment.IsRelaxed || model.Periods.Any(period => period.Operation.IsLoose))
        );

    public PlanOutcome Solve(SolveOptions options)
    {
        var outcome = SiteModel.Solve(Models, options);
        return new(this, outcome, outcome.Best is null ? null : new([.. Futures.Select(future => future.SolvedIn(outcome))]));
    }

    /// <summary>The problem, with each name led by its scenario and stage.</summary>
    public Problem Named()
    {
        joint?.PrefixNames();
        return Problem;
    }
}
