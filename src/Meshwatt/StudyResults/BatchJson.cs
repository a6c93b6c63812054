using Meshwatt.IO.Json;
using Meshwatt.Results;

namespace Meshwatt;

/// <summary>Gives the <c>result.json</c> of a batch.</summary>
internal static class BatchJson
{
    public static string Write(BatchResult batch) =>
        ResultJsonWriter.Document(json =>
        {
            json.Number("format", ResultFormat.Revision);
            json.Text("version", ResultFormat.Version);
            json.Text("study", ResultFormat.Word(batch.Kind));
            json.Text("name", batch.Name);
            json.Optional("cost_limit", batch.CostLimit);
            if (batch.Against is { } measure)
            {
                json.Text("against", ResultFormat.Word(measure));
            }

            void InFull(BatchRun run) => Write(json, batch, run, field => field is not ("name" or "planned_state" or "inputs"));
            json.Objects("runs", batch.Runs, InFull);
            if (batch.Kind == BatchKind.Sweep)
            {
                json.Objects("further_runs", batch.FurtherRuns ?? [], InFull);
                json.Objects("break_even", batch.BreakEvens, each =>
                {
                    json.Fields(
                        new
                        {
                            each.Technology,
                            each.Key,
                            each.Enters,
                        }
                    );
                    json.Number("from", each.From, ResultFormat.Fine);
                    json.Number("to", each.To, ResultFormat.Fine);
                });
            }

            if (batch.Within is not null)
            {
                json.Objects("rejected", batch.Rejected, run =>
                    Write(json, batch, run, field => field is "status" or "gap" or "bound" or "cost")
                );
            }

            json.Texts("warnings", batch.Warnings);
            ResultJson.Inputs(json, batch.Inputs);
        });

    private static void Write(ResultJsonWriter json, BatchResult batch, BatchRun run, Func<string, bool> keeps)
    {
        json.Text("name", run.Name);
        json.Object("set", () => run.Values.ToList().ForEach(value => json.Text(value.Key, value.Text)));
        if (run.Plan is { } plan)
        {
            json.Optional("reached", batch.Against is { } against ? plan.Reached(against) : null);
            json.Optional("step_cost", batch.StepCost(run));
            json.Copy(plan.Json.EnumerateObject().Where(field => keeps(field.Name)));
        }
        else
        {
            json.Text("status", "failed");
            json.Text("error", run.Failure!.Message);
        }
    }
}
