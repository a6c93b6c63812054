using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Commitment;

/// <summary>
/// An inequality of each step, running kW + rest ≥ 0, and its mixed-integer rounding (MIR) cuts. With each variable of the rest at a
/// bound it reads running kW + slack ≥ need, where the slack is never negative. Whole units keep the cuts, and fractions of units do not.
/// They hold for all sizes within the ranges that they are made for, and are the tighter the narrower those are.
/// </summary>
internal sealed class CapacityCover
{
    /// <summary>What is left of factors that cancel.</summary>
    private const double Residue = 1e-9;

    /// <summary>As a share of a unit. A need that is no further above whole units is within the solver's tolerance of them.</summary>
    private const double LeastRemainder = 1e-4;

    /// <summary>Each size of unit gives cuts of its own, and the largest matter most.</summary>
    private const int MostDivisors = 3;

    private static readonly EqualityComparer<int[]> SameColumns = EqualityComparer<int[]>.Create(
        (first, second) => first.SequenceEqual(second),
        columns => columns[^1]
    );

    private readonly Period period;
    private readonly string name;
    private readonly IReadOnlyList<UnitGroup> groups;
    private readonly bool losesUnit;
    private readonly double[] needBeforeSizes;
    private readonly Linear ownSlack = 0;
    private readonly List<SizeTerm> sizes = [];

    /// <param name="period">Its steps.</param>
    /// <param name="name">Starts the names of the cuts.</param>
    /// <param name="groups">The units, whose size is known.</param>
    /// <param name="rest">All else.</param>
    /// <param name="yields">For each output of sun or wind, the most that it can be.</param>
    /// <param name="losesUnit">Whether it holds without any one of the running units.</param>
    public CapacityCover(
        Period period,
        string name,
        IReadOnlyList<UnitGroup> groups,
        Linear rest,
        IReadOnlyList<(Linear Output, Linear Most)> yields,
        bool losesUnit
    )
    {
        (this.period, this.name, this.groups, this.losesUnit) = (period, name, groups, losesUnit);
        var factors = Merged(rest);
        foreach (var (output, most) in yields)
        {
            if (factors.TryGetValue(output.Terms[0].Columns, out var factor))
            {
                rest += Positive(factor) * (most - output);
            }
        }

        var renewable = yields.SelectMany(each => each.Most.Terms).Select(term => ~term.Column(0)).ToHashSet();
        needBeforeSizes = period.Each(step => -rest.Constant(step));
        foreach (var (columns, factor) in Merged(rest))
        {
            if (columns is [< 0 and var shared])
            {
                sizes.Add(new(~shared, factor, renewable.Contains(~shared)));
                continue;
            }

            var lower = period.Each(step => factor[step] == 0 ? 0 : LowerBoundOf(columns[step]));
            for (var step = 0; step < period.Steps; step++)
            {
                // A step with a variable that has no lower bound needs nothing.
                needBeforeSizes[step] -= double.IsFinite(lower[step]) ? factor[step] * lower[step] : double.PositiveInfinity;
            }

            var finite = Array.ConvertAll(lower, bound => double.IsFinite(bound) ? bound : 0);
            ownSlack += Positive(factor) * (Linear.Of(columns) - finite);
        }
    }

    /// <summary>The shared columns whose ranges its cuts depend on.</summary>
    public IEnumerable<int> SizeColumns => sizes.Select(size => size.Column);

    /// <summary>Adds the cuts for the ranges that the model has.</summary>
    public void Require()
    {
        foreach (var cut in Cuts(column => SizeRange.Of(period.Design.Problem, column)))
        {
            period.Block.Require(new($"{name}.{cut.Name}"), cut.Body >= 0, step => cut.KwPerUnit[step] > 0);
        }
    }

    /// <summary>About how many running hours a point lacks to keep the cuts for these ranges.</summary>
    public double Violation(Point point, Func<int, SizeRange> ranges)
    {
        var lacking = new double[period.Steps];
        foreach (var cut in Cuts(ranges))
        {
            foreach (var step in Enumerable.Range(0, period.Steps).Where(step => cut.KwPerUnit[step] > 0))
            {
                lacking[step] = Math.Max(lacking[step], Math.Min(1, -point[cut.Body, step] / cut.KwPerUnit[step]));
            }
        }

        return period.WeightedHours * lacking.Sum();
    }

    private static Linear Positive(double[] factors) => Array.ConvertAll(factors, factor => Math.Max(0, factor));

