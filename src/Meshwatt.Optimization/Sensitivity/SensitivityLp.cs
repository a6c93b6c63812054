using Meshwatt.Optimization.Mip.Core;
using Meshwatt.Optimization.Tuning;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// An LP relaxation that is made to satisfy its complementarities, and gives the dual values of the named limits in its steps.
/// </summary>
internal sealed class SensitivityLp(FlatModel flat)
{
    /// <summary>The sides of complementarities that the last solve fixed at 0.</summary>
    private readonly HashSet<int> zeros = [];
    private readonly Complementarity[] complementarities = [.. flat.Complementarities];
    private readonly (int Column, bool IsUpper, NamedGroup Group)[] namedBounds =
    [
        .. flat.Parts.SelectMany(part => part.Block.NamedBounds(), (part, each) => (part.Map[each.Column], each.IsUpper, each.Group)),
    ];

    public Relaxation Relaxation { get; } = new(flat);

    /// <summary>Solves, and fixes the smaller side of each violated complementarity at 0, until none is left.</summary>
    public LpStatus Solve(double accuracy, Budget budget)
    {
        if (zeros.Count > 0)
        {
            Relaxation.ResetBounds(zeros);
            zeros.Clear();
        }

        for (var round = 0; ; round++)
        {
            var status = Relaxation.Solve(accuracy, budget);
            if (status != LpStatus.Optimal || round == SensitivityTuning.MostComplementarityRounds)
            {
                return status;
            }

            var values = Relaxation.Values;
            var added = complementarities
                .Where(pair => pair.IsViolatedBy(values))
                .Select(pair => pair.SmallerIn(values))
                .Where(zeros.Add)
                .ToList();
            if (added.Count == 0)
            {
                return status;
            }

            Relaxation.SetBounds(added.Select(column => BoundChange.Exactly(column, 0)));
        }
    }

    /// <summary>After an optimal solve, what the cost would fall by if a limit were relaxed by 1 in every step.</summary>
    public Dictionary<LimitSide, double> Limits()
    {
        var limits = new Dictionary<LimitSide, double>();
        void Add(NamedGroup group, double dual)
        {
            var side = new LimitSide(group, IsUpper: dual < 0);
            limits[side] = limits.GetValueOrDefault(side) + Math.Abs(dual);
        }

        foreach (var (row, dual) in flat.Model.Rows.Concat(Relaxation.Added).Zip(Relaxation.Lp.Duals()))
        {
            if (Math.Abs(dual) > Tolerance.Dual && row.Label.IsLimitInStep)
            {
                Add(row.Label.Group, dual);
            }
        }

        var reduced = Relaxation.Lp.ReducedCosts();
        foreach (var (column, isUpper, group) in namedBounds)
        {
            if (isUpper == reduced[column] < 0 && flat.Model.Columns[column].IsHeldByLimit(reduced[column]) && !zeros.Contains(column))
            {
                Add(group, reduced[column]);
            }
        }

        return limits;
    }
}

/// <summary>The upper or the lower side of a group of limits.</summary>
public readonly record struct LimitSide(NamedGroup Group, bool IsUpper);
