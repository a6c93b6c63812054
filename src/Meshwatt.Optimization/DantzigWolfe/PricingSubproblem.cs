using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Mip.Heuristics;

namespace Meshwatt.Optimization.DantzigWolfe;

/// <summary>One district's LP over all steps, kept alive. It answers prices on the joint rows with proposals.</summary>
internal sealed class PricingSubproblem
{
    /// <summary>A size without a limit is held to this many times its scale, so that every price has an answer. An answer that presses on that proves nothing.</summary>
    private const double ArtificialLimit = 100;

    private readonly Row[] couplingRows;
    private readonly double[] costs;
    private readonly int[] artificiallyBounded;
    private readonly Relaxation relaxation;

    public PricingSubproblem(Partition partition, int group)
    {
        Submodel = new(partition, group);
        var model = Submodel.Flat.Model;
        couplingRows = [.. partition.CouplingRows.Select(row => Submodel.Within(row, null))];
        costs = [.. model.Columns.Select(column => column.Cost)];
        artificiallyBounded = [.. Submodel.Flat.Capacities.Where(column => double.IsInfinity(model.Columns[column].Upper))];
        Array.ForEach(artificiallyBounded, column =>
            model.Narrow(
                BoundChange.AtMost(column, Math.Ceiling(ArtificialLimit * partition.Problem.Details[Submodel.Columns[column]].Scale))
            )
        );
        relaxation = new(Submodel.Flat);
    }

    public Submodel Submodel { get; }

    public List<Proposal> Proposals { get; set; } = [];

    public IReadOnlyList<Row> Added => relaxation.Added;

    private LinearModel Model => Submodel.Flat.Model;

    /// <summary>Proposes its relaxation's best answer, and gives a lower bound on what any costs at these prices.</summary>
    /// <param name="prices">What each unit put into each joint row earns.</param>
    /// <param name="weight">What its own costs count for.</param>
    /// <param name="options">The accuracy and the time.</param>
    public (LpStatus Status, double Bound) Propose(double[] prices, double weight, SolveOptions options)
    {
        Price(prices, weight);
        var status = relaxation.Solve(options.Accuracy, options.Budget);
        if (status != LpStatus.Optimal)
        {
            return (status, double.NegativeInfinity);
        }

        Proposals.Add(ProposalOf(relaxation.Values));
        var reduced = artificiallyBounded.Length > 0 ? relaxation.Lp.ReducedCosts() : [];
        return (
            status,
            Array.Exists(artificiallyBounded, column => reduced[column] < -Tolerance.Zero)
                ? double.NegativeInfinity
                : relaxation.Lp.Objective
        );
    }

    /// <summary>Makes the choices that a guide suggests, and keeps only proposals that share them and break no either-or. Tells whether any is left.</summary>
    public bool Decide(double[] start, double[] prices, SolveOptions options)
    {
        Price(prices, 1);
        if (Dive.Run(relaxation, start, [], options).Values is not { } decided)
        {
            return false;
        }

        decided = SmallPurchases.Drop(relaxation, decided, options);
        var kept = Proposals
            .Select(proposal =>
                proposal.Values.Select((value, column) => Model.Columns[column].IsInteger ? decided[column] : value).ToArray()
            )
            .Where(IsValid);
        Proposals = [.. kept.Append(decided).Select(ProposalOf)];
        return true;
    }

    /// <summary>Solves with every choice, and gives the best values that it found and a lower bound at these prices.</summary>
    public (double[]? Best, double Bound) Search(double[] prices, SolveOptions options)
    {
        Price(prices, 1);
        var open = Model.Copy();
        Array.ForEach(artificiallyBounded, column => open.Columns[column] = open.Columns[column] with { Upper = double.PositiveInfinity });
        var search = LazyBranchAndCut.Run(Submodel.Flat with { Model = open, LazyRows = [.. Added] }, options);
        return (search.Incumbent, search.Bound);
    }

    public bool ViolatesComplementarity(double[] values) =>
        Submodel.Flat.Parts[0].Block.Complementarities.Any(pair => pair.IsViolatedBy(values));

    private bool IsValid(double[] values) =>
        !ViolatesComplementarity(values)
        && Submodel.Flat.Indicators.All(indicator => values[indicator.Binary] > 0.5 || values[indicator.Amount] <= Tolerance.Zero)
        && Model.Rows.TrueForAll(row =>
            row.Activity(values) is var activity && activity >= row.Lower - Tolerance.Zero && activity <= row.Upper + Tolerance.Zero
        );

    private Proposal ProposalOf(double[] values) =>
        new(
            values,
            costs.Select((cost, column) => cost * values[column]).Sum(),
            Array.ConvertAll(couplingRows, row => row.Activity(values))
        );

    private void Price(double[] prices, double weight)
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

/// <summary>A way to run a district, with its own cost and what it puts into each joint row.</summary>
internal sealed record Proposal(double[] Values, double Cost, double[] Activities);
