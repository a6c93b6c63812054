using System.Numerics;
using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.IO.Tables;

namespace Meshwatt.IO.Networks;

/// <summary>
/// Reads what pandapower's <c>to_json</c> writes. Nodes are named by their bus's index, and other elements like <c>line-12</c>.
/// </summary>
internal sealed class PandapowerNet
{
    private readonly PandapowerTables tables;
    private readonly HashSet<string> handled = ["bus", "switch"];
    private readonly Dictionary<string, double> kvs = [];

    private PandapowerNet(string path, string text)
    {
        (tables, Network) = (new(path, text), new(path, "pandapower network"));
        Switches = tables.Rows("switch").ToLookup(row => (row.Text("et"), row.Reference("element")));
    }

    public ImportedNetwork Network { get; }

    /// <summary>By the kind and the index of the element that each is on.</summary>
    public ILookup<(string? Kind, string Element), PandapowerRow> Switches { get; }

    public static ImportedNetwork Read(string path, string text)
    {
        var net = new PandapowerNet(path, text);
        net.ReadBuses();
        new PandapowerPowers(net).Read();
        new PandapowerLines(net, net.tables, path).Read();
        new PandapowerTransformers(net, net.tables).Read();
        var unhandled = net.tables.Names.Except(net.handled).SelectMany(net.tables.Rows);
        foreach (var row in unhandled.Where(row => row.Cells.ContainsKey("in_service") && row.InService))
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

    /// <summary>
    /// Adds a branch with its switches. One that is open at a single end still draws its charging or magnetising current from the other.
    /// </summary>
    /// <param name="row">Its element.</param>
    /// <param name="kind">What the table of switches calls that kind of element.</param>
    /// <param name="branch">The branch.</param>
    /// <param name="z">Its series impedance, per unit on 1 kVA.</param>
    /// <param name="shunt">What its shunts take together at 1 pu.</param>
    public void Connect(PandapowerRow row, string kind, Branch branch, Complex z, Complex shunt)
    {
        var own = Switches[(kind, row.Index)]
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
        option.Value.ToString() is var value
        && option.Name switch
        {
            "enforce_q_lims" or "enforce_p_lims" or "distributed_slack" or "neglect_open_switch_branches" => value == "True",
            "consider_line_temperature" or "tdpf" => value == "True",
            "calculate_voltage_angles" => value == "False",
            "trafo_model" => value == "pi",
            "switch_rx_ratio" => value is not ("2" or "2.0"),
            _ => false,
        };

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
}
