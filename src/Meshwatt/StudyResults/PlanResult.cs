using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>A plan: what to build, what it costs in a year, how it runs, and how far it can be trusted. It never changes.</summary>
public sealed record PlanResult : StudyResult, IOperationResult
{
    internal PlanResult(Site site, Proof proof, Costs cost, EnergyTotals energy, Supply supply, AcReport acFlow, BaselineReport baseline)
        : base(site) => (Proof, Cost, Energy, Supply, AcFlow, Baseline) = (proof, cost, energy, supply, acFlow, baseline);

    /// <summary>How far the plan can be relied on.</summary>
    public PlanStatus Status => Verdicts.Status(Proof, FailedChecks);

    /// <summary>Whether the plan passes every check, and is proved to be within the gap that was asked for.</summary>
    public bool IsOptimal => Status == PlanStatus.Optimal;

    /// <summary>Why the plan must not be built as it is; empty unless its status is <see cref="PlanStatus.FailsChecks"/>.</summary>
    public IReadOnlyList<string> FailedChecks => Verdicts.FailedChecks(this);

    /// <summary>How close to the optimum it provably is, and why the search ended.</summary>
    public Proof Proof { get; internal init; }

    /// <summary>(cost − bound)/|cost|; null without a bound.</summary>
    public double? Gap => Proof.Gap;

    /// <summary>No plan costs less than this in a year; null if the search ended before it proved a bound.</summary>
    public double? Bound => Proof.Bound;

    /// <summary>The yearly cost by category, or for an expansion its present value.</summary>
    public Costs Cost { get; internal init; }

    /// <summary>The yearly cost, annualised capital included.</summary>
    public double TotalCost => Cost.Total;

    /// <summary>
    /// The parts of <see cref="TotalCost"/> under their names in <c>result.json</c>, such as <c>capital</c>. Earnings are negative.
    /// </summary>
    public IReadOnlyDictionary<string, double> Costs =>
        Enum.GetValues<CostCategory>().ToDictionary(category => ResultFormat.Word(category), category => Cost[category]).AsReadOnly();

    /// <summary>The site without the plan.</summary>
    public BaselineReport Baseline { get; internal init; }

    /// <summary>The baseline's yearly cost less the plan's; null where there is no baseline.</summary>
    public double? Saving => Baseline.Cost?.Total - Cost.Total;

    /// <summary>All equipment, existing or candidate, also at size 0.</summary>
    public IReadOnlyList<PlannedSize> Sizes { get; internal init; } = [];

    /// <summary>What is bought besides new equipment.</summary>
    public IReadOnlyList<Outlay> Purchases { get; internal init; } = [];

    /// <summary>What is bought at the start, or at the start of any stage.</summary>
    public double Investment =>
        Stages.Count > 0
            ? Stages.Sum(stage => stage.Investment)
            : Sizes.Sum(size => size.Investment) + Purchases.Where(outlay => outlay.Start == 0).Sum(outlay => outlay.Price);

    /// <summary>The plan as an investment; null for a shared design, each of whose <see cref="Futures"/> has its own.</summary>
    public FinanceReport? Finance { get; internal init; }

    /// <summary>Imports, exports, losses and fuel in a year.</summary>
    public EnergyTotals Energy { get; internal init; }

    /// <summary>Renewables, fuels and the load that is served.</summary>
    public Supply Supply { get; internal init; }

    /// <summary>The emissions from fuels and imports in a year, in kg.</summary>
    public double Co2Kg { get; internal init; }

    /// <summary>Null where the case gives no factor for SO₂ or NOx.</summary>
    public Pollution? Pollution =>
        Futures.Count > 0
            ? Pollution.Mean([.. Futures.Select(future => (future.Weight, future.Run.Pollution))])
            : Pollution.In(Site, Operation);

    /// <summary>Null without flexible demand.</summary>
    public DemandReport? Demand { get; internal init; }

    /// <summary>Null where the case asks for no reserve.</summary>
    public ReserveReport? Reserve { get; internal init; }

    /// <summary>One for each meter. Together they are the energy, demand, fixed and export costs at today's prices.</summary>
    public IReadOnlyList<MeterBill> Bills { get; internal init; } = [];

    /// <summary>
    /// How much more the loads pay for demand at their files' own step than at the study's; null where the files are no finer.
    /// </summary>
    public double? HiddenDemandCharge { get; internal init; }

    /// <summary>
    /// How the site runs; null for a design that several scenarios share, each of whose <see cref="Futures"/> has its own.
    /// </summary>
    public Dispatch? Operation { get; internal init; }

    /// <summary>The steps that were modelled.</summary>
    public IReadOnlyList<PlanStep> Steps => Operation is null ? [] : PlanStep.Of(Operation.Schedule);

    /// <summary>The traces in the order of <c>dispatch.csv</c>.</summary>
    public IReadOnlyList<DispatchColumn> Columns => DispatchColumns.Of(Site, Sizes, Operation);

