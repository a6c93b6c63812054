using System.Globalization;
using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>The parts of <c>result.json</c> about outages.</summary>
internal static class SurvivalJson
{
    public static void Write(ResultJsonWriter json, SurvivalReport? survival)
    {
        if (survival is null)
        {
            return;
        }

        json.Object("survival", () =>
        {
            json.Number("min_hours", survival.Worst.Hours);
            json.Number("mean_hours", survival.MeanHours);
            json.Number("max_hours", survival.MaxHours);
            json.Number("longest_tried_hours", survival.LongestHours);
            json.Number("starts", survival.Starts.Count);
            json.Text("worst_start", survival.Timeline.Label(survival.Worst.Step));
            json.Object("curve", () =>
            {
                json.Series("hours", survival.Curve.Select(point => point.Hours));
                json.Series("share", survival.Curve.Select(point => point.Share));
            });
            Groups("by_month", survival.ByMonth);
            Groups("by_hour", survival.ByHour);
        });

        void Groups(string name, IEnumerable<IGrouping<int, double>> groups) =>
            json.Map(
                name,
                groups,
                group => group.Key.ToString(CultureInfo.InvariantCulture),
                group =>
                {
                    json.Number("min_hours", group.Min());
                    json.Number("mean_hours", group.Average());
                }
            );
    }

    /// <summary>What <c>reliability --design</c> starts from. A value that is 0 throughout is left out.</summary>
    public static void WriteState(ResultJsonWriter json, PlannedState state, Timeline timeline)
    {
        json.Object("planned_state", () =>
        {
            json.Text("start", timeline.Label(0));
            json.Number("step_minutes", timeline.StepMinutes);
            json.Number("steps", timeline.Steps);
            json.Series("first_steps", state.Runs.Select(run => (double)run.First));
            json.Series("lengths", state.Runs.Select(run => (double)run.Count));
            json.Series("offsets", state.Runs.Select(run => (double)run.Offset));
            foreach (var kind in state.Values.Where(each => each.Value.Max() > 0).GroupBy(each => each.Key.Kind))
            {
                json.Map(
                    ResultFormat.Word(kind.Key),
                    kind.GroupBy(each => each.Key.Node),
                    node => node.Key,
                    node =>
                    {
                        foreach (var (key, values) in node)
                        {
                            json.Series(key.Name, values);
                        }
                    }
                );
            }
        });
    }
}
