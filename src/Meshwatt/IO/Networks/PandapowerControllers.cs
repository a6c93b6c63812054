using System.Text.Json;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks;

/// <summary>Reads pandapower's controllers of the taps of two-winding transformers, and names the others.</summary>
internal sealed class PandapowerControllers
{
    private readonly Dictionary<string, TapControl> controls = [];

    public PandapowerControllers(PandapowerNet net, PandapowerTables tables)
    {
        var units = tables.Rows("trafo");
        foreach (var row in net.Rows("controller").Where(row => row.InService))
        {
            var wrapped = row.Cells.GetValueOrDefault("object");
            var kind = Member(wrapped, "_class")?.ToString();
            var settings = kind is "DiscreteTapControl" or "ContinuousTapControl" ? Settings(row, tables.Unwrap(wrapped, row.Label)) : null;
            if (
                settings is null
                || UnitOf(settings, units) is not { } unit
                || Of(settings, unit) is not { } control
                || !controls.TryAdd(unit.Index, control)
            )
            {
                net.Network.Note("These controllers are not run, so their taps and set points stay as they were saved", row.Label);
            }
            else if (kind == "ContinuousTapControl")
            {
                net.Network.Note("Continuous tap controllers take the whole position that is nearest to their set point", row.Label);
            }
        }
    }

    /// <summary>The control of a row of <c>trafo</c>, with positions counted from its neutral one.</summary>
    public TapControl? this[PandapowerRow unit] => controls.GetValueOrDefault(unit.Index);

    private static JsonElement? Member(JsonElement value, string name) =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(name, out var member) ? member : null;

    /// <summary>The controller's attributes, of which numpy's numbers are wrapped.</summary>
    private static PandapowerRow Settings(PandapowerRow row, JsonElement attributes) =>
        row with
        {
            Cells = attributes
                .EnumerateObject()
                .DistinctBy(each => each.Name)
                .ToDictionary(each => each.Name, each => Member(each.Value, "_object") ?? each.Value),
        };

    private static PandapowerRow? UnitOf(PandapowerRow settings, List<PandapowerRow> units)
    {
        var index = settings.Cells.GetValueOrDefault(settings.Cells.ContainsKey("element_index") ? "element_index" : "tid");
        index = index.ValueKind == JsonValueKind.Array && index.GetArrayLength() == 1 ? index[0] : index;
        var table = settings.Text("element") ?? settings.Text("trafotable") ?? "trafo";
        return table == "trafo" ? units.Find(unit => unit.Index == PandapowerRow.Name(index)) : null;
    }

    private static BranchEnd? End(string? side) =>
        side switch
        {
            "hv" => BranchEnd.From,
            "lv" => BranchEnd.To,
            _ => null,
        };

    /// <summary>Null for a tap changer that shifts the phase, or whose settings are not all there.</summary>
    private static TapControl? Of(PandapowerRow settings, PandapowerRow unit)
    {
        double? Setting(string name) =>
            settings.Cells.GetValueOrDefault(name) is { ValueKind: JsonValueKind.Number } cell ? cell.GetDouble() : null;
        var (step, neutral) = (unit.Number("tap_step_percent") / 100 ?? 0, unit.Number("tap_neutral") ?? 0);
        int? Position(string column) =>
            unit.Number(column) is { } own ? Math.Sign(step) * (int)Math.Round(Math.Clamp(own - neutral, -1e3, 1e3)) : null;
        var (low, high) = (Setting("vm_lower_pu") ?? Setting("vm_set_pu"), Setting("vm_upper_pu") ?? Setting("vm_set_pu"));
        if (
            PandapowerTransformers.ChangerType(unit, "tap") != "Ratio"
            || unit.Number("tap_step_degree") is not (null or 0)
            || (End(unit.Text("tap_side")), End(settings.Text("side")), Position("tap_min"), Position("tap_max"))
                is not
                ({ } winding, { } side, { } a, { } b)
            || a == b
            || !(low >= 0.5 && high >= low && high <= 1.5)
        )
        {
            return null;
        }

        var control = new TapControl
        {
            Voltage = (low.Value + high.Value) / 2,
            Band = high > low ? high.Value - low.Value : Math.Abs(step),
            Step = Math.Abs(step),
            MinPosition = Math.Min(a, b),
            MaxPosition = Math.Max(a, b),
            Position = Math.Clamp(Position("tap_pos") ?? 0, Math.Min(a, b), Math.Max(a, b)),
            Winding = winding,
            Regulates = side,
        };
        return control.Turns(control.MinPosition) >= 0.5 && control.Turns(control.MaxPosition) <= 1.5 ? control : null;
    }
}
