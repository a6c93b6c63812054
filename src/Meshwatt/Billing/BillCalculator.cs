using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Billing;

/// <summary>Builds a bill in the order that <see cref="Tariff"/> lays down.</summary>
internal sealed class BillCalculator
{
    private readonly Tariff tariff;
    private readonly BillingCalendar calendar;
    private readonly double[] import;
    private readonly double[] export;
    private readonly double[] selling;
    private readonly double standbyKw;
    private readonly DemandCharges demand;
    private readonly EnergyCharges energy;
    private readonly List<BillLine>[] lines;

    /// <summary>The import and the export are in kW, for each step of the schedule.</summary>
    public BillCalculator(Tariff tariff, Schedule schedule, double[] import, double[] export, double standbyKw)
    {
        (this.tariff, this.import, this.export, this.standbyKw) = (tariff, import, export, standbyKw);
        calendar = new(tariff, schedule);
        selling = schedule.Values(tariff.Export?.PerKwh ?? 0);
        demand = new(calendar, schedule, import);
        energy = new(tariff, calendar, schedule, demand);
        lines = [.. calendar.Periods.Select(_ => new List<BillLine>())];
    }

    public Bill Run()
    {
        foreach (var year in calendar.Years)
        {
            var (trueUp, payout) = tariff.NetMetering switch
            {
                { Carry: Carried.Money } rule => NetMoney(year, rule),
                { } rule => (null, NetKwh(year, rule)),
                null => ((BillLine?)null, Plain(year)),
            };
            var last = year.Periods[^1];
            Add(last, trueUp);
            AddMinimum(last, "Yearly minimum", tariff.MinimumPerYear * year.Share, year.Periods.Sum(Total));
            Add(last, payout);
        }

        foreach (var period in calendar.Periods)
        {
            Tax(period);
        }

        return new([.. calendar.Periods.Select(MonthOf)]);
    }

    private BillMonth MonthOf(BillingPeriod period) =>
        new(period, Kwh(period, import), Kwh(period, export), demand.Highest(period), [.. lines[period.Index]]);

    /// <summary>Bills imports and pays for exports, at once or through a bank. Gives the bank's payout.</summary>
    private BillLine? Plain(BillingYear year)
    {
        var bank = 0.0;
        foreach (var period in year.Periods)
        {
            Add(period, energy.Lines(period, energy.Uses(period, step => import[step]), "Energy"));
            var charged = Total(period);
            AddStandingCharges(period);
            var (kwh, earned) = (Kwh(period, export), period.Steps.Sum(step => selling[step] * export[step] * calendar.Hours[step]));
            if (tariff.CarryForward is not null)
            {
                var used = Math.Min(bank, Math.Max(charged, 0));
                bank += earned - used;
                if (used != 0 || earned != 0)
                {
                    var credit = new BillLine(LineKind.Export, CostCategory.Export, "Export credit from earlier months", -used);
                    Add(period, credit with { Note = Invariant($"{earned:N2} earned, {bank:N2} carried forward") });
                }
            }
            else if (kwh != 0 && tariff.Export is not null)
            {
                Add(period, BillLine.Priced(LineKind.Export, CostCategory.Export, "Export", kwh, "kWh", -earned / kwh));
            }

            AddMinimum(period, "Monthly minimum", calendar.Minimum(period), Total(period));
        }

        var paid = bank * tariff.CarryForward?.PayoutShare ?? 0;
        return year.IsSettled && paid != 0 ? new(LineKind.Payout, CostCategory.Export, "Export credit paid out", -paid) : null;
    }

    private (BillLine? TrueUp, BillLine? Payout) NetMoney(BillingYear year, NetMetering rule)
    {
        var (balance, surplus) = (0.0, 0.0);
        foreach (var period in year.Periods)
        {
            var title = Kwh(period, export) > 0 ? "Net energy" : "Energy";
            Add(period, energy.Lines(period, energy.Uses(period, Net), title, rule.NonBypassable));
            var own = Total(period);
            balance += own;
            surplus += Kwh(period, export) - Kwh(period, import);
            NonBypassable(period, rule);
            AddStandingCharges(period);
            AddMinimum(period, "Monthly minimum", calendar.Minimum(period), Total(period) - Math.Min(own, 0));
        }

        var unused = year.IsSettled ? "True-up: unused credit is lost" : "Credit carried forward";
        return (
            balance < 0 ? new(LineKind.TrueUp, CostCategory.Energy, unused, -balance) : null,
            year.IsSettled ? Surplus(surplus, rule) : null
        );
    }

