using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>The LP that blends each district's proposals, with the hub's own columns, so as to keep the joint rows. It may miss them at a penalty.</summary>
internal sealed class RestrictedMaster
{
    private readonly Partition partition;
    private readonly Row[] couplingRows;
    private readonly double[] penalties;

    public RestrictedMaster(Partition partition)
    {
        (this.partition, Submodel) = (partition, new(partition, 0));
        couplingRows = [.. partition.CouplingRows.Select(row => Submodel.Within(row, null))];
        var columns = partition.Flat.Model.Columns;
        var prices = columns
            .Skip(partition.Flat.SharedCount)
            .Select(column => Math.Abs(column.Cost))
            .Where(cost => cost > 0)
            .Order()
            .ToList();
        var price = prices.Count > 0 ? prices[prices.Count * 9 / 10] : 1;

        // A miss is first priced like as much of the row's own columns.
        penalties =
        [
            .. partition.CouplingRows.Select(row =>
                Math.Max(price * row.Columns.Length, row.Columns.Sum(column => Math.Abs(columns[column].Cost))) / row.Factors.Sum(Math.Abs)
            ),
        ];
    }

    public Submodel Submodel { get; }

    /// <summary>The rows that its rules have asked for.</summary>
    public IReadOnlyList<Row> Added { get; private set; } = [];

    /// <summary>How many times the first penalties a miss costs.</summary>
    public double PenaltyFactor { get; set; } = 1;

    /// <summary>Null where it has no optimum, or the time ran out.</summary>
    /// <param name="subproblems">Their proposals.</param>
    /// <param name="weight">What costs count for beside the penalties.</param>
    /// <param name="options">The accuracy and the time.</param>
    public ConvexCombination? Solve(IReadOnlyList<PricingSubproblem> subproblems, double weight, SolveOptions options)
    {
        var own = Submodel.Flat.Model;
        var model = new LinearModel
        {
            Columns = [.. own.Columns.Select(column => column with { Cost = weight * column.Cost })],
            Rows = [.. own.Rows],
            Offset = weight * partition.Flat.Model.Offset,
        };
        var offers = subproblems
            .Select(subproblem =>
                subproblem
                    .Proposals.Select(proposal =>
                        (Proposal: proposal, Column: model.Add(new(default, 0, double.PositiveInfinity, weight * proposal.Cost)))
                    )
                    .ToList()
            )
            .ToList();
        var (all, firstMiss) = (offers.SelectMany(each => each).ToList(), model.Columns.Count);
        foreach (var (i, row) in couplingRows.Index())
        {
            var miss = new Column(default, 0, double.PositiveInfinity, PenaltyFactor * penalties[i]);
            var blended = all.Where(offer => Math.Abs(offer.Proposal.Activities[i]) > 1e-9)
                .Select(offer => (offer.Column, offer.Proposal.Activities[i]));
            model.Rows.Add(
                Row.Of(
                    row.Label,
                    [.. row.Columns.Zip(row.Factors), .. blended, (model.Add(miss), 1), (model.Add(miss), -1)],
                    row.Lower,
                    row.Upper
                )
            );
        }

        model.Rows.AddRange(offers.Select(each => Row.Of(default, [.. each.Select(offer => (offer.Column, 1.0))], 1, 1)));
        var relaxation = new Relaxation(Submodel.Flat with { Model = model, LazyRows = Added });
        if (relaxation.Solve(options.Accuracy, options.Budget) != LpStatus.Optimal)
        {
            return null;
        }

        var (values, duals, whole) = (relaxation.Values, relaxation.Lp.Duals(), new double[partition.Flat.Model.Columns.Count]);
        Added = [.. relaxation.Added];
        Submodel.Scatter(values, whole);
        foreach (var (subproblem, each) in subproblems.Zip(offers))
        {
            foreach (var (proposal, column) in each.Where(offer => values[offer.Column] > 0))
            {
                for (var i = 0; i < proposal.Values.Length; i++)
                {
                    whole[subproblem.Submodel.Columns[i]] += values[column] * proposal.Values[i];
                }
            }
        }

        var first = own.Rows.Count;
        return new(
            relaxation.Lp.Objective,
            whole,
            duals[first..(first + couplingRows.Length)],
            duals[(first + couplingRows.Length)..model.Rows.Count].Sum(),
            values[firstMiss..].Sum() > Tolerance.Zero
        )
        {
            Mixed = [.. Enumerable.Range(0, offers.Count).Where(index => offers[index].Count(offer => values[offer.Column] > 0) > 1)],
            Duals = DualsOf(duals, relaxation.Lp.ReducedCosts()),
        };
    }

    /// <summary>The hub knows the prices of its own rows and columns, and of the joint rows.</summary>
    private DualValues DualsOf(double[] duals, double[] reduced)
    {
        var own = Submodel.Flat.Model.Rows.Count;
        var rows = partition
            .Rows[0]
            .Zip(duals)
            .Concat(partition.CouplingRows.Zip(duals.Skip(own)))
            .ToDictionary(each => (object)each.First, each => each.Second, ReferenceEqualityComparer.Instance);
        var columns = Submodel.Columns.Zip(reduced).ToDictionary();
        return new(
            [.. partition.Problem.Shared.Rows.Select(row => rows.GetValueOrDefault(row, double.NaN))],
            [.. Enumerable.Range(0, partition.Flat.SharedCount).Select(column => columns.GetValueOrDefault(column, double.NaN))]
        );
    }
}

/// <summary>The best blend of the proposals so far.</summary>
/// <param name="Cost">With its penalties.</param>
/// <param name="Values">The columns of the whole model.</param>
/// <param name="Prices">What each unit put into each joint row earns.</param>
/// <param name="SubproblemCost">What the districts' proposals cost at those prices.</param>
/// <param name="ViolatesCoupling">Whether it breaks a joint row.</param>
internal sealed record ConvexCombination(double Cost, double[] Values, double[] Prices, double SubproblemCost, bool ViolatesCoupling)
{
    /// <summary>The districts that have more than one proposal in it.</summary>
    public required IReadOnlyList<int> Mixed { get; init; }

    public required DualValues Duals { get; init; }

    /// <summary>A lower bound for the whole model, from one on what the districts can cost at these prices.</summary>
    public double BoundFrom(double subproblemBound) => Cost - SubproblemCost + subproblemBound;
}
