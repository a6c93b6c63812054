using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Lp.Simplex;

/// <summary>
/// The primal simplex method, with Devex weights and Harris's ratio test. From values within their bounds, it goes on until no move saves
/// anything, and shifts bounds wherever it needs the room.
/// </summary>
internal sealed class PrimalSimplex(Tableau tableau) : ISimplexMethod
{
    private readonly BitSet attractive = new();
    private double[] merits = [];
    private bool isPerturbing;

    public void Begin(bool perturbs)
    {
        isPerturbing = perturbs;
        foreach (ref var variable in tableau.Variables.AsSpan(0, tableau.Count))
        {
            variable.Weight = 1;
        }

        foreach (var j in tableau.Basic)
        {
            Widen(j);
        }

        RecomputeMerits();
    }

    public void RecomputeMerits()
    {
        attractive.Reset(tableau.Count);
        Buffers.Fitted(ref merits, tableau.Count);
        for (var j = 0; j < tableau.Count; j++)
        {
            Rate(j, in tableau.Variables[j]);
        }
    }

    public StepResult Step()
    {
        var (j, all) = (ISimplexMethod.Best(attractive, merits), tableau.Variables);
        if (j < 0)
        {
            return StepResult.Done;
        }

        ref var entering = ref all[j];
        var (direction, range) = (entering.ReducedCost < 0 ? 1.0 : -1.0, entering.Upper - entering.Lower);
        tableau.AddColumn(j, 1);
        var column = tableau.SolvedSum();
        var ((place, pivot), step) = RatioTest(column, direction);
        if (range <= step)
        {
            if (double.IsInfinity(range))
            {
                return StepResult.Stuck;
            }

            tableau.Move(column, entering.Flip());
            Rate(j, in entering);
            return StepResult.Moved;
        }

        var row = tableau.RowAt(place);
        if (!ISimplexMethod.Agree(pivot, ISimplexMethod.EntryAt(row, j)))
        {
            return StepResult.Stuck;
        }

        var (dualStep, weight, left) = (entering.ReducedCost / pivot, Math.Max(1, entering.Weight / (pivot * pivot)), tableau.Basic[place]);
        foreach (ref readonly var entry in row)
        {
            ref var variable = ref all[entry.Index];
            variable.ReducedCost -= dualStep * entry.Value;
            variable.Weight = double.MaxNative(variable.Weight, weight * entry.Value * entry.Value);
            Rate(entry.Index, in variable);
        }

        tableau.Move(column, direction * step);
        entering.Value += direction * step;

        // One that has passed its bound within the tolerance stays there, so that the rows still hold.
        ref var leaving = ref all[left];
        (leaving.Lower, leaving.Upper) =
            leaving.Lower == leaving.Upper
                ? (leaving.Value, leaving.Value)
                : (Math.Min(leaving.Lower, leaving.Value), Math.Max(leaving.Upper, leaving.Value));
        leaving.Weight = weight;
        tableau.Pivot(j, column, place, pivot, direction * pivot > 0 ? Side.Lower : Side.Upper, -dualStep);
        Widen(j);
        Rate(j, in entering);
        Rate(left, in leaving);
        return StepResult.Moved;
    }

    private static double Room(in Variable variable, double fall) =>
        fall > 0 ? variable.Value - variable.Lower : variable.Upper - variable.Value;

    private void Widen(int j)
    {
        ref var variable = ref tableau.Variables[j];
        if (isPerturbing && variable.Lower < variable.Upper)
        {
            var by = SimplexTuning.Perturbation * Variable.Jitter(j);
            (variable.Lower, variable.Upper) = (
                variable.Lower - (by * (1 + Math.Abs(variable.Lower))),
                variable.Upper + (by * (1 + Math.Abs(variable.Upper)))
            );
        }
    }

    private void Rate(int j, in Variable variable)
    {
        merits[j] = variable.ReducedCost * variable.ReducedCost / variable.Weight;
        attractive.Set(j, variable.IsDualInfeasible);
    }

    /// <summary>
    /// Of the basic variables that reach a bound first, within their tolerances, the one with the largest pivot, and how far the entering
    /// one gets.
    /// </summary>
    private (Entry Pivot, double Step) RatioTest(ReadOnlySpan<Entry> column, double direction)
    {
        var (all, reach) = (tableau.Variables, double.PositiveInfinity);
        var basic = tableau.Basic;
        foreach (var (place, value) in column)
        {
            if (Math.Abs(value) > Tolerance.LeastPivot)
            {
                ref readonly var variable = ref all[basic[place]];
                reach = double.MinNative(
                    reach,
                    (double.MaxNative(0, Room(in variable, direction * value)) + (SimplexTuning.HarrisShare * variable.Tolerance))
                        / Math.Abs(value)
                );
            }
        }

        var (chosen, step) = (new Entry(-1, Tolerance.LeastPivot), double.PositiveInfinity);
        foreach (var entry in column)
        {
            if (
                Math.Abs(entry.Value) > Math.Abs(chosen.Value)
                && Room(in all[basic[entry.Index]], direction * entry.Value) / Math.Abs(entry.Value) is var ratio
                && ratio <= reach
            )
            {
                (chosen, step) = (entry, Math.Max(0, ratio));
            }
        }

        return (chosen, step);
    }
}
