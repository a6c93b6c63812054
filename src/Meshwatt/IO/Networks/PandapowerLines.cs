using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks;

/// <summary>The lines of a pandapower network, its switches between buses, and its plain impedances.</summary>
internal sealed class PandapowerLines(PandapowerNet net, PandapowerTables tables, string path)
{
    /// <summary>Files converted from other formats write a current like this where there is no rating.</summary>
    private const double UnratedKa = 999;

    /// <summary>pandapower's ratio of resistance to reactance in a switch.</summary>
    private const double SwitchRx = 2;

    public void Read()
    {
        ReadLines();
        ReadSwitches();
        ReadImpedances();
    }

    private void ReadLines()
    {
        foreach (var row in net.Rows("line"))
        {
            var ((from, kv), (to, toKv)) = (net.Bus(row, "from_bus"), net.Bus(row, "to_bus"));
            var (km, parallel) = (row["length_km"], row.Number("parallel") ?? 1);
            var hertz = tables.Number("f_hz")
                ?? throw new BadInputException(
                    path,
                    0,
                    "it has no f_hz, which the charging of its lines needs; write it again with pandapower's to_json"
                );
            var ohms = new Complex(row["r_ohm_per_km"], row["x_ohm_per_km"]) * km / parallel;
            var perKm = new Complex(1e-6 * (row.Number("g_us_per_km") ?? 0), -2e-9 * Math.PI * hertz * row["c_nf_per_km"]);
            var takes = 1000 * kv * kv * km * parallel * perKm;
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
            net.Connect(row, "l", line, ohms / (1000 * kv * kv), takes);
            if (kv != toKv)
            {
                net.Network.Note("Lines between buses of different vn_kv are taken at the voltage of their from_bus", row.Label);
            }
        }
    }

    private void ReadSwitches()
    {
        foreach (var row in net.Switches.Where(same => same.Key.Kind == "b").SelectMany(same => same))
        {
            var (from, to) = (net.Bus(row, "bus").Node, net.Bus(row, "element").Node);
            var ohms = Complex.FromPolarCoordinates(row.Number("z_ohm") ?? 0, Math.Atan(1 / SwitchRx));
            var state = row.Flag("closed") ?? true ? SwitchState.Closed : SwitchState.Open;
            if (net.Network.Nodes.ContainsKey(from) && net.Network.Nodes.ContainsKey(to))
            {
                net.Network.Add(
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
    }

    private void ReadImpedances()
    {
        foreach (var row in net.Rows("impedance"))
        {
            var ((from, kv), (to, toKv)) = (net.Bus(row, "from_bus"), net.Bus(row, "to_bus"));
            var (z, kva) = (new Complex(row["rft_pu"], row["xft_pu"]), 1000 * row["sn_mva"]);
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
            net.Connect(row, "impedance", branch with { Name = row.Label, From = from, To = to }, z / kva, shunt);
            bool Differs(string forth, string back) => row.Number(back) is { } value && value != row.Number(forth);
            if (Differs("rft_pu", "rtf_pu") || Differs("xft_pu", "xtf_pu") || Differs("gf_pu", "gt_pu") || Differs("bf_pu", "bt_pu"))
            {
                net.Network.Note("Impedances that differ by direction are taken as they are from their from_bus", row.Label);
            }
        }
    }
}
