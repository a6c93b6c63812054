using Meshwatt.Optimization;
using Meshwatt.PowerFlow;

namespace Meshwatt.Modeling.Networks;

/// <summary>
/// A tap or a switched shunt to which the model gives more freedom than its control has. Each constraint is for one step.
/// </summary>
internal interface IRelaxedControl
{
    /// <summary>Keeps it from the freedom that the point took and the exact flow did not; null where they agree.</summary>
    Row? Guide(Point point, int step, int position, TapReading? reading);

    /// <summary>Holds it where the exact flow has it.</summary>
    IEnumerable<Row> Pin(int step, int position, TapReading? reading);
}

/// <summary>A shunt that is on by a share from 0 to 1.</summary>
internal sealed class RelaxedSwitch(Component component, Linear isOn) : IRelaxedControl
{
    public Row? Guide(Point point, int step, int position, TapReading? reading) =>
        Math.Abs(point[isOn, step] - position) > 1e-3 ? At(step, position, RowRole.Limiting) : null;

    public IEnumerable<Row> Pin(int step, int position, TapReading? reading) => [At(step, position, RowRole.Fixing)];

    private Row At(int step, int position, RowRole role) =>
        component.Period.Block.RowOf(component.Family("on_back_off"), step, position, position, (isOn, 1)) with
        {
            Role = role,
        };
}
