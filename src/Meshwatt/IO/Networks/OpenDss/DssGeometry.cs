using System.Numerics;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>The wires or cables of a line and where they lie, in metres. The phases come first, and then the neutrals.</summary>
internal sealed class DssGeometry
{
    private const int MostWires = 12;
    private const double Foot = 0.3048;
    private const double Permeability = 4e-7 * Math.PI;
    private const double Permittivity = 8.854e-12;

    private readonly Placed[] wires;

    private DssGeometry(DssElement owner, int phases, Placed[] wires)
    {
        (Phases, this.wires) = (phases, wires);
        if (
            wires.Length < phases
            || wires.DistinctBy(each => (each.X, each.Height)).Count() < wires.Length
            || (!IsCable && Array.Exists(wires, each => each.Height <= each.Wire.Radius))
        )
        {
            throw owner.Mistake(
                "needs a wire for each conductor, each in a place of its own and, if bare, above the ground; correct its"
                    + " wires, x and h"
            );
        }
    }

    public int Phases { get; }

    public int Conductors => wires.Length;

    /// <summary>Its neutrals are earthed, whatever nodes a line gives.</summary>
    public bool IsReduced { get; private init; }

    /// <summary>The rating of its first phase, where one is stated.</summary>
    public double? Amps
    {
        get => field ?? wires[0].Wire.Amps;
        private init;
    }

    private bool IsCable => wires[0].Wire.Screen is not null;

    /// <summary>From a <c>LineGeometry</c>.</summary>
    public static DssGeometry Of(DssElement geometry, DssScript script)
    {
        var count = geometry["nconds"]?.Count(1, MostWires) ?? 3;
        var phases = Math.Min(geometry["nphases"]?.Count(1, MostWires) ?? 3, count);
        var (kinds, places, current, unit) = (new DssWire?[count], new (double X, double H, double? Unit)[count], 0, Foot);
        foreach (var value in geometry.Values)
        {
            switch (value.Property)
            {
                case "cond":
                    current = value.Count(1, count) - 1;
                    places[current].Unit ??= unit;
                    break;
                case "wire" or "cncable" or "tscable":
                    kinds[current] = Kind(value, script);
                    break;
                case "wires" or "cncables" or "tscables":
                    Fill(kinds, phases, value, script);
                    break;
                case "x":
                    places[current].X = value.Number;
                    break;
                case "h":
                    places[current].H = value.Number;
                    break;
                case "units":
                    places[current].Unit = unit = value.Metres ?? 1;
                    break;
                case "spacing":
                    Places(script.Named("linespacing", value))
                        .Take(count)
                        .Select(at => (at.X, at.H, (double?)1))
                        .ToArray()
                        .CopyTo(places, 0);
                    break;
            }
        }

        return new(geometry, phases, Place(geometry, kinds, places.Select(at => (at.X * (at.Unit ?? unit), at.H * (at.Unit ?? unit)))))
        {
            Amps = geometry["normamps"]?.Number is > 0 and var amps ? amps : null,
            IsReduced = geometry.IsYes("reduce"),
        };
    }

    /// <summary>From a line's <c>spacing</c>, with its wires or cables.</summary>
    public static DssGeometry Of(DssElement line, DssElement spacing, DssScript script)
    {
        var places = Places(spacing).Take(spacing["nconds"]?.Count(1, MostWires) ?? MostWires).ToList();
        var (kinds, phases) = (new DssWire?[places.Count], spacing["nphases"]?.Count(1, MostWires) ?? 3);
        line.Values.FindAll(value => value.Property is "wires" or "cncables" or "tscables")
            .ForEach(value => Fill(kinds, phases, value, script));
        return new(line, phases, Place(line, kinds, places)) { IsReduced = true };
    }

