using System.Numerics;
using Meshwatt.Domain;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>The exact power flow of one live island in one step.</summary>
/// <param name="Step">The step of the dispatch's schedule.</param>
/// <param name="Island">Its buses, and its branches and shunts as their controls have set them.</param>
/// <param name="Buses">The name of each of its buses.</param>
/// <param name="Reference">The first grid connection that feeds it, else the bus that holds its voltage.</param>
/// <param name="LoadKw">What served loads and equipment take.</param>
/// <param name="Solution">Null where there is none.</param>
/// <param name="Connections">The available grid connections; none without a solution.</param>
internal sealed record IslandFlow(
    int Step,
    Island Island,
    IReadOnlyList<string> Buses,
    string Reference,
    double LoadKw,
    FlowSolution? Solution,
    IReadOnlyList<ConnectionFlow> Connections
)
{
    /// <summary>Its taps and switched shunts; none without a solution.</summary>
    public IReadOnlyList<ControlState> Controls { get; init; } = [];

    /// <summary>Whether they started from their stated positions, and not from the step before.</summary>
    public bool IsFreshStart { get; init; }
}

/// <summary>What a grid connection imports, in kW + j·kvar.</summary>
internal readonly record struct ConnectionFlow(GridConnection Grid, Complex Planned, Complex Exact);
