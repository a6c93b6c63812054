using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// The LP in the variables of subsystem 0 and a convex combination of each subproblem's proposals.
/// Its coupling constraints are elastic, so it is feasible with any proposals.
/// </summary>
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
        var highCost = Column.TypicalCost(columns.Skip(partition.Flat.SharedCount), PenaltyTuning.CostPercentile);

        // A violation first costs about what as much of the row's own variables would.
        double PenaltyOf(Row row)
        {
            var ownCost = row.Columns.Sum(column => Math.Abs(columns[column].Cost));
            return Math.Max(highCost * row.Columns.Length, ownCost) / row.Factors.Sum(Math.Abs);
        }

        penalties = [.. partition.CouplingRows.Select(PenaltyOf)];
    }

    public Submodel Submodel { get; }

    /// <summary>The lazy rows that it has so far.</summary>
    public IReadOnlyList<Row> Added { get; private set; } = [];

    /// <summary>The multiple of the first penalties that a violation costs.</summary>
    public double PenaltyFactor { get; set; } = 1;

    /// <summary>Null where it has no optimum, or the time ran out.</summary>
    /// <param name="subproblems">Have the proposals.</param>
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
        ProposalColumn AddColumn(Proposal proposal) =>
            new(proposal, model.Add(new(default, 0, double.PositiveInfinity, weight * proposal.Cost)));
        var proposals = subproblems.Select(subproblem => subproblem.Proposals.ConvertAll(AddColumn)).ToList();
        var firstElastic = model.Columns.Count;
        AddCouplingRows(model, [.. proposals.SelectMany(columns => columns)]);
        var firstConvexityRow = model.Rows.Count;
        model.Rows.AddRange(proposals.Select(columns => Row.Of(default, [.. columns.Select(each => (each.Column, 1.0))], 1, 1)));
        var relaxation = new Relaxation(Submodel.Flat with { Model = model, LazyRows = Added });
        if (relaxation.Solve(options.Accuracy, options.Budget) != LpStatus.Optimal)
        {
            return null;
        }

        Added = [.. relaxation.Added];
        var (values, duals) = (relaxation.Values, relaxation.Lp.Duals());
        var used = proposals.ConvertAll(columns => columns.FindAll(each => values[each.Column] > 0));
        return new(
            relaxation.Lp.Objective,
            Combine(subproblems, used, values),
            Prices: duals[own.Rows.Count..firstConvexityRow],
            SubproblemCost: duals[firstConvexityRow..model.Rows.Count].Sum(),
            ViolatesCoupling: values[firstElastic..].Sum() > Tolerance.Zero
        )
        {
            Mixed = [.. Enumerable.Range(0, used.Count).Where(index => used[index].Count > 1)],
            Duals = DualsOf(duals, relaxation.Lp.ReducedCosts()),
        };
    }

    private void AddCouplingRows(LinearModel model, List<ProposalColumn> proposals)
    {
        foreach (var (i, row) in couplingRows.Index())
        {
            var activities = proposals
                .Select(each => (each.Column, Factor: each.Proposal.Activities[i]))
                .Where(term => Math.Abs(term.Factor) > Tolerance.Coefficient);
            var coupling = Row.Of(row.Label, [.. row.Columns.Zip(row.Factors), .. activities], row.Lower, row.Upper);
            model.Rows.Add(model.Elastic(coupling, new(default, 0, double.PositiveInfinity, PenaltyFactor * penalties[i])));
        }
    }

    /// <summary>The values of the full model's columns.</summary>
    private double[] Combine(IReadOnlyList<PricingSubproblem> subproblems, List<List<ProposalColumn>> used, double[] values)
    {
        var full = new double[partition.Flat.Model.Columns.Count];
        Submodel.Scatter(values, full);
        foreach (var (subproblem, columns) in subproblems.Zip(used))
        {
            foreach (var (proposal, column) in columns)
            {
                for (var i = 0; i < proposal.Values.Length; i++)
                {
                    full[subproblem.Submodel.Columns[i]] += values[column] * proposal.Values[i];
                }
            }
        }

        return full;
    }

    /// <summary>It knows the dual values of its own rows and columns, and of the coupling constraints.</summary>
    private DualValues DualsOf(double[] duals, double[] reduced)
    {
        var coupling = partition.CouplingRows.Zip(duals.Skip(Submodel.Flat.Model.Rows.Count));
        var rows = partition
            .Rows[0]
            .Zip(duals)
            .Concat(coupling)
            .ToDictionary(each => (object)each.First, each => each.Second, ReferenceEqualityComparer.Instance);
        var columns = Submodel.Columns.Zip(reduced).ToDictionary();
        return new(
            [.. partition.Problem.Shared.Rows.Select(row => rows.GetValueOrDefault(row, double.NaN))],
            [.. Enumerable.Range(0, partition.Flat.SharedCount).Select(column => columns.GetValueOrDefault(column, double.NaN))]
        );
    }

    private readonly record struct ProposalColumn(Proposal Proposal, int Column);
}

/// <summary>The restricted master's optimum.</summary>
/// <param name="Cost">With its penalties.</param>
/// <param name="Values">The columns of the full model.</param>
/// <param name="Prices">The dual value of each coupling constraint.</param>
/// <param name="SubproblemCost">What the proposals cost at those prices: the sum of the convexity constraints' dual values.</param>
/// <param name="ViolatesCoupling">Whether it pays a penalty.</param>
internal sealed record ConvexCombination(double Cost, double[] Values, double[] Prices, double SubproblemCost, bool ViolatesCoupling)
{
    /// <summary>The subproblems that have more than one proposal in it.</summary>
    public required IReadOnlyList<int> Mixed { get; init; }

    public required DualValues Duals { get; init; }

    /// <summary>The Lagrangian bound, from a lower bound on what the subproblems cost at these prices.</summary>
    public double BoundFrom(double subproblemBound) => Cost - SubproblemCost + subproblemBound;
}