    private BillLine? NetKwh(BillingYear year, NetMetering rule)
    {
        var (banks, surplus) = (new Dictionary<int, double>(), 0.0);
        foreach (var (i, period) in year.Periods.Index())
        {
            var billed = new List<EnergyUse>();
            foreach (var use in energy.Uses(period, Net))
            {
                var banked = banks.GetValueOrDefault(use.Rule);
                var (kwh, left) = (Math.Max(use.Kwh - banked, 0), Math.Max(banked - use.Kwh, 0));
                banks[use.Rule] = left;
                var note =
                    banked + left > 0 ? Invariant($"net {use.Kwh:N1} kWh; {banked:N1} brought forward, {left:N1} carried forward") : "";
                billed.Add(use with { Kwh = kwh, Cost = kwh * use.FirstPrice, Note = note });
            }

            Add(period, energy.Lines(period, billed, "Net energy", rule.NonBypassable));
            surplus = Math.Max(0, surplus + Kwh(period, export) - Kwh(period, import));
            NonBypassable(period, rule);
            AddStandingCharges(period);
            AddMinimum(period, "Monthly minimum", calendar.Minimum(period), Total(period));
            if (i + 1 < year.Periods.Count)
            {
                banks = banks
                    .GroupBy(bank => calendar.SuccessorRule(bank.Key, period, year.Periods[i + 1]))
                    .ToDictionary(ruleBanks => ruleBanks.Key, ruleBanks => ruleBanks.Sum(bank => bank.Value));
            }
        }

        return year.IsSettled ? Surplus(surplus, rule) : null;
    }

    private static BillLine? Surplus(double kwh, NetMetering rule) =>
        kwh > 0 && rule.SurplusRate > 0
            ? BillLine.Priced(LineKind.Payout, CostCategory.Export, "True-up: surplus paid out", kwh, "kWh", -rule.SurplusRate)
            : null;

    private void NonBypassable(BillingPeriod period, NetMetering rule)
    {
        if (rule.NonBypassable > 0)
        {
            var kwh = energy.Uses(period, step => import[step]).Sum(use => use.Kwh * calendar.WeightOf(use.Rule));
            Add(
                period,
                BillLine.Priced(LineKind.NonBypassable, CostCategory.Energy, "Non-bypassable charge", kwh, "kWh", rule.NonBypassable)
            );
        }
    }

    /// <summary>The charges that no export offsets.</summary>
    private void AddStandingCharges(BillingPeriod period)
    {
        Add(period, tariff.Demand.SelectMany(rule => demand.Lines(rule, period)));
        if (tariff.StandbyPerKw * standbyKw > 0)
        {
            var kw = calendar.PeriodWeight * standbyKw;
            Add(period, BillLine.Priced(LineKind.Standby, CostCategory.Demand, "Standby", kw, "kW", tariff.StandbyPerKw));
        }

        if (tariff.FixedPerMonth > 0)
        {
            Add(period, new BillLine(LineKind.Fixed, CostCategory.Fixed, "Fixed charge", calendar.PeriodWeight * tariff.FixedPerMonth));
        }

        if (tariff.FixedPerDay > 0)
        {
            var days = calendar.Repeats * period.Days;
            Add(period, BillLine.Priced(LineKind.Fixed, CostCategory.Fixed, "Daily charge", days, "days", tariff.FixedPerDay));
        }
    }

    private void AddMinimum(BillingPeriod period, string label, double minimum, double charged)
    {
        if (minimum > 0 && charged < minimum)
        {
            var line = new BillLine(LineKind.Minimum, CostCategory.Fixed, label, minimum - charged);
            Add(period, line with { Note = Invariant($"lifts {charged:N2} to {minimum:N2}") });
        }
    }

    private void Tax(BillingPeriod period)
    {
        var taxed = new[] { (CostCategory.Energy, "energy"), (CostCategory.Demand, "demand"), (CostCategory.Fixed, "fixed charges") };
        foreach (var (category, what) in taxed)
        {
            var charged = lines[period.Index].Where(line => line.Category == category).Sum(line => line.Amount);
            if (charged * tariff.TaxShare != 0)
            {
                Add(period, BillLine.Priced(LineKind.Tax, category, $"Tax on {what}", charged, "", tariff.TaxShare));
            }
        }
    }

    private double Net(int step) => import[step] - export[step];

    private double Kwh(BillingPeriod period, double[] kw) => period.Steps.Sum(step => kw[step] * calendar.Hours[step]);

    private double Total(BillingPeriod period) => lines[period.Index].Sum(line => line.Amount);

    private void Add(BillingPeriod period, BillLine? line) => Add(period, line is null ? [] : [line]);

    private void Add(BillingPeriod period, IEnumerable<BillLine> more) => lines[period.Index].AddRange(more);

    /// <summary>Prices a meter's power. Every amount counts as often as the schedule says.</summary>
    /// <param name="tariff">What it is charged.</param>
    /// <param name="schedule">The steps.</param>
    /// <param name="netImportKw">The net import in each of them.</param>
    /// <param name="standbyKw">The size of the generators behind it.</param>
    /// <param name="renewableKw">The output of the PV and wind behind it, which only <see cref="Tariff.SellAll"/> needs.</param>
    public static Bill For(
        Tariff tariff,
        Schedule schedule,
        IReadOnlyList<double> netImportKw,
        double standbyKw = 0,
        IReadOnlyList<double>? renewableKw = null
    )
    {
        var sold = tariff.SellAll ? renewableKw : null;
        double[] import = [.. netImportKw.Select((kw, step) => Math.Max(kw + (sold?[step] ?? 0), 0))];
        double[] export = [.. sold ?? netImportKw.Select(kw => Math.Max(-kw, 0))];
        return new BillCalculator(tariff, schedule, import, export, standbyKw).Run();
    }
}
