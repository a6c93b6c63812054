namespace Meshwatt.Modeling.Contingencies;

/// <summary>
/// How many starts to try with one dispatch. That saves solves where there is energy to spare, and wastes them where there is not.
/// </summary>
internal sealed class StartBatcher
{
    private int size = int.MaxValue;
    private int patience = 1;
    private int passes;

    /// <summary>
    /// Goes through the starts from 0, and gives each that fails on its own. <paramref name="passes"/> takes the first and last of a run of
    /// starts.
    /// </summary>
    public IEnumerable<int> Failures(int count, Func<int, int, bool> passes, int skipAfterFailure = 0)
    {
        for (var from = 0; from < count; )
        {
            size = Math.Min(size, count);
            var to = Math.Min(from + size, count) - 1;
            if (passes(from, to))
            {
                from = to + 1;
                Grow();
            }
            else if (to > from)
            {
                (size, patience, this.passes) = (Math.Max(1, (to - from + 1) / 3), Math.Min(2 * patience, 16), 0);
            }
            else
            {
                yield return from;
                from += 1 + skipAfterFailure;
            }
        }
    }

    private void Grow()
    {
        if (++passes >= patience / size)
        {
            (size, passes) = (2 * size, 0);
        }
    }
}
