using System.Numerics;
using Meshwatt.Cases;

namespace Meshwatt.Networks.Files;

/// <summary>An OpenDSS line, and the three-phase line that loses as much, and drops as much voltage, with the same power shared evenly by its phases.</summary>
internal sealed class DssLine
{
    private readonly DssElement element;
    private readonly double hertz;
    private readonly DssGeometry? geometry;

    /// <summary>Ohms and nanofarads per unit of length, starting at OpenDSS's defaults.</summary>
    private readonly Dictionary<string, double> sequence = new() { ["r1"] = 0.058, ["x1"] = 0.1206, ["r0"] = 0.1784, ["x0"] = 0.4047, ["c1"] = 3.4, ["c0"] = 1.6 };
    private readonly Dictionary<char, DssValue> matrices = [];
    private double length = 1;
    private double? lengthMetres;
    private double? impedanceMetres;
    private double? amps;
    private double baseHertz;
    private int conductors = 3;
    private bool isReduced;
    private bool isSwitch;

    public DssLine(DssElement element, DssScript script, double hertz)
    {
        (this.element, this.hertz, baseHertz) = (element, hertz, hertz);
        foreach (var value in element.Values)
        {
            if (value.Property == "linecode")
            {
                matrices.Clear();
                impedanceMetres = null;
                script.Named("linecode", value).Values.ForEach(each => Apply(each, isCode: true));
            }
            else
            {
                Apply(value, isCode: false);
            }
        }

        geometry = isSwitch ? null : element["geometry", "spacing", "linecode", "r1", "rmatrix"] switch
        {
            { Property: "geometry" } named => DssGeometry.Of(script.Named("linegeometry", named), script),
            { Property: "spacing" } named when element.Required("wires").Items is [_, ..] wires =>
                DssGeometry.Of(element, script.Named("linespacing", named), [.. wires.Select(wire => script.Named("wiredata", wire))]),
            _ => null,
        };
        if (geometry is not null)
        {
            (conductors, impedanceMetres, amps) = (geometry.Conductors, 1, amps ?? (geometry.Amps > 0 ? geometry.Amps : null));
        }
    }

    public string From => element.Required("bus1").Bus;

    public string To => element.Required("bus2").Bus;

    public string Label => element.Label;

    public int Phases => Math.Clamp(geometry?.Phases ?? (isReduced ? conductors - 1 : conductors), 1, 3);

    /// <param name="kv">The line-to-line voltage of its buses.</param>
    /// <param name="isSplitPhase">Whether two phases there are the halves of a centre-tapped winding, and so opposite.</param>
    public Line Balanced(double kv, bool isSplitPhase)
    {
        if (geometry?.Phases > 3 || (geometry is not null && lengthMetres is null))
        {
            throw element.Mistake(lengthMetres is null ? "has a geometry, so its length needs a unit; add units" : "has more than three phases, which is not handled; write each circuit as a line of its own");
        }

        var (span, share) = (length * (lengthMetres / impedanceMetres ?? 1), Phases / 3.0);
        var (r, x, c) = geometry is null ? (Matrix('r'), Matrix('x'), Matrix('c')) : default;
        var z = Reduced((i, j) => geometry?.Impedance(i, j, hertz, element.Number("rho", 100)) ?? new(r(i, j), x(i, j) * hertz / baseHertz));
        var ohms = PerPhase(z) * span / share;
        var nanofarads = geometry is null ? PerPhase((i, j) => c(i, j)).Real : 1e9 / PerPhase(Reduced((i, j) => geometry.Potential(i, j))).Real;

        // A neighbour's current is a third of a turn away, or half a turn, and counts by the cosine of that.
        Complex PerPhase(Func<int, int, Complex> matrix) =>
            Pairs(Phases).Aggregate(Complex.Zero, (sum, at) => sum + (matrix(at.I, at.J) * (at.I == at.J ? 1 : isSplitPhase ? -1 : -0.5))) / Phases;
        return new()
        {
            Name = Label,
            From = From,
            To = To,
            ROhm = ohms.Real,
            XOhm = ohms.Imaginary,
            ChargingKvar = 2e-6 * Math.PI * hertz * nanofarads * span * share * kv * kv,
            Amps = amps * share,
            Switch = !element.IsOn ? SwitchState.Open : isSwitch ? SwitchState.Closed : null,
        };
    }

