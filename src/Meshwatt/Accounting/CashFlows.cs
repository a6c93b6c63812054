using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Accounting;

/// <summary>
/// Keeps a design's accounts year by year. It is plain bookkeeping, and shares nothing with the optimiser's coefficients.
/// </summary>
internal sealed class CashFlows
{
    private const double Moment = 1e-9;

    private readonly Finance finance;
    private readonly int last;
    private readonly double[][] table;

    private CashFlows(Finance finance, int years)
    {
        (this.finance, last) = (finance, years);
        table = [.. Enumerable.Range(0, years + 1).Select(_ => new double[Enum.GetValues<CashLine>().Length])];
    }

    /// <param name="finance">The rules.</param>
    /// <param name="outlays">All that is bought.</param>
    /// <param name="running">One year's other costs, at today's prices and before tax.</param>
    /// <param name="additions">Those of the outlays that later stages build, which are borrowed for too.</param>
    public static Accounts Of(Finance finance, IReadOnlyList<Outlay> outlays, Costs running, IReadOnlyList<Outlay>? additions = null)
    {
        var investment = outlays.Where(outlay => outlay.Start == 0).Sum(outlay => outlay.Price);
        if (finance.Years is not { } years)
        {
            return new(investment, running, []);
        }

        var flows = new CashFlows(finance, years);
        outlays.ToList().ForEach(flows.Own);
        flows.Borrow(0, investment);
        additions?.ToList().ForEach(addition => flows.Borrow((int)addition.Start, addition.Price));
        flows.Run(running);
        double Discount(int year) => 1 / Math.Pow(1 + finance.DiscountRate, year);
        var byYear = flows.table.Select((amounts, year) => new CashFlowYear(year, Discount(year), amounts.AsReadOnly()));
        return new(investment, running, [.. byYear]);
    }

    /// <summary>Whether buying it at some time earns money even if it never runs, so that the best size would be the largest.</summary>
    public static bool EarnsIdle(Finance finance, Technology technology, double start)
    {
        bool Earns(double price, double rebate)
        {
            var outlay = new Outlay("", price, technology.Terms) { Start = start, Rebate = rebate };
            return Of(finance, [outlay], new([])).LifeCycleCost < -1e-9 * price;
        }

        return technology.FreeSizes.Any(size => Earns(size.Cost, size.Rebate)) || Earns(technology.CostFixed, 0);
    }

    /// <summary>
    /// The mean share of its size that ageing equipment has, with each year weighed by what its electricity is worth today.
    /// </summary>
    public static double MeanCapacityShare(Finance finance, Technology technology)
    {
        var (capacity, worth, wornOut, weighed, weights) = (1.0, 1.0, technology.Lifetime, 0.0, 0.0);
        for (var year = 1; year <= finance.Years; year++)
        {
            worth *= (1 + finance.Escalation.Electricity) / (1 + finance.DiscountRate);
            weighed += worth * capacity;
            weights += worth;
            if (wornOut <= year + Moment)
            {
                capacity = 1;
                wornOut += technology.Lifetime;
            }
            else
            {
                capacity *= 1 - technology.Degradation;
            }
        }

        return weights > 0 ? weighed / weights : 1;
    }

    private void Pay(int year, CashLine line, double amount, bool isDeducted = false)
    {
        if (year <= last)
        {
            table[year][(int)line] += amount;
            table[year][(int)CashLine.Tax] -= isDeducted ? finance.TaxRate * amount : 0;
        }
    }

    private void Own(Outlay outlay)
    {
        var (terms, price) = (outlay.Terms.Under(finance), outlay.Price);
        var (due, overhaulDue, bookValue) = (outlay.Start, double.PositiveInfinity, 0.0);
        var (credit, rebate) = (terms.TaxCredit * price, outlay.Rebate);
        for (var year = 0; year <= last; year++)
        {
            while (Math.Min(due, overhaulDue) is var next && next <= year + Moment && next < last - Moment)
            {
                if (overhaulDue < due)
                {
                    Pay(year, CashLine.Overhaul, outlay.Overhaul, isDeducted: true);
                    overhaulDue = double.PositiveInfinity;
                    continue;
                }

                Pay(year, due == 0 ? CashLine.Investment : CashLine.Replacement, price);
                Pay(year, CashLine.Rebate, -rebate);
                Pay(year + 1, CashLine.TaxCredit, -credit);
                bookValue = Depreciate(terms, year, price - (0.5 * credit));
                overhaulDue = due + terms.OverhaulAge ?? double.PositiveInfinity;
                due += terms.Lifetime;
                (credit, rebate) = (0, 0);
            }
        }

        if (finance.Salvage != Salvage.None && due > outlay.Start)
        {
            var value = price * Math.Max(0, due - last) / terms.Lifetime;
            Pay(last, CashLine.Salvage, -value);
            Pay(last, CashLine.Tax, finance.Salvage == Salvage.Taxed && value > bookValue ? finance.TaxRate * (value - bookValue) : 0);
        }
    }

    /// <summary>Writes a purchase off from the year after it, and gives its book value at the end of the study.</summary>
    private double Depreciate(CapitalTerms terms, int bought, double basis)
    {
        var (book, spread) = (basis, basis * (1 - terms.BonusDepreciation));
        for (var age = 0; bought + age < last; age++)
        {
            var regular =
                terms.Depreciation == Depreciation.StraightLine ? spread / terms.Lifetime
                : age < terms.Macrs.Count ? spread * terms.Macrs[age]
                : 0;
            var deduction = Math.Min(book, regular + (age == 0 ? basis - spread : 0));
            Pay(bought + age + 1, CashLine.DepreciationRelief, -finance.TaxRate * deduction);
            book -= deduction;
        }

        return book;
    }

    private void Borrow(int lent, double investment)
    {
        if (finance.Loan is not { } loan)
        {
            return;
        }

        var (owed, term) = (investment * (1 - loan.EquityShare), Math.Min(loan.Years ?? last, last - lent));
        var payment = owed / Enumerable.Range(1, term).Sum(year => Math.Pow(1 + loan.Rate, -year));
        Pay(lent, CashLine.Loan, -owed);
        for (var year = lent + 1; year <= lent + term; year++)
        {
            var interest = loan.Rate * owed;
            Pay(year, CashLine.Interest, interest, isDeducted: true);
            Pay(year, CashLine.Loan, payment - interest);
            owed -= payment - interest;
        }
    }

    private void Run(Costs running)
    {
        var rates = finance.Escalation;
        foreach (var category in Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital))
        {
            var (line, rate) = category switch
            {
                CostCategory.Om or CostCategory.Commitment => (CashLine.Om, rates.Om),
                CostCategory.Fuel => (CashLine.Fuel, rates.Fuel),
                CostCategory.Co2 or CostCategory.Pollution => (CashLine.Imputed, rates.Co2),
                CostCategory.Comfort => (CashLine.Imputed, rates.Om),
                CostCategory.LostLoad or CostCategory.Interruption => (CashLine.Imputed, rates.Electricity),
                _ => (CashLine.Electricity, rates.Electricity),
            };
            var amount = running[category];
            for (var year = 1; year <= last; year++)
            {
                amount *= 1 + rate;
                Pay(year, line, amount, isDeducted: line != CashLine.Imputed);
            }
        }
    }
}