    /// <summary>Yields are put at the nearer end of their range. The other sizes, such as a store's kW, give cuts at both ends.</summary>
    private IEnumerable<Cut> Cuts(Func<int, SizeRange> ranges)
    {
        bool IsAtUpper(SizeTerm size) => ranges(size.Column).IsNearerUpper && size.IsRenewable;
        bool HasUpper(SizeTerm size) => ranges(size.Column).IsBounded && !size.IsRenewable;
        var cuts = CutsAt("lower", ranges, IsAtUpper);
        return sizes.Exists(size => HasUpper(size) && !ranges(size.Column).IsPoint)
            ? cuts.Concat(CutsAt("upper", ranges, size => IsAtUpper(size) || HasUpper(size)))
            : cuts;
    }

    private IEnumerable<Cut> CutsAt(string end, Func<int, SizeRange> ranges, Func<SizeTerm, bool> isAtUpper)
    {
        var (need, slack, likelyYield) = (needBeforeSizes.ToArray(), ownSlack, new double[period.Steps]);
        foreach (var size in sizes)
        {
            var (range, atUpper) = (ranges(size.Column), isAtUpper(size));
            slack += atUpper || range.IsPoint ? 0 : Positive(size.Factors) * (Linear.Of([~size.Column]) - range.Lower);
            foreach (var (step, factor) in size.Factors.Index())
            {
                need[step] -= factor * (atUpper && factor > 0 ? range.Upper : range.Lower);
                likelyYield[step] += size.IsRenewable && !atUpper ? factor * (range.Likely - range.Lower) : 0;
            }
        }

        // Cuts that a likely design keeps with no unit running would only slow the solver.
        need = period.Each(step => need[step] > Math.Max(likelyYield[step], Tolerance.Zero) ? need[step] : 0);
        var divisors = groups.DistinctBy(group => group.CeilingKw).OrderByDescending(group => group.CeilingKw).Take(MostDivisors);
        var anyOn = groups.All(group => group.AnyOn is not null) ? Linear.Sum(groups.Select(group => group.AnyOn!)) : null;
        foreach (var (i, divisor) in divisors.Index())
        {
            yield return Rounded(Invariant($"{end}{i}"), divisor, need, slack, anyOn);
        }

        if (losesUnit && anyOn is not null)
        {
            yield return new($"{end}_idle", slack - (need * (1 - anyOn)), need);
        }
    }

    /// <summary>
    /// If the need is k − 1 units and a remainder r, each unit short of k takes r of slack. Where it is known that none runs, the slack
    /// is the whole need, which lifts the cut.
    /// </summary>
    private Cut Rounded(string what, UnitGroup divisor, double[] need, Linear slack, Linear? anyOn)
    {
        var (unit, mostKw) = (divisor.CeilingKw, groups.Sum(group => group.MostCount * group.CeilingKw));
        var count = Array.ConvertAll(need, kw => Math.Ceiling((kw / unit) - LeastRemainder));

        // Where the units cannot pass k − 1, the cut follows from the inequality itself.
        var remainder = period.Each(step =>
            count[step] > 0 && mostKw > unit * (count[step] - 1) ? Math.Min(unit, need[step] - (unit * (count[step] - 1))) : 0
        );
        Linear Weight(UnitGroup group)
        {
            var whole = Math.Floor(group.CeilingKw / unit);
            return Array.ConvertAll(remainder, kw => (whole * kw) + Math.Min(kw, group.CeilingKw - (whole * unit)));
        }

        var running = Linear.Sum(groups.Select(group => Weight(group) * group.On));
        var lost = losesUnit && divisor.AnyOn is { } one ? remainder * one : 0;
        var rounded = period.Each(step => remainder[step] * count[step]);
        var lifted = anyOn is null ? 0 : period.Each(step => Math.Max(0, need[step] - rounded[step])) * (1 - anyOn);
        return new(what, slack + running - lost - rounded - lifted, remainder);
    }

    private Dictionary<int[], double[]> Merged(Linear expression)
    {
        double[] Summed(IEnumerable<Linear.Term> like) =>
            period.Each(step => like.Sum(term => term.Factor(step)) is var sum && Math.Abs(sum) > Residue ? sum : 0);
        return expression.Terms.GroupBy(term => term.Columns, SameColumns).ToDictionary(like => like.Key, Summed, SameColumns);
    }

    private double LowerBoundOf(int column) =>
        column < 0 ? period.Design.Problem.Shared.Columns[~column].Lower : period.Block.Model.Columns[column].Lower;

    private sealed record SizeTerm(int Column, double[] Factors, bool IsRenewable);

    /// <summary>Body ≥ 0, in the steps in which one more running unit adds something to it.</summary>
    private sealed record Cut(string Name, Linear Body, double[] KwPerUnit);
}
