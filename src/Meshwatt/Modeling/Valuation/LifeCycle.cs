using Meshwatt.Accounting;
using Meshwatt.Domain;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Valuation;

/// <summary>
/// Life-cycle accounting as the optimiser's coefficients: each amount counts for the level yearly payment with the same present value.
/// <see cref="CashFlows"/> keeps the same accounts year by year, and shares no code with this.
/// </summary>
internal sealed class LifeCycle(Finance finance, int years) : IValuation
{
    /// <summary>Keeps a sum of lifetimes that is a whole number from passing for a little more or less.</summary>
    private const double Instant = 1e-9;

    private readonly double level = Annuities.Recovery(finance.DiscountRate, years);

    public Linear Of(Acquisition acquisition) => level * Weigh(acquisition, Discount);

    // Purchases come already levelled.
    public double Of(CostCategory category) => category == CostCategory.Capital ? 1 : level * Weigh(category, Discount);

    /// <summary>Each year's loss weighs as much as that year's electricity. Equipment is as new after each replacement.</summary>
    public double Fitness(Technology technology)
    {
        if (technology.Degradation == 0 || finance.IsAtWeakest)
        {
            return LeastFitness(technology);
        }

        double Worth(int year) => Math.Pow(1 + finance.Escalation.Electricity, year) * Discount(year);
        return Sum(year => Worth(year) * FitnessIn(year, technology)) / Sum(Worth);
    }

    public double LeastFitness(Technology technology) =>
        technology.Degradation == 0 ? 1 : Enumerable.Range(1, years).Min(year => FitnessIn(year, technology));

    public IEnumerable<RunningTotal> ToPayBack(double limit, Accounts baseline) => ToPayBack(limit, baseline, 1, years);

    /// <summary>
    /// The total at the limit, and at the end of each later year, since a replacement can undo a payback.
    /// Running costs are paid from the <paramref name="first"/> year to the <paramref name="last"/>.
    /// </summary>
    public IEnumerable<RunningTotal> ToPayBack(double limit, Accounts baseline, int first, int last) =>
        from time in Enumerable.Range(0, years + 1).Select(year => Math.Max(year, Math.Min(limit, years))).Distinct()
        let share = (Func<int, double>)(year => Math.Clamp(time - year + 1, 0, 1))
        select new RunningTotal(
            time,
            acquisition => Weigh(acquisition, share),
            category => Weigh(category, year => year >= first && year <= last ? share(year) : 0),
            baseline.Years.Sum(year => share(year.Year) * year.Total)
        );

    private static int YearOf(double time) => (int)Math.Ceiling(time - Instant);

    private double FitnessIn(int year, Technology technology) =>
        Math.Pow(1 - technology.Degradation, year - 1 - Lives(0, technology.Lifetime).Select(YearOf).Last(bought => bought < year));

    private double Discount(int year) => Math.Pow(1 + finance.DiscountRate, -year);

    private double Sum(Func<int, double> ofYear) => Enumerable.Range(1, years).Sum(ofYear);

    /// <summary>
    /// What a yearly cost of 1 at today's prices comes to after tax, where each year counts as <paramref name="weight"/> says.
    /// </summary>
    private double Weigh(CostCategory category, Func<int, double> weight)
    {
        var rises = finance.Escalation;
        var growth = category switch
        {
            CostCategory.Om or CostCategory.Commitment or CostCategory.Comfort => rises.Om,
            CostCategory.Fuel => rises.Fuel,
            CostCategory.Co2 or CostCategory.Pollution => rises.Co2,
            _ => rises.Electricity,
        };
        var isPaid =
            category
            is not (
                CostCategory.Co2
                or CostCategory.Pollution
                or CostCategory.LostLoad
                or CostCategory.Interruption
                or CostCategory.Comfort
            );
        return (isPaid ? 1 - finance.TaxRate : 1) * Sum(year => Math.Pow(1 + growth, year) * weight(year));
    }

    private Linear Weigh(Acquisition acquisition, Func<int, double> weight)
    {
        var (terms, start) = (acquisition.Terms.Under(finance), acquisition.Start);
        var lives = Lives(start, terms.Lifetime).ToList();
        var price = lives.Index().Sum(life => Life(terms, life.Item, life.Index == 0 ? terms.TaxCredit : 0, weight));
        price += acquisition.IsRenewal && start > 0 ? 0 : Borrowing(YearOf(start), weight);
        var overhauls = lives
            .Select(bought => bought + terms.OverhaulAge)
            .OfType<double>()
            .Where(time => time < years - Instant)
            .Sum(time => weight(YearOf(time)));
        return (price * acquisition.Price)
            + ((1 - finance.TaxRate) * overhauls * acquisition.Overhaul)
            - (weight(YearOf(start)) * acquisition.Rebate);
    }

    /// <summary>The times at which something is bought.</summary>
    private IEnumerable<double> Lives(double start, double lifetime) =>
        Enumerable.Range(0, Math.Max(0, (int)Math.Ceiling((years - start - Instant) / lifetime))).Select(life => start + (life * lifetime));

    /// <summary>A purchase for 1, less its credit, the tax that its depreciation saves, and what is left of it at the end.</summary>
    private double Life(CapitalTerms terms, double time, double credit, Func<int, double> weight)
    {
        var (bought, basis) = (YearOf(time), 1 - (credit / 2));
        double Scheduled(int age) =>
            terms.Depreciation == Depreciation.StraightLine
                ? Math.Clamp(terms.Lifetime - age + 1, 0, 1) / terms.Lifetime
                : terms.Macrs.ElementAtOrDefault(age - 1);
        double Deducted(int year) =>
            year <= bought
                ? 0
                : basis * ((year == bought + 1 ? terms.BonusDepreciation : 0) + ((1 - terms.BonusDepreciation) * Scheduled(year - bought)));

        var left = finance.Salvage == Salvage.None ? 0 : Math.Max(0, 1 - ((years - time) / terms.Lifetime));
        var gain = finance.Salvage == Salvage.Taxed ? Math.Max(0, left - basis + Sum(Deducted)) : 0;
        return weight(bought)
            - (bought < years ? credit * weight(bought + 1) : 0)
            - (finance.TaxRate * Sum(year => Deducted(year) * weight(year)))
            - ((left - (finance.TaxRate * gain)) * weight(years));
    }

    /// <summary>
    /// What the loan adds to an investment of 1: the payments after the tax that their interest saves, less the sum lent.
    /// </summary>
    private double Borrowing(int lent, Func<int, double> weight)
    {
        if (finance.Loan is not { } loan)
        {
            return 0;
        }

        var term = Math.Min(loan.Years ?? years, years - lent);
        double InterestShare(int year) => 1 - Math.Pow(1 + loan.Rate, year - term - 1);
        var payments =
            Annuities.Recovery(loan.Rate, term)
            * Enumerable.Range(1, term).Sum(year => (1 - (finance.TaxRate * InterestShare(year))) * weight(lent + year));
        return (1 - loan.EquityShare) * (payments - weight(lent));
    }
}
