using Meshwatt.Optimization.Mip.Core;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>A relaxation that keeps its either-ors, and tells what the named limits in its steps cost.</summary>
internal sealed class SensitivityLp(FlatModel flat)
{
    private const int MostRounds = 20;
    private const double Noise = 1e-7;

    private readonly HashSet<int> shut = [];
    private readonly Complementarity[] pairs = [.. flat.Complementarities];
    private readonly (int Column, NamedGroup Family)[] named =
    [
        .. flat.Parts.SelectMany(part => Named(part.Block).Select(each => (part.Map[each.Index], each.Family))),
    ];

    public Relaxation Relaxation { get; } = new(flat);

    /// <summary>The named limits in its steps that a point is at, leaving aside those of rules. No other can have a price.</summary>
    public static IEnumerable<NamedGroup> Reached(Point point)
    {
        static bool IsAt(double value, double limit) =>
            double.IsFinite(limit) && Math.Abs(value - limit) <= (1e-3 * Math.Abs(limit)) + Tolerance.Zero;
        var (model, values) = (point.Block.Model, point.Values);
        return model
            .Rows.Where(row =>
                row.Label is { Step: >= 0, Group.Limit: not null }
                && row.Activity(values) is var level
                && (IsAt(level, row.Lower) || IsAt(level, row.Upper))
            )
            .Select(row => row.Label.Group)
            .Concat(
                Named(point.Block)
                    .Where(each =>
                        model.Columns[each.Index] is var column
                        && (IsAt(values[each.Index], column.Upper) || (column.Lower != 0 && IsAt(values[each.Index], column.Lower)))
                    )
                    .Select(each => each.Family)
            );
    }

    /// <summary>Solves, and shuts the smaller side of each either-or that is broken, until none is.</summary>
    public LpStatus Solve(double accuracy, Budget budget)
    {
        if (shut.Count > 0)
        {
            Relaxation.ResetBounds(shut);
            shut.Clear();
        }

        for (var round = 0; ; round++)
        {
            var status = Relaxation.Solve(accuracy, budget);
            var values = Relaxation.Values;
            List<int> broken =
                status != LpStatus.Optimal || round == MostRounds
                    ? []
                    :
                    [
                        .. pairs
                            .Where(pair => pair.IsViolatedBy(values))
                            .Select(pair => values[pair.First] < values[pair.Second] ? pair.First : pair.Second)
                            .Where(shut.Add),
                    ];
            if (broken.Count == 0)
            {
                return status;
            }

            Relaxation.SetBounds(broken.Select(column => BoundChange.Exactly(column, 0)));
        }
    }

    /// <summary>After an optimal solve, what the cost would fall by if a limit gave way by 1 in every step.</summary>
    public Dictionary<LimitSide, double> Limits()
    {
        var (limits, reduced) = (new Dictionary<LimitSide, double>(), Relaxation.Lp.ReducedCosts());
        void Add(NamedGroup group, double price) =>
            limits[new(group, price < 0)] = limits.GetValueOrDefault(new(group, price < 0)) + Math.Abs(price);
        var (duals, own) = (Relaxation.Lp.Duals(), flat.Model.Rows);
        for (var i = 0; i < duals.Length; i++)
        {
            if (
                Math.Abs(duals[i]) > Noise
                && (i < own.Count ? own[i] : Relaxation.Added[i - own.Count]).Label is { Step: >= 0, Group.Limit: not null } label
            )
            {
                Add(label.Group, duals[i]);
            }
        }

        // That a flow cannot be negative is no limit of the case's.
        foreach (
            var (column, group) in named.Where(each =>
                reduced[each.Column] < -Noise || (reduced[each.Column] > Noise && flat.Model.Columns[each.Column].Lower != 0)
            )
        )
        {
            if (!shut.Contains(column))
            {
                Add(group, reduced[column]);
            }
        }

        return limits;
    }

    /// <summary>The columns whose bounds are named limits. One that is simply held at a value has none.</summary>
    private static IEnumerable<(int Index, NamedGroup Family)> Named(Block block)
    {
        for (var i = 0; i < block.Model.Columns.Count; i++)
        {
            var column = block.Model.Columns[i];
            if (
                column.Label.Step >= 0
                && (block.BoundLimits.GetValueOrDefault(i) ?? (column.Lower < column.Upper ? column.Label.Group : null))
                    is { Limit: not null } group
            )
            {
                yield return (i, group);
            }
        }
    }
}

/// <summary>The upper or the lower side of a family of limits.</summary>
internal readonly record struct LimitSide(NamedGroup Group, bool IsUpper);
