using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>One subsystem's LP over all steps, kept between solves. It answers prices on the coupling constraints with proposals.</summary>
internal sealed class PricingSubproblem
{
    private readonly Row[] couplingRows;
    private readonly double[] costs;

    /// <summary>The capacities that have an upper bound only so that every price has an optimum.</summary>
    private readonly int[] artificiallyBounded;
    private readonly Relaxation relaxation;

    public PricingSubproblem(Partition partition, int subsystem)
    {
        (Subsystem, Submodel) = (subsystem, new(partition, subsystem));
        couplingRows = [.. partition.CouplingRows.Select(row => Submodel.Within(row, null))];
        costs = [.. Model.Columns.Select(column => column.Cost)];
        artificiallyBounded = [.. Submodel.Flat.Capacities.Where(column => double.IsInfinity(Model.Columns[column].Upper))];
        foreach (var column in artificiallyBounded)
        {
            var limit = Math.Ceiling(DantzigWolfeTuning.ArtificialBound * Submodel.Flat.ScaleOf(column));
            Model.Narrow(BoundChange.AtMost(column, limit));
        }

        relaxation = new(Submodel.Flat);
    }

    public int Subsystem { get; }

    public Submodel Submodel { get; }

    public List<Proposal> Proposals { get; private set; } = [];

    /// <summary>The lazy rows that it has so far.</summary>
    public IReadOnlyList<Row> Added => relaxation.Added;

    private LinearModel Model => Submodel.Flat.Model;

    /// <summary>Proposes its relaxation's optimum, and gives a lower bound at these prices: −∞ where an artificial bound binds.</summary>
    /// <param name="prices">The dual value of each coupling constraint.</param>
    /// <param name="weight">What its own costs count for.</param>
    /// <param name="options">The accuracy and the time.</param>
    public (LpStatus Status, double Bound) Propose(double[] prices, double weight, SolveOptions options)
    {
        SetPrices(prices, weight);
        var status = relaxation.Solve(options.Accuracy, options.Budget);
        if (status != LpStatus.Optimal)
        {
            return (status, double.NegativeInfinity);
        }

        Proposals.Add(ProposalOf(relaxation.Values));
        var reduced = artificiallyBounded.Length > 0 ? relaxation.Lp.ReducedCosts() : [];
        var isHeldBack = Array.Exists(artificiallyBounded, column => reduced[column] < -Tolerance.Zero);
        return (status, isHeldBack ? double.NegativeInfinity : relaxation.Lp.Objective);
    }

    /// <summary>
    /// Dives from a start, and keeps only the proposals that are feasible with the integers found. False if the dive fails.
    /// </summary>
    public bool FixIntegers(double[] start, double[] prices, SolveOptions options)
    {
        SetPrices(prices, 1);
        if (Dive.Run(relaxation, start, [], options).Values is not { } dived)
        {
            return false;
        }

        dived = SmallPurchases.Drop(relaxation, dived, options);
        double[] WithIntegers(Proposal proposal) =>
            [.. proposal.Values.Select((value, column) => Model.Columns[column].IsInteger ? dived[column] : value)];
        Proposals = [.. Proposals.Select(WithIntegers).Where(IsFeasible).Append(dived).Select(ProposalOf)];
        return true;
    }

    /// <summary>Solves it as a MIP, without the artificial bounds. Gives its incumbent and a lower bound at these prices.</summary>
    public (double[]? Best, double Bound) SolveInteger(double[] prices, SolveOptions options)
    {
        SetPrices(prices, 1);
        var model = Model.Copy();
        foreach (var column in artificiallyBounded)
        {
            model.Columns[column] = model.Columns[column] with { Upper = double.PositiveInfinity };
        }

        var search = LazyBranchAndCut.Run(Submodel.Flat with { Model = model, LazyRows = [.. Added] }, options, Dive.Run);
        return (search.Incumbent, search.Bound);
    }

    public bool ViolatesComplementarity(double[] values) =>
        Submodel.Flat.Parts[0].Block.Complementarities.Any(pair => pair.IsViolatedBy(values));

    private bool IsFeasible(double[] values) =>
        !ViolatesComplementarity(values)
        && !Submodel.Flat.Indicators.Any(indicator => indicator.IsViolatedBy(values))
        && Model.Rows.TrueForAll(row => row.Allows(row.Activity(values), Tolerance.Zero));

    private Proposal ProposalOf(double[] values)
    {
        var cost = costs.Select((each, column) => each * values[column]).Sum();
        return new(values, cost, Array.ConvertAll(couplingRows, row => row.Activity(values)));
    }

    private void SetPrices(double[] prices, double weight)
    {
        var priced = Array.ConvertAll(costs, cost => weight * cost);
        foreach (var (row, price) in couplingRows.Zip(prices))
        {
            for (var i = 0; i < row.Columns.Length; i++)
            {
                priced[row.Columns[i]] -= price * row.Factors[i];
            }
        }

        List<int> changed = [.. Enumerable.Range(0, priced.Length).Where(column => priced[column] != Model.Columns[column].Cost)];
        changed.ForEach(column => Model.Columns[column] = Model.Columns[column] with { Cost = priced[column] });
        relaxation.ResetCosts(changed);
    }
}

/// <summary>A solution of a subproblem, with its own cost and its activity in each coupling constraint: a column of the master.</summary>
internal sealed record Proposal(double[] Values, double Cost, double[] Activities);
