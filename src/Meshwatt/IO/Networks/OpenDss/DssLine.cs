using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>An OpenDSS line, and the three-phase line with the same loss and drop for the same power shared evenly by its phases.</summary>
internal sealed class DssLine : DssLink
{
    private const double MetresPerKft = 304.8;

    private readonly DssScript script;
    private readonly ImportedNetwork network;
    private readonly DssGeometry? geometry;
    private DssLineCode code;

    /// <summary>The <c>geometry</c> or <c>spacing</c> that applies.</summary>
    private DssValue? layout;
    private double length = 1;

    /// <summary>The metres in the unit of its length, and in the one that its impedances are per.</summary>
    private (double? Length, double? Impedance) metres;
    private bool hasLineCode;

    public DssLine(DssElement element, DssScript script, ImportedNetwork network)
        : base(element)
    {
        (this.script, this.network, code) = (script, network, new(script.Hertz));
        element.Values.ForEach(Apply);
        geometry = layout?.Property switch
        {
            "geometry" => DssGeometry.Of(script.Named("linegeometry", layout), script),
            "spacing" => DssGeometry.Of(element, script.Named("linespacing", layout), script),
            _ => null,
        };
        if (geometry?.Phases > 3)
        {
            throw element.Mistake("has more than three phases, which is not handled; write each circuit as a line of its own");
        }
    }

    public override int Conductors => geometry?.Conductors ?? code.Conductors;

    protected override int MostPhases => geometry?.Phases ?? Conductors;

    public override Line Balanced(DssBuses buses)
    {
        NoteSurprises();
        var (phases, kv) = (buses.LivePhases(this), network.Nodes[From]);
        var (phasors, share) = (ConductorMatrix.Phasors(phases.Length, buses.IsSplitPhase(From)), phases.Length / 3.0);
        var span = length * (geometry is not null ? metres.Length ?? 1 : metres.Length / metres.Impedance ?? 1);
        var earthModel = Element["earthmodel"]?.Word ?? "deri";
        var (impedances, capacitances) = geometry is null
            ? (code.Ohms, code.Nanofarads)
            : (geometry.Ohms(script.Hertz, code.EarthOhmMetres, earthModel), geometry.Nanofarads());

        // A neutral that is not earthed at both ends brings back all that the phases do not. Conductors on dead phases carry nothing.
        var floating = Neutrals.Where(i => buses.IsFloating(From, FromNodes[i]) || buses.IsFloating(To, ToNodes[i]));
        int[] returns = [.. floating.Take(geometry is { IsReduced: true } ? 0 : 1)];
        var reduced = ConductorMatrix.Reduced(impedances, [.. phases, .. returns, .. Phases.Except(phases)]);
        Complex[] currents = [.. phasors, .. returns.Select(_ => -phasors.Aggregate(Complex.Add))];
        var ohms = ConductorMatrix.Weighted(reduced, currents) * span / (3 * share * share);
        var charged = ConductorMatrix.Weighted(ConductorMatrix.Part(capacitances, phases), phasors).Real;
        var nanofarads = charged * span / 3 * DefaultCapacitanceScale();
        return Between(ohms) with
        {
            ChargingKvar = 2e-6 * Math.PI * script.Hertz * nanofarads * kv * kv,
            Amps = (code.Amps ?? geometry?.Amps) * share,
            Switch =
                !Element.IsOn ? SwitchState.Open
                : Element.IsYes("switch") ? SwitchState.Closed
                : null,
        };
    }

    /// <summary>A line with sequence values of its own, but no capacitance, has the default per 1,000 ft.</summary>
    private double DefaultCapacitanceScale() =>
        geometry is null
        && !code.HasMatrices
        && Element["r1", "x1", "r0", "x0"] is not null
        && Element["c1", "c0", "b1", "b0", "cmatrix", "linecode"] is null
            ? metres.Impedance / MetresPerKft ?? 1
            : 1;

    private void NoteSurprises()
    {
        if (geometry is not null && metres.Length is null)
        {
            network.Note("Lines with a geometry and no units have their length in metres, as in OpenDSS", Element.Label);
        }

        if (geometry is null && code.HasDroppedMatrices)
        {
            network.Note("A sequence value such as c1 that follows matrices takes the place of them all, as in OpenDSS", Element.Label);
        }

        if (code.HasMatrices && Element["phases", "linecode"] is { Property: "phases" } && Element.Phases != code.Conductors)
        {
            network.Note("Lines have as many conductors as their matrices, whatever phases says, as in OpenDSS", Element.Label);
        }

        if (Neutrals.Count(i => Math.Max(FromNodes[i], ToNodes[i]) > 3) > 1 && geometry is null)
        {
            network.Note("Conductors on nodes above 3 are taken as neutrals; write a second circuit as a line of its own", Element.Label);
        }
    }

    private void Apply(DssValue value)
    {
        switch (value.Property)
        {
            case "linecode":
                var named = script.Named("linecode", value);
                (code, layout, hasLineCode, metres.Impedance) = (new(script.Hertz), null, true, named["units"]?.Metres);
                named.Values.ForEach(each => code.Apply(each, isCode: true));
                break;
            case "geometry" or "spacing":
                (layout, hasLineCode, code.Amps) = (value, false, null);
                break;
            case "units":
                // Impedances of its own are per the first unit that it is given.
                metres = (value.Metres, hasLineCode ? metres.Impedance : metres.Impedance ?? value.Metres);
                break;
            case "length":
                length = value.Number >= 0 ? value.Number : throw value.Mistake("0 or more");
                break;
            case "switch" when value.IsYes:
                code.MakeSwitch();
                (layout, hasLineCode, metres, length) = (null, false, default, 0.001);
                break;
            case var name when DssLineCode.IsSequence(name) || DssLineCode.IsMatrix(name):
                code.Apply(value, isCode: false);
                (layout, hasLineCode, metres) = (null, false, default);
                break;
            default:
                code.Apply(value, isCode: false);
                break;
        }
    }
}
