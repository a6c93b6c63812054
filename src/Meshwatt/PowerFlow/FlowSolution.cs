using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>The exact state of an island. Powers are kW + j·kvar.</summary>
/// <param name="Voltages">At each bus, per unit.</param>
/// <param name="Branches">The flow in each branch.</param>
/// <param name="Slack">What each bus must put in beyond its given power; zero except where the voltage is held or regulated.</param>
internal sealed record FlowSolution(IReadOnlyList<Complex> Voltages, IReadOnlyList<BranchFlow> Branches, IReadOnlyList<Complex> Slack)
{
    public double LossKw => Branches.Sum(branch => branch.LossKw);
}

/// <summary>The power that enters a branch at each end, and what it turns into heat.</summary>
internal readonly record struct BranchFlow(Complex AtFrom, Complex AtTo, double LossKw)
{
    public double Kva => Math.Max(AtFrom.Magnitude, AtTo.Magnitude);

    public Complex At(BranchEnd end) => end == BranchEnd.From ? AtFrom : AtTo;
}
