using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Tariffs;

/// <summary>
/// A meter's bill as equations, in the order that <see cref="Tariff"/> lays down. Each step pays its usual price, and months and years
/// pay the differences from that. A rule that cannot change the bill adds nothing to the model.
/// </summary>
internal sealed class TariffEquations
{
    private readonly MeterModel meter;
    private readonly Tariff tariff;
    private readonly BillingCalendar calendar;
    private readonly Ramps ramps;
    private readonly EnergyEquations energy;
    private readonly DemandEquations demand;
    private readonly double[] selling;
    private readonly double nonBypassable;

    /// <summary>What each month has been charged beside its steps' prices, before tax.</summary>
    private readonly Linear[] charged;

    public TariffEquations(MeterModel meter)
    {
        (this.meter, tariff, calendar, ramps) = (meter, meter.Tariff, meter.Calendar, new(meter));
        var isBanked =
            meter.Exports
            && (
                tariff.CarryForward is not null || (tariff.NetMetering?.Carry == Carried.Money && calendar.Periods.Any(IsMinimumAboveFixed))
            );
        demand = new(meter, ramps);
        energy = new(meter, ramps, new(meter, ramps, demand, isExact: isBanked), isExact: isBanked);
        selling = meter.Design.Schedule.Values(tariff.Export?.PerKwh ?? 0);
        nonBypassable = tariff.NetMetering?.NonBypassable ?? 0;
        charged = [.. calendar.Periods.Select(_ => Linear.Zero)];
    }

    private StepRates Buying => new(step => energy.Prices[step], step => tariff.NetMetering is null ? 0 : -Bypassable(step));

    private StepRates Selling => new(_ => 0, step => -selling[step]);

    private bool CanCredit => meter.Exports || tariff.Energy.Range.Min < nonBypassable;

    public void Charge()
    {
        meter.Pay(CostCategory.Energy, Buying);
        meter.Pay(CostCategory.Export, Selling);
        foreach (var (index, year) in calendar.Years.Index())
        {
            foreach (var month in year.Periods)
            {
                Add(month, CostCategory.Demand, demand.Of(month));
                Add(month, CostCategory.Fixed, calendar.FixedCharge(month));
            }

            var name = Invariant($"year_{index + 1}");
            var payout = tariff.NetMetering switch
            {
                { Carry: Carried.Money } => NetMoney(name, year),
                { } => NetKwh(year),
                null => Plain(year),
            };
            var minimum = tariff.MinimumPerYear * year.Share;
            if (minimum > 0 && (CanCredit || minimum > year.Periods.Sum(calendar.FixedCharge)))
            {
                Lift($"{name}.minimum", year.Periods[^1], minimum - Total(name, year.Periods));
            }

            Add(year.Periods[^1], CostCategory.Export, -payout);
        }
    }

    /// <summary>Bills imports and pays for exports, at once or through a bank. Gives the bank's payout.</summary>
    private Linear Plain(BillingYear year)
    {
        var bank = Linear.Zero;
        foreach (var month in year.Periods)
        {
            var tiers = energy.Tiers(month, energy.Metered(month));
            Add(month, CostCategory.Energy, tiers);
            if (tariff.CarryForward is not null && meter.Exports)
            {
                var (name, scale) = (Name(month), MoneyScale(month));
                var charge = meter.Sum($"{name}.energy", month.Steps, Buying, 1) + tiers;
                var earned = -meter.Sum($"{name}.export", month.Steps, Selling, 1);
                var offsettable = ramps.Exactly(
                    $"{name}.offsettable",
                    charge,
                    scale,
                    least: tariff.Energy.Range.Min >= 0 ? 0 : double.NegativeInfinity
                );
                var left = bank.IsZero
                    ? 0
                    : ramps.Exactly($"{name}.bank", bank - offsettable, scale, selling.Min() >= 0 ? () => bank : null);

                // The steps were paid their earnings at once.
                Add(month, CostCategory.Export, earned - (bank - left));
                bank = left + earned;
            }

            LiftMonth(month);
        }

        return year.IsSettled ? (tariff.CarryForward?.PayoutShare ?? 0) * bank : 0;
    }

    /// <summary>Charges and credits cancel over the year, down to 0. Gives what the surplus earns.</summary>
    private Linear NetMoney(string name, BillingYear year)
    {
        var bypassable = new StepRates(Bypassable, step => -Bypassable(step));
        var (steps, isByMonth, balance) = (
            year.Periods.SelectMany(month => month.Steps).ToList(),
            year.Periods.Any(IsMinimumAboveFixed),
            Linear.Zero
        );
        foreach (var month in year.Periods)
        {
            var standing = charged[month.Index];
            var own = energy.Tiers(month, energy.Metered(month));
            Add(month, CostCategory.Energy, own);
            own += isByMonth ? meter.Sum($"{Name(month)}.balance", month.Steps, bypassable, 1) : 0;
            balance += own;
            if (IsMinimumAboveFixed(month))
            {
                var due = ramps.Exactly($"{Name(month)}.due", own, MoneyScale(month), least: CanCredit ? double.NegativeInfinity : 0);
                var imports =
                    nonBypassable > 0
                        ? meter.Sum($"{Name(month)}.import_kwh", month.Steps, new(WeightAt, _ => 0), energy.TopPrice + nonBypassable)
                        : 0;
                Lift($"{Name(month)}.minimum", month, calendar.Minimum(month) - standing - due - (nonBypassable * imports));
            }
        }

        if (CanCredit)
        {
            balance += isByMonth ? 0 : meter.Sum($"{name}.balance", steps, bypassable, 1);
            Add(year.Periods[^1], CostCategory.Energy, ramps.AtLeast($"{name}.lost_credit", -balance));
        }

        return year.IsSettled && tariff.NetMetering!.SurplusRate > 0 && meter.Exports
            ? tariff.NetMetering.SurplusRate * Surplus(name, steps, 0)
            : 0;
    }

