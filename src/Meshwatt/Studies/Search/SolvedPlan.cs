using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Search;

/// <summary>One design, or one schedule of purchases, and how it runs in every year of a study.</summary>
/// <param name="Futures">In the order of the study's.</param>
internal sealed record SolvedPlan(IReadOnlyList<SolvedFuture> Futures)
{
    /// <summary>In the order of <see cref="StudyYears.All"/>.</summary>
    public IEnumerable<SolvedYear> Years => Futures.SelectMany(future => future.Years);

    /// <summary>Each future's probability and cost.</summary>
    public List<(double Probability, double Cost)> CostsIn(StudyYears study) =>
        [.. study.Futures.Zip(Futures, (future, plan) => (future.Probability, plan.Cost.Total))];

    /// <summary>What the study minimises.</summary>
    public double ObjectiveIn(StudyYears study) => study.Risk?.Objective(CostsIn(study)) ?? Risk.Mean(CostsIn(study));

    public bool KeepsBudgetsOf(StudyYears study) => Futures.Zip(study.ByFuture).All(pair => pair.First.KeepsBudgetsOf(pair.Second));
}

/// <summary>A study's model, how its search ended, and the best plan if there is one.</summary>
internal sealed record PlanOutcome(PlanModel Model, Outcome Outcome, SolvedPlan? Plan)
{
    /// <summary>Whether the model has each ageing machine as it is in its weakest year.</summary>
    public bool IsAtWeakest { get; init; }

    /// <summary>Whether the plan's dispatch already has whole units and exact interruption costs.</summary>
    public bool IsOperated { get; init; }

    /// <summary>Where the search had a design but there is no plan, the year in which that design could not be run.</summary>
    public OperatingYear? FailedYear { get; init; }

    /// <summary>Whether the payback limit had to be imposed.</summary>
    public bool HasPaybackLimit { get; init; }

    /// <summary>What <see cref="Solving.Solver"/> has found for a study of one year.</summary>
    public static PlanOutcome Of(OperatingYear year, Solved solved)
    {
        var future = solved.Readout is { } readout ? new SolvedFuture([new(year.Stage, year.Site, readout)], null) : null;
        return new(new(year, solved.Model), solved.Outcome, future is null ? null : new([future])) { IsOperated = true };
    }

    /// <summary>The same plan of a narrower model, with the bound of the whole one.</summary>
    public PlanOutcome Under(double bound, double cost, double gap, bool isStopped)
    {
        var termination = Solved.TerminationOf(cost, bound, gap, isStopped || Outcome.Termination == Termination.Stopped);
        return this with { Outcome = Outcome with { Termination = termination, Bound = bound } };
    }
}
