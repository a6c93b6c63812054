using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks;

/// <summary>Reads a MATPOWER case. Its nodes are named by their bus numbers, and its branches <c>FROM-TO</c>.</summary>
internal sealed class MatpowerCase
{
    private const int Regulated = 2;
    private const int Reference = 3;
    private const int Isolated = 4;
    private const double AssumedKv = 100;

    /// <summary>Fields that say nothing about the power flow.</summary>
    private static readonly string[] Harmless = ["version", "gencost", "areas", "bus_name", "gentype", "genfuel", "dclinecost"];

    private readonly string path;
    private readonly MatlabScript script;
    private readonly ImportedNetwork network;
    private readonly Dictionary<double, Row> buses = [];

    private MatpowerCase(string path, string text)
    {
        (this.path, script, network) = (path, new(path, text, ["baseMVA", "bus", "gen", "branch"]), new(path, "MATPOWER case"));
    }

    public static ImportedNetwork Read(string path, string text, double? kvIfUnstated)
    {
        var file = new MatpowerCase(path, text);
        file.ReadBuses(kvIfUnstated ?? AssumedKv);
        file.ReadGenerators();
        file.ReadBranches();
        foreach (var field in file.script.OtherFields.Except(Harmless).Order(StringComparer.Ordinal))
        {
            file.network.Note("These fields are not handled, and are left out", field);
        }

        return file.network;
    }

    private static string Name(double bus) => Invariant($"{bus}");

    private void ReadBuses(double kvIfUnstated)
    {
        var rows = Rows("bus", 13);
        foreach (var bus in rows)
        {
            var name = Name(bus[1]);
            if (!buses.TryAdd(bus[1], bus) || bus[2] is not (1 or Regulated or Reference or Isolated) || bus[10] < 0)
            {
                throw bus.Mistake(
                    ReferenceEquals(buses[bus[1]], bus)
                        ? $"bus {name} needs a type from 1 to 4 and a baseKV that is not negative"
                        : $"bus {name} is listed twice; remove or renumber one"
                );
            }

            if (bus[2] == Isolated)
            {
                network.Note("Isolated buses (type 4) are left out, with all that is on them", name);
                continue;
            }

            if (bus[10] == 0)
            {
                network.Note(
                    Invariant($"Buses without a baseKV are taken to be at {kvIfUnstated} kV, ")
                        + "which changes no per-unit result; network.kv sets another",
                    name
                );
            }

            network.AddNode(name, bus[10] > 0 ? bus[10] : kvIfUnstated);
            network.AddLoad(name, 1000 * new Complex(bus[3], bus[4]));
            network.AddShunt(name, 1000 * new Complex(bus[5], -bus[6]));
        }

        var free = rows.Where(bus => bus[2] < Reference).ToList();
        network.Band = free.Count > 0 ? new(free.Min(bus => bus.Values[12]), free.Max(bus => bus.Values[11])) : null;
    }

    private void ReadGenerators()
    {
        var running = Rows("gen", 8).Index().Where(each => each.Item[8] > 0).ToList();
        var atBus = running.ToLookup(each => BusOf(each.Item, 1)[1], each => each.Item);

        // Without a reference bus, MATPOWER takes the first at which a generator holds the voltage.
        var standIn = buses.Values.Any(bus => bus[2] == Reference)
            ? null
            : buses.Values.FirstOrDefault(bus => bus[2] == Regulated && atBus.Contains(bus[1]));
        if (standIn is not null)
        {
            network.Note("The case has no reference bus, so its first PV bus is the source, as in MATPOWER", Name(standIn[1]));
        }

        foreach (var (i, generator) in running)
        {
            var (bus, node, voltage) = (BusOf(generator, 1), Name(generator[1]), atBus[generator[1]].Last()[6]);
            if (bus[2] == Reference || bus == standIn)
            {
                network.Sources.TryAdd(node, voltage);
            }
            else if (bus[2] != Isolated)
            {
                var power = 1000 * new Complex(generator[2], generator[3]);
                network.AddInjection(node, Invariant($"gen-{i + 1}"), power, bus[2] == Regulated ? voltage : null);
            }

            if (bus[2] is Reference or Regulated && generator[6] != voltage)
            {
                network.Note("Generators on one bus all hold the Vg of the last, as in MATPOWER", Invariant($"gen-{i + 1}"));
            }
        }

        var references = buses.Values.Where(bus => bus[2] == Reference).ToList();
        foreach (var bus in references.Where(bus => network.Sources.TryAdd(Name(bus[1]), bus[8])))
        {
            network.Note("Reference buses without a generator in service are taken as sources at their Vm", Name(bus[1]));
        }

        if (references.DistinctBy(bus => bus[9]).Count() > 1)
        {
            network.Note("The reference buses have different angles, which are not handled: all are taken as 0");
        }
    }

