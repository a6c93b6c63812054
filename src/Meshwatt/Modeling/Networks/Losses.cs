using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// Keeps each branch's loss on or above |z|·(p² + q²)/v², by tangent planes. That surface is convex and exact,
/// so no true power flow is ever cut off.
/// </summary>
internal sealed class Losses(IReadOnlyList<LossyBranch> branches) : LazyConstraint
{
    /// <summary>A loss may be off by this many kVA, whatever the accuracy.</summary>
    private const double Negligible = 1e-5;

    /// <summary>A loss that is above the true one by more than this share is invented.</summary>
    private const double Invented = 0.005;

    /// <summary>In a trial, one step may miss this many times what the mean step may.</summary>
    private const double WorstStep = 5;

    public override IEnumerable<Linear> Inputs =>
        branches.SelectMany(branch => new[] { branch.Z, branch.P, branch.Q, branch.SquaredVoltage, branch.Loss });

    public override IEnumerable<Cone> Cones() =>
        branches.Select(branch => new Cone(branch.Family, branch.Loss / branch.Z, branch.SquaredVoltage, branch.P, branch.Q)
        {
            IsEpigraph = true,
        });

    public override void Separate(Point point, double accuracy, List<Row> rows)
    {
        foreach (var (branch, step, _) in Off(point, accuracy).Where(each => each.By > 0))
        {
            rows.Add(branch.TangentAt(point, step));
        }
    }

    public override IEnumerable<(int Column, double By)> CurveErrors(Point point, double accuracy) =>
        Off(point, accuracy).Select(each => (each.Branch.Loss.Terms[0].Column(each.Step), each.By));

    /// <summary>A trial's cost follows the total loss, so single branches and steps may be further off.</summary>
    public override bool IsNearlySatisfied(Point point, double accuracy)
    {
        var (total, missing, worst) = (0.0, 0.0, 0.0);
        for (var step = 0; step < point.Block.Steps; step++)
        {
            var before = missing;
            foreach (var branch in branches)
            {
                var exact = branch.Exact(point, step);
                (total, missing) = (total + exact, missing + Math.Max(0, exact - point[branch.Loss, step]));
            }

            worst = Math.Max(worst, missing - before);
        }

        return missing <= accuracy * total && worst <= WorstStep * accuracy * total / point.Block.Steps;
    }

    public override Row? AnalogousRow(Block block, Row other)
    {
        var step = other.Label.Step - block.FirstStep;
        if (step >= block.Steps || branches.FirstOrDefault(each => each.Family == other.Label.Group) is not { } branch)
        {
            return null;
        }

        double Current(Linear flow) =>
            !flow.IsConstant && Array.IndexOf(other.Columns, flow.Terms[0].Column(step)) is >= 0 and var i
                ? -other.Factors[i] / (2 * branch.Z)
                : 0;
        return branch.Tangent(block, step, Current(branch.P), Current(branch.Q));
    }

    public override IEnumerable<int> AboveCurve(Point point) =>
        InventedIn(point).Select(each => each.Branch.Loss.Terms[0].Column(each.Step));

    /// <summary>Over a range, a square lies under its chord.</summary>
    public override void AddSecants(Point point, Func<Linear, int, (double Least, double Most)> range, List<Row> rows)
    {
        foreach (var (branch, step) in InventedIn(point))
        {
            var (p, q, factor) = (range(branch.P, step), range(branch.Q, step), branch.Z / range(branch.SquaredVoltage, step).Least);
            if (factor > 0 && double.IsFinite(p.Least + p.Most + q.Least + q.Most))
            {
                var limit = Negligible - (factor * ((p.Least * p.Most) + (q.Least * q.Most)));
                var row = point.Block.RowOf(
                    branch.Family,
                    step,
                    double.NegativeInfinity,
                    limit,
                    (branch.Loss, 1),
                    (branch.P, -factor * (p.Least + p.Most)),
                    (branch.Q, -factor * (q.Least + q.Most))
                );
                if (row.Activity(point.Values) - row.Upper > 0.01 * (point[branch.Loss, step] - branch.Exact(point, step)))
                {
                    rows.Add(row);
                }
            }
        }
    }

    private IEnumerable<(LossyBranch Branch, int Step)> InventedIn(Point point) =>
        Off(point, double.PositiveInfinity).Select(each => (each.Branch, each.Step));

    /// <summary>The losses that are too low for the accuracy, or invented, and by how much each would have to rise.</summary>
    private List<(LossyBranch Branch, int Step, double By)> Off(Point point, double accuracy)
    {
        var (off, exact) = (new List<(LossyBranch, int, double)>(), new double[branches.Count]);
        for (var step = 0; step < point.Block.Steps; step++)
        {
            var mean = 0.0;
            for (var i = 0; i < branches.Count; i++)
            {
                mean += (exact[i] = branches[i].Exact(point, step)) / branches.Count;
            }

            for (var i = 0; i < branches.Count; i++)
            {
                // The step's total is what matters, so small branches may be coarser than large ones.
                var by = exact[i] - point[branches[i].Loss, step];
                if (by > (accuracy * (exact[i] + mean) / 2) + Negligible || -by > (Invented * exact[i]) + (10 * Negligible))
                {
                    off.Add((branches[i], step, by));
                }
            }
        }

        return off;
    }
}

/// <summary>
/// A branch's flows and squared voltage at its middle, and the apparent power that its impedance <paramref name="Z"/> takes.
/// </summary>
internal sealed record LossyBranch(NamedGroup Family, double Z, Linear P, Linear Q, Linear SquaredVoltage, Linear Loss)
{
    /// <summary>The bound on a switch's loss would be far beyond this many kVA, which limits nothing and stalls an interior point.</summary>
    private const double LargestBound = 1e7;

    /// <summary>An upper bound for the loss of an impedance, from one for its current.</summary>
    public static double MostLoss(double z, double mostCurrent) =>
        z * mostCurrent * mostCurrent is <= LargestBound and var loss ? loss : double.PositiveInfinity;

    /// <summary>
    /// The plane that touches its loss wherever its flows over the squared voltage are <paramref name="a"/> and <paramref name="b"/>.
    /// </summary>
    public Row Tangent(Block block, int step, double a, double b)
    {
        var row = block.RowOf(
            Family,
            step,
            0,
            double.PositiveInfinity,
            (Loss, 1),
            (P, -2 * Z * a),
            (Q, -2 * Z * b),
            (SquaredVoltage, Z * ((a * a) + (b * b)))
        );
        return row with { EpigraphIndex = Array.IndexOf(row.Columns, Loss.Terms[0].Column(step)) };
    }

    public Row TangentAt(Point point, int step)
    {
        var v = point[SquaredVoltage, step];
        return Tangent(point.Block, step, point[P, step] / v, point[Q, step] / v);
    }

    public double Exact(Point point, int step)
    {
        var (p, q) = (point[P, step], point[Q, step]);
        return Z * ((p * p) + (q * q)) / point[SquaredVoltage, step];
    }
}
