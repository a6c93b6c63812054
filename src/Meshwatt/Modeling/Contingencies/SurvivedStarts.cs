namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// Remembers the starts of a day that one design has survived, and from what state. More stored or running is never worse.
/// </summary>
internal sealed class SurvivedStarts
{
    private double[]? design;
    private double[]?[] survived = [];
    private ArraySegment<double[]> states;

    public static bool IsSame(double[] design, double[] other) => IsNoWorse(design, other) && IsNoWorse(other, design);

    public static bool IsNoWorse(double[] state, double[] than)
    {
        for (var i = 0; i < state.Length; i++)
        {
            if (than[i] >= state[i] + 1e-9)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Takes the design that is tried next, and the state at each start. Another design than the last has survived nothing.
    /// </summary>
    public SurvivedStarts At(double[] design, ArraySegment<double[]> states)
    {
        this.states = states;
        if (this.design is null || !IsSame(design, this.design))
        {
            (this.design, survived) = (design, new double[states.Count][]);
        }

        return this;
    }

    public bool Contains(int start) => survived[start] is { } before && IsNoWorse(states[start], before);

    public void Add(int start) => survived[start] = states[start];
}
