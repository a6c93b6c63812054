using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>An OpenDSS <c>Vsource</c>: a voltage behind the utility's impedance.</summary>
internal sealed class DssSource(DssElement element)
{
    /// <summary>A source that drops less than this many per unit at the nominal load is taken as ideal.</summary>
    private const double NegligibleDrop = 1e-3;

    public string Bus => element["bus1"]?.Bus ?? "sourcebus";

    public IEnumerable<int> Nodes => element["bus1"]?.Nodes(element.Phases, element.Phases) ?? Enumerable.Range(1, element.Phases);

    /// <summary>From line to line.</summary>
    public double Kv => BaseKv * (element.Phases == 1 ? Math.Sqrt(3) : 1);

    private double BaseKv => element["basekv"]?.Positive ?? 115;

    public void AddTo(ImportedNetwork network, double hertz)
    {
        var (node, ohms) = (Bus, OhmsPerPhase() * 3 / Math.Min(element.Phases, 3));
        var kva =
            network.Loads.Values.Sum(load => load.Magnitude)
            + network.Injections.Sum(each => double.Hypot(each.Kw.Max, each.Kvar.Max))
            + network.Shunts.Sum(shunt => Math.Abs(shunt.Kvar));
        if (ohms.Magnitude * kva / (1000 * Kv * Kv) > NegligibleDrop)
        {
            node = network.AddInnerNode(element.Label, network.Nodes[Bus]);
            var impedance = new Line
            {
                Name = element.Label,
                From = node,
                To = Bus,
                ROhm = ohms.Real,
                XOhm = ohms.Imaginary,
            };
            network.Add(impedance with { IsSourceImpedance = true });
        }

        network.Sources.TryAdd(node, element.Number("pu", 1) * Kv / network.Nodes[Bus]);
        if (
            (element["bus2"]?.Bus ?? Bus) != Bus
            || element["sequence"]?.Word is ['n' or 'z', ..]
            || element.Number("frequency", hertz) != hertz
        )
        {
            network.Note(
                "Sources are taken as earthed, in positive sequence and at the base frequency, whatever bus2, sequence and frequency say",
                element.Label
            );
        }
    }

    /// <summary>The last of the three ways to give an impedance counts, even where it gave only that of a single-phase fault.</summary>
    private Complex OhmsPerPhase()
    {
        var baseOhms = BaseKv * BaseKv / (element["basemva"]?.Positive ?? 100);
        Complex OfFault(double mva) => Complex.FromPolarCoordinates(BaseKv * BaseKv / mva, Math.Atan(element.Number("x1r1", 4)));
        double Part(string property, Func<Complex, double> of, double otherwise) =>
            element[property, "z1"] is { } value
                ? value.Property == "z1"
                    ? of(value.Pair)
                    : value.Number
                : otherwise;
        var last = element["mvasc3", "mvasc1", "isc3", "isc1", "r1", "x1", "r0", "x0", "z1", "z0", "z2", "puz1", "puz0", "puz2"];
        return last?.Property switch
        {
            _ when element["model"]?.Word is ['i', ..] => baseOhms * (element["puzideal"]?.Pair ?? new(1e-6, 1e-3)),
            null or "mvasc3" or "mvasc1" => OfFault(element["mvasc3"]?.Positive ?? 2000),
            "isc3" or "isc1" => OfFault(Math.Sqrt(3) * BaseKv * (element["isc3"]?.Positive ?? 10_041) / 1000),
            _ => baseOhms * element["puz1"]?.Pair ?? new(Part("r1", z => z.Real, 1.6038), Part("x1", z => z.Imaginary, 6.4151)),
        };
    }
}
