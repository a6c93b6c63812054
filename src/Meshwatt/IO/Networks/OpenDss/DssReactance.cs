using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>An OpenDSS capacitor or reactor, which is in series if its <c>bus2</c> is another bus, and otherwise a shunt.</summary>
internal sealed class DssReactance(DssElement element, double hertz) : DssLink(element)
{
    private const int MostSteps = 100;

    public override int Conductors => Element.Phases;

    public bool IsSeries => !IsDelta && Element["bus2"] is { } end && end.Bus != From;

    public bool IsDelta => Element["conn"] is { IsDelta: true };

    /// <summary>The two nodes that each of a shunt's phases lies between.</summary>
    public (int First, int Second)[] Spans
    {
        get
        {
            var own = Element.Required("bus1").Nodes(IsDelta && Conductors < 3 ? Conductors + 1 : Conductors, Conductors);
            var others = Element["bus2"]?.Nodes(Conductors, Conductors) ?? new int[Conductors];
            return [.. own.Take(Conductors).Select((node, i) => (node, IsDelta ? own[(i + 1) % own.Length] : others[i]))];
        }
    }

    /// <summary>The neutrals that it earths.</summary>
    public IEnumerable<int> Earthed =>
        IsSeries || !Element.IsOn
            ? []
            : Spans.Where(span => Math.Min(span.First, span.Second) == 0).Select(span => span.First + span.Second).Where(node => node > 3);

    /// <summary>Whether a capacitor's steps are not those that OpenDSS makes of its <c>kvar</c> or <c>cuf</c>.</summary>
    public bool HasOddSteps =>
        Element.Class == "capacitor"
        && Sizes() is var sizes
        && (sizes.Length != StepCount || (Element["kvar", "cuf"]?.Property == "kvar" && sizes.Distinct().Count() > 1));

    private int StepCount => Element["numsteps"]?.Count(1, MostSteps) ?? 1;

    private double Radians => 2 * Math.PI * hertz;

    /// <summary>The ohms of one phase at a rating of 1 kvar.</summary>
    private double OhmsAtOneKvar =>
        1000 * Conductors * Math.Pow(Element["kv"]?.Positive ?? 12.47, 2) / (!IsDelta && Conductors is 2 or 3 ? 3 : 1);

    public override Line Balanced(DssBuses buses)
    {
        var siemens = Steps().Where(step => step.IsOn).Aggregate(Complex.Zero, (sum, step) => sum + step.Siemens);
        return siemens == 0 ? Between(0) with { Switch = SwitchState.Open } : Between(3.0 / buses.LivePhases(this).Length / siemens);
    }

    /// <summary>The kW + j·kvar that each step of a shunt takes at 1 pu.</summary>
    public (Complex Takes, bool IsOn)[] Shunts(DssBuses buses)
    {
        var squaredKv = Spans.Sum(span => Math.Pow(buses.KvBetween(From, span.First, span.Second), 2));
        return [.. Steps().Select(step => (1000 * squaredKv * Complex.Conjugate(step.Siemens), step.IsOn && Element.IsOn))];
    }

    /// <summary>The admittance of one phase of each step.</summary>
    private IEnumerable<(Complex Siemens, bool IsOn)> Steps()
    {
        if (Element.Class == "reactor")
        {
            return [(ReactorSiemens() + (Element.Number("rp", 0) is not 0 and var parallel ? 1 / parallel : 0), true)];
        }

        var sizes = Sizes();
        var states = Element["states", "numsteps"] is { Property: "states" } stated ? DssFiles.Numbers(stated) : [];
        return sizes.Select(
            (size, i) =>
            {
                double Own(string property) => Element[property] is { } list ? DssFiles.Numbers(list).Take(i + 1).LastOrDefault() : 0;
                var susceptance = Element["kvar", "cuf", "cmatrix"] is null or { Property: "kvar" }
                    ? size / OhmsAtOneKvar
                    : 1e-6 * Radians * size;

                // A filter has a reactor in series, which may be given by the harmonic that it is tuned to.
                var filter =
                    Element["harm", "xl"]?.Property == "harm" && Own("harm") > 0 ? 1 / (susceptance * Math.Pow(Own("harm"), 2)) : Own("xl");
                var siemens = size == 0 ? 0 : 1 / new Complex(Own("r"), filter - (1 / susceptance));
                return (siemens, states.Length == 0 || states.ElementAtOrDefault(i) != 0);
            }
        );
    }

    /// <summary>The kvar or microfarads of each step. A <c>numsteps</c> that follows a single kvar divides it.</summary>
    private double[] Sizes()
    {
        var stated = Element["kvar", "cuf", "cmatrix"];
        double[] sizes =
            stated is null ? [1200]
            : stated.Property == "cmatrix" ? [PositiveSequence(stated)]
            : DssFiles.Numbers(stated);
        var isDivided = Element["kvar", "numsteps"]?.Property == "numsteps" && stated is null or { Property: "kvar" };
        return sizes is [var only] ? [.. Enumerable.Repeat(isDivided ? only / StepCount : only, StepCount)]
            : sizes.Length is > 0 and <= MostSteps ? sizes
            : throw stated!.Mistake(Invariant($"from 1 to {MostSteps} numbers"));
    }

    private Complex ReactorSiemens()
    {
        var resistance = Element["r", "z"] is { } real
            ? real.Property == "z"
                ? real.Pair.Real
                : real.Number
            : 0;
        var stated = Element["kvar", "x", "z", "z1", "lmh", "rmatrix", "xmatrix"];
        var ohms = stated?.Property switch
        {
            null or "kvar" => new(resistance, OhmsAtOneKvar / Element.Number("kvar", 100)),
            "x" => new(resistance, stated.Number),
            "z" => new(resistance, stated.Pair.Imaginary),
            "lmh" => new(resistance, Radians * stated.Number / 1000),
            "z1" => stated.Pair,
            _ => new Complex(PositiveSequence(Element["rmatrix"]), PositiveSequence(Element["xmatrix"])),
        };
        return stated?.Property is "rmatrix" or "xmatrix" && Element.IsYes("parallel") ? new(1 / ohms.Real, -1 / ohms.Imaginary)
            : ohms == 0 ? throw Element.Mistake("has no impedance; give it r or x, or write it as a switch")
            : 1 / ohms;
    }

    private double PositiveSequence(DssValue? stated)
    {
        var entry = stated?.Matrix(Conductors);
        var matrix = ConductorMatrix.Of(Conductors, (i, j) => entry?.Invoke(i, j) ?? 0);
        return ConductorMatrix.Weighted(matrix, ConductorMatrix.Phasors(Conductors, isSplitPhase: false)).Real / Conductors;
    }
}