    private void ReadBranches()
    {
        var baseKva = script["baseMVA"] is { Rows: [[> 0 and var mva]] }
            ? 1000 * mva
            : throw new BadInputException(path, 0, "it needs mpc.baseMVA, a number above 0");
        foreach (var row in Rows("branch", 11).Where(row => BusOf(row, 1)[2] != Isolated && BusOf(row, 2)[2] != Isolated))
        {
            var (from, to, z, chargingKvar) = (Name(row[1]), Name(row[2]), new Complex(row[3], row[4]), row[5] * baseKva);
            var (kv, kva) = (
                network.Nodes[from],
                row.Values[5] is > 0 and < double.PositiveInfinity and var rating ? 1000 * rating : (double?)null
            );
            var (ohms, percent) = (z * 1000 * kv * kv / baseKva, 100 * z * (kva ?? baseKva) / baseKva);
            Branch branch =
                row[9] == 0 && row[10] == 0 && kv == network.Nodes[to]
                    ? new Line
                    {
                        ROhm = ohms.Real,
                        XOhm = ohms.Imaginary,
                        ChargingKvar = chargingKvar,
                        Kva = kva,
                    }
                    : new Transformer
                    {
                        Kva = kva ?? baseKva,
                        IsUnrated = kva is null,
                        RPercent = percent.Real,
                        XPercent = percent.Imaginary,
                        NoLoadKvar = -chargingKvar,
                        Tap = row[9] == 0 ? 1 : row[9],
                        ShiftDegrees = row[10],
                    };
            network.Add(
                branch with
                {
                    Name = $"{from}-{to}",
                    From = from,
                    To = to,
                    Switch = row[11] > 0 ? null : SwitchState.Open,
                    EmergencyKva =
                        1000 * row.Values[7] is var emergency && emergency > kva && double.IsFinite(emergency) ? emergency : null,
                }
            );
        }
    }

    private Row BusOf(Row row, int column) =>
        buses.GetValueOrDefault(row[column])
        ?? throw row.Mistake($"there is no bus {Name(row[column])}; add it to mpc.bus, or correct the number");

    private List<Row> Rows(string field, int columns)
    {
        var matrix = script[field]
            ?? throw new BadInputException(
                path,
                0,
                $"it has no mpc.{field}, which every MATPOWER case has; check that it is a case file, and whole"
            );
        List<Row> rows = [.. matrix.Rows.Select((values, i) => new Row(path, matrix.Lines?[i] ?? 0, values))];
        return rows.Count > 0 && matrix.Width < columns
            ? throw rows[0].Mistake(Invariant($"mpc.{field} has {matrix.Width} columns; it needs at least {columns}"))
            : rows;
    }

    private sealed record Row(string Path, int Line, double[] Values)
    {
        /// <summary>A finite value, by its column as MATPOWER numbers them.</summary>
        public double this[int column] =>
            double.IsFinite(Values[column - 1])
                ? Values[column - 1]
                : throw Mistake(Invariant($"column {column} of this row is not a finite number; give it a value"));

        public BadInputException Mistake(string message) => new(Path, Line, message);
    }
}
