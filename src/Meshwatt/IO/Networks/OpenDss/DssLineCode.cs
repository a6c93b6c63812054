using System.Numerics;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>The ohms and nanofarads per unit of length of a line or a <c>LineCode</c>, starting at OpenDSS's defaults.</summary>
internal sealed class DssLineCode(double hertz)
{
    private readonly Dictionary<string, double> sequence = new()
    {
        ["r1"] = 0.058,
        ["x1"] = 0.1206,
        ["r0"] = 0.1784,
        ["x0"] = 0.4047,
        ["c1"] = 3.4,
        ["c0"] = 1.6,
    };

    /// <summary>The earth's part of the impedance, which changes with the frequency in a way of its own.</summary>
    private readonly Dictionary<string, double> earth = new()
    {
        ["rg"] = 0.01805,
        ["xg"] = 0.155081,
        ["rho"] = 100,
    };

    /// <summary>Null while the sequence values apply.</summary>
    private (Complex[,] Ohms, Complex[,] Nanofarads)? matrices;
    private double? baseHertz;
    private int? neutral;

    public int Conductors { get; private set; } = 3;

    public double? Amps { get; set; }

    public bool HasMatrices => matrices is not null;

    /// <summary>A sequence value came after matrices, and so took the place of them all.</summary>
    public bool HasDroppedMatrices { get; private set; }

    public double EarthOhmMetres => earth["rho"];

    public Complex[,] Nanofarads => matrices?.Nanofarads ?? FromSequence(Capacitance, isAlone: Conductors == 1);

    /// <summary>At the circuit's frequency.</summary>
    public Complex[,] Ohms
    {
        get
        {
            var (stated, own) = (matrices?.Ohms ?? FromSequence(Impedance, isAlone: Conductors == 1), baseHertz ?? hertz);
            var lessX = earth["xg"] / 2 * Math.Log(hertz / own) / Math.Log(658.5 * Math.Sqrt(earth["rho"] / own));
            return ConductorMatrix.Of(Conductors, (i, j) =>
                new(stated[i, j].Real + (earth["rg"] * ((hertz / own) - 1)), (stated[i, j].Imaginary - lessX) * hertz / own)
            );
        }
    }

    public static bool IsSequence(string property) => property is "r1" or "x1" or "r0" or "x0" or "c1" or "c0" or "b1" or "b0";

    public static bool IsMatrix(string property) => property is "rmatrix" or "xmatrix" or "cmatrix";

    public void MakeSwitch()
    {
        (sequence["r1"], sequence["x1"], sequence["r0"], sequence["x0"], sequence["c1"], sequence["c0"]) = (1, 1, 1, 1, 1.1, 1);
        matrices = null;
    }

    public void Apply(DssValue value, bool isCode)
    {
        switch (value.Property)
        {
            case "c0" when isCode:
                sequence["c0"] = value.Number;
                break;
            case var name when IsSequence(name):
                sequence[name.Replace('b', 'c')] = value.Number * (name[0] == 'b' ? 1000 / (2 * Math.PI * (baseHertz ?? hertz)) : 1);
                DropMatrices();
                break;
            case var name when IsMatrix(name):
                SetMatrix(name[0], value.Matrix(Conductors), isAlone: Conductors == 1 && !isCode);
                break;
            case "nphases" or "phases" when value.Count(1, 12) != Conductors && (isCode || matrices is null):
                Conductors = value.Count(1, 12);
                DropMatrices();
                break;
            case "neutral":
                neutral = value.Count(0, Conductors);
                break;
            case "kron" when value.IsYes && matrices is var (ohms, nanofarads) && Conductors > 1 && neutral != 0:
                int[] kept = [.. Enumerable.Range(0, Conductors).Where(i => i + 1 != Math.Min(neutral ?? Conductors, Conductors))];
                matrices = (ConductorMatrix.Reduced(ohms, kept), ConductorMatrix.Part(nanofarads, kept));
                (Conductors, neutral) = (kept.Length, 0);
                break;
            case "rg" or "xg" or "rho":
                earth[value.Property] = value.Property == "rho" ? value.Positive : value.Number;
                break;
            case "normamps":
                Amps = value.Number > 0 ? value.Number : null;
                break;
            case "basefreq":
                baseHertz = value.Positive;
                break;
        }
    }

    private Complex Impedance(char order) => new(sequence[$"r{order}"], sequence[$"x{order}"]);

    private Complex Capacitance(char order) => sequence[$"c{order}"];

    private void DropMatrices() => (HasDroppedMatrices, matrices) = (HasDroppedMatrices || HasMatrices, null);

    private void SetMatrix(char quantity, Func<int, int, double> stated, bool isAlone)
    {
        var (ohms, nanofarads) = matrices ?? (FromSequence(Impedance, isAlone), FromSequence(Capacitance, isAlone));
        Complex Changed(int i, int j) => quantity == 'r' ? new(stated(i, j), ohms[i, j].Imaginary) : new(ohms[i, j].Real, stated(i, j));
        matrices =
            quantity == 'c'
                ? (ohms, ConductorMatrix.Of(Conductors, (i, j) => stated(i, j)))
                : (ConductorMatrix.Of(Conductors, Changed), nanofarads);
    }

    /// <summary>A line with one conductor alone has the positive sequence's values.</summary>
    private Complex[,] FromSequence(Func<char, Complex> of, bool isAlone)
    {
        var (positive, zero) = (of('1'), of(isAlone ? '1' : '0'));
        return ConductorMatrix.Of(Conductors, (i, j) => (i == j ? (2 * positive) + zero : zero - positive) / 3);
    }
}
