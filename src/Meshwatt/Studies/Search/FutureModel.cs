using Meshwatt.Modeling;
using Meshwatt.Modeling.Limits;
using Meshwatt.Modeling.Valuation;
using Meshwatt.Optimization;
using Meshwatt.Results;
using Meshwatt.Studies.Futures;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Search;

/// <summary>
/// One future in a study's problem: a model of each of its years and, in an expansion, the purchases from each to the next.
/// </summary>
internal sealed class FutureModel
{
    private readonly List<SiteModel> models = [];
    private readonly List<YearlyLimit?> budgets = [];
    private YearlyLimit? payback;

    /// <param name="joint">Takes the models.</param>
    /// <param name="years">The future's years.</param>
    /// <param name="shared">Null where the study has no other future.</param>
    /// <param name="mayOverspend">See <see cref="StudyYears.MayOverspend"/>.</param>
    public FutureModel(JointModel joint, IReadOnlyList<OperatingYear> years, SharedDesign? shared, bool mayOverspend)
    {
        Years = years;
        Investments = Future.IsExpansion ? new(joint.Problem) : null;
        var scenario = Future.Scenario is null ? "" : $"{Future.Scenario}.";
        foreach (var year in years)
        {
            joint.Under(scenario + StagePrefix(year), () => Add(joint, year, shared));
        }

        if (Investments is not { } investments)
        {
            budgets.Add(BudgetOf(models[0]));
            return;
        }

        joint.Problem.Minimise(years[0].Settings.Objective.CountsCosts ? Purchases : 0);
        foreach (var year in years)
        {
            var spent = investments.SpentIn(year.Stage);
            joint.Under(scenario + StagePrefix(year), () =>
                budgets.Add(ExpansionGoals.Budget(joint.Problem, year.Stage, spent, mayOverspend))
            );
        }

        if (years[0] is { Site.Goals.MaxPaybackYears: { } limit, Settings.Baseline.Accounts: { } baseline })
        {
            joint.Under(scenario, () =>
                payback = ExpansionGoals.PayBack([.. years.Select(year => year.Stage).Zip(models)], investments, limit, baseline)
            );
        }
    }

    /// <summary>Around a model of one year that has been built already.</summary>
    public FutureModel(OperatingYear year, SiteModel model)
    {
        Years = [year];
        models.Add(model);
        budgets.Add(BudgetOf(model));
    }

    public Future Future => Years[0].Future;

    public IReadOnlyList<OperatingYear> Years { get; }

    /// <summary>One for each of <see cref="Years"/>.</summary>
    public IReadOnlyList<SiteModel> Models => models;

    /// <summary>Null without an expansion.</summary>
    public Investments? Investments { get; }

    /// <summary>The <c>max_capital</c> of each of <see cref="Years"/>, where it has one.</summary>
    public IReadOnlyList<YearlyLimit?> Budgets => budgets;

    /// <summary>Its <c>max_payback_years</c>, where the model imposes that.</summary>
    public YearlyLimit? Payback => payback ?? models[0].Goals.FirstOrDefault(goal => goal.Key == MoneyGoals.Payback);

    /// <summary>What an expansion's purchases count for in the expected cost. A plan of one year pays for its own in its model.</summary>
    public Linear Purchases => Future.Probability * Linear.Sum(Investments?.All.Select(each => ValueOf(each.Acquisition)) ?? []);

    /// <summary>What it decides to buy, under names that are the same in every future.</summary>
    public IEnumerable<(string Name, Linear Value)> Decisions =>
        from each in Years.Zip(models)
        from decision in SharedDesign.DecisionsOf(each.Second.Design).Concat(Investments?.DecisionsIn(each.First.Stage) ?? [])
        select (StagePrefix(each.First) + decision.Name, decision.Value);

    private PresentValues PresentValues => new(Years[0].Site.Finance, Years[^1].Stage.LastYear);

    /// <summary>What a purchase adds to this future's cost.</summary>
    public Linear ValueOf(Acquisition purchase) =>
        Future.IsExpansion ? PresentValues.Of(purchase) : models[0].Design.Valuation.Of(purchase);

    /// <summary>This future's part of a search's best solution.</summary>
    public SolvedFuture SolvedIn(Outcome outcome)
    {
        if (Investments is null)
        {
            return new([new(Years[0].Stage, Years[0].Site, ReadoutOf(0, outcome))], null);
        }

        var schedule = PurchaseSchedule.Of([.. Years.Select(year => year.Stage)], Investments, outcome.Best!);
        return new([.. Years.Select((year, i) => SolvedYear.OfStage(year.Stage, ReadoutOf(i, outcome), schedule))], schedule);
    }

    private static string StagePrefix(OperatingYear year) => year.Future.IsExpansion ? Invariant($"year{year.Stage.Year}.") : "";

    private static YearlyLimit? BudgetOf(SiteModel model) => model.Goals.FirstOrDefault(goal => goal.Key == MoneyGoals.Budget);

    private void Add(JointModel joint, OperatingYear year, SharedDesign? shared)
    {
        var weights = WeightsOf(year);
        var part = new ModelPart(joint.Problem, category => weights[category])
        {
            Adapt = asset => Investments?.Adapt(year.Stage, asset, year.Settings.WarmStart) ?? asset,
            Owns = (name, needed) => shared?.Owns(year.Stage.Year, name, needed) ?? needed,
        };
        var model = joint.Add(year.ModelledSite, year.Schedule, year.Settings, part);
        Investments?.Add(year.Stage, model.Design, models.LastOrDefault()?.Design);
        models.Add(model);
    }

    /// <summary>What each of a year's own costs counts for in the expected cost. A stage's capital is paid by the investments.</summary>
    private Dictionary<CostCategory, double> WeightsOf(OperatingYear year)
    {
        double OverItsYears(CostCategory category) =>
            !Future.IsExpansion ? 1
            : category == CostCategory.Capital ? 0
            : PresentValues.Of(year.Stage, category);
        return Enum.GetValues<CostCategory>().ToDictionary(category => category, category => Future.Probability * OverItsYears(category));
    }

    /// <summary>One year's part of the best solution, with its weights taken off the costs.</summary>
    private Readout ReadoutOf(int stage, Outcome outcome)
    {
        var readout = Readout.Of(models[stage], outcome)!;
        var weights = WeightsOf(Years[stage]).Where(each => each.Value > 0);
        var prices = readout.GoalPrices.ToDictionary();
        if (budgets[stage]?.PriceIn(outcome) is { } price)
        {
            prices[MoneyGoals.Budget] = price;
        }

        return readout with
        {
            Cost = new(weights.Select(each => (each.Key, readout.Cost[each.Key] / each.Value))),
            GoalPrices = prices,
        };
    }
}
