using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>One transformer, or the single-phase units between two buses with the jumpers that take the other phases past them.</summary>
internal sealed class DssBank
{
    private readonly ImportedNetwork network;
    private readonly DssBuses buses;

    public DssBank(ImportedNetwork network, DssBuses buses, DssTransformer[] units, IEnumerable<DssLink> beside)
    {
        (this.network, this.buses, Units) = (network, buses, units);
        var wound = units.SelectMany(unit => unit.Windings[0].Phases).ToHashSet();
        var isBetweenPhases = First.Windings[0].IsBetweenPhases;
        IEnumerable<int> Nodes(DssLink link) => link.Phases.Select(i => (link.From == From ? link.FromNodes : link.ToNodes)[i]);
        bool IsJumper(DssLink link) =>
            link.Element.IsOn && link.Phases.Length is 1 or 2 && (isBetweenPhases || !Nodes(link).Any(wound.Contains));
        Jumpers = First.Element.IsOn && First.Element.Phases < 3 ? [.. beside.Where(IsJumper)] : [];
        Phases = Math.Max(wound.Union(Jumpers.SelectMany(Nodes)).Count(), 1);
        IsOpenDelta =
            units is [var one, var other]
            && Enumerable
                .Range(0, 2)
                .Any(i => one.Windings[i].IsBetweenPhases && one.Windings[i].Phases.Union(other.Windings[i].Phases).Count() == 3);
        WoundShare = Jumpers.Length == 0 || IsOpenDelta ? 1 : (double)wound.Count / Phases * (isBetweenPhases && Phases == 3 ? 0.75 : 1);
    }

    public DssTransformer[] Units { get; }

    public DssLink[] Jumpers { get; }

    /// <summary>How many phases pass through it.</summary>
    public int Phases { get; }

    /// <summary>The share of the power that passes its windings, and not its jumpers.</summary>
    public double WoundShare { get; }

    public bool IsOpenDelta { get; }

    public DssTransformer First => Units[0];

    public string From => First.Windings[0].Node;

    public string To => First.Windings[1].Node;

    /// <summary>Its three windings meet at a node inside it. The halves of a centre-tapped winding work side by side instead.</summary>
    public bool IsStar => First.Windings.Count == 3 && !First.IsCentreTapped;

    /// <summary>A winding's tap, as the mean over all phases.</summary>
    public double MeanTap(int winding) => double.Lerp(1, Units.Average(unit => unit.Windings[winding].Tap), WoundShare);

    /// <summary>The transformers that stand for it: one, or for a star one from each winding.</summary>
    public Transformer[] Equivalents()
    {
        if (!IsStar)
        {
            return [TwoWindings()];
        }

        var (first, element) = (First.Windings[0], First.Element);
        var star = network.AddInnerNode(element.Label, network.Nodes[From]);
        return
        [
            .. First.Windings.Select(
                (winding, i) =>
                    Of(First.Arm(i) * winding.Kva / first.Kva, i == 0 ? First.NoLoad : 0) with
                    {
                        Name = Invariant($"{element.Label}-{i + 1}"),
                        From = winding.Node,
                        To = star,
                        Kva = winding.Kva,
                        Tap = Turns(i),
                        ShiftDegrees = -Lag(winding),
                        Switch = element.IsEnabled && !element.OpenTerminals.Contains(i + 1) ? null : SwitchState.Open,
                    }
            ),
        ];
    }

    private static Transformer Of(Complex percent, Complex noLoad) =>
        new()
        {
            RPercent = percent.Real,
            XPercent = percent.Imaginary,
            NoLoadKw = noLoad.Real,
            NoLoadKvar = noLoad.Imaginary,
        };

    private static Complex Percent(DssTransformer unit) =>
        unit.Arm(0) + (unit.IsCentreTapped ? (unit.Arm(1) + unit.Arm(2)) / 4 : unit.Arm(1));

    /// <summary>A winding's voltage at its tap, per unit of its bus's.</summary>
    private double Turns(int winding) =>
        MeanTap(winding)
        * Units.Average(unit => buses.SystemKv(unit, unit.Windings[winding]))
        / network.Nodes[First.Windings[winding].Node];

    /// <summary>
    /// The degrees by which a winding lags the first. Between a delta and a wye the lower voltage lags, unless it is said to lead.
    /// </summary>
    private double Lag(DssTransformer.Winding winding) =>
        First.Element.Phases == 1 || winding.IsDelta == First.Windings[0].IsDelta ? 0
        : (First.Windings[0].Kv >= winding.Kv) == (First.Element["leadlag"]?.Word is not (['l', 'e', ..] or ['e', ..])) ? 30
        : -30;

    private Transformer TwoWindings()
    {
        // Each unit of an open delta carries 1/√3 of the power, and not a half.
        var (to, used) = (Turns(1), IsOpenDelta ? Math.Sqrt(3) / 2 : 1);
        var kva = Units.Sum(unit => unit.Windings[0].Kva) * used / WoundShare;
        var percent = Units.Aggregate(Complex.Zero, (sum, unit) => sum + Percent(unit)) / Units.Length * to * to * WoundShare / used;
        foreach (var jumper in Jumpers)
        {
            var (line, share) = (jumper.Balanced(buses), (double)jumper.Phases.Length / Phases);
            percent += new Complex(line.ROhm ?? 0, line.XOhm ?? 0) * share * share * kva / (10 * Math.Pow(network.Nodes[To], 2));
        }

        return Of(percent, Units.Aggregate(Complex.Zero, (sum, unit) => sum + unit.NoLoad) / (to * to)) with
        {
            Name = Units.Length > 1 && First.Element["bank"] is { } bank ? $"transformer.{bank.Word}" : First.Element.Label,
            From = From,
            To = To,
            Kva = kva,
            Tap = Turns(0) / to,
            ShiftDegrees = Lag(First.Windings[1]),
            Switch = First.Element.IsOn ? null : SwitchState.Open,
        };
    }
}