    private static IEnumerable<(int I, int J)> Pairs(int size) => Enumerable.Range(0, size * size).Select(at => (at / size, at % size));

    /// <summary>Neutral conductors are earthed, so Kron's reduction removes them from a matrix.</summary>
    private Func<int, int, Complex> Reduced(Func<int, int, Complex> whole)
    {
        var matrix = new Complex[conductors, conductors];
        foreach (var (i, j) in Pairs(conductors))
        {
            matrix[i, j] = whole(i, j);
        }

        for (var neutral = conductors - 1; neutral >= Phases; neutral--)
        {
            foreach (var (i, j) in Pairs(neutral))
            {
                matrix[i, j] -= matrix[i, neutral] * matrix[neutral, j] / matrix[neutral, neutral];
            }
        }

        return (i, j) => matrix[i, j];
    }

    private void Apply(DssValue value, bool isCode)
    {
        switch (value.Property)
        {
            case "r1" or "x1" or "r0" or "x0" or "c1" or "c0":
                sequence[value.Property] = value.Number;
                matrices.Remove(value.Property[0]);
                impedanceMetres = isCode ? impedanceMetres : null;
                break;
            case "b1" or "b0":
                sequence[$"c{value.Property[1]}"] = 1000 * value.Number / (2 * Math.PI * baseHertz);
                matrices.Remove('c');
                break;
            case "rmatrix" or "xmatrix" or "cmatrix":
                matrices[value.Property[0]] = value;
                impedanceMetres = isCode ? impedanceMetres : null;
                break;
            case "units":
                (impedanceMetres, lengthMetres) = isCode ? (value.Metres, lengthMetres) : (impedanceMetres, value.Metres);
                break;
            case "switch" when value.IsYes:
                (sequence["r1"], sequence["x1"], sequence["r0"], sequence["x0"], sequence["c1"], sequence["c0"]) = (1, 1, 1, 1, 1.1, 1);
                (isSwitch, length, lengthMetres, impedanceMetres) = (true, 0.001, null, null);
                matrices.Clear();
                break;
            case "phases" or "nphases":
                conductors = isCode || matrices.Count == 0 ? value.Count(1, 12) : conductors;
                break;
            case "kron":
                isReduced = value.IsYes;
                break;
            case "length":
                length = value.Number >= 0 ? value.Number : throw value.Mistake("0 or more");
                break;
            case "normamps":
                amps = value.Number > 0 ? value.Number : null;
                break;
            case "basefreq":
                baseHertz = value.Positive;
                break;
            case "cncables" or "tscables":
                throw DssGeometry.Cable(element);
        }
    }

    /// <summary>The resistance, reactance or capacitance between two conductors.</summary>
    private Func<int, int, double> Matrix(char quantity)
    {
        if (!matrices.TryGetValue(quantity, out var written))
        {
            var (positive, zero) = (sequence[$"{quantity}1"], sequence[$"{quantity}{(conductors == 1 ? 1 : 0)}"]);
            return (i, j) => i == j ? ((2 * positive) + zero) / 3 : (zero - positive) / 3;
        }

        var numbers = Array.ConvertAll(written.Items, item => item.Number);
        return numbers.Length == conductors * (conductors + 1) / 2 ? (i, j) => numbers[(Math.Max(i, j) * (Math.Max(i, j) + 1) / 2) + Math.Min(i, j)]
            : numbers.Length == conductors * conductors ? (i, j) => numbers[(i * conductors) + j]
            : throw written.Mistake(Invariant($"a matrix for {conductors} conductors, whole or as its lower triangle"));
    }
}
