using Meshwatt.Modeling;
using Meshwatt.Optimization;
using Meshwatt.Studies.Search;
using Meshwatt.Studies.Stages;

namespace Meshwatt.Studies.Why;

/// <summary>A finished plan as a point of a model that can be solved again around it.</summary>
internal sealed class PlanPoint
{
    /// <param name="found">The search that gave the plan. It has a solution.</param>
    /// <param name="result">The plan. Its sizes may be the baseline's, where that cost less than the search's best.</param>
    /// <param name="isSmall">Whether the model is solved as one LP, which needs no starting point.</param>
    public PlanPoint(PlanOutcome found, PlanResult result, bool isSmall)
    {
        var best = found.Outcome.Best!;
        BuysNothing = found.Plan?.Futures.All(future => future.ChangesNothing) ?? false;
        var relaxed = WithFractionalUnits(found.Model);
        (Model, Points) = (BuysNothing && isSmall ? WithPayback(relaxed, result) : relaxed, best.Points);
        AddsPayback = Model != relaxed;
        Shared = Model == found.Model ? [.. best.Shared] : ByName(found.Model.Problem, best.Shared);
        var sizes = new HashSet<int>();
        foreach (var (model, design) in Model.Models.Zip(SizesOf(result)))
        {
            sizes.UnionWith(SetSizes(model.Design, design));
        }

        var investments = Model.Futures.SelectMany(future => future.Investments?.All ?? []);
        foreach (var increment in investments.SelectMany(each => each.Increments))
        {
            SetIncrement(increment);
            sizes.Add(increment.Column);
        }

        foreach (var amounts in Model.Problem.Indicators.Where(each => sizes.Contains(each.Amount)).GroupBy(each => each.Binary))
        {
            Shared[amounts.Key] = amounts.Any(each => Shared[each.Amount] > Tolerance.Zero) ? 1 : 0;
        }
    }

    public PlanModel Model { get; }

    public bool BuysNothing { get; }

    /// <summary>Whether the model has a payback limit that the search did without.</summary>
    public bool AddsPayback { get; }

    /// <summary>The values of the model's shared variables.</summary>
    public double[] Shared { get; }

    /// <summary>How the search's blocks run.</summary>
    public IReadOnlyList<Point> Points { get; }

    public double this[Linear expression] => Problem.ValueOf(expression, Shared);

    /// <summary>
    /// For each stage of some size variables, those of it and of later stages, which are what a purchase then would raise.
    /// </summary>
    public IEnumerable<List<int>> FromEachStage(IEnumerable<int> sizes)
    {
        var stageOf = (
            from future in Model.Futures
            from year in future.Models.Index()
            from asset in year.Item.Design.Assets
            from term in asset.NewKw.Terms.Concat(asset.NewKwh.Terms)
            select (Column: ~term.Column(0), Stage: year.Index)
        )
            .Distinct()
            .ToDictionary();
        var staged = sizes.Select(column => (Column: column, Stage: stageOf.GetValueOrDefault(column))).ToList();
        return staged
            .Select(each => each.Stage)
            .Distinct()
            .Select(first => staged.FindAll(each => each.Stage >= first).ConvertAll(each => each.Column));
    }

    /// <summary>
    /// A plan with whole running units may end on a model whose sizes or units are given, and which could use nothing new.
    /// </summary>
    private static PlanModel WithFractionalUnits(PlanModel model)
    {
        static ModelSettings Relaxed(ModelSettings settings) =>
            settings with
            {
                FixedSizes = null,
                Commitment = new() { IsRelaxed = true, StartsFree = settings.Commitment!.StartsFree },
            };
        return model.Years.All[0].Settings.Commitment is { IsRelaxed: false }
            ? new(model.Years.WithSettings(Relaxed), model.Method)
            : model;
    }

    /// <summary>
    /// The search omits a payback limit that its best plan keeps. But beside no other purchase, a first one must keep it alone.
    /// </summary>
    private static PlanModel WithPayback(PlanModel model, PlanResult plan)
    {
        OperatingYear Measured(OperatingYear year)
        {
            var run = plan.Futures.FirstOrDefault(future => future.Name == year.Future.Scenario)?.Run ?? plan;
            return year with { Settings = year.Settings with { Baseline = run.Baseline } };
        }

        var isOmitted = model.Futures.Any(future => future.Years[0].Site.Goals.MaxPaybackYears is not null && future.Payback is null);
        return isOmitted ? new(model.Years.With(Measured), model.Method) : model;
    }

    /// <summary>What stands in each year, in the order of the models.</summary>
    private static IEnumerable<IReadOnlyList<PlannedSize>> SizesOf(PlanResult plan) =>
        plan.Futures.Count > 0 ? plan.Futures.SelectMany(future => SizesOf(future.Run))
        : plan.Stages.Count > 0 ? plan.Stages.Select(stage => stage.Sizes)
        : [plan.Sizes];

    /// <summary>The values of another model's variables of the same names. The years repeat those, in the same order in both.</summary>
    private double[] ByName(Problem other, double[] values)
    {
        var named = other
            .Shared.Columns.Zip(values)
            .GroupBy(each => each.First.Label, each => each.Second)
            .ToDictionary(same => same.Key, same => new Queue<double>(same));
        double ValueOf(Column column) =>
            named.TryGetValue(column.Label, out var left) && left.TryDequeue(out var value)
                ? value
                : Math.Clamp(0, column.Lower, column.Upper);
        return [.. Model.Problem.Shared.Columns.Select(ValueOf)];
    }

    /// <summary>Gives the variables that it has set.</summary>
    private List<int> SetSizes(Design design, IReadOnlyList<PlannedSize> sizes)
    {
        var columns = new List<int>();
        foreach (
            var (asset, size) in design.Assets.Join(
                sizes,
                each => (each.Node, each.Name),
                each => (each.Node, each.Technology),
                ValueTuple.Create
            )
        )
        {
            (Linear Variable, double Value)[] decided =
            [
                (asset.NewKw, size.NewKw),
                (asset.NewKwh, size.NewKwh ?? 0),
                (asset.Kept, size.IsRetired ? 0 : 1),
            ];
            foreach (var (variable, value) in decided.Where(each => !each.Variable.IsConstant))
            {
                columns.Add(Problem.ColumnOf(variable));
                Shared[columns[^1]] = value / variable.Terms[0].Factor(0);
            }
        }

        return columns;
    }

    /// <summary>An increment's bound only repeats that of its size, and would take a part of that bound's price, so it is lifted.</summary>
    private void SetIncrement(Increment increment)
    {
        var columns = Model.Problem.Shared.Columns;
        columns[increment.Column] = columns[increment.Column] with { Upper = double.PositiveInfinity };
        Shared[increment.Column] = Math.Max(0, this[increment.Value]);
    }
}
