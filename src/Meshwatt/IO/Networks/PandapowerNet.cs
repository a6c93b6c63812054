using System.Numerics;
using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Networks;

/// <summary>Reads what pandapower's <c>to_json</c> writes. Nodes are named by their bus's index, and other elements like <c>line-12</c>.</summary>
internal sealed class PandapowerNet
{
    /// <summary>Files converted from other formats write a current like this where there is no rating.</summary>
    private const double UnratedKa = 999;

    /// <summary>pandapower's ratio of resistance to reactance in a switch.</summary>
    private const double SwitchRx = 2;

    private readonly PandapowerTables tables;
    private readonly HashSet<string> handled = ["bus", "switch"];
    private readonly Dictionary<string, double> kvs = [];
    private readonly ILookup<(string? Kind, string Element), PandapowerRow> switches;

    private PandapowerNet(string path, string text)
    {
        (tables, Network) = (new(path, text), new(path, "pandapower network"));
        switches = tables.Rows("switch").ToLookup(row => (row.Text("et"), row.Reference("element")));
    }

    public ImportedNetwork Network { get; }

    public static ImportedNetwork Read(string path, string text)
    {
        var net = new PandapowerNet(path, text);
        net.ReadBuses();
        net.ReadLoads();
        net.ReadSources();
        net.ReadShuntsAndWards();
        net.ReadLines(path);
        net.ReadLinks();
        new PandapowerTransformers(net, net.tables).Read();
        foreach (
            var row in net
                .tables.Names.Except(net.handled)
                .SelectMany(net.tables.Rows)
                .Where(row => row.Cells.ContainsKey("in_service") && row.InService)
        )
        {
            net.Network.Note("These elements are not handled, and are left out", row.Label);
        }

        foreach (var option in net.tables.Options.Where(ChangesFlow))
        {
            net.Network.Note("These options of the power flow are not followed", option.Name);
        }

        return net.Network;
    }

    public List<PandapowerRow> Rows(string table)
    {
        handled.Add(table);
        return tables.Rows(table);
    }

    /// <summary>The bus that a column names, which may be out of service, and its voltage.</summary>
    public (string Node, double Kv) Bus(PandapowerRow row, string column) =>
        row.Reference(column) is var bus && kvs.TryGetValue(bus, out var kv)
            ? (bus, kv)
            : throw row.Mistake($"is on bus {bus}, which the table of buses lacks; correct its {column}");

    /// <summary>Adds a branch with its switches. One that is open at a single end still draws its charging or magnetising current from the other.</summary>
    /// <param name="row">Its element.</param>
    /// <param name="kind">What the table of switches calls that kind of element.</param>
    /// <param name="branch">The branch.</param>
    /// <param name="z">Its series impedance, per unit on 1 kVA.</param>
    /// <param name="shunt">What its shunts take together at 1 pu.</param>
    public void Connect(PandapowerRow row, string kind, Branch branch, Complex z, Complex shunt)
    {
        var own = switches[(kind, row.Index)]
            .Where(each => each.Reference("bus") is var bus && (bus == branch.From || bus == branch.To))
            .ToList();
        bool IsClosed(string end) =>
            row.InService
            && Network.Nodes.ContainsKey(end)
            && own.TrueForAll(each => each.Reference("bus") != end || (each.Flag("closed") ?? true));
        var (atFrom, atTo) = (IsClosed(branch.From), IsClosed(branch.To));
        if (Network.Nodes.ContainsKey(branch.From) && Network.Nodes.ContainsKey(branch.To))
        {
            Network.Add(
                branch with
                {
                    Switch =
                        !(atFrom && atTo) ? SwitchState.Open
                        : own.Count > 0 ? SwitchState.Closed
                        : null,
                }
            );
        }

        if (atFrom != atTo)
        {
            var (half, tap) = (Complex.Conjugate(shunt) / 2, atFrom ? (branch as Transformer)?.Tap ?? 1 : 1);
            Network.AddShunt(atFrom ? branch.From : branch.To, Complex.Conjugate(half + (half / (1 + (z * half)))) / (tap * tap));
        }
    }

    private static bool ChangesFlow(JsonProperty option) =>
        (option.Name, option.Value.ToString())
            is
                ("enforce_q_lims" or "enforce_p_lims" or "distributed_slack" or "neglect_open_switch_branches", "True")
                or
                ("consider_line_temperature" or "tdpf", "True")
                or
                ("calculate_voltage_angles", "False")
                or
                ("trafo_model", "pi")
                or
                ("switch_rx_ratio", not ("2" or "2.0"));

