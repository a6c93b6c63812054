namespace Meshwatt.Optimization.Sensitivity;

/// <summary>
/// The peaks and states that blocks may choose freely, at the dual values that the search found for their copies (Lagrangian relaxation).
/// Benders would take many rounds to share a demand charge out among the blocks again. Results are only as good as those dual values.
/// </summary>
internal sealed class PricedCopies
{
    private readonly IReadOnlyDictionary<(int Block, int Shared), double> duals;
    private readonly HashSet<int> priced;

    private PricedCopies(IReadOnlyDictionary<(int Block, int Shared), double> duals, IEnumerable<int> priced) =>
        (this.duals, this.priced) = (duals, [.. priced]);

    public static PricedCopies None { get; } = new(new Dictionary<(int, int), double>(), []);

    public bool IsEmpty => priced.Count == 0;

    /// <param name="problem">The problem.</param>
    /// <param name="known">The search's dual values, if any.</param>
    /// <param name="unpriced">Variables that those say nothing of, such as the states of a store that is not bought.</param>
    public static PricedCopies Of(Problem problem, DualValues? known, IEnumerable<int> unpriced)
    {
        var links = Enumerable
            .Range(0, problem.Details.Count)
            .Where(column => problem.RoleOf(column) is SharedRole.Peak or SharedRole.State);
        return known?.Copies is { } duals ? new(duals, links.Except(unpriced)) : None;
    }

    public bool Contains(int shared) => priced.Contains(shared);

    /// <summary>What a block pays for each unit in its copy.</summary>
    public double PriceOf(int block, int shared) => duals.GetValueOrDefault((block, shared));
}
