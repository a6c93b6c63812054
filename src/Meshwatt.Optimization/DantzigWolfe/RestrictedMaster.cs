using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>
/// The LP in the variables of the first subsystem and a convex combination of each subproblem's proposals.
/// Its coupling constraints are elastic, so it is feasible with any proposals.
/// </summary>
internal sealed class RestrictedMaster
{
    private readonly Partition partition;
    private readonly Submodel submodel;
    private readonly FlatModel flat;
    private readonly Row[] couplingRows;
    private readonly double[] penalties;
    private readonly double offset;

    /// <summary>The lazy rows that it has so far.</summary>
    private IReadOnlyList<Row> added = [];

    public RestrictedMaster(Partition partition)
    {
        var (own, costs) = (partition.Subsystems[0], partition.Costs);
        (this.partition, submodel) = (partition, new(partition, [own], column => costs[column]));
        (flat, offset) = (FlatModel.Of(submodel.Problem, submodel.Problem.Blocks), partition.CostOf(partition.Constants));
        var terms = own.Coupling.ToLookup(term => term.Row, term => (term.Place, term.Factor));
        Row OwnPart(Row row, int index)
        {
            var constant = row.Activity(partition.Constants);
            return Row.Of(row.Label, [.. terms[index]], row.Lower - constant, row.Upper - constant);
        }

        // A violation first costs about what as much of the row's own variables would.
        var highCost = Column.TypicalCost(
            partition.Problem.Blocks.Take(1).SelectMany(block => block.Model.Columns),
            PenaltyTuning.CostPercentile
        );
        double PenaltyOf(Row row) =>
            Math.Max(highCost * row.Columns.Length, row.Columns.Sum(column => Math.Abs(costs[column]))) / row.Factors.Sum(Math.Abs);
        couplingRows = [.. partition.CouplingRows.Select((coupling, index) => OwnPart(coupling.Row, index))];
        penalties = [.. partition.CouplingRows.Select(coupling => PenaltyOf(coupling.Row))];
    }

    /// <summary>The multiple of the first penalties that a violation costs.</summary>
    public double PenaltyFactor { get; set; } = 1;

    /// <summary>Null where it has no optimum, or the time ran out.</summary>
    /// <param name="subproblems">Have the proposals.</param>
    /// <param name="weight">What costs count for beside the penalties.</param>
    /// <param name="options">The accuracy and the time.</param>
    public ConvexCombination? Solve(IReadOnlyList<PricingSubproblem> subproblems, double weight, SolveOptions options)
    {
        var own = flat.Model;
        var model = new LinearModel
        {
            Columns = [.. own.Columns.Select(column => column with { Cost = weight * column.Cost })],
            Rows = [.. own.Rows],
            Offset = weight * offset,
        };
        ProposalColumn AddColumn(Proposal proposal) =>
            new(proposal, model.Add(new(default, 0, double.PositiveInfinity, weight * proposal.Cost)));
        var proposals = subproblems.Select(subproblem => subproblem.Proposals.ConvertAll(AddColumn)).ToList();
        var firstElastic = model.Columns.Count;
        AddCouplingRows(model, [.. proposals.SelectMany(columns => columns)]);
        var firstConvexityRow = model.Rows.Count;
        model.Rows.AddRange(proposals.Select(columns => Row.Of(default, [.. columns.Select(each => (each.Column, 1.0))], 1, 1)));
        var relaxation = new Relaxation(flat with { Model = model, LazyRows = added });
        if (relaxation.Solve(options.Accuracy, options.Budget) != LpStatus.Optimal)
        {
            return null;
        }

        added = [.. relaxation.Added];
        var (values, duals) = (relaxation.Values, relaxation.Lp.Duals());
        var used = proposals.ConvertAll(columns => columns.FindAll(each => values[each.Column] > Tolerance.Coefficient));
        var prices = Array.ConvertAll(duals[own.Rows.Count..firstConvexityRow], price =>
            Math.Abs(price) < Tolerance.Coefficient ? 0 : price
        );
        return new(relaxation.Lp.Objective, Combine(subproblems, used, values), prices, values[firstElastic..].Sum() > Tolerance.Zero)
        {
            OwnPartOfBound = relaxation.Lp.Objective - subproblems.Sum(subproblem => subproblem.CostAt(prices, weight)),
            Penalty = model.Columns.Zip(values, (column, value) => column.Cost * value).Skip(firstElastic).Sum(),
            Mixed = [.. subproblems.Where((_, index) => used[index].Count > 1).Select(subproblem => subproblem.Subsystem)],
            IsOwnPartExact = IsExact(values),
            Duals = DualsOf(duals, prices, relaxation.Lp.ReducedCosts()),
        };
    }

    private bool IsExact(double[] values) =>
        submodel.Problem.Definitions.Count == 0
        && !flat.Model.Columns.Exists(column => column.IsInteger)
        && !flat.Complementarities.Any(pair => pair.IsViolatedBy(values));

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

    /// <summary>The values of all the partition's columns.</summary>
    private double[] Combine(IReadOnlyList<PricingSubproblem> subproblems, List<List<ProposalColumn>> used, double[] values)
    {
        double[] all = [.. partition.Constants];
        void Add(List<int> columns, double[] own, double share)
        {
            for (var place = 0; place < columns.Count; place++)
            {
                all[columns[place]] += share * own[place];
            }
        }

        Add(partition.Subsystems[0].Columns, values, 1);
        foreach (var (subproblem, columns) in subproblems.Zip(used))
        {
            columns.ForEach(each => Add(subproblem.Subsystem.Columns, each.Proposal.Values, columns.Count > 1 ? values[each.Column] : 1));
        }

        return all;
    }

    /// <summary>It knows the dual values of its own rows and columns, and of the coupling constraints.</summary>
    private DualValues DualsOf(double[] duals, double[] prices, double[] reduced)
    {
        var coupling = partition
            .CouplingRows.Zip(prices)
            .Where(each => each.First.Block is null)
            .Select(each => (each.First.Index, each.Second));
        var rows = submodel.SharedRows.Zip(duals).Concat(coupling).ToDictionary();
        var columns = submodel.Columns.Take(flat.SharedCount).Zip(reduced).ToDictionary();
        return new(
            [.. Enumerable.Range(0, partition.Problem.Shared.Rows.Count).Select(row => rows.GetValueOrDefault(row, double.NaN))],
            [.. Enumerable.Range(0, partition.SharedCount).Select(column => columns.GetValueOrDefault(column, double.NaN))]
        );
    }

    private readonly record struct ProposalColumn(Proposal Proposal, int Column);
}

/// <summary>The restricted master's optimum.</summary>
/// <param name="Cost">With its penalties.</param>
/// <param name="Values">All the partition's columns.</param>
/// <param name="Prices">The dual value of each coupling constraint.</param>
/// <param name="ViolatesCoupling">Whether it pays a penalty.</param>
internal sealed record ConvexCombination(double Cost, double[] Values, double[] Prices, bool ViolatesCoupling)
{
    /// <summary>With lower bounds on what the subproblems cost at its prices, this sums to the Lagrangian bound.</summary>
    public required double OwnPartOfBound { get; init; }

    /// <summary>The part of its cost that is penalties.</summary>
    public required double Penalty { get; init; }

    /// <summary>The subsystems that have more than one proposal in it. Each of the others has a solution of its own.</summary>
    public required IReadOnlyList<Subsystem> Mixed { get; init; }

    /// <summary>Whether the master's own variables keep the constraints that its LP relaxes.</summary>
    public required bool IsOwnPartExact { get; init; }

    public required DualValues Duals { get; init; }
}