    private static Complex Power(PandapowerRow row, string p, string q) =>
        1000 * (row.Number("scaling") ?? 1) * new Complex(row[p], row.Number(q) ?? 0);

    private static Complex OfPhases(PandapowerRow row) =>
        Power(row, "p_a_mw", "q_a_mvar") + Power(row, "p_b_mw", "q_b_mvar") + Power(row, "p_c_mw", "q_c_mvar");

    /// <summary>The elements in service, on buses that are.</summary>
    private List<(PandapowerRow Row, string Node)> Live(string table) =>
        [
            .. Rows(table)
                .Where(row => row.InService)
                .Select(row => (Row: row, Bus(row, "bus").Node))
                .Where(each => Network.Nodes.ContainsKey(each.Node)),
        ];

    private void ReadBuses()
    {
        var rows = tables.Rows("bus");
        foreach (var bus in rows)
        {
            if (!(bus["vn_kv"] > 0) || !kvs.TryAdd(bus.Index, bus["vn_kv"]))
            {
                throw bus.Mistake("needs an index of its own and a vn_kv above 0");
            }

            if (bus.InService)
            {
                Network.AddNode(bus.Index, bus["vn_kv"]);
            }
            else
            {
                Network.Note("Buses that are out of service are left out, with all that is on them", bus.Index);
            }
        }

        Network.Band = (rows.Min(bus => bus.Number("min_vm_pu")), rows.Max(bus => bus.Number("max_vm_pu"))) is ({ } low, { } high)
            ? new(low, high)
            : null;
    }

    private void ReadLoads()
    {
        foreach (var (row, node) in Live("load"))
        {
            Network.AddLoad(node, Power(row, "p_mw", "q_mvar"));
            if (row.Cells.Keys.Any(column => column.StartsWith("const_", StringComparison.Ordinal) && row.Number(column) > 0))
            {
                Network.Note("Loads that depend on the voltage are taken at constant power", row.Label);
            }
        }

        foreach (var (row, node) in Live("motor"))
        {
            var kw =
                1000
                * row["pn_mech_mw"]
                * (row.Number("scaling") ?? 1)
                * (row.Number("loading_percent") ?? 100)
                / (row.Number("efficiency_percent") ?? 100);
            Network.AddLoad(node, new(kw, kw * Math.Tan(Math.Acos(row["cos_phi"]))));
        }

        foreach (var (row, node) in Live("asymmetric_load"))
        {
            Network.AddLoad(node, OfPhases(row));
            Network.Note("Unbalanced elements are spread evenly over the phases", row.Label);
        }
    }

    private void ReadSources()
    {
        var grids = Live("ext_grid");
        grids.ForEach(grid => Network.Sources.TryAdd(grid.Node, grid.Row["vm_pu"]));
        if (grids.DistinctBy(grid => grid.Row.Number("va_degree") ?? 0).Count() > 1)
        {
            Network.Note("The external grids have different angles, which are not handled: all are taken as 0");
        }

        foreach (var (row, node) in Live("gen"))
        {
            if (row.Flag("slack") == true)
            {
                Network.Sources.TryAdd(node, row["vm_pu"]);
            }
            else
            {
                Network.AddInjection(node, row.Label, Power(row, "p_mw", "q_mvar"), row["vm_pu"]);
            }
        }

        Live("sgen").ForEach(each => Network.AddInjection(each.Node, each.Row.Label, Power(each.Row, "p_mw", "q_mvar")));
        foreach (var (row, node) in Live("storage"))
        {
            Network.AddInjection(node, row.Label, -Power(row, "p_mw", "q_mvar"));
            Network.Note("Storage stays at the power that was saved; to schedule it, list it under a node's existing", row.Label);
        }

        foreach (var (row, node) in Live("asymmetric_sgen"))
        {
            Network.AddInjection(node, row.Label, OfPhases(row));
            Network.Note("Unbalanced elements are spread evenly over the phases", row.Label);
        }
    }

    private void ReadShuntsAndWards()
    {
        foreach (var (row, node) in Live("shunt"))
        {
            Network.AddShunt(
                node,
                Power(row, "p_mw", "q_mvar") * (row.Number("step") ?? 1) * Math.Pow(kvs[node] / row.Number("vn_kv") ?? 1, 2)
            );
            if (row.Flag("step_dependency_table") == true)
            {
                Network.Note("Tables of values by step or tap are not handled, so the element's own values apply", row.Label);
            }
        }

        foreach (var (row, node) in Live("ward").Concat(Live("xward")))
        {
            Network.AddInjection(node, row.Label, -Power(row, "ps_mw", "qs_mvar"));
            Network.AddShunt(node, Power(row, "pz_mw", "qz_mvar"));
            if (row.Table == "xward")
            {
                var inner = Network.AddInnerNode(row.Label, kvs[node]);
                Network.Add(
                    new Line
                    {
                        Name = row.Label,
                        From = node,
                        To = inner,
                        ROhm = row["r_ohm"],
                        XOhm = row["x_ohm"],
                    }
                );
                Network.AddInjection(inner, row.Label, 0, row["vm_pu"]);
            }
        }
    }

