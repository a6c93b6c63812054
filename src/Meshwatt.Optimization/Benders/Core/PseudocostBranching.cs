using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Benders.Core;

/// <summary>Picks the integer to branch on by the product of its pseudocosts, which start from strong branching on the master.</summary>
internal sealed class PseudocostBranching(BendersState state, IntegerVariables integers)
{
    /// <summary>For each column, the summed rises of the bound per unit of distance, and how many were observed.</summary>
    private readonly Dictionary<int, (double Down, double Up, int Count)> pseudocosts = [];

    /// <summary>One of the candidates, and a lower bound for each of its two branches.</summary>
    public (int Column, double DownBound, double UpBound) Choose(List<int> candidates, VariableBounds bounds, MasterSolution master)
    {
        var leastGain = BranchingTuning.LeastGain * Math.Abs(master.Cost);
        double Score(int column)
        {
            var (down, up) = integers.Distances(column, master.Shared);
            var seen = pseudocosts[column];
            return (leastGain + (down * seen.Down / seen.Count)) * (leastGain + (up * seen.Up / seen.Count));
        }

        var tried = candidates
            .Where(column => !pseudocosts.ContainsKey(column))
            .ToDictionary(column => column, column => StrongBranch(column, bounds, master));
        var chosen = candidates.MaxBy(Score);
        var (downBound, upBound) = tried.TryGetValue(chosen, out var known) ? known : StrongBranch(chosen, bounds, master);
        return (chosen, downBound, upBound);
    }

    /// <summary>Solves the master in both branches, and updates the column's pseudocosts.</summary>
    private (double Down, double Up) StrongBranch(int column, VariableBounds bounds, MasterSolution master)
    {
        var downBound = state.BoundingMaster.Minimise(bounds.With(integers.Down(column, master.Shared)), state.Budget).Cost;
        var upBound = state.BoundingMaster.Minimise(bounds.With(integers.Up(column, master.Shared)), state.Budget).Cost;
        var mostGain = double.IsFinite(state.Cutoff) ? state.Cutoff - master.Cost : Math.Abs(master.Cost);
        double Gain(double bound) => Math.Clamp(bound - master.Cost, 0, Math.Max(0, mostGain));
        var (down, up) = integers.Distances(column, master.Shared);
        var seen = pseudocosts.GetValueOrDefault(column);
        pseudocosts[column] = (seen.Down + (Gain(downBound) / down), seen.Up + (Gain(upBound) / up), seen.Count + 1);
        return (downBound, upBound);
    }
}
