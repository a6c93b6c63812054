using System.Numerics;
using Meshwatt.Cases;

namespace Meshwatt.Networks.Files;

/// <summary>Adds OpenDSS's transformers, with the single-phase units between two buses as one bank, and sets the regulators' taps.</summary>
internal sealed class DssBanks
{
    private const int MostRounds = 40;

    private readonly ImportedNetwork network;
    private readonly DssScript script;
    private readonly HashSet<(string, string)> openDeltas = [];
    private readonly List<(DssTransformer[] Units, int Index)> banks = [];

    public DssBanks(ImportedNetwork network, DssScript script, List<DssTransformer> units)
    {
        (this.network, this.script) = (network, script);
        foreach (var bank in units.Where(unit => unit.Windings.Count == 2 && unit.Windings[0].Node != unit.Windings[1].Node)
            .GroupBy(unit => (From: unit.Windings[0].Node, To: unit.Windings[1].Node, unit.Element.IsOn, Own: unit.Element.Phases == 1 ? null : unit)))
        {
            DssTransformer[] members = [.. bank];
            if (members is [var first, _] && first.IsBetweenPhases(first.Windings[0]))
            {
                openDeltas.UnionWith([(bank.Key.From, bank.Key.To), (bank.Key.To, bank.Key.From)]);
            }

            banks.Add((members, network.Transformers.Count));
            network.Add(Equivalent(members));
        }

        foreach (var unit in units.Except(banks.SelectMany(bank => bank.Units)))
        {
            AddStar(unit);
        }
    }

    public bool IsOpenDelta(string from, string to) => openDeltas.Contains((from, to));

    /// <summary>Moves each regulator's tap, as its control would, until all are in their bands at the nominal load. They then stay there.</summary>
    public void SettleRegulators()
    {
        var controls = script.All("regcontrol").Where(control => control.IsOn).ToLookup(control => script.Named("transformer", control.Required("transformer")).Label);
        var regulators = banks.Select(bank => (bank.Units, bank.Index, Controls: bank.Units.SelectMany(unit => controls[unit.Element.Label]).ToArray()))
            .Where(bank => bank.Controls.Length > 0 && bank.Units[0].Element.IsOn && Array.TrueForAll(bank.Controls, control => control["bus"] is null)).ToList();
        if (script.Option("controlmode")?.Word is ['o', ..])
        {
            return;
        }

        foreach (var control in controls.SelectMany(same => same).Except(regulators.SelectMany(bank => bank.Controls)))
        {
            network.Note("These controls and protective devices are not run", control.Label);
        }

        var isMoving = regulators.Count > 0;
        for (var round = 0; isMoving && round < MostRounds; round++)
        {
            var flow = new NominalFlow(network.Checked());

            // One at a time, from the source outward, since each changes the voltage of those behind it.
            isMoving = regulators.OrderBy(bank => network.Nodes.IndexOf(bank.Units[0].Windings[1].Node)).Any(bank => Move(flow, bank.Units, bank.Index, bank.Controls));
        }

        foreach (var (units, index, own) in regulators)
        {
            var tap = units.Average(unit => unit.Windings[Side(own)].Tap);
            network.Note($"Regulators stay at the taps that they {(isMoving ? "had reached, without settling," : "settle on")} at the nominal load", Invariant($"{network.Transformers[index].Name} at {tap:0.#####}"));
        }
    }

    private static int Side(DssElement[] controls) => (controls[0]["winding"]?.Count(1, 2) ?? 1) - 1;

