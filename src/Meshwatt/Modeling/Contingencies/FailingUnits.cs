using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>The decisions that the failure of one unit adds to a design whose size is still to be chosen.</summary>
internal static class FailingUnits
{
    /// <summary>The kW that is left without one unit.</summary>
    public static Linear FirmKw(Design design, Asset whole, double unit)
    {
        var (problem, name, existing) = (design.Problem, $"{whole.Node}.{whole.Name}", whole.Existing?.Kw ?? 0);
        if (whole.Kw.IsConstant || (whole.Kept.IsConstant && whole.Kw.Constant(0) >= unit))
        {
            return whole.Kw.Constant(0) - unit < Tolerance.Zero && whole.Kw.IsConstant ? 0 : whole.Kw - unit;
        }

        var firm = problem.Variable(new($"{name}.firm_kw"), new(SharedRole.Capacity, Math.Max(unit, whole.Scale)));
        problem.Require(new($"{name}.firm_of_existing"), firm + (Math.Min(unit, existing) * whole.Kept) <= whole.Kw);
        if (!whole.NewKw.IsConstant)
        {
            problem.Require(
                new($"{name}.firm_of_new"),
                firm + (unit * problem.Indicator(new($"{name}.has_unit"), Columns(whole.NewKw))) <= whole.Kw
            );
        }

        return firm;
    }

    /// <summary>For each unit that there may be, 1 where it is.</summary>
    public static List<Linear> Each(Design design, Asset whole)
    {
        var (problem, name) = (design.Problem, $"{whole.Node}.{whole.Name}");
        if (Failure.UnitKwOf(whole.Technology) is not { } unit)
        {
            if (whole.Kw.Constant(0) > 0)
            {
                return [1];
            }

            var any = problem.Variable(new($"{name}.may_fail"), new(SharedRole.Capacity, 1), upper: 1, integer: true);
            problem.Require(new($"{name}.fails_if_there"), problem.Indicator(new($"{name}.is_there"), Columns(whole.Kw)) <= any);
            return [any];
        }

        IEnumerable<Linear> Repeated(double kw, Linear isThere) => Enumerable.Repeat(isThere, (int)Math.Ceiling((kw / unit) - 1e-4));
        List<Linear> bought = [.. Repeated(whole.NewKw.Constant(0), 1)];
        if (!whole.NewKw.IsConstant)
        {
            var most = Failure.MostUnits(design.Site.Nodes[whole.Node].Candidates[whole.Name], unit)!.Value;
            bought =
            [
                .. Enumerable
                    .Range(0, most)
                    .Select(i =>
                        problem.Variable(new(Invariant($"{name}.unit[{i}]")), new(SharedRole.Capacity, 1), upper: 1, integer: true)
                    ),
            ];
            problem.Require(new($"{name}.counted"), whole.NewKw / unit <= Linear.Sum(bought));
            foreach (var (i, (one, next)) in bought.Zip(bought.Skip(1)).Index())
            {
                problem.Require(new(Invariant($"{name}.in_turn[{i}]")), next <= one);
            }
        }

        return [.. Repeated(whole.Existing?.Kw ?? 0, whole.Kept), .. bought];
    }

    private static IEnumerable<Linear> Columns(Linear size) =>
        size.Terms.Select(term => term.Column(0)).Distinct().Select(column => Linear.Of([column]));
}