    /// <summary>
    /// A value for each of <see cref="Steps"/>, under the column names of <c>dispatch.csv</c>, such as <c>hotel.battery.stored_kwh</c>.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> Dispatch => DispatchColumns.ByName(this, () => Columns);

    /// <summary>Balances, limits and costs, recomputed without the optimiser. A result that fails must not be used.</summary>
    public PlanCheck Audit { get; internal init; } = PlanCheck.NotMade;

    /// <summary>The exact AC power flow of every modelled step.</summary>
    public AcReport AcFlow { get; internal init; }

    /// <summary>
    /// The verdict of the exact AC power flow on every modelled step, and on the whole year where the design was run through it.
    /// </summary>
    public PlanCheck Ac => Verdicts.Ac(this);

    /// <summary>The replay of a design made on given days, or the plan's own figures where Meshwatt picks the days; else null.</summary>
    public YearReport? Year { get; internal init; }

    /// <summary>The days on which the search began; null where it sampled none.</summary>
    public SampleReport? Sample { get; internal init; }

    /// <summary>What a design made on given days fails to do in its replay, each as a clause.</summary>
    public IReadOnlyList<string> MissedInYear { get; internal init; } = [];

    /// <summary>Null without <c>goals.island_hours</c>.</summary>
    public SurvivalReport? Survival { get; internal init; }

    /// <summary>Null where the case has no failure to study.</summary>
    public ReliabilityReport? Reliability { get; internal init; }

    /// <summary>Each goal, and how the plan stands to it.</summary>
    public IReadOnlyList<GoalReport> Goals { get; internal init; } = [];

    /// <summary>The goals of the whole, and of each stage, in each future.</summary>
    public IEnumerable<(string? Scenario, StageResult? Stage, GoalReport Goal)> AllGoals =>
        Futures.Count > 0
            ? Futures.SelectMany(future => future.Run.AllGoals.Select(each => each with { Scenario = future.Name }))
            :
            [
                .. Goals.Select(goal => ((string?)null, (StageResult?)null, goal)),
                .. Stages.SelectMany(stage => stage.Goals.Select(goal => ((string?)null, (StageResult?)stage, goal))),
            ];

    /// <summary>Null where the plan was not explained.</summary>
    public WhyReport? Why { get; internal init; }

    /// <summary>Empty unless the plan is an expansion. Its sizes, dispatch and bills are then the last stage's.</summary>
    public IReadOnlyList<StageResult> Stages { get; internal init; } = [];

    /// <summary>Empty but for a design that several scenarios share.</summary>
    public IReadOnlyList<FutureResult> Futures { get; internal init; } = [];

    /// <summary>For a shared design: itself first, then the designs that it is measured against.</summary>
    public IReadOnlyList<TriedDesign> Designs { get; internal init; } = [];

    /// <summary>Whether the other <see cref="Designs"/> and each future's own were chosen on sampled days, so that better may exist.</summary>
    public bool AreRivalsSampled { get; internal init; }

    /// <summary>Where it is given, the proof is for its objective and not for the expected cost.</summary>
    public Risk? Risk { get; internal init; }

    /// <summary>The years that were operated: one for each stage of each future, or else its own.</summary>
    public IReadOnlyList<PlanResult> Runs => [.. Parts.SelectMany(part => part.Plan.Runs).DefaultIfEmpty(this)];

    /// <summary>Whether the days of a file stand for the others, in any stage or future.</summary>
    public bool IsSampled => Runs.Any(run => run.SamplesDays);

    /// <summary>Whether a design made on given days has no run through the whole year, in any stage or future.</summary>
    public bool LacksYear => Runs.Any(run => run is { SamplesDays: true, Year: null });

    /// <summary>What looks doubtful in the case or the plan.</summary>
    public new IReadOnlyList<string> Warnings => base.Warnings;

    /// <summary>What the plan hands to an outage: from its run through the whole year, where it has one.</summary>
    internal PlannedState? State { get; init; }

    /// <summary>Its futures, or else its stages, each with the words that name it.</summary>
    internal IEnumerable<(string Name, PlanResult Plan)> Parts =>
        Futures.Count > 0
            ? Futures.Select(future => (future.Name, future.Run))
            : Stages.Select(stage => (Invariant($"year {stage.Stage.Year}"), stage.Run));

    private bool SamplesDays => Operation?.Schedule is { IsSampled: true, ReportsYear: true };

    /// <summary>The size of one technology at one node.</summary>
    /// <exception cref="KeyNotFoundException">The node neither has that technology nor lists it as a candidate.</exception>
    public PlannedSize Size(string node, string technology) =>
        Sizes.FirstOrDefault(size => size.Node == node && size.Technology == technology)
        ?? throw new KeyNotFoundException($"The case has no '{technology}' at '{node}', existing or candidate.");

    /// <summary>The text of <c>result.json</c>.</summary>
    public new string ToJson() => base.ToJson();
}
