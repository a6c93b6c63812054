using Meshwatt.Optimization.Exact;
using Meshwatt.Optimization.Native;

namespace Meshwatt.Optimization.Sensitivity;

/// <summary>A relaxation that keeps its either-ors, and tells what the named limits in its steps cost.</summary>
internal sealed class PricedLp(FlatModel flat) : IDisposable
{
    private const int MostRounds = 20;
    private const double Noise = 1e-7;

    private readonly HashSet<int> shut = [];
    private readonly EitherOr[] pairs = [.. flat.Pairs];
    private readonly (int Column, Family Family)[] named = [.. flat.Parts.SelectMany(Named)];

    public Relaxation Relaxation { get; } = new(flat);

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
            List<int> broken = status != LpStatus.Optimal || round == MostRounds ? []
                : [.. pairs.Where(pair => pair.IsBrokenBy(values)).Select(pair => values[pair.First] < values[pair.Second] ? pair.First : pair.Second).Where(shut.Add)];
            if (broken.Count == 0)
            {
                return status;
            }

            Relaxation.SetBounds(broken.Select(column => Restriction.Exactly(column, 0)));
        }
    }

    /// <summary>After an optimal solve, what the cost would fall by if a limit gave way by 1 in every step.</summary>
    public Dictionary<LimitSide, double> Limits()
    {
        var (limits, reduced) = (new Dictionary<LimitSide, double>(), Relaxation.Lp.ReducedCosts());
        void Add(Family family, double price) => limits[new(family, price < 0)] = limits.GetValueOrDefault(new(family, price < 0)) + Math.Abs(price);
        foreach (var (row, dual) in flat.Model.Rows.Concat(Relaxation.Added).Zip(Relaxation.Lp.Duals()))
        {
            if (Math.Abs(dual) > Noise && row.Label is { Step: >= 0, Family.Limit: not null })
            {
                Add(row.Label.Family, dual);
            }
        }

        // That a flow cannot be negative is no limit of the case's.
        foreach (var (column, family) in named.Where(each => reduced[each.Column] < -Noise || (reduced[each.Column] > Noise && flat.Model.Columns[each.Column].Lower != 0)))
        {
            if (!shut.Contains(column))
            {
                Add(family, reduced[column]);
            }
        }

        return limits;
    }

    public void Dispose() => Relaxation.Dispose();

    /// <summary>The columns whose bounds are named limits. One that is simply held at a value has none.</summary>
    private static IEnumerable<(int, Family)> Named(Part part) =>
        from each in part.Block.Model.Columns.Index()
        let family = part.Block.BoundLimits.GetValueOrDefault(each.Index) ?? (each.Item.Lower < each.Item.Upper ? each.Item.Label.Family : null)
        where each.Item.Label.Step >= 0 && family?.Limit is not null
        select (part.Map[each.Index], family);
}

/// <summary>The upper or the lower side of a family of limits.</summary>
internal readonly record struct LimitSide(Family Family, bool IsUpper);
