using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// The dual simplex method, with Devex weights and a ratio test that flips bounds. It brings every basic variable within its bounds,
/// and shifts costs wherever it needs dual feasibility.
/// </summary>
internal sealed class DualSimplex(Tableau tableau) : ISimplexMethod
{
    private readonly BitSet infeasible = new();
    private double[] merits = [];
    private Candidate[] candidates = [];

    /// <summary>What a superbasic variable pays for a move either way.</summary>
    private double friction;

    public void Begin(bool perturbs)
    {
        var all = tableau.Variables.AsSpan(0, tableau.Count);
        for (var j = 0; j < all.Length; j++)
        {
            ref var variable = ref all[j];
            variable.Weight = 1;
            if (tableau.Anchor is { Price: var price })
            {
                var cost = variable.Side > Side.Fixed ? (price * Variable.Jitter(j)) + Math.Abs(variable.Cost) : 0;
                cost *= tableau.IsSlackOfTangent(j) ? SimplexTuning.TangentReluctance : 1;
                variable.ShiftCost(
                    variable.Side == Side.Upper ? -cost
                    : variable.Side == Side.Lower ? cost
                    : 0
                );
                continue;
            }

            if (variable.IsDualInfeasible && double.IsFinite(variable.FlipRange))
            {
                variable.Flip();
            }

            if (variable.Side > Side.Fixed)
            {
                var shifted =
                    Math.Max(0, -variable.DualInfeasibility)
                    + (perturbs ? SimplexTuning.Perturbation * (1 + Math.Abs(variable.Cost)) * Variable.Jitter(j) : 0);
                variable.ShiftCost(
                    variable.Side == Side.Lower ? shifted
                    : variable.Side == Side.Upper ? -shifted
                    : 0
                );
            }
        }

        friction = SimplexTuning.Friction * tableau.Anchor?.Price ?? 0;
        Buffers.Fitted(ref candidates, all.Length);
        tableau.ComputeValues();
        RecomputeMerits();
    }

    public void RecomputeMerits()
    {
        var basic = tableau.Basic;
        infeasible.Reset(basic.Length);
        Buffers.Fitted(ref merits, basic.Length);
        for (var place = 0; place < basic.Length; place++)
        {
            Rate(place, in tableau.Variables[basic[place]]);
        }
    }

    public StepResult Step()
    {
        var (place, all) = (ISimplexMethod.Best(infeasible, merits), tableau.Variables);
        if (place < 0)
        {
            return StepResult.Done;
        }

        ref var leaving = ref all[tableau.Basic[place]];
        var isAbove = leaving.Value > leaving.Upper;
        var row = tableau.RowAt(place);
        var (chosen, flips) = RatioTest(Gather(row, isAbove ? 1 : -1), leaving.Infeasibility - leaving.Tolerance);
        if (chosen < 0)
        {
            return StepResult.Stuck;
        }

        var (entering, factor) = row[chosen];
        if (flips > 0)
        {
            foreach (ref readonly var candidate in candidates.AsSpan(0, flips))
            {
                tableau.AddColumn(row[candidate.At].Index, all[row[candidate.At].Index].Flip());
            }

            Move(tableau.SolvedSum(), 1, 0);
        }

        tableau.AddColumn(entering, 1);
        var column = tableau.SolvedSum();
        var pivot = ISimplexMethod.EntryAt(column, place);
        if (!ISimplexMethod.Agree(pivot, factor))
        {
            return StepResult.Stuck;
        }

        if (all[entering].Side == Side.Free && friction > 0)
        {
            var direction = Math.CopySign(1, isAbove ? factor : -factor);
            all[entering].ShiftCost(direction * Math.Max(0, (direction * all[entering].ReducedCost) + friction));
        }
        else if (all[entering].DualInfeasibility > 0)
        {
            all[entering].ShiftCost(0);
        }

        var dualStep = all[entering].ReducedCost / factor;
        foreach (ref readonly var entry in row)
        {
            all[entry.Index].ReducedCost -= dualStep * entry.Value;
        }

        var (step, weight) = (
            (leaving.Value - (isAbove ? leaving.Upper : leaving.Lower)) / pivot,
            Math.Max(1, leaving.Weight / (pivot * pivot))
        );
        Move(column, step, weight);
        (all[entering].Value, all[entering].Weight) = (all[entering].Value + step, weight);
        tableau.Pivot(entering, column, place, pivot, isAbove ? Side.Upper : Side.Lower, -dualStep);
        Rate(place, in all[entering]);
        return StepResult.Moved;
    }

