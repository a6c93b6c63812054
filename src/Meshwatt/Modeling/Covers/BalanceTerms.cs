using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Covers;

/// <summary>
/// What one trace puts into a balance, split by sign. What it takes through variables is left out: that only raises the need for supply.
/// </summary>
/// <param name="Key">The trace.</param>
/// <param name="Load">The constant kW that it takes.</param>
/// <param name="Supply">No less than the kW that it gives, and never negative.</param>
internal sealed record BalanceTerms(TraceKey Key, double[] Load, Linear Supply)
{
    /// <summary>Null where a variable in it may be negative, so that its terms have no sign.</summary>
    public static BalanceTerms? Of(Period period, TraceKey key, Linear injection)
    {
        var (own, shared) = (period.Block.Model.Columns, period.Design.Problem.Shared.Columns);
        bool MayBeNegative(int column) => (column < 0 ? shared[~column] : own[column]).Lower < 0;
        if (injection.Terms.Any(term => term.Columns.Any(MayBeNegative)))
        {
            return null;
        }

        var given = injection
            .Terms.Where(term => term.Factors.Any(factor => factor > 0))
            .Select(term => Linear.Of(term.Columns) * Array.ConvertAll(term.Factors, factor => Math.Max(0, factor)));
        var supply = Linear.Sum(given) + period.Each(step => Math.Max(0, injection.Constant(step)));
        return new(key, period.Each(step => Math.Max(0, -injection.Constant(step))), supply);
    }
}
