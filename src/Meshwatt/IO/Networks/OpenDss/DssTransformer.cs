using System.Numerics;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>An OpenDSS transformer or autotransformer of two or three windings, starting at OpenDSS's defaults.</summary>
internal sealed class DssTransformer
{
    /// <summary>In per cent, from the first winding to the second and to the third, and between those two.</summary>
    private readonly double[] reactances = [7, 35, 30];

    /// <summary>The windings that were active where values began to be copied, which copying leaves as they were.</summary>
    private readonly Stack<int> interrupted = [];

    /// <summary>Each winding's bus, which outlasts the winding's other properties.</summary>
    private readonly DssValue?[] buses = new DssValue?[3];
    private Winding[] windings = [new(), new()];
    private int active;

    public DssTransformer(DssElement element)
    {
        Element = element;
        element.Values.ForEach(Apply);
        foreach (var winding in windings)
        {
            var phases = element.Phases;
            winding.Nodes = winding.Bus?.Nodes(Math.Max(phases, 2), phases)
                ?? throw element.Mistake("needs a bus for each winding; add buses=[...]");
            winding.IsBetweenPhases = phases == 1 && winding.Phases.Count() == 2;
        }
    }

    public DssElement Element { get; }

    public IReadOnlyList<Winding> Windings => windings;

    public bool IsCentreTapped => Element.Phases == 1 && Windings is [_, var first, var second] && first.Node == second.Node;

    /// <summary>What it takes without load, at its rated voltage.</summary>
    public Complex NoLoad => Windings[0].Kva / 100 * new Complex(Element.Number("%noloadloss", 0), Element.Number("%imag", 0));

    /// <summary>A winding's arm of the star of impedances, in per cent on the first winding's rating.</summary>
    public Complex Arm(int winding) =>
        new(Windings[winding].RPercent, Windings.Count == 2 ? reactances[0] / 2 : (reactances.Sum() / 2) - reactances[2 - winding]);

    private static void Apply(DssValue value, Winding winding)
    {
        switch (value.Property)
        {
            case "bus" or "buses":
                winding.Bus = value;
                break;
            case "conn" or "conns":
                winding.IsDelta = value.IsDelta;
                break;
            case "kv" or "kvs":
                winding.Kv = value.Positive;
                break;
            case "kva" or "kvas":
                winding.Kva = value.Positive;
                break;
            case "tap" or "taps":
                winding.Tap = value.Positive;
                break;
            case "%r" or "%rs":
                winding.RPercent = value.Number;
                break;
            case "mintap":
                winding.MinTap = value.Positive;
                break;
            case "maxtap":
                winding.MaxTap = value.Positive;
                break;
            case "numtaps":
                winding.TapCount = value.Count(0, 100_000);
                break;
        }
    }

    private void Apply(DssValue value)
    {
        switch (value.Property)
        {
            case "windings":
                Renew(
                    value.Number is 2 or 3
                        ? (int)value.Number
                        : throw Element.Mistake(
                            "has neither two nor three windings, which is not handled; write it as several transformers"
                        )
                );
                break;
            case DssScript.CopyStart:
                interrupted.Push(active);
                active = 0;
                Renew(2);
                break;
            case DssScript.CopyEnd:
                active = Math.Min(interrupted.Pop(), windings.Length - 1);
                break;
            case "wdg":
                active = value.Count(1, windings.Length) - 1;
                break;
            case "buses" or "conns" or "kvs" or "kvas" or "taps" or "%rs":
                value.Items.Zip(windings).ToList().ForEach(each => Apply(each.First, each.Second));
                active = windings.Length - 1;
                break;
            case "kva" when active == 0 || windings.Length == 2:
                Array.ForEach(windings, winding => Apply(value, winding));
                break;
            case "tapnum":
                var tapped = windings[value.Items[1].Count(1, windings.Length) - 1];
                var tap = ((tapped.MinTap + tapped.MaxTap) / 2) + (value.Items[0].Number * tapped.TapStep);
                tapped.Tap = Math.Max(tapped.MinTap, Math.Min(tapped.MaxTap, tap));
                break;
            case "xscarray":
                value.Items.Take(3).Select(item => item.Number).ToArray().CopyTo(reactances, 0);
                break;
            case "xhl" or "x12" or "xhx":
                reactances[0] = value.Number;
                break;
            case "xht" or "x13":
                reactances[1] = value.Number;
                break;
            case "xlt" or "x23" or "xxt":
                reactances[2] = value.Number;
                break;
            case "%loadloss":
                windings[0].RPercent = windings[1].RPercent = value.Number / 2;
                break;
            default:
                Apply(value, windings[active]);
                break;
        }
    }

    /// <summary>Windings start afresh when their number is set or they are copied, and keep only their buses.</summary>
    private void Renew(int count)
    {
        Array.ConvertAll(windings, winding => winding.Bus).CopyTo(buses, 0);
        windings = [.. Enumerable.Range(0, count).Select(i => new Winding { Bus = buses[i] })];
        active = Math.Min(active, count - 1);
    }

    internal sealed class Winding
    {
        public DssValue? Bus { get; set; }

        public string Node => Bus!.Bus;

        /// <summary>The bus's nodes that its phases are on, or the two ends of a single-phase winding.</summary>
        public int[] Nodes { get; set; } = [];

        public IEnumerable<int> Phases => Nodes.Where(DssBuses.IsPhase).Distinct();

        /// <summary>It is a single-phase winding from one phase to another.</summary>
        public bool IsBetweenPhases { get; set; }

        public bool IsDelta { get; set; }

        public double Kv { get; set; } = 12.47;

        public double Kva { get; set; } = 1000;

        public double RPercent { get; set; } = 0.2;

        public double Tap { get; set; } = 1;

        public double MinTap { get; set; } = 0.9;

        public double MaxTap { get; set; } = 1.1;

        public int TapCount { get; set; } = 32;

        public double TapStep => TapCount > 0 ? (MaxTap - MinTap) / TapCount : 0;
    }
}