    private void Rate(int place, in Variable variable)
    {
        var infeasibility = variable.Infeasibility;
        merits[place] = infeasibility * infeasibility / variable.Weight;
        infeasible.Set(place, infeasibility > variable.Tolerance);
    }

    private void Move(ReadOnlySpan<Entry> column, double step, double weight)
    {
        var all = tableau.Variables;
        var basic = tableau.Basic;
        foreach (ref readonly var entry in column)
        {
            ref var variable = ref all[basic[entry.Index]];
            variable.Value -= step * entry.Value;
            variable.Weight = double.MaxNative(variable.Weight, weight * entry.Value * entry.Value);
            Rate(entry.Index, in variable);
        }
    }

    /// <summary>The variables whose move takes the leaving one towards its bound.</summary>
    private Span<Candidate> Gather(ReadOnlySpan<Entry> row, double sign)
    {
        var (all, found, count) = (tableau.Variables, candidates, 0);
        for (var at = 0; at < row.Length; at++)
        {
            ref readonly var variable = ref all[row[at].Index];
            var direction = variable.Side == Side.Free ? Math.CopySign(1, sign * row[at].Value) : 1 - (2 * (variable.Side - Side.Lower));
            var slope = sign * direction * row[at].Value;
            var cost = (direction * variable.ReducedCost) + (variable.Side == Side.Free ? friction : 0);
            found[count] = new(at, slope, cost, variable.FlipRange);
            count += Buffers.OneIf(slope > Tolerance.LeastPivot);
        }

        return found.AsSpan(0, count);
    }

    /// <summary>
    /// Passes groups of nearly equal ratios for as long as flipping them leaves some of the infeasibility. Gives the place in the row of
    /// the largest pivot in the last group that has a fair one, or −1, and how many candidates come before that group.
    /// </summary>
    private static (int At, int Flips) RatioTest(Span<Candidate> open, double infeasibility)
    {
        var (chosen, largest) = ((-1, 0), 0.0);
        for (var passed = 0; passed < open.Length && infeasibility >= 0; )
        {
            var reach = double.PositiveInfinity;
            foreach (ref readonly var candidate in open[passed..])
            {
                reach = double.MinNative(reach, (candidate.ReducedCost + Tolerance.DualFeasibility) / candidate.Slope);
            }

            var (first, best) = (passed, default(Candidate));
            for (var i = passed; i < open.Length; i++)
            {
                if (open[i].ReducedCost <= reach * open[i].Slope)
                {
                    best = open[i].Slope > best.Slope ? open[i] : best;
                    infeasibility -= open[i].Slope * open[i].Range;
                    (open[i], open[passed]) = (open[passed], open[i]);
                    passed++;
                }
            }

            if (passed == first)
            {
                break;
            }

            largest = Math.Max(largest, best.Slope);
            chosen = best.Slope >= Math.Min(SimplexTuning.FairPivot, SimplexTuning.FairPivot * largest) ? (best.At, first) : chosen;
        }

        return chosen;
    }

    /// <param name="At">Its place in the row.</param>
    /// <param name="Slope">How fast its move lessens the infeasibility.</param>
    /// <param name="ReducedCost">What each unit of its move costs.</param>
    /// <param name="Range">How far it can move.</param>
    private readonly record struct Candidate(int At, double Slope, double ReducedCost, double Range);
}
