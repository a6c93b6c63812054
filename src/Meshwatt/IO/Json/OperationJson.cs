using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.IO.Json;

/// <summary>What a dispatch adds to <c>result.json</c>, and its <c>dispatch.json</c> and <c>state.json</c>.</summary>
internal static class OperationJson
{
    public static void Write(ResultJsonWriter json, Schedule schedule, IReadOnlyList<UnitUse> commitment, RollingReport? rolling)
    {
        json.Text("start", ResultFormat.Time(schedule.Timeline, schedule.Steps[0]));
        json.Text("end", ResultFormat.Time(schedule.Timeline, schedule.Steps[^1] + 1));
        json.Map(
            "commitment",
            commitment,
            each => each.Node,
            each => each.Technology,
            each =>
            {
                json.Number("starts", each.Starts);
                json.Number("running_hours", each.Hours);
            }
        );
        if (rolling is not null)
        {
            json.Object("rolling", () =>
            {
                json.Number("windows", rolling.Windows);
                json.Number("look_ahead_hours", rolling.LookAheadHours);
                json.Number("worst_gap", rolling.WorstGap, ResultFormat.Fine);
                json.Number("unproved_windows", rolling.Unproved);
            });
        }
    }

    public static string SetPoints(
        Site site,
        Schedule schedule,
        IReadOnlyList<DispatchColumn> columns,
        IReadOnlyDictionary<(string Node, string Carrier), IReadOnlyList<double>> prices,
        PlanCheck audit
    ) =>
        ResultJsonWriter.Document(json =>
        {
            void Quantities(IEnumerable<DispatchColumn> own)
            {
                foreach (var column in own)
                {
                    var key = column.Key;
                    json.Series(key.Carrier == "" ? key.Quantity : $"{key.Carrier}_{key.Quantity}", column.Values);
                }
            }

            ResultJson.Heading(json, "dispatch", site);
            json.Flag("audit_passed", audit.Passed);
            json.Number("step_minutes", schedule.Timeline.StepMinutes);
            json.Texts("time", schedule.Steps.Select(step => ResultFormat.Time(schedule.Timeline, step)));
            json.Map(
                "devices",
                columns.Where(column => column.Key.Element == Element.Device).GroupBy(column => (column.Key.Node, column.Key.Name)),
                own => own.Key.Node,
                own => own.Key.Name,
                Quantities
            );
            json.Map(
                "grid",
                columns.Where(column => column.Key.Element == Element.Grid).GroupBy(column => column.Key.Name),
                own => own.Key,
                Quantities
            );
            foreach (var element in (Element[])[Element.Load, Element.Either, Element.Unserved])
            {
                var nodes = columns.Where(column => column.Key.Element == element).GroupBy(column => column.Key.Node);
                json.Map(ResultFormat.Word(element), nodes, own => own.Key, own => Quantities(own.Select(NamedAfterPart)));
            }

            json.Map(
                "marginal_prices",
                prices.GroupBy(price => price.Key.Node),
                own => own.Key,
                own => own.ToList().ForEach(price => json.Numbers(price.Key.Carrier, price.Value))
            );
        });

    /// <summary>A node's loads share one object, so the name of each part goes before its carrier.</summary>
    private static DispatchColumn NamedAfterPart(DispatchColumn column)
    {
        var key = column.Key;
        if (key.Name == "")
        {
            return column;
        }

        var prefix = key.Carrier == "" ? key.Name : $"{key.Name}.{key.Carrier}";
        return column with { Key = key with { Carrier = prefix } };
    }

    public static string State(Site site, Schedule schedule, IReadOnlyList<PlannedSize> sizes, RunState state) =>
        ResultJsonWriter.Document(json =>
        {
            var stores = sizes
                .Where(size => size.Kwh is not null && state.Carried.ContainsKey(RunState.StockOf(size.Node, size.Technology)))
                .ToList();
            var fuels = site.Fuels.Keys.Where(fuel => state.Carried.ContainsKey(RunState.StockOf("", fuel))).ToList();
            var named = stores
                .Select(size => RunState.StockOf(size.Node, size.Technology))
                .Concat(fuels.Select(fuel => RunState.StockOf("", fuel)))
                .ToHashSet();
            void Numbers(string name, IEnumerable<(string Key, double Value)> values) =>
                json.Object(name, () => values.ToList().ForEach(each => json.Number(each.Key, each.Value, ResultFormat.Fine)));

            json.Number("format", ResultFormat.Revision);
            json.Text("time", ResultFormat.Time(site.Timeline, schedule.Steps[^1] + 1));
            double StoredKwh(PlannedSize size)
            {
                var usable = state.Carried[RunState.StockOf(size.Node, size.Technology)];
                return usable + (site.Technologies[size.Technology].Store!.MinSoc * size.Kwh!.Value);
            }

            Numbers("stored_kwh", stores.Select(size => (RunState.NameOf(size.Node, size.Technology), StoredKwh(size))));
            json.Map(
                "units",
                state.Units,
                each => each.Key,
                each =>
                {
                    json.Number("on", each.Value.On);
                    json.Number("kw", each.Value.Kw, ResultFormat.Fine);
                    json.Numbers("started_hours_ago", each.Value.StartedHoursAgo);
                    json.Numbers("stopped_hours_ago", each.Value.StoppedHoursAgo);
                }
            );
            Numbers("hours_run", state.HoursRun.Select(each => (each.Key, each.Value)));
            Numbers("fuel_kwh", fuels.Select(fuel => (fuel, state.Carried[RunState.StockOf("", fuel)])));
            json.Objects("peaks", state.Peaks, peak =>
            {
                json.Text("meter", peak.Meter);
                json.Number("rule", peak.Rule);
                json.Text("date", Invariant($"{peak.Date:uuuu-MM-dd}"));
                json.Number("kw", peak.Kw);
            });
            Numbers("other", state.Carried.Where(each => !named.Contains(each.Key)).Select(each => (each.Key, each.Value)));
        });
}
