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
                Array.ForEach([Cost, Energy, FinanceJson.Write, GoalReport.Write, SurvivalJson.Write, ReliabilityJson.Write, Year], (Action<ResultJsonWriter, StudyResult> part) => part(json, future.Run));
            });
        }
    }
}
