using Meshwatt.Domain;

namespace Meshwatt.PowerFlow;

/// <summary>The relay of a tap changer or a switched shunt in one island. A shunt's position is 1 while it is on, else 0.</summary>
internal abstract class LocalControl
{
    /// <summary>Its position at the start, and while it has nothing to act on.</summary>
    public abstract int Stated(Timeline timeline, int step);

    /// <summary>When it acts among the others, the lowest first; null where it keeps its stated position.</summary>
    /// <param name="feeding">The island's buses that a grid holds.</param>
    public abstract int? Turn(IReadOnlyCollection<int> feeding);

    /// <summary>The position that it moves to, which is the same one where it rests.</summary>
    /// <param name="position">Where it is.</param>
    /// <param name="flow">The power flow with it there.</param>
    /// <param name="byClock">Its stated position in this step.</param>
    /// <param name="slack">Per unit by which a tap's band is taken to be wider on each side.</param>
    public abstract int Next(int position, FlowSolution flow, int byClock, double slack);
}