    private bool Move(NominalFlow flow, DssTransformer[] units, int index, DssElement[] controls)
    {
        var (side, unit) = (Side(controls), units[0]);
        var winding = unit.Windings[side];
        if (flow.At(network.Transformers[index].Name, atFrom: side == 0) is not var (perUnit, leaving))
        {
            return false;
        }

        // The control sees its winding's voltage, less the drop that the line current makes in its compensator.
        double Mean(string property, double otherwise) => controls.Average(control => control.Number(property, otherwise));
        var (kv, isBetweenPhases) = (perUnit * network.Nodes[winding.Node], unit.IsBetweenPhases(winding) || (unit.Element.Phases > 1 && winding.IsDelta));
        var phases = unit.IsBetweenPhases(winding) && units.Length > 1 ? 3 : units.Sum(each => each.Element.Phases);
        var amps = Complex.Conjugate(leaving) / (phases == 1 && isBetweenPhases ? kv : phases * kv / Math.Sqrt(3));
        var volts = 1000 * kv / (isBetweenPhases ? 1 : Math.Sqrt(3)) / Mean("ptratio", 60);
        var error = Mean("vreg", 120) - (volts - (new Complex(Mean("r", 0), Mean("x", 0)) * amps / Mean("ctprim", 300))).Magnitude;
        var (least, most) = (unit.Element.Number("mintap", 0.9), unit.Element.Number("maxtap", 1.1));
        var (step, before) = ((most - least) / unit.Element.Number("numtaps", 32), units.Average(each => each.Windings[side].Tap));
        var steps = Math.Abs(error) > Mean("band", 3) / 2 ? Math.CopySign(Math.Max(1, Math.Floor(0.7 * Math.Abs(error) / volts / step)), error) : 0;
        var tap = Math.Max(least, Math.Min(most, before + (steps * step)));
        if (steps == 0 || !(Math.Abs(tap - before) > 1e-9))
        {
            return false;
        }

        Array.ForEach(units, each => each.Windings[side].Tap = tap);
        network.Transformers[index] = Equivalent(units) with { Name = network.Transformers[index].Name };
        return true;
    }

    /// <summary>A winding's voltage at its tap, per unit of its bus's.</summary>
    private double Turns(DssTransformer unit, int winding) => unit.SystemKv(unit.Windings[winding]) * unit.Windings[winding].Tap / network.Nodes[unit.Windings[winding].Node];

    private Transformer Equivalent(DssTransformer[] units)
    {
        var (first, from, to) = (units[0], units.Average(unit => Turns(unit, 0)), units.Average(unit => Turns(unit, 1)));
        var (high, low) = (first.Windings[0], first.Windings[1]);
        var percent = to * to * units.Aggregate(Complex.Zero, (sum, unit) => sum + unit.Arm(0) + unit.Arm(1)) / units.Length;
        var noLoad = units.Aggregate(Complex.Zero, (sum, unit) => sum + unit.NoLoad) / (to * to);

        // Between a delta and a wye the lower voltage lags, unless the unit is said to lead.
        var lags = (high.Kv >= low.Kv) == (first.Element["leadlag"]?.Word is not ("lead" or "euro"));
        return new()
        {
            Name = units.Length > 1 && first.Element["bank"] is { } bank ? $"transformer.{bank.Word}" : first.Element.Label,
            From = high.Node,
            To = low.Node,
            Kva = units.Sum(unit => unit.Windings[0].Kva) * (IsOpenDelta(high.Node, low.Node) ? Math.Sqrt(3) / 2 : 1),
            RPercent = percent.Real,
            XPercent = percent.Imaginary,
            NoLoadKw = noLoad.Real,
            NoLoadKvar = noLoad.Imaginary,
            Tap = from / to,
            ShiftDegrees = first.Element.Phases == 1 || high.IsDelta == low.IsDelta ? 0 : lags ? 30 : -30,
            Switch = first.Element.IsOn ? null : SwitchState.Open,
        };
    }

    /// <summary>The halves of a centre-tapped winding work side by side. Other windings meet at a node inside the unit.</summary>
    private void AddStar(DssTransformer unit)
    {
        var (first, state) = (unit.Windings[0], unit.Element.IsOn ? (SwitchState?)null : SwitchState.Open);
        if (unit.IsCentreTapped || unit.Windings.Count == 2)
        {
            var to = Turns(unit, 1);
            var percent = to * to * (unit.Arm(0) + ((unit.Arm(1) + unit.Arm(unit.Windings.Count - 1)) / 4));
            network.Add(Equivalent([unit]) with { RPercent = percent.Real, XPercent = percent.Imaginary });
            return;
        }

        var star = network.AddInnerNode(unit.Element.Label, network.Nodes[first.Node]);
        foreach (var (i, winding) in unit.Windings.Index())
        {
            var (percent, noLoad) = (unit.Arm(i) * winding.Kva / first.Kva, i == 0 ? unit.NoLoad : 0);
            network.Add(new Transformer
            {
                Name = Invariant($"{unit.Element.Label}-{i + 1}"),
                From = winding.Node,
                To = star,
                Kva = winding.Kva,
                RPercent = percent.Real,
                XPercent = percent.Imaginary,
                NoLoadKw = noLoad.Real,
                NoLoadKvar = noLoad.Imaginary,
                Tap = Turns(unit, i),
                ShiftDegrees = unit.Element.Phases == 1 || winding.IsDelta == first.IsDelta ? 0 : -30,
                Switch = state,
            });
        }
    }
}
