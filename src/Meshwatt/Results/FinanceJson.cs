using static Meshwatt.Results.ResultJsonWriter;

namespace Meshwatt.Results;

/// <summary>The <c>purchases</c> and <c>finance</c> of <c>result.json</c>.</summary>
internal static class FinanceJson
{
    public static void Write(ResultJsonWriter json, StudyResult result)
    {
        if (result.Purchases.Count > 0)
        {
            json.Map(
                "purchases",
                result.Purchases.GroupBy(outlay => outlay.Name),
                same => same.Key,
                same =>
                {
                    json.Number("price", same.Sum(outlay => outlay.Price));
                    json.Number("year", same.First().Start);
                    json.Number("lifetime", same.First().Terms.Lifetime);
                }
            );
        }

        if (result.Finance is not { } finance)
        {
            return;
        }

        json.Object("finance", () =>
        {
            json.Optional("years", result.Site.Finance.Years);
            Costs(json, finance.Accounts, finance.LevelisedCost);
            if (finance.Returns is { } returns)
            {
                Returns(json, returns);
                json.Object("baseline", () => Costs(json, result.Baseline!.Accounts!, finance.BaselineLevelisedCost));
            }

            if (finance.WithoutLoan is { } outright)
            {
                json.Object("without_loan", () => Returns(json, outright));
            }

            if (finance.Accounts.Years.Count > 0)
            {
                json.Object("cash_flows", () => CashFlowColumns.Of(result).ForEach(column => json.Numbers(column.Name, column.Values)));
            }
        });
    }

    private static void Costs(ResultJsonWriter json, Accounts accounts, double? levelised)
    {
        json.Optional("life_cycle_cost", accounts.LifeCycleCost);
        json.Number("levelised_cost_per_kwh", levelised, Fine);
        json.Object("running_cost", () =>
        {
            json.Number("total", accounts.Running.Total);
            foreach (var category in Enum.GetValues<CostCategory>().Where(category => category != CostCategory.Capital))
            {
                json.Number(Word(category), accounts.Running[category]);
            }
        });
    }

    private static void Returns(ResultJsonWriter json, Returns returns)
    {
        if (returns.Npv is { } npv)
        {
            json.Number("npv", npv);
            json.Number("irr", returns.Irr, Fine);
        }

        json.Number("payback_years", returns.PaybackYears);
    }
}
