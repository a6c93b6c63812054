using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>Writes max(0, x), of which every tier, minimum and bank of credit is made.</summary>
internal sealed class Ramps(MeterModel meter)
{
    private readonly Problem problem = meter.Design.Problem;

    /// <summary>At least max(0, x). That is exact, with no binary, where more of it never lowers the bill.</summary>
    public Linear AtLeast(string what, Linear x, SharedRole role = SharedRole.Auxiliary)
    {
        if (x.IsConstant)
        {
            return Math.Max(0, x.Constant(0));
        }

        var above = problem.Variable(meter.Family(what), new(role, 1) { IsMinimal = true });
        problem.Require(meter.Family(what), above >= x);
        return above;
    }

    /// <summary>Exactly max(0, x), by a choice between the two sides of 0. The search derives what limits it needs on them.</summary>
    /// <param name="what">Names it.</param>
    /// <param name="x">The amount.</param>
    /// <param name="scale">A typical size, which only guides the search.</param>
    /// <param name="most">
    /// What the result never exceeds; needed where the bill would otherwise fall for ever until the side is chosen.
    /// </param>
    /// <param name="least">What x is never below, if that is known.</param>
    public Linear Exactly(string what, Linear x, double scale, Func<Linear>? most = null, double least = double.NegativeInfinity)
    {
        if (x.IsConstant || least >= 0)
        {
            return x.IsConstant ? Math.Max(0, x.Constant(0)) : x;
        }

        var above = problem.PositivePart(meter.Family(what), x, scale, least);
        if (most is not null)
        {
            problem.Require(meter.Family($"{what}.most"), above <= most());
        }

        return above;
    }

    /// <summary>What tiers add to a charge at the first tier's rate.</summary>
    /// <param name="what">Names them.</param>
    /// <param name="amount">What fills them.</param>
    /// <param name="steps">Each edge, in rising order, and by how much the rate changes there.</param>
    /// <param name="isExact">Whether even a rising tier needs a choice, because more of this charge may lower another.</param>
    public Linear Tiers(string what, Filling amount, IReadOnlyList<(Linear Edge, double Change)> steps, bool isExact)
    {
        var (charge, before) = (Linear.Zero, ((Linear Edge, Linear Above)?)null);
        var falls = steps.Any(step => step.Change < 0);
        foreach (var (i, (edge, change)) in steps.Index().Where(step => step.Item.Change != 0))
        {
            var name = Invariant($"{what}.tier_{i + 2}");
            var least = amount.Gross is null && edge.IsConstant ? -edge.Constant(0) : double.NegativeInfinity;
            var above =
                isExact || change < 0 ? Exactly(name, amount.Value - edge, amount.Scale, least: least) : AtLeast(name, amount.Value - edge);
            if (falls && !above.IsConstant)
            {
                // No tier holds less than nothing, or more than its width.
                problem.Require(meter.Family($"{name}.order"), above <= (before?.Above ?? amount.Gross?.Invoke() ?? amount.Value));
                if (before is var (lower, aboveLower))
                {
                    problem.Require(meter.Family($"{name}.width"), aboveLower - above <= edge - lower);
                }
            }

            (charge, before) = (charge + (change * above), (edge, above));
        }

        return charge;
    }
}

/// <summary>An amount that fills tiers.</summary>
/// <param name="Value">The amount.</param>
/// <param name="Scale">A typical value.</param>
/// <param name="Gross">Where exports are netted, so that it may be negative, what it would be without them.</param>
internal sealed record Filling(Linear Value, double Scale, Func<Linear>? Gross = null);
