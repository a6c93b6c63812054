using System.Numerics;

namespace Meshwatt.Modeling.Feeders;

/// <summary>
/// The voltages and flows inside a subfeeder, from those that a solution has at its ends. They are the exact ones, but that what the
/// solution's losses and drop differ by is spread over the branches, so that every bus balances.
/// </summary>
internal sealed class SubfeederFlow(Subfeeder subfeeder, Complex[][] draws)
{
    private const int MostSweeps = 20;

    /// <summary>Sweeps end once no squared voltage moves by more. The next would move them a hundred times less.</summary>
    private const double Settled = 1e-6;

    /// <summary>Squared.</summary>
    public double[] Voltages { get; } = new double[subfeeder.Count];

    public double[] SquaredCurrents { get; } = new double[subfeeder.Count];

    /// <summary>What leaves each branch's impedance.</summary>
    public Complex[] Received { get; } = new Complex[subfeeder.Count];

    /// <summary>What each branch's impedance takes.</summary>
    public Complex[] Losses { get; } = new Complex[subfeeder.Count];

    /// <summary>The sum of those in the exact flow.</summary>
    public Complex ExactLoss { get; private set; }

    /// <summary>How much more that is than the solution has.</summary>
    public Complex Missing { get; private set; }

    public void Solve(SubfeederEnds ends, int step)
    {
        Array.Fill(Voltages, ends.RootVoltage);
        Voltages[subfeeder.FarEnd] = ends.FarVoltage;
        SweepBackward(ends, step, findsLosses: true);
        for (var (sweep, moved) = (0, 1.0); sweep < MostSweeps && moved > Settled; sweep++)
        {
            moved = SweepForward(ends);
            SweepBackward(ends, step, findsLosses: true);
        }

        var exact = Complex.Zero;
        for (var i = 1; i < subfeeder.Count; i++)
        {
            exact += Losses[i];
        }

        (ExactLoss, Missing) = (exact, Received[0] - ends.Taken);
        for (var i = 1; i < subfeeder.Count; i++)
        {
            var (kw, kvar) = (Share(Losses[i].Real, exact.Real), Share(Losses[i].Imaginary, exact.Imaginary));
            Losses[i] -= new Complex(kw * Missing.Real, kvar * Missing.Imaginary);
        }

        SweepBackward(ends, step, findsLosses: false);
    }

    /// <summary>What a branch puts into its parent, and into the bus that it feeds.</summary>
    public (Complex Near, Complex Far) Injections(int branch)
    {
        ref readonly var span = ref subfeeder.Spans[branch];
        var near = Received[branch] + Losses[branch] + (span.Branch.EndShunt * (span.NearRatio * Voltages[span.Parent]));
        return (Complex.Zero - near, Received[branch] - (span.Branch.EndShunt * (span.FarRatio * Voltages[branch])));
    }

    /// <summary>At a branch's worse end, as a share of its rating; 0 where it has none to keep.</summary>
    public double Loading(int branch)
    {
        var (span, (near, far)) = (subfeeder.Spans[branch], Injections(branch));
        if (span.Branch is not { IsRatingIgnored: false, Kva: { } rating })
        {
            return 0;
        }

        double Kva(Complex power, int bus) => power.Magnitude / (span.Branch.LimitsCurrent ? Math.Sqrt(Voltages[bus]) : 1);
        return Math.Max(Kva(near, span.Parent), Kva(far, branch)) / rating;
    }

    private double Share(double part, double total) => total > 0 ? part / total : 1.0 / (subfeeder.Count - 1);

    private void SweepBackward(SubfeederEnds ends, int step, bool findsLosses)
    {
        for (var i = 0; i < subfeeder.Count; i++)
        {
            Received[i] = (subfeeder.Admittances[i] * Voltages[i]) + (subfeeder.IsRemoved(i) ? draws[subfeeder.Buses[i]][step] : 0);
        }

        Received[subfeeder.FarEnd] += ends.Given;
        for (var i = subfeeder.Count - 1; i > 0; i--)
        {
            ref readonly var span = ref subfeeder.Spans[i];
            var flow = Received[i];
            if (findsLosses)
            {
                SquaredCurrents[i] = ((flow.Real * flow.Real) + (flow.Imaginary * flow.Imaginary)) / (span.FarRatio * Voltages[i]);
                Losses[i] = new(span.R * SquaredCurrents[i], span.X * SquaredCurrents[i]);
            }

            Received[span.Parent] += flow + Losses[i];
        }
    }

    /// <summary>Gives the largest move.</summary>
    private double SweepForward(SubfeederEnds ends)
    {
        var (reached, moved) = (ends.RootVoltage, 0.0);
        for (var i = 1; i <= subfeeder.FarEnd; i++)
        {
            reached -= Drop(i);
        }

        for (var i = 1; i < subfeeder.Count; i++)
        {
            ref readonly var span = ref subfeeder.Spans[i];
            var correction = subfeeder.ShareOfSection(i) * (ends.FarVoltage - reached);
            var voltage = (((span.NearRatio * Voltages[span.Parent]) - Drop(i)) / span.FarRatio) + correction;
            moved = double.MaxNative(moved, Math.Abs(voltage - Voltages[i]));
            Voltages[i] = voltage;
        }

        return moved;
    }

    private double Drop(int branch)
    {
        ref readonly var span = ref subfeeder.Spans[branch];
        return (2 * ((span.R * Received[branch].Real) + (span.X * Received[branch].Imaginary)))
            + (span.Z * span.Z * SquaredCurrents[branch]);
    }
}
