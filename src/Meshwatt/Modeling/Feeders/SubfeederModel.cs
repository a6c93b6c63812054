using System.Numerics;
using Meshwatt.Domain;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;
using Meshwatt.Results;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// A subfeeder during a period. Its root gives a lower bound on what it takes, plus a remainder that can reach the upper one.
/// </summary>
internal abstract class SubfeederModel(Period period, Subfeeder subfeeder, Voltages voltages)
{
    public Subfeeder Subfeeder => subfeeder;

    /// <summary>The variables that make up the remainders; a constant where the bounds meet.</summary>
    public (Linear Kw, Linear Kvar) Remainder { get; protected init; }

    /// <summary>Names its variables and constraints after its first branch.</summary>
    public Component Head { get; } = EndOf(period, subfeeder, 0, 1);

    protected Period Period => period;

    protected Voltages Voltages => voltages;

    /// <summary>What the root gives it.</summary>
    protected (Linear Kw, Linear Kvar) Taken { get; init; }

    /// <summary>What it gives its far end.</summary>
    protected (Linear Kw, Linear Kvar) Given { get; init; } = (0, 0);

    /// <summary>The state of its ends in a step of a solution.</summary>
    public SubfeederEnds EndsAt(Point point, int step) =>
        new(
            point[voltages.Squared(subfeeder.Buses[0]), step],
            new Complex(point[Taken.Kw, step], point[Taken.Kvar, step]),
            point[voltages.Squared(subfeeder.Buses[subfeeder.FarEnd]), step],
            new Complex(point[Given.Kw, step], point[Given.Kvar, step])
        );

    /// <summary>The constraint that holds a removed bus's voltage this much higher than at the point, or lower if negative.</summary>
    public abstract Row BackOff(Point point, int bus, int step, double change);

    /// <summary>One end of a branch, by their numbers in a subfeeder.</summary>
    protected static Component EndOf(Period period, Subfeeder subfeeder, int bus, int branch) =>
        new(period, Element.Branch, period.Design.Circuit.Buses[subfeeder.Buses[bus]], subfeeder.Spans[branch].Branch.Name);

    protected static void Inject(Component end, Linear kw, Linear kvar)
    {
        end.Inject(Carrier.Electricity, kw);
        end.InjectReactive(kvar);
    }

    protected NamedGroup BandAt(int bus) => period.Design.Reduction!.BandAt(subfeeder.Buses[bus]);
}

/// <summary>The squared voltages at a subfeeder's kept buses, what its root gives it, and what it gives its far end.</summary>
internal readonly record struct SubfeederEnds(double RootVoltage, Complex Taken, double FarVoltage, Complex Given);
