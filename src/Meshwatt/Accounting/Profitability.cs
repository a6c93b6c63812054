using Meshwatt.Results;

namespace Meshwatt.Accounting;

/// <summary>NPV, IRR and payback of one design against another.</summary>
internal static class Profitability
{
    /// <summary>Two solves of one design differ by about this share of what they pay, which is no saving and no loss.</summary>
    private const double Noise = 2e-6;

    /// <summary>Rates of return are looked for between these, as 1 + rate, in steps of 0.1%.</summary>
    private const double LeastGrowth = 0.01;
    private const double MostGrowth = 1001;
    private const double Step = 1.001;

    public static Returns Of(Accounts plan, Accounts baseline)
    {
        var noise = NoiseOf(plan, baseline);
        var (savings, thereafter) = Savings(plan, baseline);
        if (plan.Years.Count == 0)
        {
            var later = thereafter > 0 ? savings.Length - 1 - (savings.Sum() / thereafter) : (double?)null;
            return new([], null, [], thereafter < -noise ? null : Payback(savings, noise) ?? later) { Noise = noise };
        }

        double[] clear = [.. savings.Select(saving => Math.Abs(saving) <= noise ? 0 : saving)];
        var rates = Irrs(clear);
        return new(savings.AsReadOnly(), baseline.LifeCycleCost - plan.LifeCycleCost, [.. rates], Payback(savings, noise))
        {
            Noise = noise,
            PaybackByYear = [.. savings.Select((_, year) => Payback(savings[..(year + 1)], noise))],

            // Flows that begin with a gain are a loan, not an investment.
            Irr = rates.Count > 0 && Array.Find(clear, saving => saving != 0) < 0 ? rates[^1] : null,
        };
    }

    /// <summary>How much more a plan would have to save in every year, to have paid back within a time.</summary>
    public static double MissingSaving(Accounts plan, Accounts baseline, double years)
    {
        var (savings, thereafter) = Savings(plan, baseline);
        double TotalAt(double time) =>
            savings.Select((saving, year) => Math.Clamp(time - year + 1, 0, 1) * saving).Sum()
            + (Math.Max(0, time - savings.Length + 1) * thereafter);
        var times = Enumerable.Range(0, savings.Length).Select(year => Math.Max(year, years)).Where(time => time > 0);
        return times.Select(time => -TotalAt(time) / time).Append(-thereafter).Append(0).Max();
    }

    /// <summary>A yearly difference that is too small to count.</summary>
    public static double NoiseOf(Accounts plan, Accounts baseline) => 0.005 + (Noise * Math.Max(Turnover(plan), Turnover(baseline)));

    /// <summary>When the running total last turns positive, within the year; null if it ends negative.</summary>
    /// <param name="flows">What is gained in each year, from year 0.</param>
    /// <param name="noise">A total that is below zero by less than this for each year counts as zero.</param>
    public static double? Payback(IReadOnlyList<double> flows, double noise = 0)
    {
        var (total, payback) = (0.0, (double?)0);
        foreach (var (year, flow) in flows.Index())
        {
            if (total + flow < -noise * (year + 1))
            {
                payback = null;
            }
            else
            {
                var shareOfYear = flow > -total ? -total / flow : 1;
                payback ??= year - 1 + shareOfYear;
            }

            total += flow;
        }

        return payback;
    }

    /// <summary>Every rate from −99% to 100,000% at which the flows' present value changes its sign.</summary>
    public static IReadOnlyList<double> Irrs(IReadOnlyList<double> flows)
    {
        bool Pays(double growth) => flows.Reverse().Aggregate(0.0, (later, flow) => flow + (later / growth)) > 0;
        var rates = new List<double>();
        for (var growth = LeastGrowth; growth < MostGrowth; growth *= Step)
        {
            var (low, high) = (growth, growth * Step);
            if (Pays(low) != Pays(high))
            {
                while (high - low > 1e-13 * high)
                {
                    var middle = (low + high) / 2;
                    (low, high) = Pays(middle) == Pays(low) ? (middle, high) : (low, middle);
                }

                rates.Add(low - 1);
            }
        }

        return rates;
    }

    /// <summary>The baseline's payments less the plan's: from year 0, and in each year beyond those.</summary>
    private static (double[] ByYear, double Thereafter) Savings(Accounts plan, Accounts baseline)
    {
        static SimpleCashFlows Payments(Accounts accounts) =>
            accounts.Years.Count > 0
                ? new([.. accounts.Years.Select(year => year.Total)], 0)
                : accounts.Simple ?? new([accounts.Investment], accounts.Running.Total);
        var (before, after) = (Payments(baseline), Payments(plan));
        return ([.. before.ByYear.Zip(after.ByYear, (without, with) => without - with)], before.Thereafter - after.Thereafter);
    }

    private static double Turnover(Accounts accounts) =>
        Enum.GetValues<CostCategory>().Sum(category => Math.Abs(accounts.Running[category]));
}
