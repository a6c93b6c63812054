using Meshwatt.Domain;
using Meshwatt.Modeling.Contingencies.Subproblem;
using Meshwatt.Modeling.Networks;
using Meshwatt.Optimization;

namespace Meshwatt.Modeling.Contingencies;

/// <summary>A design and its state before a contingency.</summary>
/// <param name="design">The decisions.</param>
/// <param name="value">Their values.</param>
/// <param name="initial">The state in each planned step.</param>
internal class OperatingPoint(Design design, Func<Linear, double> value, InitialState initial)
{
    public Func<Linear, double> Value => value;

    public InitialState Initial => initial;

    /// <summary>Which lines and transformers the nearest whole design has.</summary>
    public string Topology => field ??= Pattern(branch => branch is not Pipe);

    /// <summary>The same with its pipes.</summary>
    public string TopologyWithPipes => field ??= Pattern(_ => true);

    private string Pattern(Func<Branch, bool> which) =>
        string.Concat(
            design
                .Site.Network.Branches.Where(which)
                .Select(branch => design.Branches[branch.Name])
                .OfType<BranchDecision>()
                .Select(choice => value(choice.IsThere) > 0.5 ? '1' : '0')
        );
}