    /// <summary>
    /// Ohms per metre, with the return through the earth by Deri's complex depth, or by the first terms of Carson's series.
    /// </summary>
    public Complex[,] Ohms(double hertz, double earthOhmMetres, string earthModel)
    {
        var (perHenry, isDeri) = (hertz * Permeability, earthModel is ['d', ..]);
        var depth = Complex.Sqrt(earthOhmMetres / new Complex(0, 2 * Math.PI * perHenry));

        // The screens of cables are further conductors, each centred on its core.
        int[] cores = [.. Enumerable.Range(0, Conductors)];
        int[] at = [.. cores, .. cores.Where(i => wires[i].Wire.Screen is not null)];
        return ConductorMatrix.Reduced(ConductorMatrix.Of(at.Length, Entry), cores);

        Complex Entry(int i, int j)
        {
            var (a, b) = (wires[at[i]], wires[at[j]]);
            var (ohms, distance) =
                at[i] != at[j] ? (0, double.Hypot(a.X - b.X, a.Height - b.Height))
                : i != j ? (0, a.Wire.Screen!.Value.Radius)
                : i >= Conductors ? (a.Wire.Screen!.Value.Ohms, a.Wire.Screen.Value.Gmr)
                : (isDeri ? WithSkinEffect(a.Wire.DcOhms, perHenry) : a.Wire.AcOhms, a.Wire.Gmr);
            var down = Math.Abs(a.Height) + Math.Abs(b.Height) + (2 * depth);
            var image = earthModel is ['c', ..]
                ? Complex.FromPolarCoordinates(658.5 * Math.Sqrt(earthOhmMetres / hertz), -Math.PI / 4)
                : Complex.Sqrt((down * down) + Math.Pow(a.X - b.X, 2));
            return ohms + (new Complex(0, perHenry) * Complex.Log(image / distance));
        }
    }

    /// <summary>Nanofarads per metre: of each cable to its screen, or of bare wires by their images in the ground.</summary>
    public Complex[,] Nanofarads()
    {
        const double PerLogarithm = 2e9 * Math.PI * Permittivity;
        double ToScreen(DssWire wire) => wire.Screen is null ? 0 : PerLogarithm / wire.Insulation;
        return IsCable
            ? ConductorMatrix.Of(Conductors, (i, j) => i == j ? ToScreen(wires[i].Wire) : 0)
            : ConductorMatrix.Inverse(ConductorMatrix.Of(Conductors, (i, j) =>
                {
                    var (a, b) = (wires[i], wires[j]);
                    var distance = i == j ? a.Wire.ChargedRadius : double.Hypot(a.X - b.X, a.Height - b.Height);
                    return Math.Log(double.Hypot(a.X - b.X, a.Height + b.Height) / distance) / PerLogarithm;
                }));
    }

    /// <summary>The resistance of a solid round wire, by the continued fraction for the ratio of its Bessel functions.</summary>
    private static double WithSkinEffect(double dcOhms, double perHenry)
    {
        var fraction = new Complex(42, 0);
        for (var term = 40; term > 0 && dcOhms != 0; term -= 2)
        {
            fraction = term + (new Complex(0, 2 * perHenry / dcOhms) / fraction);
        }

        return dcOhms / 2 * fraction.Real;
    }

    private static DssWire Kind(DssValue name, DssScript script) =>
        new(
            script.Named(
                name.Property switch
                {
                    ['c', ..] => "cndata",
                    ['t', ..] => "tsdata",
                    _ => "wiredata",
                },
                name
            )
        );

    /// <summary>Bare wires that are listed after cables are the neutrals.</summary>
    private static void Fill(DssWire?[] kinds, int phases, DssValue list, DssScript script)
    {
        var first = list.Property == "wires" && kinds.FirstOrDefault()?.Screen is not null ? Math.Min(phases, kinds.Length) : 0;
        list.Items.Take(kinds.Length - first).Select(item => Kind(item, script)).ToArray().CopyTo(kinds, first);
    }

    private static Placed[] Place(DssElement owner, DssWire?[] kinds, IEnumerable<(double X, double H)> places) =>
        [
            .. kinds.Zip(places, (kind, at) =>
                new Placed(kind ?? throw owner.Mistake("has a conductor without a wire; give it one"), at.X, at.H)
            ),
        ];

    private static IEnumerable<(double X, double H)> Places(DssElement spacing)
    {
        var unit = spacing["units"] is { } units ? units.Metres ?? 1 : Foot;
        return spacing.Required("x").Items.Zip(spacing.Required("h").Items, (x, h) => (unit * x.Number, unit * h.Number));
    }

    private sealed record Placed(DssWire Wire, double X, double Height);
}
