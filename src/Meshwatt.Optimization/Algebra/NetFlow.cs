namespace Meshwatt.Optimization;

/// <summary>The two directions of a flow in one step of a block. They are complementary, and it would pay to have both.</summary>
/// <param name="Inflow">One column.</param>
/// <param name="Outflow">The other, which is never above both 0 and the surplus.</param>
/// <param name="Surplus">The surplus is its activity less its lower limit. It is no constraint.</param>
internal sealed record NetFlow(int Inflow, int Outflow, Row Surplus)
{
    /// <summary>What flows in and out at once.</summary>
    public double OverlapIn(double[] values) => Tolerance.Snapped(Math.Min(values[Inflow], values[Outflow]));

    /// <summary>The direction that the net flow does not take.</summary>
    public int IdleIn(double[] values) => values[Outflow] > values[Inflow] + Tolerance.Zero ? Inflow : Outflow;
}
