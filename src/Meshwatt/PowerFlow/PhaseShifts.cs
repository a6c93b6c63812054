namespace Meshwatt.PowerFlow;

/// <summary>
/// Turning all the voltages behind a transformer changes no flow, so a phase shift matters only where it does not cancel round a loop.
/// </summary>
internal static class PhaseShifts
{
    /// <summary>
    /// The same branches with no shift along a tree that grows from the sources, and what is left of each loop's shift on the branch that
    /// closes it.
    /// </summary>
    public static CircuitBranch[] Reduced(CircuitBranch[] branches, IEnumerable<int> sources)
    {
        if (Array.TrueForAll(branches, branch => branch.Shift == 0))
        {
            return branches;
        }

        var neighbours = branches
            .SelectMany(branch =>
                new[] { (Near: branch.From, Far: branch.To, Turn: -branch.Shift), (Near: branch.To, Far: branch.From, Turn: branch.Shift) }
            )
            .ToLookup(link => link.Near);
        var angles = new Dictionary<int, double>();
        Grow(sources);
        foreach (var branch in branches)
        {
            Grow([branch.From]);
        }

        return
        [
            .. branches.Select(branch =>
                branch with
                {
                    Shift = Math.Round(Math.IEEERemainder(branch.Shift - angles[branch.From] + angles[branch.To], 2 * Math.PI), 12),
                }
            ),
        ];

        void Grow(IEnumerable<int> roots)
        {
            var reached = new Queue<int>(roots.Where(root => angles.TryAdd(root, 0)));
            while (reached.TryDequeue(out var bus))
            {
                foreach (var link in neighbours[bus].Where(link => angles.TryAdd(link.Far, angles[bus] + link.Turn)))
                {
                    reached.Enqueue(link.Far);
                }
            }
        }
    }
}
