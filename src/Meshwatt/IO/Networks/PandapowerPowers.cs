using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks;

/// <summary>The elements of a pandapower network that stand at one bus: loads, sources, generators and shunts.</summary>
internal sealed class PandapowerPowers(PandapowerNet net)
{
    public void Read()
    {
        ReadLoads();
        ReadSources();
        ReadShuntsAndWards();
    }

    private static Complex Power(PandapowerRow row, string p, string q) =>
        1000 * (row.Number("scaling") ?? 1) * new Complex(row[p], row.Number(q) ?? 0);

    private static Complex OfPhases(PandapowerRow row) =>
        Power(row, "p_a_mw", "q_a_mvar") + Power(row, "p_b_mw", "q_b_mvar") + Power(row, "p_c_mw", "q_c_mvar");

    /// <summary>The elements in service, on buses that are.</summary>
    private List<(PandapowerRow Row, string Node)> Live(string table) =>
        [
            .. net.Rows(table)
                .Where(row => row.InService)
                .Select(row => (Row: row, net.Bus(row, "bus").Node))
                .Where(each => net.Network.Nodes.ContainsKey(each.Node)),
        ];

    private void ReadLoads()
    {
        foreach (var (row, node) in Live("load"))
        {
            net.Network.AddLoad(node, Power(row, "p_mw", "q_mvar"));
            if (row.Cells.Keys.Any(column => column.StartsWith("const_", StringComparison.Ordinal) && row.Number(column) > 0))
            {
                net.Network.Note("Loads that depend on the voltage are taken at constant power", row.Label);
            }
        }

        foreach (var (row, node) in Live("motor"))
        {
            var shaftKw = 1000 * row["pn_mech_mw"] * (row.Number("scaling") ?? 1);
            var kw = shaftKw * (row.Number("loading_percent") ?? 100) / (row.Number("efficiency_percent") ?? 100);
            net.Network.AddLoad(node, new(kw, kw * Math.Tan(Math.Acos(row["cos_phi"]))));
        }

        foreach (var (row, node) in Live("asymmetric_load"))
        {
            net.Network.AddLoad(node, OfPhases(row));
            net.Network.Note("Unbalanced elements are spread evenly over the phases", row.Label);
        }
    }

    private void ReadSources()
    {
        var grids = Live("ext_grid");
        grids.ForEach(grid => net.Network.Sources.TryAdd(grid.Node, grid.Row["vm_pu"]));
        if (grids.DistinctBy(grid => grid.Row.Number("va_degree") ?? 0).Count() > 1)
        {
            net.Network.Note("The external grids have different angles, which are not handled: all are taken as 0");
        }

        foreach (var (row, node) in Live("gen"))
        {
            if (row.Flag("slack") == true)
            {
                net.Network.Sources.TryAdd(node, row["vm_pu"]);
            }
            else
            {
                net.Network.AddInjection(node, row.Label, Power(row, "p_mw", "q_mvar"), row["vm_pu"]);
            }
        }

        Live("sgen").ForEach(each => net.Network.AddInjection(each.Node, each.Row.Label, Power(each.Row, "p_mw", "q_mvar")));
        foreach (var (row, node) in Live("storage"))
        {
            net.Network.AddInjection(node, row.Label, -Power(row, "p_mw", "q_mvar"));
            net.Network.Note("Storage stays at the power that was saved; to schedule it, list it under a node's existing", row.Label);
        }

        foreach (var (row, node) in Live("asymmetric_sgen"))
        {
            net.Network.AddInjection(node, row.Label, OfPhases(row));
            net.Network.Note("Unbalanced elements are spread evenly over the phases", row.Label);
        }
    }

    private void ReadShuntsAndWards()
    {
        foreach (var (row, node) in Live("shunt"))
        {
            var ofRating = net.Network.Nodes[node] / row.Number("vn_kv") ?? 1;
            net.Network.AddShunt(node, Power(row, "p_mw", "q_mvar") * (row.Number("step") ?? 1) * Math.Pow(ofRating, 2));
            if (row.Flag("step_dependency_table") == true)
            {
                net.Network.Note("Tables of values by step or tap are not handled, so the element's own values apply", row.Label);
            }
        }

        foreach (var (row, node) in Live("ward").Concat(Live("xward")))
        {
            net.Network.AddInjection(node, row.Label, -Power(row, "ps_mw", "qs_mvar"));
            net.Network.AddShunt(node, Power(row, "pz_mw", "qz_mvar"));
            if (row.Table == "xward")
            {
                var inner = net.Network.AddInnerNode(row.Label, net.Network.Nodes[node]);
                net.Network.Add(
                    new Line
                    {
                        Name = row.Label,
                        From = node,
                        To = inner,
                        ROhm = row["r_ohm"],
                        XOhm = row["x_ohm"],
                    }
                );
                net.Network.AddInjection(inner, row.Label, 0, row["vm_pu"]);
            }
        }
    }
}
