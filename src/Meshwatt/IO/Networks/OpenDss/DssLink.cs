using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.IO.Networks.OpenDss;

/// <summary>An OpenDSS element whose conductors run from the nodes of <c>bus1</c> to those of <c>bus2</c>.</summary>
internal abstract class DssLink(DssElement element)
{
    public DssElement Element => element;

    public string From => element.Required("bus1").Bus;

    public string To => element.Required("bus2").Bus;

    public abstract int Conductors { get; }

    public int[] FromNodes => field ??= element.Required("bus1").Nodes(Conductors, Conductors);

    public int[] ToNodes => field ??= element.Required("bus2").Nodes(Conductors, Conductors);

    /// <summary>The conductors, counted from 0, that join a phase to a phase.</summary>
    public int[] Phases =>
        field ??= [.. Enumerable.Range(0, MostPhases).Where(i => DssBuses.IsPhase(FromNodes[i]) && DssBuses.IsPhase(ToNodes[i]))];

    protected IEnumerable<int> Neutrals => Enumerable.Range(0, Conductors).Except(Phases);

    /// <summary>Conductors after this many are neutrals, whatever their nodes.</summary>
    protected virtual int MostPhases => Conductors;

    /// <summary>The three-phase line that stands for it.</summary>
    public abstract Line Balanced(DssBuses buses);

    protected Line Between(Complex ohms) =>
        new()
        {
            Name = element.Label,
            From = From,
            To = To,
            ROhm = ohms.Real,
            XOhm = ohms.Imaginary,
            Switch = element.IsOn ? null : SwitchState.Open,
        };
}
