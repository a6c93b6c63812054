using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>The <c>purchases</c> and <c>finance</c> of <c>result.json</c>.</summary>
internal static class FinanceJson
{
    public static void Purchases(ResultJsonWriter json, IReadOnlyList<Outlay> purchases)
    {
        if (purchases.Count > 0)
        {
            json.Map(
                "purchases",
                purchases.GroupBy(outlay => outlay.Name),
                same => same.Key,
                same =>
                {
                    json.Number("price", same.Sum(outlay => outlay.Price));
                    json.Number("year", same.First().Start);
                    json.Number("lifetime", same.First().Terms.Lifetime);
                }
            );
        }
    }

    public static void Write(ResultJsonWriter json, FinanceReport? finance, Accounts? baseline, int? years)
    {
        if (finance is null)
        {
            return;
        }

        json.Object("finance", () =>
        {
            json.Optional("years", years);
            Costs(json, finance.Accounts, finance.LevelisedCost);
            if (finance.Returns is { } returns)
            {
                Returns(json, returns);
                json.Object("baseline", () => Costs(json, baseline!, finance.BaselineLevelisedCost));
            }

            if (finance.WithoutLoan is { } outright)
            {
                json.Object("without_loan", () => Returns(json, outright));
            }

            if (finance.Accounts.Years.Count > 0)
            {
                json.Object("cash_flows", () =>
                    CashFlowColumns.Of(finance, baseline).ForEach(column => json.Numbers(column.Name, column.Values))
                );
            }
        });
    }

    private static void Costs(ResultJsonWriter json, Accounts accounts, double? levelised)
    {
        json.Optional("life_cycle_cost", accounts.LifeCycleCost);
        json.Number("levelised_cost_per_kwh", levelised, ResultFormat.Fine);
        ResultJson.RunningCost(json, accounts.Running);
    }

    private static void Returns(ResultJsonWriter json, Returns returns)
    {
        if (returns.Npv is { } npv)
        {
            json.Number("npv", npv);
            json.Number("irr", returns.Irr, ResultFormat.Fine);
        }

        json.Number("payback_years", returns.PaybackYears);
    }
}
