using static Meshwatt.Tests.Reading.CaseFolder;

namespace Meshwatt.Tests.Economics;

public sealed class FinanceMistakeTests
{
    [Theory]
    [InlineData("at most 100", "finance.years=2045")]
    [InlineData("a whole number", "finance.years=12.5")]
    [InlineData("write 0.26 or 26%", "finance.tax_rate=26")]
    [InlineData("for 1%, write 0.01", "finance.tax_rate=1")]
    [InlineData("beyond the study's 20", "finance.loan={rate: 5%, years: 25}")]
    [InlineData("needs the key rate", "finance.loan={years: 10}")]
    [InlineData("macrs-5", "technologies.pv.depreciation=macrs5")]
    [InlineData("make it at least 1", "technologies.pv.lifetime=1e-9")]
    [InlineData("make it at least 1", "grid.islanding_lifetime=1e-9")]
    [InlineData("make it at least 1", "network.lines.0.lifetime=0.5")]
    [InlineData("replaced whole after its lifetime", "technologies.pv.overhaul={year: 20, cost_per_kw: 100}")]
    [InlineData("cost_per_kwh is for storage", "technologies.pv.overhaul={year: 10, cost_per_kwh: 100}")]
    [InlineData("earns money even if it never runs", "technologies.pv.rebate_per_kw=1001")]
    [InlineData("earns money even if it never runs", "technologies.store.rebate_per_kw=601")]
    [InlineData("add kwh_per_unit", "fuels.gas.unit=m3")]
    [InlineData("kwh_per_unit is for a volume or a mass", "fuels.gas={unit: therm, kwh_per_unit: 29}")]
    public void A_mistake_is_refused_with_its_remedy(string words, string change) =>
        Assert.Contains(words, Assert.Single(Mistakes(Sound, "finance.years=20", change)).ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData("tax_rate and loan have no effect without finance.years", "finance={tax_rate: 0.2, loan: {rate: 0.05}}")]
    [InlineData("tax_credit has no effect without finance.years", "technologies.pv.tax_credit=0.3")]
    [InlineData("remaining_years has no effect without finance.years", "nodes.a.existing.pv={kw: 10, remaining_years: 3}")]
    [InlineData("saves nothing without tax", "finance.years=20", "technologies.pv.depreciation=macrs-5")]
    [InlineData("only the bonus share", "finance={years: 20, tax_rate: 0.2, depreciation: none}", "technologies.pv.bonus_depreciation=0.6")]
    [InlineData("for 0.5%, write 0.005", "finance.years=20", "technologies.pv.degradation=0.5")]
    [InlineData(
        "bought again for nothing",
        "finance.years=20",
        "technologies.old={type: generator}",
        "nodes.a.existing.old={kw: 10, remaining_years: 3}"
    )]
    [InlineData("if it is in MJ", "fuels.gas={price: 0.4, unit: m3, kwh_per_unit: 38}")]
    public void A_key_that_is_doubtful_or_has_no_effect_is_named(string words, params string[] changes) =>
        Assert.Contains(words, Assert.Single(Parse(Sound, changes).Warnings).ToString(), StringComparison.Ordinal);
}
