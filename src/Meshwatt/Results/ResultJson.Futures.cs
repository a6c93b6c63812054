namespace Meshwatt.Results;

internal static partial class ResultJson
{
    private static void Futures(ResultJsonWriter json, StudyResult result)
    {
        if (result.Futures.Count > 0)
        {
            json.Objects("futures", result.Futures, future =>
            {
                json.Text("name", future.Name);
                json.Number("weight", future.Weight);
                json.Number("foresight_cost", future.Foresight);
                json.Number("regret", future.Regret);
                Array.ForEach(
                    [Cost, Energy, FinanceJson.Write, GoalReport.Write, SurvivalJson.Write, ReliabilityJson.Write, Year],
                    (Action<ResultJsonWriter, StudyResult> part) => part(json, future.Run)
                );
            });
            json.Objects("designs", result.Designs, design => Tried(json, result, design));
        }

        if (result.Risk is { } risk && result.Designs[0].CostsIn(result.Futures) is { } costs)
        {
            json.Object("risk", () =>
            {
                json.Number("weight", risk.Weight);
                json.Number("tail", risk.Tail);
                json.Number("cvar", risk.Worst(costs));
                json.Number("objective", risk.Objective(costs));
                json.Number("bound", result.Proof!.Bound);
            });
        }
    }

    private static void Tried(ResultJsonWriter json, StudyResult result, TriedDesign design)
    {
        json.Text("made_for", ResultJsonWriter.Word(design.Purpose));
        json.Text("scenario", design.Scenario);
        json.Number("expected_cost", design.ExpectedCost(result.Futures));
        json.Optional("cvar", design.CostsIn(result.Futures) is { } costs ? result.Risk?.Worst(costs) : null);
        json.Objects("futures", result.Futures.Zip(design.Fates), each =>
        {
            json.Text("name", each.First.Name);
            json.Number("cost", each.Second.Cost);
            json.Number("regret", each.Second.Cost - each.First.Foresight);
            if (each.Second.Cost is null)
            {
                json.Text("error", each.Second.Failure ?? "there was no time to run it");
            }
        });
        Sizes(json, design.Sizes);
        if (design.Branches.Count > 0)
        {
            json.Map(
                "branches",
                design.Branches,
                branch => branch.Key,
                branch =>
                {
                    json.Flag("built", branch.Value.Built);
                    json.Number("kw", branch.Value.Kw);
                }
            );
        }
    }
}
