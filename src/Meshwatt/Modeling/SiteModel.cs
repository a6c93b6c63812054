using Meshwatt.Domain;
using Meshwatt.Modeling.Commitment;
using Meshwatt.Modeling.Contingencies.Cuts;
using Meshwatt.Modeling.Covers;
using Meshwatt.Modeling.Demand;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Networks;
using Meshwatt.Modeling.Tariffs;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Optimization.Mip;
using Meshwatt.Optimization.Solving;
using Meshwatt.PowerFlow.Checking;

namespace Meshwatt.Modeling;

/// <summary>A site over a schedule as an optimisation problem: one design, and a period for each block of steps.</summary>
internal sealed class SiteModel
{
    private readonly List<Period> periods = [];
    private readonly AcCheck? acCheck;
    private readonly Meters meters;
    private readonly LoadCovers covers;
    private readonly BlockPartition partition;
    private readonly bool isComplete;

    /// <summary>Builds as much as the <paramref name="budget"/> has time for. A model that is cut short is never solved.</summary>
    /// <exception cref="NoPlanException">It would not fit in the memory.</exception>
    public SiteModel(
        Site site,
        Schedule schedule,
        SolveMethod method,
        ModelSettings settings,
        ModelPart? part = null,
        Budget? budget = null
    )
        : this(DesignOf(site, schedule, settings, part), method)
    {
        isComplete = Interruptible.Try(budget ?? Budget.Unlimited, () =>
        {
            if (!ModelSize.SurelyFits(ModelSize.AtMost(site, schedule.Steps.Count)))
            {
                var spare = new SiteModel(new(site, schedule, Valuations.Of(site), Design.Settings), method);
                spare.Sample().RequireMemory(schedule.ReportsYear);
            }

            Build(part);
        });
    }

    private SiteModel(Design design, SolveMethod method)
    {
        Design = design;
        UnitCuts.NarrowSizes(design);
        acCheck = design.Settings.Omits(Omissions.AcCheck) ? null : new(design.Site);
        meters = new(design);
        covers = new(design);
        partition = new(design, method);
    }

    public Design Design { get; }

    public Problem Problem => Design.Problem;

    /// <summary>Never <see cref="SolveMethod.Auto"/>.</summary>
    public SolveMethod Method => partition.Method;

    public IReadOnlyList<Period> Periods => periods;

    public IReadOnlyList<YearlyLimit> Goals { get; private set; } = [];

    /// <summary>Null where no goal and no cost depends on a failure.</summary>
    public ContingencyGoals? Contingencies { get; private set; }

    /// <summary>The size that a model would have, without building it.</summary>
    public static ModelSize Estimate(Site site, Schedule schedule, SolveMethod method, ModelSettings settings) =>
        new SiteModel(DesignOf(site, schedule, settings, null), method).Sample();

    /// <summary>Solves the problem that the models share.</summary>
    public static Outcome Solve(IReadOnlyList<SiteModel> models, SolveOptions options)
    {
        if (!models.All(model => model.isComplete))
        {
            return new(Termination.Stopped, null, double.NegativeInfinity);
        }

        var first = models[0];
        var outcome =
            first.Method != SolveMethod.Whole ? DecomposedSolver.Solve(first.Problem, options)
            : first.Design.Settings.Commitment is { IsExact: true }
                ? SurrogateSolver.Solve(
                    first.Problem,
                    models.SelectMany(model => model.periods).Select(period => period.NetworkVariables),
                    options
                )
            : first.Design is { Reduction: not null, Schedule.ReportsYear: false } ? CoarseCurveSolver.Solve(first.Problem, options)
            : MonolithicSolver.Solve(first.Problem, options);
        foreach (var model in models)
        {
            model.Contingencies?.Release();
        }

        return outcome;
    }

    public Outcome Solve(SolveOptions options) => Solve([this], options);

    private static Design DesignOf(Site site, Schedule schedule, ModelSettings settings, ModelPart? part) =>
        new(site, schedule, Valuations.Of(site), Thermostats.Set(site, schedule, settings), part);

    /// <summary>Builds the steps up to the first midnight that is half a day away, and scales their size to the schedule.</summary>
    private ModelSize Sample()
    {
        var (schedule, stretch) = (Design.Schedule, Design.Schedule.Stretches[0]);
        var steps = schedule
            .Timeline.Days.Select(day => day.First + day.Count - stretch.First)
            .Where(count => count * schedule.Timeline.StepHours >= 12)
            .Append(stretch.Count)
            .Min();
        var (block, times) = (Operate(new(Design, stretch, 0, steps, 0)).Block, (double)schedule.Steps.Count / steps);
        var (rows, columns) = ((long)(times * block.Model.Rows.Count), (long)(times * (block.Model.Columns.Count - block.Copies.Count)));
        var integers = Problem.Shared.Columns.Count(column => column.IsInteger);
        return new(schedule.Steps.Count, partition.Blocks.Count, rows, columns, integers, Method) { IsEstimate = true };
    }

    private void Build(ModelPart? part)
    {
        var firstStep = 0;
        foreach (var (stretch, offset, steps) in partition.Blocks)
        {
            periods.Add(Operate(new(Design, stretch, offset, steps, firstStep)));
            firstStep += steps;
        }

        meters.Close();
        DesignLimits.Require(Design, periods);
        RunningHours.Limit(Design, periods);
        Islanding.Pay(Design, periods, part);
        Goals = [.. GoalEquations.Require(Design, periods), .. MoneyGoals.Require(Design, periods)];
        Contingencies = ContingencyGoals.Of(Design, periods);
        Goals = [.. Goals, .. MoneyGoals.RequirePayback(Design, periods)];
    }

    private Period Operate(Period period)
    {
        PeriodBuilder.Build(period, meters, acCheck);
        covers.Require(period);
        return period;
    }
}
