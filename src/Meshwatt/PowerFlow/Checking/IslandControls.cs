using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Holds the positions on which an island's controls settle against those that a dispatch has for them.</summary>
internal sealed class IslandControls(ControlledFlow flow, IReadOnlyList<string> buses)
{
    /// <summary>
    /// A planned tap may leave its voltage this many per unit outside its band, which covers the optimiser's error in that voltage.
    /// </summary>
    private const double Slack = 0.003;

    private readonly TraceKey[] keys =
    [
        .. flow.Controls.Select(control =>
            control is TapRelay tap ? ControlTraces.Of(tap.Unit, buses) : ControlTraces.Of(((ShuntRelay)control).Shunt)
        ),
    ];

    public ControlledFlow Flow => flow;

    /// <summary>The dispatch's positions in a step; null where it has none, or one that is not whole.</summary>
    public int[]? Recorded(BusPowers powers, int step)
    {
        var recorded = Array.ConvertAll(keys, key => powers.Position(key, step));
        return Array.TrueForAll(recorded, position => position is { } known && ControlState.IsSame(known, Math.Round(known)))
            ? Array.ConvertAll(recorded, position => (int)Math.Round(position!.Value))
            : null;
    }

    /// <summary>Each control at its settled position, beside the dispatch's.</summary>
    public ControlState[] States(SettledFlow settled, BusPowers powers, int step, int[] feeding) =>
        [
            .. keys.Select(
                (key, i) =>
                    new ControlState(key, flow.Controls[i], settled.Positions[i], powers.Position(key, step))
                    {
                        Reading = flow.Controls[i] is TapRelay tap && flow.Acts(i, feeding) ? tap.Read(settled.Solution!) : null,
                    }
            ),
        ];

    /// <summary>Marks the planned positions at which the controls would not have stayed either.</summary>
    public ControlState[] Judged(
        ControlState[] states,
        int[]? planned,
        int horizonStep,
        int[] feeding,
        Func<NewtonRaphson, FlowSolution?> solve
    )
    {
        if (!Array.Exists(states, state => state.Differs))
        {
            return states;
        }

        var rests = planned is null ? null : flow.Rests(planned, horizonStep, feeding, solve, Slack);
        return [.. states.Select((state, i) => state with { IsRefused = state.Differs && rests?[i] != true })];
    }
}

/// <summary>A tap or a switched shunt in one step.</summary>
/// <param name="Key">The trace of its position.</param>
/// <param name="Control">Its relay.</param>
/// <param name="Position">Where it settles.</param>
/// <param name="Planned">Where the dispatch has it, if anywhere.</param>
internal sealed record ControlState(TraceKey Key, LocalControl Control, int Position, double? Planned)
{
    /// <summary>Whether the planned position is one at which it cannot rest.</summary>
    public bool IsRefused { get; init; }

    /// <summary>What a tap measures there, where it acts.</summary>
    public TapReading? Reading { get; init; }

    public string Name => Control is ShuntRelay relay ? relay.Shunt.Label : Key.Name;

    public bool Differs => Planned is { } planned && !IsSame(planned, Position);

    public static bool IsSame(double a, double b) => Math.Abs(a - b) < 1e-3;
}

/// <summary>What a run of exact flows starts its controls from in each step.</summary>
internal enum ControlMemory
{
    /// <summary>The step before, but the stated positions in a day's first step. A plan's days can thus be checked apart.</summary>
    WithinDays,

    /// <summary>The step before.</summary>
    Throughout,

    /// <summary>The dispatch's positions.</summary>
    Recorded,
}
