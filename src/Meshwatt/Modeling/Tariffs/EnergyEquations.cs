using Meshwatt.Domain;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>A meter's energy prices: the part that each step pays by itself, and what tiers add to that in a month.</summary>
internal sealed class EnergyEquations
{
    private readonly MeterModel meter;
    private readonly Ramps ramps;
    private readonly TierEdges edges;
    private readonly BillingCalendar calendar;
    private readonly IReadOnlyList<EnergyRule> rules;
    private readonly bool isExact;

    public EnergyEquations(MeterModel meter, Ramps ramps, TierEdges edges, bool isExact)
    {
        (this.meter, this.ramps, this.edges, this.isExact) = (meter, ramps, edges, isExact);
        (calendar, rules) = (meter.Calendar, meter.Tariff.Energy.Rules);
        double?[] first = [.. rules.Select(rule => rule.IsTiered ? TierWeight * rule.Blocks[0].Rate : (double?)null)];
        Prices =
        [
            .. meter
                .Design.Schedule.Values(meter.Tariff.Energy.PerKwh)
                .Select((price, step) => calendar.EnergyRules[step] is >= 0 and var rule ? first[rule] ?? price : price),
        ];
        var (min, max) = meter.Tariff.Energy.Range;
        TopPrice = Math.Max(1, TierWeight) * Math.Max(Math.Max(-min, max), meter.Tariff.NetMetering?.SurplusRate ?? 0);
    }

    /// <summary>What a counted kWh costs in each step; in a rule with tiers, within the first.</summary>
    public double[] Prices { get; }

    /// <summary>About the most that a kWh can add to the bill.</summary>
    public double TopPrice { get; }

    private double TierWeight => calendar.TierWeight;

    /// <summary>The counted kWh of each rule in a month, as the meter has them. Under net metering they are net of exports.</summary>
    public IReadOnlyList<RuleKwh> Metered(BillingPeriod month) =>
        [
            .. month
                .Steps.GroupBy(step => calendar.EnergyRules[step])
                .Select(steps =>
                {
                    Linear Sum(string what, StepRates rates) =>
                        meter.Sum(Invariant($"{what}_{steps.Key + 1}[{month.Index}]"), steps, rates, TopPrice);
                    Linear Imports() => Sum("import_kwh", StepRates.Imports);
                    var kwh = new RuleKwh(
                        steps.Key,
                        Prices[steps.First()],
                        meter.TypicalKw * steps.Sum(step => calendar.Hours[step]),
                        Imports
                    );
                    return meter.Tariff.NetMetering is not null && meter.Exports
                        ? kwh with
                        {
                            Kwh = () => Sum("net_kwh", StepRates.Net),
                            Imports = Imports,
                        }
                        : kwh;
                }),
        ];

    /// <summary>The counted charge that tiers add to <see cref="Prices"/>, for all the kWh of a month.</summary>
    public Linear Tiers(BillingPeriod month, IReadOnlyList<RuleKwh> uses)
    {
        var tiered = uses.Where(use => use.Rule >= 0 && rules[use.Rule].IsTiered).ToList();
        var own = tiered.Where(use => !rules[use.Rule].SharedTiers || uses.Count == 1).ToList();
        var charge = Linear.Sum(
            own.Select(use =>
                ramps.Tiers(Invariant($"energy_{use.Rule}[{month.Index}]"), FillingOf([use]), Steps(month, rules[use.Rule]), isExact)
            )
        );
        foreach (var basis in tiered.Except(own).GroupBy(use => rules[use.Rule].TiersPer))
        {
            charge += Shared(Invariant($"energy_per_{basis.Key}[{month.Index}]"), month, basis.Key, [.. basis], uses);
        }

        return TierWeight * charge;
    }

    private static Filling FillingOf(IReadOnlyList<RuleKwh> uses) =>
        new(
            Linear.Sum(uses.Select(use => use.Kwh())),
            uses.Sum(use => use.Scale),
            uses.Any(use => use.Imports is not null) ? () => Linear.Sum(uses.Select(use => (use.Imports ?? use.Kwh)())) : null
        );

