using System.Numerics;

namespace Meshwatt.Networks.Files;

/// <summary>The bare wires of an overhead line and where they hang, in metres. The phases come first, and then the neutrals.</summary>
internal sealed class DssGeometry
{
    private const int MostWires = 12;
    private const double Permeability = 4e-7 * Math.PI;
    private const double Permittivity = 8.854e-12;

    private readonly Wire[] wires;

    private DssGeometry(DssElement owner, int phases, Wire[] wires)
    {
        (Phases, this.wires) = (phases, wires);
        if (wires.Length < phases || Array.Exists(wires, wire => wire.Height <= wire.Radius) || wires.DistinctBy(wire => (wire.X, wire.Height)).Count() < wires.Length)
        {
            throw owner.Mistake("needs a wire for each conductor, each above the ground and in a place of its own; correct its wires, x and h");
        }
    }

    public int Phases { get; }

    public int Conductors => wires.Length;

    /// <summary>The rating of its first phase, where one is stated.</summary>
    public double? Amps { get; private init; }

    /// <summary>From a <c>LineGeometry</c>.</summary>
    public static DssGeometry Of(DssElement geometry, DssScript script)
    {
        var count = geometry["nconds"]?.Count(1, MostWires) ?? 3;
        var (kinds, places, current, unit) = (new DssElement?[count], new (double X, double H, double? Unit)[count], 0, 0.3048);
        foreach (var value in geometry.Values)
        {
            switch (value.Property)
            {
                case "cond":
                    current = value.Count(1, count) - 1;
                    places[current].Unit ??= unit;
                    break;
                case "wire":
                    kinds[current] = script.Named("wiredata", value);
                    break;
                case "wires":
                    value.Items.Take(count).Select(item => script.Named("wiredata", item)).ToArray().CopyTo(kinds, 0);
                    break;
                case "x" or "h":
                    places[current] = value.Property == "x" ? places[current] with { X = value.Number } : places[current] with { H = value.Number };
                    break;
                case "units":
                    places[current].Unit = unit = value.Metres ?? 1;
                    break;
                case "spacing":
                    Places(script.Named("linespacing", value)).Take(count).Select(place => (place.X, place.H, (double?)1)).ToArray().CopyTo(places, 0);
                    break;
                case "cncable" or "tscable" or "cncables" or "tscables":
                    throw Cable(geometry);
            }
        }

        return new(geometry, geometry["nphases"]?.Count(1, MostWires) ?? Math.Min(count, 3), [.. kinds.Zip(places, (kind, place) =>
            WireOf(kind ?? throw geometry.Mistake("has a conductor without a wire; give it one"), place.X * (place.Unit ?? unit), place.H * (place.Unit ?? unit)))])
        { Amps = (geometry["normamps"] ?? kinds[0]!["normamps"])?.Number };
    }

    /// <summary>From a line's <c>spacing</c> and <c>wires</c>.</summary>
    public static DssGeometry Of(DssElement line, DssElement spacing, DssElement[] kinds) =>
        new(line, spacing["nphases"]?.Count(1, MostWires) ?? 3, [.. kinds.Take(MostWires).Zip(Places(spacing), (kind, place) => WireOf(kind, place.X, place.H))]) { Amps = kinds[0]["normamps"]?.Number };

    public static Importers.BadInputException Cable(DssElement owner) =>
        owner.Mistake("is made of cable data, which is not handled; give its lines a linecode (OpenDSS writes them with Show LineConstants)");

    /// <summary>Ohms per metre, with the earth's return path by the first terms of Carson's series.</summary>
    public Complex Impedance(int i, int j, double hertz, double earthOhmMetres)
    {
        var (perHenry, depth) = (hertz * Permeability, 658.5 * Math.Sqrt(earthOhmMetres / hertz));
        var distance = i == j ? wires[i].Gmr : double.Hypot(wires[i].X - wires[j].X, wires[i].Height - wires[j].Height);
        return new((i == j ? wires[i].Ohms : 0) + (Math.PI / 4 * perHenry), perHenry * Math.Log(depth / distance));
    }

    /// <summary>Metres per farad, by the wires' images in the ground.</summary>
    public double Potential(int i, int j)
    {
        var (a, b) = (wires[i], wires[j]);
        return Math.Log(double.Hypot(a.X - b.X, a.Height + b.Height) / (i == j ? a.Radius : double.Hypot(a.X - b.X, a.Height - b.Height))) / (2 * Math.PI * Permittivity);
    }

    private static IEnumerable<(double X, double H)> Places(DssElement spacing)
    {
        var unit = spacing["units"] is { } units ? units.Metres ?? 1 : 0.3048;
        return spacing.Required("x").Items.Zip(spacing.Required("h").Items, (x, h) => (unit * x.Number, unit * h.Number));
    }

    /// <summary>What is not stated follows from the rest, as for a solid round wire.</summary>
    private static Wire WireOf(DssElement kind, double x, double height)
    {
        var ohms = (kind["rac"]?.Number ?? 1.02 * kind.Required("rdc").Number) / (kind["runits"]?.Metres ?? 1);
        var gmr = kind["gmrac"]?.Positive * ((kind["gmrunits"] ?? kind["radunits"])?.Metres ?? 1);
        var radius = (kind["radius", "diam"] is { } size ? size.Positive / (size.Property == "diam" ? 2 : 1) : (double?)null) * ((kind["radunits"] ?? kind["gmrunits"])?.Metres ?? 1);
        return (gmr ?? radius) is null ? throw kind.Mistake("has neither gmrac nor a radius; add one") : new(ohms, gmr ?? 0.7788 * radius!.Value, radius ?? gmr!.Value / 0.7788, x, height);
    }

    private sealed record Wire(double Ohms, double Gmr, double Radius, double X, double Height);
}
