using System.Numerics;
using System.Text.Json;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks;

/// <summary>
/// Turns pandapower's transformers, which are T circuits with rated voltages and taps, into π circuits behind an ideal ratio.
/// </summary>
internal sealed class PandapowerTransformers(PandapowerNet net, PandapowerTables tables)
{
    private static readonly string[] Sides = ["hv", "mv", "lv"];

    public static string? ChangerType(PandapowerRow row, string tap) =>
        row.Cells.ContainsKey($"{tap}_changer_type") ? row.Text($"{tap}_changer_type")
        : row.Flag($"{tap}_phase_shifter") == true ? "Ideal"
        : "Ratio";

    public void Read()
    {
        var controllers = new PandapowerControllers(net, tables);
        foreach (var row in net.Rows("trafo"))
        {
            var (high, low, parallel) = (net.Bus(row, "hv_bus"), net.Bus(row, "lv_bus"), row.Number("parallel") ?? 1);
            var (atHigh, atLow) = (Tap(row, "hv", controllers[row] is not null), Tap(row, "lv", controllers[row] is not null));
            var unit = new Transformer
            {
                Name = row.Label,
                From = high.Node,
                To = low.Node,
                Kva = 1000 * row["sn_mva"] * parallel,
                MaxLoading = row.Number("df") ?? 1,
            };
            var turned = Complex.FromPolarCoordinates(1, double.DegreesToRadians(row.Number("shift_degree") ?? 0));
            unit = unit with { TapControl = controllers[row] };
            Add(
                row,
                "t",
                unit,
                turned * atHigh * row["vn_hv_kv"] / high.Kv,
                atLow * row["vn_lv_kv"] / low.Kv,
                Impedance(row, ""),
                parallel * NoLoad(row, row["sn_mva"])
            );
        }

        net.Rows("trafo3w").ForEach(AddThreeWindings);
    }

    private static Complex NoLoad(PandapowerRow row, double mva)
    {
        var (kw, kva) = (row.Number("pfe_kw") ?? 0, 10 * mva * (row.Number("i0_percent") ?? 0));
        return new(kw, Math.Sqrt(Math.Max(0, (kva * kva) - (kw * kw))));
    }

    /// <summary>Three transformers that meet at a node inside it, at the voltage of its high side.</summary>
    private void AddThreeWindings(PandapowerRow row)
    {
        double[] mva = [.. Sides.Select(side => row[$"sn_{side}_mva"])];

        // Each short-circuit voltage is that from its winding to the next, on the smaller of their ratings.
        Complex[] between = [.. Sides.Select((side, i) => Impedance(row, $"_{side}") / Math.Min(mva[i], mva[(i + 1) % 3]))];
        var starKv = net.Bus(row, "hv_bus").Kv;
        var star = net.Network.AddInnerNode(row.Label, starKv);
        foreach (var (i, side) in Sides.Index())
        {
            var ((node, kv), z) = (net.Bus(row, $"{side}_bus"), mva[i] * (between[i] + between[(i + 2) % 3] - between[(i + 1) % 3]) / 2);
            var (tap, atStar) = (Tap(row, side), row.Flag("tap_at_star_point") == true);
            var (outer, inner) = ((atStar ? 1 : tap) * row[$"vn_{side}_kv"] / kv, (atStar ? 1 / tap : 1) * row["vn_hv_kv"] / starKv);
            var unit = new Transformer
            {
                Name = $"{row.Label}-{side}",
                From = i == 0 ? node : star,
                To = i == 0 ? star : node,
                Kva = 1000 * mva[i],
            };
            var turned = Complex.FromPolarCoordinates(1, double.DegreesToRadians(row.Number($"shift_{side}_degree") ?? 0));
            Add(
                row,
                "t3",
                unit,
                i == 0 ? outer : turned * inner,
                i == 0 ? inner : outer,
                z,
                side == (row.Text("loss_side") ?? "hv") ? NoLoad(row, mva[i]) : 0
            );
        }
    }