    private static List<(TierEnd End, double Change)> Changes(EnergyRule rule) =>
        [.. rule.Ends.Select((end, i) => (end, rule.Tiers[i + 1].Rate - rule.Tiers[i].Rate))];

    private List<(Linear Edge, double Change)> Steps(BillingPeriod month, EnergyRule rule) =>
        [.. Changes(rule).Select(step => (edges.Of(month, rule.TiersPer, step.End), step.Change))];

    /// <summary>
    /// Tiers that fill with all of the month's kWh. Where the rate changes alike for every rule, they are ordinary tiers.
    /// </summary>
    private Linear Shared(string name, BillingPeriod month, TierBasis basis, List<RuleKwh> sharing, IReadOnlyList<RuleKwh> uses)
    {
        var (all, charge) = (FillingOf(uses), Linear.Zero);
        var alike = new List<(Linear, double)>();
        foreach (var (i, end) in sharing.SelectMany(use => rules[use.Rule].Ends).Distinct().OrderBy(end => (end.PerUnit, end.Kwh)).Index())
        {
            var edge = edges.Of(month, basis, end);
            double Change(RuleKwh use) =>
                sharing.Contains(use) ? Changes(rules[use.Rule]).Where(step => step.End == end).Sum(step => step.Change) : 0;
            var groups = uses.GroupBy(use => Math.Round(Change(use), 12)).ToList();
            if (groups is [var only])
            {
                alike.Add((edge, only.Key));
            }
            else
            {
                charge += ProRata(
                    Invariant($"{name}.edge_{i + 1}"),
                    all,
                    edge,
                    [.. groups.Select(group => (FillingOf([.. group]), group.Key))]
                );
            }
        }

        return charge + ramps.Tiers(name, all, alike, isExact);
    }

    /// <summary>
    /// Splits the kWh above an edge among rules in proportion to their own, which is not linear. The search may split them as it likes,
    /// so its bound holds; every plan is then priced with the true split.
    /// </summary>
    private Linear ProRata(string name, Filling all, Linear edge, List<(Filling Kwh, double Change)> groups)
    {
        var problem = meter.Design.Problem;
        var above = ramps.Exactly(
            name,
            all.Value - edge,
            all.Scale,
            least: all.Gross is null && edge.IsConstant ? -edge.Constant(0) : double.NegativeInfinity
        );
        var parts = new List<Linear>();
        foreach (var (i, (kwh, _)) in groups.Index())
        {
            double Part(Func<Linear, double> value) =>
                value(all.Value - edge) > 0 ? value(kwh.Value) * value(all.Value - edge) / value(all.Value) : 0;
            if (above.IsConstant && groups.TrueForAll(group => group.Kwh.Value.IsConstant))
            {
                parts.Add(Part(constant => constant.Constant(0)));
                continue;
            }

            var (family, gross) = (meter.Family(Invariant($"{name}.part_{i + 1}")), kwh.Gross?.Invoke() ?? kwh.Value);
            parts.Add(i == groups.Count - 1 ? above - Linear.Sum(parts) : problem.Defined(family, Part));
            problem.Require(family, parts[i] <= gross);
            problem.Require(family, parts[i] >= kwh.Value - gross);
        }

        return Linear.Sum(parts.Zip(groups, (part, group) => group.Change * part));
    }
}

/// <summary>One rule's counted kWh in a month. A sum enters the model only when it is asked for.</summary>
/// <param name="Rule">Its index; −1 for a series of prices.</param>
/// <param name="Price">The price in its first step.</param>
/// <param name="Scale">A typical amount.</param>
/// <param name="Kwh">The amount that is billed.</param>
internal sealed record RuleKwh(int Rule, double Price, double Scale, Func<Linear> Kwh)
{
    /// <summary>The imports alone, where <see cref="Kwh"/> is net of exports.</summary>
    public Func<Linear>? Imports { get; init; }
}
