using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>The <c>RegControl</c>s of one bank, as one control with the mean of their settings.</summary>
internal sealed class DssRegulator(
    ImportedNetwork network,
    DssBuses buses,
    DssBank bank,
    (DssElement Control, DssTransformer Unit)[] controls
)
{
    private const int FarthestPosition = 200;

    private DssElement First => controls[0].Control;

    private int WindingCount => bank.First.Windings.Count;

    private int Sensed => (First["winding"]?.Count(1, WindingCount) ?? 1) - 1;

    private int Tapped => TapWinding(First, WindingCount) - 1;

    /// <summary>The winding, counted from 1, whose tap a control moves.</summary>
    public static int TapWinding(DssElement control, int windings = 3) => control["winding", "tapwinding"]?.Count(1, windings) ?? 1;

    /// <summary>The bank's transformers, with the control on the one that has the taps.</summary>
    public Transformer[] Equivalents()
    {
        var control = Control();
        var units = bank.Equivalents();
        var tapped = bank.IsStar ? Tapped : 0;
        units[tapped] = units[tapped] with { TapControl = control };
        return units;
    }

    /// <summary>Null where the tap cannot follow the voltage. Otherwise the taps are left at position 0.</summary>
    private TapControl? Control()
    {
        var (winding, own) = (controls[0].Unit.Windings[Tapped], bank.First.Windings[Sensed].Node);
        var node = First["bus"]?.Bus ?? own;
        if (
            !(winding.TapStep > 0)
            || winding.MinTap < 0.5
            || winding.MaxTap > 1.5
            || bank.First.IsCentreTapped
            || !network.Nodes.ContainsKey(node)
        )
        {
            network.Note(
                "These regulators stay at their taps: they need a range of taps, a bus that is there, and no centre tap",
                First.Label
            );
            return null;
        }

        var voltage = controls.Average(each => PerUnit(each, "vreg", 120, node));
        if (voltage is not (>= 0.5 and <= 1.5))
        {
            SetTaps((voltage > 1) == (Sensed == Tapped) ? winding.MaxTap : winding.MinTap);
            network.Note("These regulators stay at their last tap, since vreg times ptratio is far from their bus's voltage", First.Label);
            return null;
        }

        NoteSimplifications();

        // Taps move in steps from where they are, so position 0 is the one of those that is nearest to neutral.
        var step = Math.Max(winding.TapStep, 1.0 / FarthestPosition * (winding.MaxTap - winding.MinTap));
        var start = controls.Average(each => each.Unit.Windings[Tapped].Tap);
        var neutral = winding.Tap - (step * Math.Round((winding.Tap - Math.Clamp(1, winding.MinTap, winding.MaxTap)) / step));
        var least = (int)Math.Ceiling(((winding.MinTap - neutral) / step) - 1e-6);
        var most = (int)Math.Floor(((winding.MaxTap - neutral) / step) + 1e-6);
        SetTaps(neutral);
        var isRemote = node != own || (bank.IsStar && Sensed != Tapped);
        var ohms =
            isRemote || First["bus"] is not null
                ? 0
                : controls.Aggregate(Complex.Zero, (sum, each) => sum + Compensation(each)) / controls.Length;
        return most <= least
            ? null
            : new()
            {
                Voltage = voltage,
                Band = Math.Clamp(controls.Average(each => PerUnit(each, "band", 3, node)), 1e-6, 1),
                Step = step * bank.WoundShare * controls.Length / bank.Units.Length / bank.MeanTap(Tapped),
                MinPosition = least,
                MaxPosition = most,
                Position = (int)Math.Clamp(Math.Round((start - neutral) / step), least, most),
                Winding = bank.IsStar || Tapped == 0 ? BranchEnd.From : BranchEnd.To,
                Regulates = (bank.IsStar ? Sensed == Tapped : Sensed == 0) ? BranchEnd.From : BranchEnd.To,
                Node = isRemote ? node : null,
                ROhm = ohms.Real,
                XOhm = ohms.Imaginary,
                MaxVoltage = controls
                    .Select(each => PerUnit(each, "vlimit", 0, null))
                    .Where(limit => limit is >= 0.5 and <= 1.5)
                    .Min(limit => (double?)limit),
            };
    }

    private void SetTaps(double tap) => Array.ForEach(controls, each => each.Unit.Windings[Tapped].Tap = tap);

    private void NoteSimplifications()
    {
        if (Array.Exists(controls, each => each.Control.IsYes("reversible") || each.Control.IsYes("cogen")))
        {
            network.Note("Regulators keep their forward settings when power flows back, whatever reversible and cogen say", First.Label);
        }

        if (First.Number("ldc_z", 0) != 0)
        {
            network.Note("Line-drop compensation by ldc_z is taken as a resistance", First.Label);
        }

        if (bank.IsStar && Sensed != Tapped && (First["r", "x", "vlimit"] is not null))
        {
            network.Note(
                "Three-winding units that tap one winding for another's voltage have no line-drop compensation or vlimit here",
                First.Label
            );
        }

        if (bank.WoundShare < 1 || controls.Length < bank.Units.Length)
        {
            network.Note("Regulators on some of the phases hold the mean of all, with that share of their range", First.Label);
        }
    }

    /// <summary>A setting in the relay's volts, per unit of the voltage at a node or, for null, at the winding.</summary>
    private double PerUnit((DssElement Control, DssTransformer Unit) each, string setting, double otherwise, string? node)
    {
        var (control, winding) = (each.Control, each.Unit.Windings[Sensed]);
        var isRemote = node is not null && control["bus"] is not null;
        var ratio = (isRemote ? control["ptratio", "remoteptratio"] : control["ptratio"])?.Positive ?? 60;
        var toNeutral = isRemote || each.Unit.Element.Phases > 1 ? !winding.IsDelta : !winding.IsBetweenPhases;
        return control.Number(setting, otherwise) * ratio / (1000 * buses.KvBetween(node ?? winding.Node, 1, toNeutral ? 0 : 2));
    }

    /// <summary>The compensator's volts at the rated current, as ohms of the balanced line.</summary>
    private Complex Compensation((DssElement Control, DssTransformer Unit) each)
    {
        var (control, winding) = (each.Control, each.Unit.Windings[Sensed]);
        var volts = control.Number("ldc_z", 0) is not 0 and var size ? size : new Complex(control.Number("r", 0), control.Number("x", 0));
        var ohms = volts * control.Number("ptratio", 60) / (control["ctprim"]?.Positive ?? 300);
        if (each.Unit.Element.Phases > 1 ? !winding.IsDelta : !winding.IsBetweenPhases)
        {
            return ohms * 3 / bank.Phases;
        }

        // Of three phases, the voltage to the next leads a phase's current by 30° more than its own does, and that to the one before lags.
        var leads = winding.Nodes[1] == (winding.Nodes[0] % 3) + 1;
        return bank.Phases < 3 ? ohms : ohms / Complex.FromPolarCoordinates(Math.Sqrt(3), leads ? Math.PI / 6 : -Math.PI / 6);
    }
}
