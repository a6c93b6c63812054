using System.Text.Json;
using Meshwatt.Domain;
using Meshwatt.IO.Cases;
using Meshwatt.Studies.PowerFlows;
using Meshwatt.Tests.Reading;

namespace Meshwatt.Tests.Networks;

/// <summary>A network of two buses in each format.</summary>
internal static class NetworkSamples
{
    /// <summary>At 1 kV and 1 MVA an ohm is one per unit, so 475 kW arrive at 0.95 pu and 25 kW are lost.</summary>
    public const string Matpower = """
        function mpc = two
        mpc.baseMVA = 1;
        mpc.bus = [ % kW here
            1 3 0   0 0 0 1 1 0 1 1 1.1 0.9;
            7 1 475 0 0 0 1 1 0 1 1 1.1 0.9;
        ];
        mpc.gen = [1 0 0 9 -9 1 1 1 9 0];
        mpc.branch = [1 7 0.1 0 0 0 0 0 0 0 1 -360 360];
        define_constants;
        mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD QD]) / 1e3;
        """;

    public const string Dss = """
        New Circuit.two basekv=1 bus1=A MVAsc3=1e9
        New Line.L bus1=A bus2=B r1=0.1 x1=0 c1=0 c0=0
        New Load.D bus1=B kW=475 pf=1
        """;

    public static double LossOf(string path) => PowerFlowStudy.Run(CaseReader.Read(path, [])).AcFlow.LossKwh;

    public static void Refused(string path, int line, string words)
    {
        var problem = Assert.Single(Assert.Throws<CaseException>(() => CaseReader.Read(path, [])).Problems);
        Assert.Contains(words, problem.Message, StringComparison.Ordinal);
        Assert.Equal((path, line), (problem.File, problem.Line));
    }

    public static string Pandapower(this CaseFolder folder, params (string Name, string[] Columns, object[][] Rows)[] more)
    {
        (string Name, string[] Columns, object[][] Rows)[] tables =
        [
            (
                "bus",
                ["vn_kv"],
                [
                    [10],
                    [10],
                ]
            ),
            (
                "ext_grid",
                ["bus", "vm_pu"],
                [
                    [0, 1],
                ]
            ),
            (
                "line",
                ["from_bus", "to_bus", "length_km", "r_ohm_per_km", "x_ohm_per_km", "c_nf_per_km"],
                [
                    [0, 1, 2, 0.001, 0.001, 500],
                ]
            ),
            .. more,
        ];
        var members = tables.ToDictionary(
            table => table.Name,
            object (table) =>
                new
                {
                    _class = "DataFrame",
                    _object = JsonSerializer.Serialize(
                        new
                        {
                            columns = table.Columns,
                            index = Enumerable.Range(0, table.Rows.Length),
                            data = table.Rows,
                        }
                    ),
                }
        );
        members["f_hz"] = 50;
        return folder.Write("x.json", JsonSerializer.Serialize(new { _class = "pandapowerNet", _object = members }));
    }
}
