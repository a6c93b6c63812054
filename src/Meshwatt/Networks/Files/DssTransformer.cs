using System.Numerics;

namespace Meshwatt.Networks.Files;

/// <summary>An OpenDSS transformer of two or three windings, starting at OpenDSS's defaults.</summary>
internal sealed class DssTransformer
{
    private readonly Winding[] windings = [new(), new(), new()];

    /// <summary>In per cent, from the first winding to the second and to the third, and between those two.</summary>
    private readonly double[] reactances = [7, 35, 30];

    public DssTransformer(DssElement element)
    {
        Element = element;
        var count = element["windings"]?.Number ?? 2;
        Windings = count is 2 or 3 ? windings[..(int)count] : throw element.Mistake("has neither two nor three windings, which is not handled; write it as several transformers");
        var current = 0;
        foreach (var value in element.Values)
        {
            current = value.Property == "wdg" ? value.Count(1, Windings.Count) - 1 : current;
            Apply(value, current);
        }

        if (Windings.Any(winding => winding.Bus is null))
        {
            throw element.Mistake("needs a bus for each winding; add buses=[...]");
        }
    }

    public DssElement Element { get; }

    public IReadOnlyList<Winding> Windings { get; }

    public bool IsCentreTapped => Element.Phases == 1 && Windings is [_, var first, var second] && first.Node == second.Node;

    /// <summary>What it takes without load, at its rated voltage.</summary>
    public Complex NoLoad => Windings[0].Kva / 100 * new Complex(Element.Number("%noloadloss", 0), Element.Number("%imag", 0));

    /// <summary>The line-to-line voltage of the system that a winding is rated for.</summary>
    public double SystemKv(Winding winding) => Element.Phases > 1 || IsBetweenPhases(winding) ? winding.Kv : Math.Sqrt(3) * winding.Kv;

    public bool IsBetweenPhases(Winding winding) => Element.Phases == 1 && (winding.Bus!.NamedPhases > 1 || (winding.IsDelta && winding.Bus.NamedPhases == 0));

    /// <summary>A winding's arm of the star of impedances, in per cent on the first winding's rating.</summary>
    public Complex Arm(int winding) => new(Windings[winding].RPercent, Windings.Count == 2 ? reactances[0] / 2 : (reactances.Sum() / 2) - reactances[2 - winding]);

    private void Apply(DssValue value, int current)
    {
        var winding = windings[current];
        switch (value.Property)
        {
            case "buses" or "conns" or "kvs" or "kvas" or "taps" or "%rs":
                foreach (var (i, item) in value.Items.Take(Windings.Count).Index())
                {
                    Apply(item with { Property = value.Property == "buses" ? "bus" : value.Property[..^1] }, i);
                }

                break;
            case "xscarray":
                value.Items.Take(3).Select(item => item.Number).ToArray().CopyTo(reactances, 0);
                break;
            case "xhl" or "x12" or "xht" or "x13" or "xlt" or "x23":
                reactances[value.Property is "xhl" or "x12" ? 0 : value.Property is "xht" or "x13" ? 1 : 2] = value.Number;
                break;
            case "%loadloss":
                windings[0].RPercent = windings[1].RPercent = value.Number / 2;
                break;
            case "kva":
                // The first winding's rating is that of all, and two windings always share one.
                Array.ForEach(current == 0 || Windings.Count == 2 ? windings : [winding], each => each.Kva = value.Positive);
                break;
            case "bus":
                winding.Bus = value;
                break;
            case "conn":
                winding.IsDelta = value.Word is ['d', ..] or "ll";
                break;
            case "kv":
                winding.Kv = value.Positive;
                break;
            case "tap":
                winding.Tap = value.Positive;
                break;
            case "%r":
                winding.RPercent = value.Number;
                break;
        }
    }

    internal sealed class Winding
    {
        public DssValue? Bus { get; set; }

        public string Node => Bus!.Bus;

        public bool IsDelta { get; set; }

        public double Kv { get; set; } = 12.47;

        public double Kva { get; set; } = 1000;

        public double Tap { get; set; } = 1;

        public double RPercent { get; set; } = 0.2;
    }
}