    private void ReadLines(string path)
    {
        foreach (var row in Rows("line"))
        {
            var ((from, kv), (to, toKv), km, parallel) = (
                Bus(row, "from_bus"),
                Bus(row, "to_bus"),
                row["length_km"],
                row.Number("parallel") ?? 1
            );
            var hertz = tables.Number("f_hz")
                ?? throw new BadInputException(
                    path,
                    0,
                    "it has no f_hz, which the charging of its lines needs; write it again with pandapower's to_json"
                );
            var ohms = new Complex(row["r_ohm_per_km"], row["x_ohm_per_km"]) * km / parallel;
            var takes =
                1000
                * kv
                * kv
                * km
                * parallel
                * new Complex(1e-6 * (row.Number("g_us_per_km") ?? 0), -2e-9 * Math.PI * hertz * row["c_nf_per_km"]);
            var amps = row.Number("max_i_ka") is > 0 and < UnratedKa and var ka
                ? 1000 * ka * parallel * (row.Number("df") ?? 1)
                : (double?)null;
            var line = new Line
            {
                Name = row.Label,
                From = from,
                To = to,
                ROhm = ohms.Real,
                XOhm = ohms.Imaginary,
                LeakageKw = takes.Real,
                ChargingKvar = -takes.Imaginary,
                Amps = amps,
            };
            Connect(row, "l", line, ohms / (1000 * kv * kv), takes);
            if (kv != toKv)
            {
                Network.Note("Lines between buses of different vn_kv are taken at the voltage of their from_bus", row.Label);
            }
        }
    }

    /// <summary>Switches between buses, and plain impedances.</summary>
    private void ReadLinks()
    {
        foreach (var row in switches.Where(same => same.Key.Kind == "b").SelectMany(same => same))
        {
            var (from, to, ohms) = (
                Bus(row, "bus").Node,
                Bus(row, "element").Node,
                Complex.FromPolarCoordinates(row.Number("z_ohm") ?? 0, Math.Atan(1 / SwitchRx))
            );
            var state = row.Flag("closed") ?? true ? SwitchState.Closed : SwitchState.Open;
            if (Network.Nodes.ContainsKey(from) && Network.Nodes.ContainsKey(to))
            {
                Network.Add(
                    new Line
                    {
                        Name = row.Label,
                        From = from,
                        To = to,
                        ROhm = ohms.Real,
                        XOhm = ohms.Imaginary,
                        Amps = row.Number("in_ka") is > 0 and var ka ? 1000 * ka : null,
                        Switch = state,
                    }
                );
            }
        }

        foreach (var row in Rows("impedance"))
        {
            var ((from, kv), (to, toKv), z, kva) = (
                Bus(row, "from_bus"),
                Bus(row, "to_bus"),
                new Complex(row["rft_pu"], row["xft_pu"]),
                1000 * row["sn_mva"]
            );
            var (ohms, shunt) = (z * 1000 * kv * kv / kva, 2 * kva * new Complex(row.Number("gf_pu") ?? 0, -row.Number("bf_pu") ?? 0));
            Branch branch =
                kv == toKv
                    ? new Line
                    {
                        ROhm = ohms.Real,
                        XOhm = ohms.Imaginary,
                        LeakageKw = shunt.Real,
                        ChargingKvar = -shunt.Imaginary,
                    }
                    : new Transformer
                    {
                        Kva = kva,
                        IsUnrated = true,
                        RPercent = 100 * z.Real,
                        XPercent = 100 * z.Imaginary,
                        NoLoadKw = shunt.Real,
                        NoLoadKvar = shunt.Imaginary,
                    };
            Connect(row, "impedance", branch with { Name = row.Label, From = from, To = to }, z / kva, shunt);
            if (
                new[] { ("rft_pu", "rtf_pu"), ("xft_pu", "xtf_pu"), ("gf_pu", "gt_pu"), ("bf_pu", "bt_pu") }.Any(pair =>
                    row.Number(pair.Item2) is { } back && back != row.Number(pair.Item1)
                )
            )
            {
                Network.Note("Impedances that differ by direction are taken as they are from their from_bus", row.Label);
            }
        }
    }
}