    /// <summary>
    /// Adds a unit whose windings have the given voltages per unit of their buses', with an impedance in per cent and a no-load power, both
    /// at the <c>to</c> winding's voltage.
    /// </summary>
    private void Add(PandapowerRow row, string kind, Transformer unit, Complex from, Complex to, Complex percent, Complex noLoad)
    {
        if ((row.Number("leakage_resistance_ratio_hv") ?? 0.5, row.Number("leakage_reactance_ratio_hv") ?? 0.5) != (0.5, 0.5))
        {
            net.Network.Note("Transformers have half of their impedance on each side, whatever their leakage ratios say", unit.Name);
        }

        var (ratio, scale) = (from / to, to.Magnitude * to.Magnitude);
        var (z, y) = (scale * percent / 100 / unit.Kva, Complex.Conjugate(noLoad) / scale);
        var (series, shunt) = (z * (1 + (z * y / 4)), Complex.Conjugate(y / (1 + (z * y / 4))));
        unit = unit with
        {
            Tap = ratio.Magnitude,
            ShiftDegrees = double.RadiansToDegrees(ratio.Phase),
            RPercent = 100 * unit.Kva * series.Real,
            XPercent = 100 * unit.Kva * series.Imaginary,
            NoLoadKw = shunt.Real,
            NoLoadKvar = shunt.Imaginary,
        };
        net.Connect(row, kind, unit, series, shunt);
    }

    /// <summary>What its tap changers multiply one winding's voltage by. A controlled one counts at its neutral position.</summary>
    private Complex Tap(PandapowerRow row, string side, bool isControlled = false)
    {
        var factor = Complex.One;
        foreach (var tap in ((string[])["tap", "tap2"]).Where(tap => row.Text($"{tap}_side") == side))
        {
            var steps = isControlled && tap == "tap" ? 0 : row.Number($"{tap}_pos") - row.Number($"{tap}_neutral") ?? 0;
            var (share, angle) = (
                steps * row.Number($"{tap}_step_percent") / 100 ?? 0,
                double.DegreesToRadians(row.Number($"{tap}_step_degree") ?? 0)
            );
            var type = ChangerType(row, tap);
            factor *= type switch
            {
                "Ratio" or "Symmetrical" => 1 + Complex.FromPolarCoordinates(share, angle),
                "Ideal" => Complex.FromPolarCoordinates(1, angle != 0 ? steps * angle : 2 * Math.Asin(share / 2)),
                _ => 1,
            };
            if (type == "Tabular" || row.Flag("tap_dependency_table") == true)
            {
                net.Network.Note("Tables of values by step or tap are not handled, so the element's own values apply", row.Label);
            }
            else if (type is null && steps != 0)
            {
                net.Network.Note("Taps without a tap_changer_type stay at neutral, as in pandapower", row.Label);
            }
        }

        return factor;
    }

    private Complex Impedance(PandapowerRow row, string side)
    {
        var (z, r) = (AtTap(row, $"vk{side}_percent"), AtTap(row, $"vkr{side}_percent"));
        return Math.Abs(z) >= Math.Abs(r)
            ? new(r, Math.CopySign(Math.Sqrt((z * z) - (r * r)), z))
            : throw row.Mistake($"has a vkr{side}_percent above its vk{side}_percent; correct one");
    }

    /// <summary>A value that may follow a curve over the tap's position.</summary>
    private double AtTap(PandapowerRow row, string column)
    {
        if (row.Flag("tap_dependent_impedance") != true || row.Number($"{column}_characteristic") is null)
        {
            return row[column];
        }

        var index = row.Reference($"{column}_characteristic");
        var curve = tables.Unwrap(
            tables.Rows("characteristic").Find(each => each.Index == index)?.Cells.GetValueOrDefault("object") ?? default,
            $"characteristic {index}"
        );
        double[] Values(string name) =>
            curve.TryGetProperty(name, out var list) && list.ValueKind == JsonValueKind.Array
                ? [.. list.EnumerateArray().TakeWhile(value => value.ValueKind == JsonValueKind.Number).Select(value => value.GetDouble())]
                : [];
        var (position, points) = (row["tap_pos"], Values("x_vals").Zip(Values("y_vals")).Order().ToList());
        if (points.FindIndex(point => point.First == position) is >= 0 and var exact)
        {
            return points[exact].Second;
        }

        net.Network.Note(
            "Impedances that follow the tap are taken on a straight line between the nearest points of their curve",
            row.Label
        );
        var next = points.FindIndex(point => point.First > position);
        return next > 0
                ? double.Lerp(
                    points[next - 1].Second,
                    points[next].Second,
                    (position - points[next - 1].First) / (points[next].First - points[next - 1].First)
                )
            : points.Count > 0 ? points[next == 0 ? 0 : ^1].Second
            : throw row.Mistake($"follows characteristic {index}, whose points cannot be read; set its tap_dependent_impedance to false");
    }
}
