using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>An ideal tap at the <paramref name="From"/> bus, then a series impedance with a shunt on either side.</summary>
/// <param name="Name">The line's or transformer's name.</param>
/// <param name="From">The bus at the tap.</param>
/// <param name="To">The other bus.</param>
/// <param name="R">Resistance.</param>
/// <param name="X">Reactance.</param>
/// <param name="Kva">The most apparent power at either end; at 1 pu of voltage where it <see cref="LimitsCurrent"/>.</param>
internal sealed record CircuitBranch(string Name, int From, int To, double R, double X, double? Kva)
{
    public double Tap { get; init; } = 1;

    /// <summary>Where it has one, the other values are those of position 0.</summary>
    public CircuitTap? Control { get; init; }

    /// <summary>The radians by which the tap turns the voltage back.</summary>
    public double Shift { get; init; }

    /// <summary>The kW + j·kvar that each of its two shunts takes at 1 pu.</summary>
    public Complex EndShunt { get; init; }

    public bool LimitsCurrent { get; init; }

    /// <summary>
    /// It lies before the meter: it drops the voltage, and <see cref="From"/> gives only what arrives at <see cref="To"/>.
    /// </summary>
    public bool IsSourceImpedance { get; init; }

    /// <summary>A plan may overload it, and the result then says so.</summary>
    public bool IsRatingIgnored { get; init; }

    /// <summary>It states no impedance, and <see cref="X"/> is a negligible stand-in.</summary>
    public bool IsIdeal { get; init; }

    public int Bus(BranchEnd end) => end == BranchEnd.From ? From : To;

    /// <summary>The bus at its other end.</summary>
    public int Across(int bus) => bus == From ? To : From;

    /// <summary>With its controlled tap at a position. Taps at the <c>to</c> end also change the impedance as that end sees it.</summary>
    public CircuitBranch AtPosition(double position)
    {
        var turns = Control!.Settings.Turns(position);
        var squared = turns * turns;
        return Control.Settings.Winding == BranchEnd.From
            ? this with
            {
                Tap = Tap * turns,
            }
            : this with
            {
                Tap = Tap / turns,
                R = R * squared,
                X = X * squared,
                EndShunt = EndShunt / squared,
            };
    }
}
