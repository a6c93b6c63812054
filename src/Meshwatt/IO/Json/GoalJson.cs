using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>The <c>goals</c> and <c>why</c> of <c>result.json</c>.</summary>
internal static class GoalJson
{
    public static void Write(ResultJsonWriter json, IReadOnlyList<GoalReport> goals)
    {
        if (goals.Count > 0)
        {
            json.Map(
                "goals",
                goals,
                goal => goal.Key,
                goal =>
                    json.Fields(
                        new
                        {
                            goal.Limit,
                            goal.Reached,
                            goal.MarginalCost,
                        }
                    )
            );
        }
    }

    public static void Write(ResultJsonWriter json, WhyReport? why)
    {
        if (why is null)
        {
            return;
        }

        json.Object("why", () =>
        {
            json.Text("precision", ResultFormat.Word(why.Precision));
            json.Objects("limits", why.Limits, limit => json.Fields(
                    new
                    {
                        Limit = limit.Name,
                        limit.Worth,
                        limit.Per,
                    }
                ));
            json.Objects("rejected", why.Rejected, rejection =>
            {
                json.Text("name", rejection.Name);
                json.Text("node", rejection.Node);
                json.Number("price_cut", rejection.Cut, 4);
                json.Text("basis", rejection.Basis is { } basis ? ResultFormat.Word(basis) : null);
                json.Optional("year", rejection.Year);
                json.Optional("kw", rejection.Kw);
                json.Optional("kwh", rejection.Kwh);
            });
        });
    }
}
