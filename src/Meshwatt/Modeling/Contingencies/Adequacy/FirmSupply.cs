using System.Numerics;
using Meshwatt.Modeling.Contingencies.Subproblem;

namespace Meshwatt.Modeling.Contingencies.Adequacy;

/// <summary>
/// What one design of an island is sure of in each of a run of steps, however its sources share the load. A step whose ratings, voltages,
/// reactive power or grid-forming source are not sure counts as lost. An island with a connection counts on that alone.
/// </summary>
internal sealed class FirmSupply
{
    private readonly FlowEnvelope envelope;
    private readonly int first;
    private readonly FirmStep[] steps;
    private readonly FirmUnit[] slowUnits;
    private readonly Complex[] taken;
    private readonly Complex[] given;

    /// <param name="island">The island.</param>
    /// <param name="first">The first step of the horizon, from which starts count.</param>
    /// <param name="count">The number of steps.</param>
    public FirmSupply(FirmIsland island, int first, int count)
    {
        (Island, this.first, envelope) = (island, first, new(island.Network));
        slowUnits = island.Grid is null ? Array.FindAll(island.Units, unit => unit.Source.StartHours > 0) : [];
        (taken, given) = (new Complex[island.Network.Feeds.Length], new Complex[island.Network.Feeds.Length]);

        // A connection that can serve every load at its peak at once can serve every step.
        var servesPeaks = island.Grid is { Available.Min: 1 } && StepAt(null).IsProved;
        steps = new FirmStep[servesPeaks ? 0 : count];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = StepAt((first + i) % Island.Timeline.Steps);
        }
    }

    /// <summary>Whether every step is served without storage, fuel on site or a slow generator.</summary>
    public bool IsAmple => slowUnits.Length == 0 && Array.TrueForAll(steps, step => step is { NetKw: <= 0, UnprovedKw: 0 });

    public FirmIsland Island { get; }

    /// <summary>What a kWh that it lacks may weigh in the subproblem, where it may be a store's leak that is not made up.</summary>
    public double ShedWeight => Array.Exists(Island.Units, unit => unit.LeakKw > 0) ? OutagePeriod.RescueWeight : 1;

    /// <summary>The steps of an outage. Until the slowest generator has started, each slow one gives only what it had running.</summary>
    public ReadOnlySpan<FirmStep> StepsFrom(int start, int count, InitialState initial)
    {
        if (slowUnits.Length == 0)
        {
            return steps.AsSpan(start, count);
        }

        var (parts, hoursToWait) = (new List<FirmStep>(count + 1), slowUnits.Max(unit => unit.Source.StartHours));
        for (var i = start; i < start + count; i++)
        {
            var waited = Math.Min(hoursToWait, steps[i].Hours);
            if (waited > 0)
            {
                parts.Add(WhileStarting(i, start, initial) with { Hours = waited });
                hoursToWait -= waited;
            }

            if (waited < steps[i].Hours)
            {
                parts.Add(steps[i] with { Hours = steps[i].Hours - waited });
            }
        }

        return parts.ToArray();
    }

    private FirmStep WhileStarting(int i, int start, InitialState initial)
    {
        var step = steps[i];
        foreach (var unit in step.IsProved ? slowUnits : [])
        {
            var runningKw = Math.Max(0, unit.Source.PerState * initial(unit.Source.State, start) ?? 0);
            var lackingKw = Math.Max(0, unit.Kw((first + i) % Island.Timeline.Steps) - runningKw);
            step = unit.Source.Tank is null
                ? step with
                {
                    NetKw = step.NetKw + lackingKw,
                    SpareKw = step.SpareKw - lackingKw,
                }
                : step with
                {
                    TankKw = Math.Max(0, step.TankKw - lackingKw),
                };
        }

        return step;
    }

    /// <summary>A step of the horizon or, for a connection, null for every load at its peak.</summary>
    private FirmStep StepAt(int? step)
    {
        Array.Clear(given);
        var load = Island.LoadAt(step, taken);
        var idle = new FirmStep(Island.Timeline.StepHours, 0, double.NegativeInfinity, 0, 0);
        var proved = Island.Grid is null ? FromSources(step!.Value, load, idle) : FromGrid(step ?? 0, load, idle);
        return proved ?? idle with { UnprovedKw = load.Real, IsProved = false };
    }

    private FirmStep? FromGrid(int step, Complex load, FirmStep idle)
    {
        given[0] = new(double.PositiveInfinity, double.PositiveInfinity);
        return load + envelope.MostLoss(taken, given, Island.HeldVoltage) is { } import && Island.MayImport(step, import) ? idle : null;
    }

    private FirmStep? FromSources(int step, Complex load, FirmStep idle)
    {
        var (freeKw, tankKw, kvar) = (0.0, 0.0, 0.0);
        foreach (var unit in Island.Units)
        {
            var kw = unit.Kw(step);
            given[unit.Place] += new Complex(kw, unit.Kvar);
            freeKw += unit.Source is { Store: null, Tank: null } ? kw : 0;
            tankKw += unit.Source.Tank is null ? 0 : kw;
            kvar += unit.Kvar;
        }

        double? NeededKw() => load + envelope.MostLoss(taken, given, null) is { } all && all.Imaginary <= kvar ? all.Real : null;
        if (!Island.IsFormed(step) || NeededKw() is not { } neededKw)
        {
            return null;
        }

        // Charging adds to the flows, and so to the losses.
        var surplusKw = freeKw + tankKw - neededKw;
        foreach (var unit in Island.Units)
        {
            taken[unit.Place] += Math.Max(0, Math.Min(surplusKw, unit.Store?.ChargeKw ?? 0));
        }

        var spareKw = surplusKw > 0 && Island.Stores.Length > 0 ? freeKw - NeededKw() : null;
        return idle with { NetKw = neededKw - freeKw, SpareKw = spareKw ?? double.NegativeInfinity, TankKw = tankKw };
    }
}

/// <summary>A step of an island's outage.</summary>
/// <param name="Hours">Its length.</param>
/// <param name="NetKw">Load and losses, less what is given without storage or fuel on site.</param>
/// <param name="SpareKw">The negative of that, with the losses of charging; −∞ where charging is not sure to be possible.</param>
/// <param name="TankKw">What the fuel on site can give.</param>
/// <param name="UnprovedKw">Load that counts as lost.</param>
internal readonly record struct FirmStep(double Hours, double NetKw, double SpareKw, double TankKw, double UnprovedKw)
{
    /// <summary>Whether its sources may run.</summary>
    public bool IsProved { get; init; } = true;
}
