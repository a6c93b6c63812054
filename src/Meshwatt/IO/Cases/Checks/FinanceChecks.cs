using Meshwatt.Accounting;
using Meshwatt.Domain;

namespace Meshwatt.IO.Cases.Checks;

/// <summary>The rules that join <c>finance</c> to the keys of equipment.</summary>
internal static class FinanceChecks
{
    private const int MostYears = 100;

    public static void Run(Site site, IFindings findings)
    {
        var finance = site.Finance;
        foreach (var (name, technology) in site.Technologies)
        {
            CheckOverhaul(name, technology, findings);
        }

        if (finance.Years is not { } years)
        {
            WarnOfUnused(site, findings);
        }
        else if (years > MostYears)
        {
            findings.Error(
                "finance.years",
                Invariant($"years is {years}, but it is the length of the study, and at most {MostYears}; write a number such as 25")
            );
        }
        else if (finance.TaxRate == 1)
        {
            findings.Error("finance.tax_rate", "at a tax_rate of 100% nothing costs anything; for 1%, write 0.01");
        }
        else if (finance.Loan?.Years > years)
        {
            findings.Error(
                "finance.loan.years",
                Invariant($"the loan runs for {finance.Loan.Years} years, beyond the study's {years}; shorten it, or raise finance.years")
            );
        }
        else
        {
            foreach (var (name, technology) in site.Technologies)
            {
                CheckLife(site, name, technology, findings);
            }

            CheckOtherLives(site, findings);
        }
    }

    private static void CheckOverhaul(string name, Technology technology, IFindings findings)
    {
        if (technology.Overhaul?.Year >= technology.Lifetime)
        {
            findings.Error(
                $"technologies.{name}.overhaul.year",
                Invariant($"'{name}' is replaced whole after its lifetime of {technology.Lifetime} years; ")
                    + "make the year of its overhaul earlier, or remove it"
            );
        }

        if (technology is { Overhaul.CostPerKwh: > 0, Store: null })
        {
            findings.Error(
                $"technologies.{name}.overhaul.cost_per_kwh",
                $"cost_per_kwh is for storage, which '{name}' is not; use cost_per_kw"
            );
        }
    }

    private static void CheckLife(Site site, string name, Technology technology, IFindings findings)
    {
        var (at, finance) = ($"technologies.{name}", site.Finance);
        if (!LastsAYear($"{at}.lifetime", name, technology.Lifetime, findings))
        {
            return;
        }

        if (CashFlows.EarnsIdle(finance, technology, start: 0))
        {
            findings.Error(
                at,
                $"buying '{name}' earns money even if it never runs, since its rebate, credit, "
                    + "tax relief, loan and salvage are worth more than its price; lower one of them"
            );
        }

        if (technology.Terms.Under(finance) is { BonusDepreciation: > 0 and < 1, Depreciation: Depreciation.None })
        {
            findings.Warning(
                $"{at}.bonus_depreciation",
                $"only the bonus share of '{name}' is ever deducted; for the rest, add depreciation: macrs-5, macrs-7 or straight-line"
            );
        }

        if (finance.TaxRate == 0 && (technology.Depreciation is not (null or Depreciation.None) || technology.BonusDepreciation > 0))
        {
            findings.Warning(at, $"the depreciation of '{name}' saves nothing without tax; add finance.tax_rate");
        }

        if (technology.Degradation > 0.1)
        {
            findings.Warning(
                $"{at}.degradation",
                Invariant($"'{name}' loses {100 * technology.Degradation:G4}% each year; ")
                    + Invariant($"for {technology.Degradation}%, write {technology.Degradation / 100:G6}")
            );
        }

        if (site.Expansion is null && technology.CostFixed == 0 && technology.FreeSizes.All(size => size.Cost == 0))
        {
            foreach (var node in site.Nodes.Where(node => node.Value.Existing.GetValueOrDefault(name)?.RemainingYears < finance.Years))
            {
                findings.Warning(
                    $"nodes.{node.Key}.existing.{name}.remaining_years",
                    $"'{name}' has no price, so it is bought again for nothing; "
                        + $"add its cost_per_{technology.MainSize.Measure.ToLowerInvariant()}"
                );
            }
        }
    }

    private static void CheckOtherLives(Site site, IFindings findings)
    {
        foreach (var (key, branch) in site.Network.BranchesByKey)
        {
            LastsAYear($"{key}.lifetime", branch.Name, branch.Lifetime, findings);
        }

        foreach (var (i, grid) in site.Grid.Index())
        {
            LastsAYear(
                site.Grid.Count == 1 ? "grid.islanding_lifetime" : Invariant($"grid.{i}.islanding_lifetime"),
                grid.Name,
                grid.IslandingLifetime,
                findings
            );
        }
    }

    private static bool LastsAYear(string key, string name, double lifetime, IFindings findings)
    {
        if (lifetime < 1)
        {
            findings.Error(
                key,
                Invariant($"the lifetime of '{name}' is {lifetime} years, but cash flows go by the year; make it at least 1")
            );
        }

        return lifetime >= 1;
    }

    private static void WarnOfUnused(Site site, IFindings findings)
    {
        var finance = site.Finance;
        Warn(
            "finance",
            ("tax_rate", finance.TaxRate > 0),
            ("depreciation", finance.Depreciation is Depreciation.Macrs5 or Depreciation.Macrs7),
            ("escalation", finance.Escalation != new Escalation()),
            ("salvage", finance.Salvage != default),
            ("loan", finance.Loan is not null)
        );
        foreach (var (name, each) in site.Technologies)
        {
            Warn(
                $"technologies.{name}",
                ("tax_credit", each.TaxCredit > 0),
                ("depreciation", each.Depreciation is not (null or Depreciation.None)),
                ("bonus_depreciation", each.BonusDepreciation > 0),
                ("degradation", each.Degradation > 0),
                ("overhaul", each.Overhaul is not null),
                ("rebate_per_kw", each.RebatePerKw > 0),
                ("rebate_per_kwh", each.Energy?.Rebate > 0)
            );
        }

        var installed = site.Nodes.SelectMany(node => node.Value.Existing.Select(each => (node.Key, each.Key, each.Value)));
        foreach (var (node, name, existing) in installed)
        {
            Warn($"nodes.{node}.existing.{name}", ("remaining_years", existing.RemainingYears is not null && site.Expansion is null));
        }

        void Warn(string owner, params (string Key, bool IsGiven)[] keys)
        {
            var given = keys.Where(key => key.IsGiven).Select(key => key.Key).ToList();
            if (given.Count > 0)
            {
                var verb = given.Count == 1 ? "has" : "have";
                findings.Warning(
                    $"{owner}.{given[0]}",
                    $"{Prose.List(given)} {verb} no effect without finance.years; add the length of the study, as in finance: {{years: 25}}"
                );
            }
        }
    }
}