    /// <summary>Each rule's spare kWh pass to the next month. Gives what the surplus earns.</summary>
    private Linear NetKwh(BillingYear year)
    {
        var (banks, surplus) = (new Dictionary<int, Linear>(), Linear.Zero);
        foreach (var (i, month) in year.Periods.Index())
        {
            var billed = energy.Metered(month).Select(use => meter.Exports ? Banked(month, use, banks) : use).ToList();
            Add(month, CostCategory.Energy, energy.Tiers(month, billed));
            LiftMonth(month);
            surplus =
                year.IsSettled && tariff.NetMetering!.SurplusRate > 0 && meter.Exports ? Surplus(Name(month), month.Steps, surplus) : 0;
            if (i + 1 < year.Periods.Count)
            {
                banks = banks
                    .GroupBy(bank => calendar.SuccessorRule(bank.Key, month, year.Periods[i + 1]), bank => bank.Value)
                    .ToDictionary(heir => heir.Key, Linear.Sum);
            }
        }

        return tariff.NetMetering!.SurplusRate * surplus;
    }

    /// <summary>Draws on a rule's bank or adds to it, and gives the kWh that are left to bill.</summary>
    private RuleKwh Banked(BillingPeriod month, RuleKwh use, Dictionary<int, Linear> banks)
    {
        var (net, before) = (use.Kwh(), banks.GetValueOrDefault(use.Rule, Linear.Zero));
        var billed = ramps.Exactly(Invariant($"{Name(month)}.billed_{use.Rule + 1}"), net - before, use.Scale, use.Imports);
        banks[use.Rule] = before + billed - net;

        // The steps were charged for their net kWh.
        Add(month, CostCategory.Energy, (use.Price - (nonBypassable * calendar.WeightOf(use.Rule))) * (billed - net));
        return use with { Kwh = () => billed, Imports = null };
    }

    /// <summary>The kWh by which exports and an earlier surplus exceed imports.</summary>
    private Linear Surplus(string name, IReadOnlyList<int> steps, Linear before)
    {
        var (problem, potential) = (meter.Design.Problem, ExportPotential.Of(meter, steps));
        if (potential is not null && problem.UpperBoundOf(before + potential.SupplyKwh) <= potential.LoadKwh)
        {
            return 0;
        }

        var exported = -meter.Sum($"{name}.net_kwh", steps, StepRates.Net, energy.TopPrice);
        if (potential is not null && !exported.IsConstant)
        {
            problem.Require(meter.Family($"{name}.potential"), exported <= potential.SupplyKwh - potential.LoadKwh);
        }

        // A limit by the exports makes a relaxation buy in order to sell, so one by the sizes is better.
        Linear Most() => before + (potential?.SupplyKwh ?? meter.Sum($"{name}.export_kwh", steps, StepRates.Exports, energy.TopPrice));
        return ramps.Exactly($"{name}.surplus", before + exported, meter.TypicalKw * steps.Sum(step => calendar.Hours[step]), Most);
    }

    private void LiftMonth(BillingPeriod month)
    {
        if (IsMinimumAboveFixed(month) || (calendar.Minimum(month) > 0 && CanCredit))
        {
            Lift($"{Name(month)}.minimum", month, calendar.Minimum(month) - Total(Name(month), [month]));
        }
    }

    private void Lift(string name, BillingPeriod month, Linear shortfall) =>
        Add(month, CostCategory.Fixed, ramps.AtLeast(name, shortfall, SharedRole.Shortfall));

    /// <summary>All that the months have been charged so far, before tax.</summary>
    private Linear Total(string name, IReadOnlyList<BillingPeriod> months)
    {
        var (buying, earning) = (Buying, Selling);
        var rates = new StepRates(buying.Import, step => buying.Export(step) + earning.Export(step));
        return meter.Sum($"{name}.metered", months.SelectMany(month => month.Steps), rates, 1)
            + Linear.Sum(months.Select(month => charged[month.Index]));
    }

    private void Add(BillingPeriod month, CostCategory category, Linear amount)
    {
        if (!amount.IsZero)
        {
            charged[month.Index] += amount;
            meter.Design.Pay(category, meter.Taxed(category) * amount);
        }
    }

    private double WeightAt(int step) => calendar.WeightOf(calendar.EnergyRules[step]);

    /// <summary>The part of a step's price that net metering credits.</summary>
    private double Bypassable(int step) => energy.Prices[step] - (nonBypassable * WeightAt(step));

    private bool IsMinimumAboveFixed(BillingPeriod month) => calendar.Minimum(month) > calendar.FixedCharge(month);

    private double MoneyScale(BillingPeriod month) =>
        Math.Max(1, energy.TopPrice * meter.TypicalKw * month.Steps.Sum(step => calendar.Hours[step]));

    private static string Name(BillingPeriod month) => Invariant($"month_{month.Index + 1}");
}
