using Meshwatt.Domain;
using Meshwatt.Results;

namespace Meshwatt.PowerFlow.Checking;

/// <summary>Gathers what taps and switched shunts do, step by step.</summary>
internal sealed class ControlSummary(Schedule schedule)
{
    private readonly OrderedDictionary<string, TapUse> taps = [];
    private readonly OrderedDictionary<string, ShuntUse> shunts = [];
    private readonly Dictionary<TraceKey, int> before = [];

    public IReadOnlyList<TapUse> Taps => [.. taps.Values];

    public IReadOnlyList<ShuntUse> Shunts => [.. shunts.Values];

    public void Add(IslandFlow flow)
    {
        var weight = schedule.Weights[flow.Step];
        var hours = weight * schedule.Timeline.StepHours;
        foreach (var state in flow.Controls)
        {
            var (name, now) = (state.Name, state.Position);
            var moves = flow.IsFreshStart ? 0 : weight * Math.Abs(now - before.GetValueOrDefault(state.Key, now));
            before[state.Key] = now;
            if (state.Control is TapRelay { Unit.Control.Settings: var range })
            {
                var use = taps.GetValueOrDefault(name) ?? new(name, now, now, 0, 0);
                var atEnd = now == range.MinPosition || now == range.MaxPosition ? hours : 0;
                taps[name] = new(
                    name,
                    Math.Min(use.MinPosition, now),
                    Math.Max(use.MaxPosition, now),
                    use.Moves + moves,
                    use.HoursAtEnd + atEnd
                );
            }
            else
            {
                var use = shunts.GetValueOrDefault(name) ?? new(name, 0, 0);
                shunts[name] = new(name, use.HoursOn + (now * hours), use.Switchings + moves);
            }
        }
    }
}
