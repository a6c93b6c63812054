using Meshwatt.Domain;
using Meshwatt.Modeling;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Studies.Stages;

/// <summary>An expansion as one problem: a model of a year for each stage, and the purchases that lead from each to the next.</summary>
internal sealed class StagedModel
{
    private readonly Investments investments;

    public StagedModel(IReadOnlyList<StageTrial> trials, SolveMethod method, Budget? time = null)
    {
        var (values, settings) = (new PresentValues(trials[0].Stage.Site.Finance, trials[^1].Stage.LastYear), trials[0].Settings);
        Joint = new(method, time);
        investments = new(Joint.Problem);
        Design? before = null;
        foreach (var (stage, schedule, asked) in trials)
        {
            var weights = Enum.GetValues<CostCategory>()
                .ToDictionary(category => category, category => category == CostCategory.Capital ? 0 : values.Of(stage, category));
            var design = Joint
                .Add(
                    Invariant($"year{stage.Year}"),
                    OperatingSite.Of(stage.Site),
                    schedule,
                    asked,
                    category => weights[category],
                    asset => investments.Age(stage, asset)
                )
                .Design;
            investments.Add(stage, design, before);
            before = design;
        }

        Joint.Problem.Minimise(settings.Objective.CountsCosts ? Linear.Sum(investments.All.Select(values.Of)) : 0);
        Budgets =
        [
            .. trials
                .Select(trial => trial.Stage)
                .Where(stage => stage.Site.Goals.MaxCapital is not null)
                .Select(stage => (stage, Budget(stage, trials[0].MayOverspend))),
        ];
    }

    public JointModel Joint { get; }

    /// <summary>How far each stage with a budget is above it, where it may be.</summary>
    public IReadOnlyList<(Stage Stage, Linear Excess)> Budgets { get; }

    public IReadOnlyList<Build> BuildsIn(Solution solution) => investments.In(solution);

    private Linear Budget(Stage stage, bool mayOverspend)
    {
        var (problem, most) = (Joint.Problem, stage.Site.Goals.MaxCapital!.Value);
        var family = new NamedGroup(Invariant($"year{stage.Year}.max_capital"), "goals.max_capital");
        var excess = mayOverspend ? problem.Variable(family, new(SharedRole.Auxiliary, Math.Max(1, most))) : 0;
        problem.Minimise(excess);
        problem.Require(
            family,
            Linear.Sum(investments.All.Where(each => each.Start == stage.Start).Select(each => each.Price)) - excess <= most
        );
        return excess;
    }
}

/// <summary>A stage, the steps on which it is planned, and the question that is asked of it.</summary>
internal sealed record StageTrial(Stage Stage, Schedule Schedule, ModelSettings Settings)
{
    /// <summary>Lets budgets be passed, at a penalty of 1, to find out by how much they fall short.</summary>
    public bool MayOverspend { get; init; }
}
