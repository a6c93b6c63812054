using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.Accounting;

/// <summary>Keeps an expansion's accounts year by year. It shares nothing with the optimiser's coefficients.</summary>
internal static class StageAccounts
{
    /// <summary>The cash flows, which are simple ones without <c>finance.years</c>.</summary>
    /// <param name="finance">The rules.</param>
    /// <param name="builds">All that is bought.</param>
    /// <param name="stages">Each stage's last year, and its yearly running costs before escalation and tax.</param>
    public static Accounts Of(Finance finance, IReadOnlyList<Build> builds, IReadOnlyList<(int LastYear, Costs Running)> stages)
    {
        List<Outlay> additions = [.. builds.Where(build => !build.IsRenewal && build.Outlay.Start > 0).Select(build => build.Outlay)];
        var capital = CashFlows.Of(finance, [.. builds.Select(build => build.Outlay)], new([]), additions);
        var running = stages.Select(stage => (stage.LastYear, CashFlows.Of(finance, [], stage.Running).Years)).ToList();
        CashFlowYear Joined(CashFlowYear year)
        {
            var operation = running.First(stage => year.Year <= stage.LastYear).Years[year.Year];
            double[] amounts = [.. year.Amounts.Zip(operation.Amounts, (bought, run) => bought + run)];

            // A single plan buys nothing new after year 0, so its books call any later purchase a replacement.
            var added = additions.Where(outlay => outlay.Start == year.Year).Sum(outlay => outlay.Price);
            amounts[(int)CashLine.Investment] += added;
            amounts[(int)CashLine.Replacement] -= added;
            return year with { Amounts = amounts.AsReadOnly() };
        }

        return new(capital.Investment, stages[0].Running, [.. capital.Years.Select(Joined)])
        {
            Simple = finance.Years is null ? Simple(builds, stages) : null,
        };
    }

    /// <summary>The present value of everything given.</summary>
    public static double PresentValue(Finance finance, IReadOnlyList<Build> builds, IReadOnlyList<(int LastYear, Costs Running)> stages)
    {
        if (Of(finance, builds, stages).LifeCycleCost is { } lifeCycle)
        {
            return lifeCycle;
        }

        var (r, total) = (finance.DiscountRate, 0.0);
        for (var year = stages[^1].LastYear; year >= 1; year--)
        {
            var annuities = builds
                .Where(build => build.Outlay.Start < year)
                .Sum(build => Math.Min(1, year - build.Outlay.Start) * build.Outlay.Annuity(r));
            total = (total + annuities + stages.First(stage => year <= stage.LastYear).Running.Total) / (1 + r);
        }

        return total;
    }

    private static SimpleCashFlows Simple(IReadOnlyList<Build> builds, IReadOnlyList<(int LastYear, Costs Running)> stages)
    {
        double Bought(int year) => builds.Where(build => Math.Ceiling(build.Outlay.Start) == year).Sum(build => build.Outlay.Price);
        double Run(int year) => year == 0 ? 0 : stages.First(stage => year <= stage.LastYear).Running.Total;
        return new([.. Enumerable.Range(0, stages[^1].LastYear + 1).Select(year => Bought(year) + Run(year))], stages[^1].Running.Total);
    }
}
